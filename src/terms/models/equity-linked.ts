import { InputError, showPercent } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { EquityLinkedPricer } from "../../engine/models/equity-linked";
import { lazy } from "../../engine/work";
import { declareModel } from "../model";
import { choice, MONEY, number, RATE } from "../term";
import { noFairPremium } from "./charges";
import { marketOf, marketTerms, unusedMarket } from "./market";
import { periodsIn, termOf } from "./periods";
import { describeSimulation, simulationCost, simulationOf, simulationTerms } from "./simulation";

const MOST_SIMULATED_PERIODS = 1500;

export const equityLinked = declareModel({
  name: "equity-linked",
  summary: "A single premium with a guaranteed rate and a share of the fund's surplus (Chen 2011).",
  terms: {
    premium: number("premium", "The single premium.", { ...MONEY, default: 1, example: 100 }),
    term: termOf(10),
    guarantee: number("guarantee", "The guaranteed rate, annual effective.", {
      ...RATE,
      twin: true,
      example: 0.01,
    }),
    participation: number("participation", "The share of the fund's surplus that is credited.", {
      unit: "fraction",
      bounds: { low: -10, high: 10 },
      default: 1,
      example: 0.6,
    }),
    participationsPerYear: number(
      "participations per year",
      "How often surplus is credited; none for once, at maturity.",
      {
        unit: "number",
        bounds: { low: 0, high: 365, openLow: true },
        optional: true,
      },
    ),
    cap: number("cap", "The highest return that is shared, annual effective.", {
      unit: "fraction",
      bounds: { low: -0.5, high: 1e15, openLow: true },
      twin: true,
      optional: true,
      // On a guarantee of 0 such a cap is legal, but in Excel it is more likely a blank.
      allowsZero: ({ guarantee }, blanksMayBeZero) =>
        (guarantee as number) < 0 || (guarantee === 0 && !blanksMayBeZero),
    }),
    method: choice("method", "The closed formula, or Monte Carlo.", ["formula", "simulation"], {
      default: "formula",
    }),
    ...marketTerms,
    ...simulationTerms,
  },
  outputs: {
    value: { description: "Guarantee value plus bonus value." },
    "guarantee value": { description: "The present value of the guaranteed amount." },
    "bonus value": { description: "The present value of the surplus participation." },
    margin: { description: "Premium less value." },
  },

  unused: (values) => [
    ...unusedMarket(values),
    ...(values.method === "formula" ? Object.values(simulationTerms) : []),
  ],

  price(values) {
    const { premium, term, guarantee, participation, participationsPerYear, cap = Infinity } = values;
    if (cap < guarantee) {
      throw new InputError(
        `cap is ${showPercent(cap, 6)} a year; it cannot be below the guarantee of ${showPercent(guarantee, 6)}.`,
      );
    }
    const simulated = values.method === "simulation";
    const periods = participationsPerYear
      ? periodsIn("term", term, participationsPerYear, simulated ? MOST_SIMULATED_PERIODS : Infinity)
      : 1;
    const market = marketOf(values);
    const pricer = lazy(() => new EquityLinkedPricer({ term, periods, guarantee, cap }, market));
    const settings = simulationOf(values);
    const guaranteeValue = (): number => premium * pricer().guaranteeValue;

    return {
      method: () => (simulated ? describeSimulation(settings) : "Black-Scholes formula"),
      cost: simulated ? simulationCost(settings, periods) : 0.01 + 2e-4 * periods,
      simulation: simulated
        ? {
            settings,
            outputs: ["value", "bonus value", "margin"],
            payoff: (byPeriod) => pricer().payoff(byPeriod),
          }
        : undefined,
      figures(means) {
        const bonus = (): number => participation * premium * (simulated ? means[0] : pricer().bonusValue());
        return {
          value: () => guaranteeValue() + bonus(),
          "guarantee value": guaranteeValue,
          "bonus value": bonus,
          margin: () => premium - guaranteeValue() - bonus(),
        };
      },
      schedule(means) {
        const times = tabulate(periods, (period) => (term * (period + 1)) / periods);
        const bonus = (simulated ? means : pricer().bonusByPeriod()).map(
          (value) => participation * premium * value,
        );
        const guaranteed = tabulate(periods, (period) => (period === periods - 1 ? guaranteeValue() : 0));
        return {
          period: tabulate(periods, (period) => period + 1),
          time: times,
          "discount factor": times.map((time) => market.curve.discount(time)),
          "guaranteed amount": times.map((time) => premium * (1 + guarantee) ** time),
          "guarantee value": guaranteed,
          "bonus value": bonus,
          value: bonus.map((value, period) => value + guaranteed[period]),
        };
      },
      fair: {
        premium: noFairPremium,
        participation: simulated ? undefined : () => pricer().fairParticipation(),
        cap: simulated ? undefined : () => pricer().fairCap(participation),
      },
      monotone: ["participation"],
    };
  },
});
