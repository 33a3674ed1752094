import { NoAnswer } from "../errors";
import { studentInterval } from "../math/student";
import type { Work } from "../work";
import { addRows, chunkPaths, resultRows } from "./integrand";
import type { Run } from "./run";
import type { Estimate } from "./tally";
import type { ErrorBar } from "./triggers";

/** Paths that exist already. */
export interface Sample {
  paths: number;
  steps: number;
  quantities: number;
  /** Adds the quantities of `count` paths, from `first` on, to `results`: a row for each quantity. */
  evaluate(first: number, count: number, results: Float64Array): void;
}

const CHUNKS_IN_BATCH = 16;

/** The plain mean of a sample, whose standard error is s/√n. */
export class PlainRun implements Run {
  readonly batchCount: number;
  readonly paths: number;
  readonly readiness = 1;
  done = 0;
  private readonly chunk: number;
  private readonly sums: Float64Array;
  /** By batch: its sums, then each path's quantities, a row for each. */
  private readonly kept: Float64Array[] = [];

  /** Standard errors need every path's quantities to be kept, which is too much for a schedule's. */
  constructor(
    private readonly sample: Sample,
    private readonly needsErrors: boolean,
  ) {
    this.paths = sample.paths;
    this.chunk = chunkPaths(sample.steps);
    this.batchCount = Math.ceil(this.paths / (CHUNKS_IN_BATCH * this.chunk));
    this.sums = new Float64Array(sample.quantities);
  }

  *work(batch: number): Work<Float64Array> {
    const { quantities } = this.sample;
    const start = this.pathsBy(batch);
    const size = this.pathsBy(batch + 1) - start;
    const result = new Float64Array(quantities * (this.needsErrors ? 1 + size : 1));
    for (let done = 0; done < size; done += this.chunk) {
      const count = Math.min(this.chunk, size - done) | 0;
      const rows = resultRows(quantities * count);
      this.sample.evaluate(start + done, count, rows);
      addRows(rows, quantities, count, result, 0);
      for (let row = 0; row < quantities && this.needsErrors; row++)
        result.set(rows.subarray(row * count, (row + 1) * count), quantities + row * size + done);
      yield (done + count) / size;
    }
    return result;
  }

  add(result: Float64Array): void {
    for (let quantity = 0; quantity < this.sums.length; quantity++) this.sums[quantity] += result[quantity];
    if (this.needsErrors) this.kept.push(result);
    this.done++;
  }

  estimate(): Estimate {
    const paths = this.pathsBy(this.done);
    const means = Array.from(this.sums, (total) => total / paths);
    return {
      means,
      paths,
      hits: [],
      interval: paths > 1 ? studentInterval(paths - 1) : 0,
      standardError: (weights) => {
        if (paths < 2) throw new NoAnswer("One scenario has no standard error.");
        return Math.sqrt(this.sumOfSquares(weights, means) / (paths - 1) / paths);
      },
    };
  }

  errorBar(weights: number[]): ErrorBar {
    const { paths, standardError } = this.estimate();
    return { standardError: standardError(weights), isWidened: false, paid: paths, nothingAtStake: true };
  }

  private pathsBy(batches: number): number {
    return Math.min(batches * CHUNKS_IN_BATCH * this.chunk, this.paths);
  }

  private sumOfSquares(weights: number[], means: number[]): number {
    let total = 0;
    for (const batch of this.kept) {
      const size = batch.length / means.length - 1;
      for (let path = 0; path < size; path++) {
        let deviation = 0;
        for (let row = 0; row < means.length; row++)
          deviation += weights[row] * (batch[means.length + row * size + path] - means[row]);
        total += deviation * deviation;
      }
    }
    return total;
  }
}
