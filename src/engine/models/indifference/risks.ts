// Chen (2011): the price at which an insurer with exponential utility is indifferent to a payoff X.
import { normalCall } from "../../math/black";
import { logProbabilityBelow, normal, normalDensity } from "../../math/normal";

export interface Risk {
  mean: number;
  variance: number;
  /** ln E[exp(kX)] / k − E[X]. */
  loading(aversion: number): number;
}

export interface Attitude {
  /** Negative for a buyer. */
  aversion: number;
  method: "exact" | "variance";
}

export interface IndifferencePrice {
  bestEstimate: number;
  riskMargin: number;
}

export function riskLoading(risk: Risk, { aversion, method }: Attitude): number {
  if (aversion === 0) return 0;
  return method === "variance" ? (aversion * risk.variance) / 2 : risk.loading(aversion);
}

function logSumExp(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger + Math.log1p(Math.exp(Math.min(a, b) - larger));
}

/** A payment of `amount` that happens with probability exp(`logYes`), and fails to with exp(`logNo`). */
export function digitalRisk(amount: number, logYes: number, logNo: number): Risk {
  const [yes, no] = [Math.exp(logYes), Math.exp(logNo)];
  return {
    mean: amount * yes,
    variance: amount * amount * yes * no,
    loading(aversion: number): number {
      const t = aversion * amount;
      if (Math.abs(t) > 1) return logSumExp(logNo, logYes + t) / aversion - amount * yes;
      // About the mean the first-order terms cancel exactly, which keeps the digits as k → 0.
      return Math.log1p(yes * expRemainder(t * no) + no * expRemainder(-t * yes)) / aversion;
    },
  };
}

/** eˣ − 1 − x for |x| ≤ 1. */
function expRemainder(x: number): number {
  let total = 0;
  for (let power = 2, term = (x * x) / 2; power < 20; term *= x / ++power) total += term;
  return total;
}

/** A payment of Y⁺, where Y is normal. */
export function positivePartRisk(mean: number, deviation: number): Risk {
  const expected = normalCall(mean, deviation);
  const z = mean / deviation;
  if (!Number.isFinite(z)) return { mean: expected, variance: 0, loading: () => 0 };
  // Deep in the money, the variance is Y's own, less a little; written so, nothing large cancels.
  const lesser = normalCall(-Math.abs(z), 1);
  const lesserSquare = normal(-Math.abs(z)) - Math.abs(z) * lesser;
  const unitVariance = z > 0 ? 1 - 2 * normal(-z) + lesserSquare - lesser ** 2 : lesserSquare - lesser ** 2;
  const variance = deviation ** 2 * Math.max(unitVariance, 0);
  return {
    mean: expected,
    variance,
    loading(aversion: number): number {
      const t = aversion * deviation;
      if (z > 9 + Math.abs(t)) return (aversion * variance) / 2;
      if (Math.abs(t) * (1 + Math.max(z, 0)) > 0.1) {
        return (
          logSumExp(logProbabilityBelow(-z), t * z + (t * t) / 2 + logProbabilityBelow(z + t)) / aversion -
          expected
        );
      }
      // The series of E[exp(tX)] in the moments of X = (Z + z)⁺, with the first-order terms taken out.
      const first = z * normal(z) + normalDensity(z);
      let [before, moment, factor, rest] = [normal(z), first, t, 0];
      for (let power = 2; power < 20; power++) {
        [before, moment] = [moment, z * moment + (power - 1) * before];
        factor *= t / power;
        rest += factor * moment;
      }
      const growth = t * first + rest;
      return (rest + logRemainder(growth)) / aversion;
    },
  };
}

/** ln(1 + x) − x for small x. */
function logRemainder(x: number): number {
  let total = 0;
  for (let power = 2, term = -x * x; power < 24; power++, term *= -x) total += term / power;
  return total;
}
