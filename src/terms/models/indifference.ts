// What the two models priced by utility indifference share.
import type { Attitude, IndifferencePrice } from "../../engine/models/indifference/risks";
import { choice, MONEY, number, type Values } from "../term";
import { interestTerms } from "./market";
import { termOf } from "./periods";

export const indifferenceTerms = {
  benefit: number("benefit", "The amount paid, for each life or unit of payoff.", { ...MONEY, example: 100 }),
  riskAversion: number("risk aversion", "Absolute risk aversion, per unit of money at maturity.", {
    unit: "number",
    bounds: { low: 0, high: 1e9 },
    example: 0.01,
  }),
  term: termOf(10),
  side: choice("side", "Whose indifference price it is.", ["seller", "buyer"], { default: "seller" }),
  method: choice(
    "method",
    "The exact price, or its approximation by the variance principle.",
    ["exact", "variance"],
    { default: "exact" },
  ),
  ...interestTerms,
};

export const indifferenceOutputs = {
  value: { description: "The indifference price." },
  "best estimate": { description: "The present value of the expected payoff." },
  "risk margin": { description: "Value less best estimate." },
};

export function attitudeOf({ side, riskAversion, method }: Values<typeof indifferenceTerms>): Attitude {
  return { aversion: side === "buyer" ? -riskAversion : riskAversion, method };
}

export function describeIndifference({ method, side }: Values<typeof indifferenceTerms>): string {
  return `The ${side}'s price ${method === "exact" ? "under exponential utility, in closed form" : "by the variance principle"}`;
}

export function indifferenceFigures({
  bestEstimate,
  riskMargin,
}: IndifferencePrice): Record<keyof typeof indifferenceOutputs, () => number> {
  return {
    value: () => bestEstimate + riskMargin,
    "best estimate": () => bestEstimate,
    "risk margin": () => riskMargin,
  };
}
