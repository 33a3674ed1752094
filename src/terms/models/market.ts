// The terms of the market, which models share.
import { Curve, type Market } from "../../engine/market/curve";
import type { Rates, SpotCurve } from "../tables/curve";
import { declareTerm, number, RATE, text, type Term, type Values } from "../term";

export const interestTerms = {
  rate: declareTerm<Rates, object>(
    "rate",
    "rate",
    "Risk-free rate, annual effective: a number, or a curve of times and rates.",
    {
      ...RATE,
      twin: true,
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

export const VOLATILITY = { unit: "fraction", bounds: { low: 0, high: 2 } } as const;

export const marketTerms = {
  ...interestTerms,
  volatility: number("volatility", "The fund's volatility a year.", {
    ...VOLATILITY,
    incidental: true,
    example: 0.15,
    bump: 5e-4,
    usuallyAtMost: 0.99,
  }),
};

export type InterestValues = Values<typeof interestTerms>;

export function spotCurveOf({ rate, curveColumn, curveReading }: InterestValues): SpotCurve {
  return rate.under(curveReading).pick(curveColumn);
}

export function curveOf(values: InterestValues): Curve {
  const { points, compounding } = spotCurveOf(values);
  return new Curve(points, compounding, values.rateShift);
}

export function marketOf(values: Values<typeof marketTerms>): Market {
  return { curve: curveOf(values), volatility: values.volatility };
}

export function unusedMarket({ rate }: Values<typeof interestTerms>): Term[] {
  return rate.flat === undefined ? [] : [interestTerms.curveColumn, interestTerms.curveReading];
}
