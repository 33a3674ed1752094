// The terms of the market, which models share.
import { InputError, show } from "../../engine/errors";
import { MOST_RATE_VOLATILITY } from "../../engine/market/calibration";
import { Curve } from "../../engine/market/curve";
import { HullWhite } from "../../engine/market/hull-white";
import { LognormalMarket } from "../../engine/market/lognormal";
import type { Market } from "../../engine/market/market";
import { OwnScenarios } from "../../engine/market/own-scenarios";
import { Volatility } from "../../engine/market/volatility";
import { deflatorOf, fundOf, type ScenarioSet } from "../scenarios/set";
import { sharedBy } from "../sharing";
import type { Rates, SpotCurve } from "../tables/curve";
import type { VolatilityTable } from "../tables/volatility";
import { declareTerm, isWithin, number, RATE, text, VOLATILITY, type Term, type Values } from "../term";

export const interestTerms = {
  rate: declareTerm<Rates, object>(
    "rate",
    "rate",
    "Risk-free rate, annual effective: a number, or a curve of times and rates.",
    {
      ...RATE,
      twin: "growth",
      incidental: true,
      example: 0.03,
    },
  ),
  curveColumn: text("curve column", "Which of several curves: a header, a number, a date or latest.", {
    optional: true,
    incidental: true,
  }),
  rateShift: number("rate shift", "A parallel shift of the spot rates, annual or continuous as they are.", {
    ...RATE,
    default: 0,
    incidental: true,
    bump: 2e-4,
  }),
  curveReading: text(
    "curve reading",
    'What the curve does not say of itself, such as "percent, par, half-yearly".',
    {
      optional: true,
      incidental: true,
      later: true,
    },
  ),
};

const LATER = { incidental: true, later: true } as const;
const REPLACED = { replacedBy: "economic scenarios" } as const;
const FUND_VOLATILITY = {
  ...VOLATILITY,
  ...REPLACED,
  incidental: true,
  example: 0.15,
  bump: 5e-4,
  usuallyAtMost: 0.99,
};

export const rateModelTerms = {
  rateVolatility: number(
    "rate volatility",
    "The Hull-White volatility of the short rate, such as 1%; 0 for fixed rates.",
    {
      unit: "fraction",
      bounds: { low: 0, high: MOST_RATE_VOLATILITY },
      default: 0,
      ...LATER,
      switchedOnAt: 0.01,
      // No bump may reach 0, where the method can change.
      bump: ({ rateVolatility }) => Math.min(rateVolatility / 25, 2e-4),
      usuallyAtMost: 0.03,
    },
  ),
  meanReversion: number(
    "mean reversion",
    "The yearly speed at which the short rate returns to the curve's; 0 for Ho-Lee.",
    {
      unit: "fraction",
      bounds: { low: 0, high: 2 },
      default: 0.05,
      ...LATER,
      companion: true,
      bump: 1e-3,
    },
  ),
  rateCorrelation: number("rate correlation", "Of the fund with the short rate.", {
    unit: "fraction",
    bounds: { low: -1, high: 1 },
    default: 0,
    ...LATER,
    companion: true,
    bump: 5e-3,
  }),
};

export const marketTerms = {
  ...interestTerms,
  rate: { ...interestTerms.rate, ...REPLACED } as Term<Rates | undefined>,
  volatility: declareTerm<number | VolatilityTable | undefined, typeof FUND_VOLATILITY>(
    "volatility",
    "volatility",
    "The fund's own volatility a year: a number, or a table of maturities and volatilities.",
    FUND_VOLATILITY,
  ),
  volatilityShift: number("volatility shift", "Added to every volatility given.", {
    unit: "fraction",
    bounds: { low: -2, high: 2 },
    default: 0,
    ...LATER,
    bump: ({ volatility, volatilityShift }) =>
      typeof volatility === "number" && volatilityShift === 0 ? 0 : 5e-4,
  }),
  ...rateModelTerms,
  scenarios: declareTerm<ScenarioSet, typeof LATER & { optional: true }>(
    "scenarios",
    "economic scenarios",
    "A range of your own scenarios of the fund and the deflator, in place of the other market terms.",
    { ...LATER, optional: true },
  ),
  fundVariable: text("fund variable", "Which variable of the economic scenarios is the fund.", {
    default: "fund",
    ...LATER,
    companion: true,
  }),
};

export type InterestValues = Omit<Values<typeof interestTerms>, "rate"> & { rate: Rates | undefined };
export type MarketValues = Values<typeof marketTerms>;

/** What a market may have beyond a curve and one volatility. */
export const EVERY_MARKET = ["a volatility table", "a rate volatility", "economic scenarios"] as const;
export type MarketFeature = (typeof EVERY_MARKET)[number];

export function featuresOf({ scenarios, volatility, rateVolatility }: MarketValues): MarketFeature[] {
  if (scenarios) return ["economic scenarios"];
  const features: MarketFeature[] = typeof volatility === "object" ? ["a volatility table"] : [];
  return rateVolatility > 0 ? [...features, "a rate volatility"] : features;
}

export function spotCurveOf({ rate, curveColumn, curveReading }: InterestValues): SpotCurve {
  if (!rate)
    throw new InputError(
      `rate is missing; it must discount, since economic scenarios has no variable "deflator".`,
    );
  return rate.under(curveReading).pick(curveColumn);
}

export function curveOf(values: InterestValues): Curve {
  const { points, compounding } = spotCurveOf(values);
  return new Curve(points, compounding, values.rateShift);
}

export function volatilityOf({ volatility = 0, volatilityShift }: MarketValues): Volatility {
  const shifted = (given: number, time?: number): number => {
    // A shift that is meant to cancel may miss 0 by a rounding.
    const sum = Math.abs(given + volatilityShift) < 1e-15 * given ? 0 : given + volatilityShift;
    if (isWithin(sum, VOLATILITY.bounds)) return sum;
    throw new InputError(
      `volatility shift is ${show(volatilityShift)}, which makes a volatility of ${show(sum)}${time ? ` at maturity ${show(time)}` : ""}; that must be between 0 and 2.`,
    );
  };
  return typeof volatility === "number"
    ? Volatility.flat(shifted(volatility))
    : Volatility.of(
        volatility.points.map((point) => ({
          time: point.time,
          volatility: shifted(point.volatility, point.time),
        })),
      );
}

/** For a method that does not take economic scenarios. */
export function lognormalMarketOf(values: MarketValues): LognormalMarket {
  const { rateVolatility, meanReversion, rateCorrelation } = values;
  return new LognormalMarket(
    curveOf(values),
    volatilityOf(values),
    new HullWhite(rateVolatility, meanReversion),
    rateCorrelation,
  );
}

/** A curve has up to a few thousand points. */
const KEPT_MARKETS = 200;

export const marketOf = sharedBy(
  Object.keys(marketTerms) as (keyof MarketValues)[],
  [KEPT_MARKETS, () => 1],
  newMarket,
);

function newMarket(values: MarketValues): Market {
  const { scenarios, fundVariable } = values;
  if (!scenarios) return lognormalMarketOf(values);
  const { times, count, annuities } = scenarios;
  return new OwnScenarios({
    times,
    count,
    annuities,
    fund: fundOf(scenarios, fundVariable),
    deflator: deflatorOf(scenarios) ?? curveOf(values),
  });
}

export function unusedInterest({ rate }: InterestValues): Term[] {
  return rate?.flat === undefined ? [] : [interestTerms.curveColumn, interestTerms.curveReading];
}

export function unusedMarket(values: MarketValues): Term[] {
  const { volatility, volatilityShift, meanReversion, rateCorrelation, fundVariable } = marketTerms;
  if (!values.scenarios)
    return [
      ...unusedInterest(values),
      fundVariable,
      ...(values.rateVolatility > 0 ? [] : [meanReversion, rateCorrelation]),
    ];
  const interest = values.scenarios.deflatorMeans ? Object.values(interestTerms) : unusedInterest(values);
  return [...interest, volatility, volatilityShift, ...Object.values(rateModelTerms)];
}

/** The end of a method's description. */
export function describeRates({ rateVolatility }: MarketValues): string {
  return rateVolatility > 0 ? ", under Hull-White rates" : "";
}
