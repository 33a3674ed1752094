import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import erfcx from "@stdlib/math-base-special-erfcx";

export const INVERSE_ROOT_TWO_PI = 1 / Math.sqrt(2 * Math.PI);

export function normalDensity(x: number): number {
  return INVERSE_ROOT_TWO_PI * Math.exp(-0.5 * x * x);
}

/** P(Z ≤ x), with full relative accuracy in the lower tail. */
export function normal(x: number): number {
  return 0.5 * erfc(-x * Math.SQRT1_2);
}

/** ln P(Z ≤ x), finite far beyond where the probability underflows. */
export function logProbabilityBelow(x: number): number {
  if (x > 0) return Math.log1p(-normal(-x));
  return Math.log(0.5 * erfcx(-x * Math.SQRT1_2)) - 0.5 * x * x;
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}
