// The exact law of the lognormal market from date to date, on two normals a period.
//
// A period moves three things: the rate x, the interest I and the fund. A payoff sees only the last two. So the
// scheme carries x̂, the mean of x given what has been seen, and folds the doubt about x into the next period's
// variances, as a Kalman filter does. Growth and deflators have the very law that three normals would give them.
import { tabulate } from "../math/arrays";
import type { LognormalMarket } from "./lognormal";
import type { Dates } from "./market";

/**
 * With the period's normals z₁ and z₂:
 * ln growth = growthMean + duration·x̂ + growth₁·z₁; I rises by duration·x̂ + interest₁·z₁ + interest₂·z₂;
 * ln deflator = deflatorMean − I; and x̂ becomes decay·x̂ + rate₁·z₁ + rate₂·z₂.
 */
export interface Step {
  growthMean: number;
  deflatorMean: number;
  duration: number;
  decay: number;
  growth1: number;
  interest1: number;
  interest2: number;
  rate1: number;
  rate2: number;
  /** The variance of x about x̂ at the period's end. */
  doubt: number;
}

/** A variance below this share of the one that it is left from is rounding. */
const ROUNDING = 1e-12;

export function stepsOf(market: LognormalMarket, { periods, length }: Dates): Step[] {
  const { curve, rates } = market;
  const [duration, decay] = [rates.duration(length), rates.decay(length)];
  const over = (covariance: number, deviation: number): number =>
    deviation > 0 ? covariance / deviation : 0;
  let doubt = 0;
  let openingMean = 0;
  return tabulate(periods, (period) => {
    const end = (period + 1) * length;
    const moments = market.moments(period * length, length);
    const interest = moments.interest + duration ** 2 * doubt;
    const rateInterest = moments.rateInterest + decay * duration * doubt;

    // The fund's growth takes the first normal, since it matters most.
    const growth1 = Math.sqrt(Math.max(moments.fund + 2 * moments.interestFund + interest, 0));
    const interest1 = over(interest + moments.interestFund, growth1);
    const rate1 = over(rateInterest + moments.rateFund, growth1);
    const rest = interest - interest1 ** 2;
    const interest2 = rest > ROUNDING * interest ? Math.sqrt(rest) : 0;
    const rate2 = over(rateInterest - rate1 * interest1, interest2);
    doubt = Math.max(moments.rate + decay ** 2 * doubt - rate1 ** 2 - rate2 ** 2, 0);

    const deflatorMean = curve.logDiscount(end) - rates.interestVariance(end) / 2;
    const growthMean = openingMean - deflatorMean - moments.fund / 2;
    openingMean = deflatorMean;
    return { growthMean, deflatorMean, duration, decay, growth1, interest1, interest2, rate1, rate2, doubt };
  });
}
