import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";

export const INVERSE_ROOT_TWO_PI = 1 / Math.sqrt(2 * Math.PI);

export function normalDensity(x: number): number {
  return INVERSE_ROOT_TWO_PI * Math.exp(-0.5 * x * x);
}

/** P(Z ≤ x), with full relative accuracy in the lower tail. */
export function normal(x: number): number {
  return 0.5 * erfc(-x * Math.SQRT1_2);
}

/** A little further, the probability underflows. */
const FAR_TAIL = -37;

/** ln P(Z ≤ x), finite far beyond where the probability underflows. */
export function logProbabilityBelow(x: number): number {
  if (x > 0) return Math.log1p(-normal(-x));
  if (x > FAR_TAIL) return Math.log(normal(x));
  // The asymptotic series of Mills's ratio, whose seventh term is below 1e-16 here.
  let series = 0;
  for (let term = 6; term > 0; term--) series = (-(2 * term - 1) / (x * x)) * (1 + series);
  return Math.log(INVERSE_ROOT_TWO_PI / -x) + Math.log1p(series) - 0.5 * x * x;
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}
