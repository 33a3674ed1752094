import { NoAnswer, showCount } from "../errors";
import type { Batches } from "./batches";
import type { Trigger } from "./triggers";

/** Paths come in chunks small enough to stay in the processor's cache. */
export const MOST_CHUNK_PATHS = 256;
export const MOST_CHUNK_STEPS = 2 ** 16;

/** How many paths with this many numbers each make a chunk. */
export function chunkPaths(numbers: number): number {
  return Math.min(Math.floor(MOST_CHUNK_STEPS / numbers), MOST_CHUNK_PATHS);
}

/** A number for each path of a chunk. Runs may share one, since nothing pauses within a chunk. */
export function pathRow(): Float64Array {
  return new Float64Array(MOST_CHUNK_PATHS);
}

let results = new Float64Array(MOST_CHUNK_STEPS);

/** Zeroed room for a chunk's results, which holds until the next call. */
export function resultRows(length: number): Float64Array {
  if (length > results.length) results = new Float64Array(length);
  return results.fill(0, 0, length);
}

/** Adds up each of `rows` rows of `count` results into `sums`, from `at` on. */
export function addRows(
  values: Float64Array,
  rows: number,
  count: number,
  sums: Float64Array,
  at: number,
): void {
  for (let row = 0, index = 0; row < rows; row++) {
    // Two sums, so that each addition need not wait for the last.
    let [even, odd] = [0, 0];
    const end = index + count;
    for (; index + 1 < end; index += 2) {
      even += values[index];
      odd += values[index + 1];
    }
    if (index < end) even += values[index++];
    sums[at + row] += even + odd;
  }
}

/** A row for each step of the first factor, then of the next. Times `Draws.sign`, they are independent standard normals. */
export const INCREMENTS = new Float64Array(MOST_CHUNK_STEPS);

/** The chunk that is now in `INCREMENTS`. */
export interface Draws {
  count: number;
  /** −1 for the mirror image of the chunk just before. */
  sign: number;
}

/** What is averaged over the paths of some independent Brownian motions. */
export interface Integrand {
  steps: number;
  factors: number;
  /** How many quantities are estimated. */
  quantities: number;
  /** The known means of the control variates, which follow the quantities. */
  controlMeans: number[];
  /** None where the result is certain. */
  triggers: Trigger[];
  /** E[X²] / E[X]², where the result has no upper bound. */
  skew?: number;
  /**
   * Adds each path's quantities and controls to `results`, a row for each.
   * Given `hits`, it adds to each how many paths met that trigger.
   */
  evaluate(draws: Draws, results: Float64Array, hits?: Float64Array): void;
  /** Where it keeps what it makes of the draws: its own way through one batch. */
  pass?(batches: Batches, batch: number): Pass | undefined;
}

export interface Pass extends Pick<Integrand, "evaluate"> {
  needsDraws: boolean;
  /** After the batch's last chunk. */
  close(): void;
}

/** On fewer paths than this, a skewed result gives a wrong estimate with a small standard error. */
export function fewestPaths({ skew = 1 }: Integrand): number {
  return skew <= 100 ? 0 : 10 * skew;
}

export function requireEnoughPaths(integrand: Integrand, paths: number): void {
  const needed = fewestPaths(integrand);
  if (needed <= paths) return;
  const remedy =
    needed <= 1e8 ? `Use at least ${showCount(Math.ceil(needed))} paths` : "Lower volatility or term";
  throw new NoAnswer(
    `At this volatility and term the value rests on paths too rare for ${showCount(paths)} paths to find. ${remedy}.`,
  );
}
