import { NoAnswer, showCount } from "../errors";

/** A payoff gets its paths in chunks small enough to stay in the processor's cache. */
export const MOST_CHUNK_PATHS = 256;
export const MOST_CHUNK_STEPS = 2 ** 16;

/** A chunk of paths: a row of `count` numbers for each step. */
export interface Paths {
  count: number;
  /** Times `sign`, the standard normal increments. */
  increments: Float64Array;
  /** −1 for the mirror image of the chunk just before. */
  sign: number;
  /** The lognormal growth of each step, with mean 1. */
  shocks: Float64Array;
}

/** A number for each path of a chunk. Payoffs may share one between runs, since they never pause. */
export function pathRow(): Float64Array {
  return new Float64Array(MOST_CHUNK_PATHS);
}

/** What a model wants averaged over paths. */
export interface PathPayoff {
  steps: number;
  /** σ√Δ of one step. */
  deviation: number;
  /** How many quantities are estimated. */
  quantities: number;
  /** The known means of the control variates, which follow the quantities in `sums`. */
  controlMeans: number[];
  /** Adds each quantity and control, summed over the paths, to `sums` from `at` on. */
  addPaths(paths: Paths, sums: Float64Array, at: number): void;
}

/**
 * A payoff whose mean rests on paths too rare to be drawn gives a wrong estimate with a small standard error.
 * `spread` is E[X²] / E[X]².
 */
export function requireEnoughPaths(spread: number, paths: number): void {
  const needed = 10 * spread;
  if (needed <= Math.max(paths, 1000)) return;
  const remedy =
    needed <= 1e8 ? `Use at least ${showCount(Math.ceil(needed))} paths` : "Lower volatility or term";
  throw new NoAnswer(
    `At this volatility and term the value rests on paths too rare for ${showCount(paths)} paths to find. ${remedy}.`,
  );
}
