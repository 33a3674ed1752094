import { normal, normalDensity } from "./normal";

/** E[(X − strike)⁺] for a lognormal X with mean `forward`, whose logarithm has standard deviation `deviation`. */
export function call(forward: number, strike: number, deviation: number): number {
  if (deviation === 0 || forward <= 0 || strike <= 0) return Math.max(forward - strike, 0);
  if (strike === Infinity) return 0;
  const x = Math.log(forward / strike) / deviation + deviation / 2;
  return Math.max(forward * normal(x) - strike * normal(x - deviation), 0);
}

/** E[(strike − X)⁺], likewise. */
export function put(forward: number, strike: number, deviation: number): number {
  if (deviation === 0 || forward <= 0 || strike <= 0) return Math.max(strike - forward, 0);
  return call(strike, forward, deviation);
}

/** E[X⁺] for a normal X. */
export function normalCall(mean: number, deviation: number): number {
  if (deviation === 0) return Math.max(mean, 0);
  const x = mean / deviation;
  return Math.max(mean * normal(x) + deviation * normalDensity(x), 0);
}

/** x⁺ without a branch: on random paths a branch is mispredicted half the time. */
export function positivePart(x: number): number {
  return 0.5 * (x + Math.abs(x));
}
