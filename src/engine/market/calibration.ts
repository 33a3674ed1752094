// Least squares of Hull-White on normal volatilities. They are all but proportional to η, so the best η for a given a
// takes two or three steps, and a search in a alone is left. Unlike a general optimiser's, it ends exactly on a bound.
import { NoAnswer, showPercent } from "../errors";
import { dot, tabulate } from "../math/arrays";
import { brent } from "../math/brent";
import type { Work } from "../work";
import type { Curve } from "./curve";
import { HullWhite } from "./hull-white";
import { Swaption } from "./swaption";

export interface SwaptionQuote {
  expiry: number;
  /** Whole years. */
  tenor: number;
  volatility: number;
}

export interface Calibration {
  meanReversion: number;
  rateVolatility: number;
  /** The root-mean-square error of the volatilities. */
  error: number;
}

export const MOST_RATE_VOLATILITY = 0.1;
/** The slope of the error is looked at on each of these, and a minimum sought wherever it turns upwards. */
const MEAN_REVERSIONS = [0, 0.03, 0.08, 0.2, 0.45, 1];
/** Small enough for a one-sided difference, and large enough for its rounding. */
const BUMP = 1e-6;

/** Fits η, and a between 0 and 1 unless it is given. */
export function* calibrate(quotes: SwaptionQuote[], curve: Curve, meanReversion?: number): Work<Calibration> {
  const fitter = new Fitter(quotes, curve);
  const candidates = meanReversion === undefined ? yield* minimaOf(fitter) : [meanReversion];
  const best = candidates
    .map((a) => fitter.fit(a))
    .reduce((one, other) => (other.error < one.error ? other : one));
  if (best.rateVolatility <= MOST_RATE_VOLATILITY) return best;
  throw new NoAnswer(
    `No rate volatility up to ${showPercent(MOST_RATE_VOLATILITY)} fits these swaptions. They must be normal volatilities, such as 0.8%.`,
  );
}

function* minimaOf(fitter: Fitter): Work<number[]> {
  const slope = function* (a: number): Work<number> {
    yield;
    return fitter.slope(a);
  };
  const points = [];
  for (const x of MEAN_REVERSIONS) points.push({ x, y: yield* slope(x) });
  const last = points[points.length - 1];
  const minima = [...(points[0].y < 0 ? [] : [points[0].x]), ...(last.y < 0 ? [last.x] : [])];
  for (let at = 1; at < points.length; at++)
    if (points[at - 1].y < 0 && points[at].y >= 0)
      minima.push((yield* brent(slope, points[at - 1], points[at], 1e-9)).x);
  return minima.length > 0 ? minima : [last.x];
}

class Fitter {
  private readonly swaptions: Swaption[];
  private readonly quoted: number[];
  private readonly longest: number;

  constructor(quotes: SwaptionQuote[], curve: Curve) {
    this.swaptions = quotes.map(({ expiry, tenor }) => new Swaption(curve, expiry, tenor));
    this.quoted = quotes.map(({ volatility }) => volatility);
    this.longest = Math.max(...quotes.map(({ tenor }) => tenor));
  }

  /** The best η for this a, by Gauss-Newton steps. */
  fit(meanReversion: number): Calibration & { fitted: number[] } {
    // Small enough for the volatilities to be proportional to it, so the first step lands near.
    let rateVolatility = 1e-4;
    let fitted = this.volatilities(rateVolatility, meanReversion);
    let slopes = fitted.map((volatility) => volatility / rateVolatility);
    for (let round = 0; round < 50; round++) {
      const step = -dot(this.misses(fitted), slopes) / dot(slopes, slopes);
      if (!(Math.abs(step) > 1e-7 * rateVolatility)) {
        rateVolatility += step;
        fitted = fitted.map((volatility, at) => volatility + step * slopes[at]);
        break;
      }
      rateVolatility = Math.max(rateVolatility + step, rateVolatility / 4);
      const before = fitted;
      fitted = this.volatilities(rateVolatility, meanReversion);
      slopes = fitted.map((volatility, at) =>
        round === 0 ? volatility / rateVolatility : (volatility - before[at]) / step,
      );
    }
    const misses = this.misses(fitted);
    return { meanReversion, rateVolatility, error: Math.sqrt(dot(misses, misses) / misses.length), fitted };
  }

  /** Of half the sum of squares, in a, with η at its best. */
  slope(meanReversion: number): number {
    const { rateVolatility, fitted } = this.fit(meanReversion);
    const bumped = this.volatilities(rateVolatility, meanReversion + BUMP);
    return dot(
      this.misses(fitted),
      bumped.map((volatility, at) => (volatility - fitted[at]) / BUMP),
    );
  }

  private misses(fitted: number[]): number[] {
    return fitted.map((volatility, at) => volatility - this.quoted[at]);
  }

  private volatilities(rateVolatility: number, meanReversion: number): number[] {
    const rates = new HullWhite(rateVolatility, meanReversion);
    const durations = tabulate(this.longest, (year) => rates.duration(year + 1));
    return this.swaptions.map((swaption) =>
      swaption.normalVolatility(durations, Math.sqrt(rates.rateVariance(swaption.expiry))),
    );
  }
}
