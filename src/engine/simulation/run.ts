import type { Work } from "../work";
import type { Estimate } from "./tally";
import type { ErrorBar } from "./triggers";

/** An average in progress. Its batches may be worked anywhere, and are added in order. */
export interface Run {
  readonly batchCount: number;
  /** In all the batches. */
  readonly paths: number;
  /** How many batches have been added. */
  readonly done: number;
  /** The share done of the paths that a skewed result needs before its estimate means anything. */
  readonly readiness: number;
  work(batch: number): Work<Float64Array>;
  add(result: Float64Array): void;
  estimate(): Estimate;
  /** Of a weighted sum of the means. */
  errorBar(weights: number[]): ErrorBar;
}
