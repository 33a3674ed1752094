import { indexPrice } from "../../engine/models/indifference/insurance-index";
import { declareModel } from "../model";
import { choice, number } from "../term";
import { curveOf, unusedInterest } from "./market";
import {
  describeIndifference,
  indifferenceFigures,
  indifferenceOutputs,
  indifferenceTerms,
  attitudeOf,
} from "./indifference";

const POINTS = { unit: "number", bounds: { low: -1e12, high: 1e12 } } as const;

/** An index has no natural size, so bumps go by its volatility. */
function inDeviations(share: number): (values: Record<string, number>) => number {
  return ({ indexVolatility, index }) => share * (indexVolatility || Math.abs(index) / 100 || 1);
}

export const insuranceIndex = declareModel({
  name: "insurance-index",
  summary: "A payoff on an index that is not traded, priced by utility indifference (Chen 2011).",
  terms: {
    payoff: choice(
      "payoff",
      "The benefit if the index ends below the strike, or that many puts or calls on it.",
      ["below", "put", "call"],
      {
        default: "below",
      },
    ),
    strike: number("strike", "The index level that the payoff refers to.", { ...POINTS, example: 1 }),
    index: number("index", "The index today.", { ...POINTS, example: 1, bump: inDeviations(1e-2) }),
    indexDrift: number("index drift", "The index's mean change a year, in index points.", {
      ...POINTS,
      example: 0.005,
      bump: inDeviations(1e-3),
    }),
    indexVolatility: number(
      "index volatility",
      "The standard deviation of its change over a year, in index points.",
      {
        unit: "number",
        bounds: { low: 0, high: 1e12 },
        example: 0.08,
        bump: inDeviations(2e-3),
      },
    ),
    correlation: number("correlation", "Of the index with the market.", {
      unit: "fraction",
      bounds: { low: -1, high: 1 },
      default: 0,
      example: 0.3,
      bump: 1e-3,
    }),
    marketPriceOfRisk: number("market price of risk", "The market's excess return per unit of volatility.", {
      unit: "fraction",
      bounds: { low: -10, high: 10 },
      default: 0,
      example: 0.25,
      bump: 1e-3,
    }),
    ...indifferenceTerms,
  },
  // Payoffs on one index are not independent, so their risk margins do not add.
  outputs: {
    ...indifferenceOutputs,
    value: { ...indifferenceOutputs.value, addsUp: false },
    "risk margin": { ...indifferenceOutputs["risk margin"], addsUp: false },
  },

  unused: (values) => unusedInterest(values),

  price(values) {
    const discount = curveOf(values).discount(values.term);
    const price = indexPrice(values, attitudeOf(values), discount);
    return {
      method: () => describeIndifference(values),
      cost: 0.01,
      figures: () => indifferenceFigures(price),
    };
  },
});
