import { InputError, showPercent } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { EquityLinkedPricer, guaranteedGrowth } from "../../engine/models/equity-linked/formula";
import { equityLinkedPayoff } from "../../engine/models/equity-linked/payoff";
import { lazy } from "../../engine/work";
import { declareModel } from "../model";
import { choice, MONEY, number, RATE } from "../term";
import { noFairPremium } from "./charges";
import {
  describeRates,
  EVERY_MARKET,
  lognormalMarketOf,
  marketOf,
  marketTerms,
  unusedMarket,
} from "./market";
import { MOST_PERIODS, periodsIn, termOf } from "./periods";
import { samplingOf, simulationTerms, unusedSimulation } from "./simulation";

export const equityLinked = declareModel({
  name: "equity-linked",
  summary: "A single premium with a guaranteed rate and a share of the fund's surplus (Chen 2011).",
  terms: {
    premium: number("premium", "The single premium.", { ...MONEY, default: 1, example: 100 }),
    term: termOf(10),
    guarantee: number("guarantee", "The guaranteed rate, annual effective.", {
      ...RATE,
      twin: "growth",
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
      twin: "growth",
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
  levers: ["participation", "guarantee", "cap"],
  methods: { markets: { formula: ["a volatility table", "a rate volatility"], simulation: EVERY_MARKET } },

  unused: (values) => [...unusedMarket(values), ...unusedSimulation(values, values.method === "simulation")],

  price(values) {
    const { premium, term, guarantee, participation, participationsPerYear, cap = Infinity } = values;
    if (cap < guarantee) {
      throw new InputError(
        `cap is ${showPercent(cap, 6)} a year; it cannot be below the guarantee of ${showPercent(guarantee, 6)}.`,
      );
    }
    const simulated = values.method === "simulation";
    const periods = participationsPerYear
      ? periodsIn("term", term, participationsPerYear, simulated ? MOST_PERIODS : Infinity)
      : 1;
    const contract = { term, periods, guarantee, cap };
    const market = marketOf(values);
    const pricer = lazy(() => new EquityLinkedPricer(contract, lognormalMarketOf(values)));
    const sampling = simulated ? samplingOf(values, market, { periods, length: term / periods }) : undefined;
    const isGiven = sampling?.source.kind === "given";
    const guaranteeValue = (means: number[]): number =>
      premium * (isGiven ? means[means.length - 1] : pricer().guaranteeValue);
    const formula = values.rateVolatility > 0 ? "Exchange options in closed form" : "Black-Scholes formula";

    return {
      method: () => sampling?.description ?? formula + describeRates(values),
      cost: sampling?.cost ?? 0.01 + (values.rateVolatility > 0 ? 2e-3 : 2e-4) * periods,
      simulation: sampling && {
        ...sampling,
        outputs: ["value", "bonus value", "margin", ...(isGiven ? (["guarantee value"] as const) : [])],
        payoff: (byPeriod) => equityLinkedPayoff(contract, sampling.source, byPeriod),
      },
      figures(means) {
        const bonus = (): number => participation * premium * (simulated ? means[0] : pricer().bonusValue());
        return {
          value: () => guaranteeValue(means) + bonus(),
          "guarantee value": () => guaranteeValue(means),
          "bonus value": bonus,
          margin: () => premium - guaranteeValue(means) - bonus(),
        };
      },
      schedule(means) {
        const times = tabulate(periods, (period) => (term * (period + 1)) / periods);
        const bonus = (simulated ? means.slice(0, periods) : pricer().bonusByPeriod()).map(
          (value) => participation * premium * value,
        );
        const guaranteed = tabulate(periods, (period) =>
          period === periods - 1 ? guaranteeValue(means) : 0,
        );
        return {
          period: tabulate(periods, (period) => period + 1),
          time: times,
          "discount factor": times.map((time) => market.curve.discount(time)),
          "guaranteed amount": times.map((time) => premium * guaranteedGrowth(contract, term - time)),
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
