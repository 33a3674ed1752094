// The spread of the paths says nothing about an event that none of them met. So events are counted, and where
// too few paths met one, the error is widened by what is at stake on it.
import { sum } from "../math/arrays";
import type { Estimate } from "./tally";

/** Something that happens on some paths and moves one quantity. */
export interface Trigger {
  quantity: number;
  /** The quantity pays, as when a guarantee bites. Other triggers, such as reaching a cap, only bend it. */
  pays: boolean;
  /** Fewer than this share of the paths is seldom for it too, until it has been met `ENOUGH_PAID` times. */
  rareBelow?: number;
  /** No less than the part of the quantity's mean that hangs on it, from a formula. `means` are the estimates. */
  atStake(means: number[]): number;
}

/** With this many paying paths, their spread is a fair measure of the error. */
export const ENOUGH_PAID = 100;
/** Beside such a payment, a further trigger needs only to have been seen. */
const ENOUGH_SEEN = 10;

/** Counting slows the paths, so it ends once it can tell no more. */
export function needsCounting(hits: Float64Array): boolean {
  return hits.some((met) => met < ENOUGH_PAID);
}

/** Adds up `marks`, whose bit i is set on a path that met trigger i, and clears them. */
export function countMarks(marks: Uint8Array, count: number, hits: Float64Array): void {
  for (let trigger = 0; trigger < hits.length; trigger++)
    for (let path = 0; path < count; path++) hits[trigger] += (marks[path] >> trigger) & 1;
  marks.fill(0, 0, count);
}

/** Where each trigger is that one of these rows of `results` is above 0. */
export function countPaying(rows: number[], results: Float64Array, count: number, hits: Float64Array): void {
  rows.forEach((row, trigger) => {
    for (let path = 0; path < count; path++) if (results[row * count + path] > 0) hits[trigger]++;
  });
}

/** Of a weighted sum of the means. */
export interface ErrorBar {
  standardError: number;
  /** It is larger than the spread of the paths would make it. */
  isWidened: boolean;
  /** How many paths paid; exact below `ENOUGH_PAID`. */
  paid: number;
  /** Nothing that was seldom met can move the sum. */
  nothingAtStake: boolean;
}

/** A control can match its payoff exactly, but sums over paths still round. */
const ROUNDING = 1e-13;
/** A few skewed payments mostly lack the large ones, so their spread is too small as well. */
const SMALL_SAMPLE = 2;
/** A 95% interval with this share of the stake as its standard error spans all of it. */
const WHOLE_STAKE = 0.55;

export function errorBarOf(triggers: Trigger[], estimate: Estimate, weights: number[]): ErrorBar {
  const { hits, means, paths } = estimate;
  const observedError = estimate.standardError(weights);
  const involved = triggers
    .map((trigger, index) => ({ ...trigger, met: hits[index], weight: Math.abs(weights[trigger.quantity]) }))
    .filter(({ weight }) => weight > 0);
  const paid = Math.min(sum(involved.map(({ pays, met }) => (pays ? met : 0))), paths);
  const seldom = involved
    .filter(
      ({ pays, met, rareBelow = 0 }) =>
        met < ENOUGH_SEEN || met < Math.min(rareBelow * paths, ENOUGH_PAID) || (pays && paid < ENOUGH_PAID),
    )
    .map(({ met, weight, atStake }) => ({ met, stake: weight * atStake(means) }));
  // A mean of k payments of exponential size errs by √(2/k) of itself.
  const doubts = seldom.map(
    ({ met, stake }) => stake * Math.min(Math.sqrt(2 / met), WHOLE_STAKE) * (1 - met / paths),
  );
  const size = sum(involved.map(({ quantity, weight }) => weight * Math.abs(means[quantity])));
  const nothingAtStake = seldom.every(({ stake }) => stake === 0);
  const fromSpread = observedError * (paid < ENOUGH_PAID && !nothingAtStake ? SMALL_SAMPLE : 1);
  const widened = Math.max(fromSpread, Math.hypot(...doubts));
  return {
    standardError: Math.max(widened, ROUNDING * size),
    isWidened: widened > Math.max(observedError, ROUNDING * size),
    paid,
    nothingAtStake,
  };
}
