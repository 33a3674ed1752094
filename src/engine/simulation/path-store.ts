import { LRUCache } from "lru-cache";
import type { Batches } from "./batches";

/** The increments of one batch. The bridge rounds its own to single precision, so keeping them so loses nothing. */
export type StoredBatch = Float32Array | Float64Array;

export const PATH_STORE_BYTES = 64 * 2 ** 20;

/** Sobol paths are kept in four bytes a step; a pseudo-random draw takes eight and gives two paths. */
const BYTES_PER_STEP = 4;

/** Keeps drawn paths for valuations that use them again: root finding, grids, Greeks and portfolios. */
export class PathStore {
  private readonly kept: LRUCache<string, StoredBatch>;

  constructor(private readonly limit = PATH_STORE_BYTES) {
    this.kept = new LRUCache({ maxSize: limit, sizeCalculation: (batch) => batch.byteLength });
  }

  get bytes(): number {
    return this.kept.calculatedSize;
  }

  get(batches: Batches, batch: number): StoredBatch | undefined {
    return this.kept.get(keyOf(batches, batch));
  }

  /** A run larger than the store keeps its first batches; cycling through all would evict each before its reuse. */
  roomFor(batches: Batches, batch: number): StoredBatch | undefined {
    if (batches.pathsBy(batch + 1) * batches.dimensions * BYTES_PER_STEP > this.limit) return undefined;
    return new (batches.settings.sampler === "sobol" ? Float32Array : Float64Array)(batches.stepsIn(batch));
  }

  keep(batches: Batches, batch: number, stored: StoredBatch): void {
    this.kept.set(keyOf(batches, batch), stored);
  }
}

function keyOf(batches: Batches, batch: number): string {
  const { sampler, seed } = batches.settings;
  return `${sampler}|${batches.steps}|${batches.factors}|${batch}|${batches.pathsBy(batch + 1)}|${seed}`;
}
