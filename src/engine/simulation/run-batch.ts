import type { Work } from "../work";
import type { Batches } from "./batches";
import { addRows, chunkPaths, INCREMENTS, MOST_CHUNK_STEPS, resultRows, type Integrand } from "./integrand";
import type { PathStore } from "./path-store";
import { batchSampler } from "./samplers";
import { needsCounting } from "./triggers";

const increments = INCREMENTS;

/** The sums over one batch: a row for each replicate, then the hits of each trigger. */
export function* runBatch(
  integrand: Integrand,
  batches: Batches,
  batch: number,
  store?: PathStore,
): Work<Float64Array> {
  const { dimensions, replicates } = batches;
  const width = integrand.quantities + integrand.controlMeans.length;
  const sums = new Float64Array(replicates * width + integrand.triggers.length);
  let hits: Float64Array | undefined = sums.subarray(replicates * width);
  const chunkDraws = chunkPaths(dimensions);
  const signs = batches.pathsPerDraw === 2 ? [1, -1] : [1];

  const pass = integrand.pass?.(batches, batch);
  const reused = pass ? undefined : store?.get(batches, batch);
  const toKeep = pass || reused ? undefined : store?.roomFor(batches, batch);
  const sample = reused || pass?.needsDraws === false ? undefined : batchSampler(batches, batch);

  let offset = 0;
  let nextPause = MOST_CHUNK_STEPS;
  for (let replicate = 0; replicate < replicates; replicate++) {
    const end = batches.drawsBy(replicate, batch + 1);
    for (let first = batches.start(batch); first < end; first += chunkDraws) {
      const count = Math.min(chunkDraws, end - first) | 0;
      const length = count * dimensions;
      if (reused) increments.set(reused.subarray(offset, offset + length));
      sample?.(replicate, first | 0, count, increments);
      toKeep?.set(increments.subarray(0, length), offset);
      if (hits && !needsCounting(hits)) hits = undefined;
      for (const sign of signs) {
        const results = resultRows(width * count);
        (pass ?? integrand).evaluate({ count, sign }, results, hits);
        addRows(results, width, count, sums, replicate * width);
      }
      offset += length;
      if (offset >= nextPause) {
        nextPause = offset + MOST_CHUNK_STEPS;
        yield replicate / replicates;
      }
    }
  }
  if (toKeep) store?.keep(batches, batch, toKeep);
  pass?.close();
  return sums;
}
