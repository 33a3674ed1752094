// Keeps generated scenarios for the next policy of a book, which then pays only for its own payoff.
import type { Batches } from "../simulation/batches";
import type { GeneratedScenarios } from "./market";

const SCENARIO_STORE_BYTES = 96 * 2 ** 20;
/** Scenarios that no policy has used for this long make room. Evicting by turns would drop each just before its reuse. */
const IDLE_MILLISECONDS = 2000;

interface Kept {
  key: string;
  figures: Float64Array;
  usedAt: number;
}

const kept = new Map<GeneratedScenarios, Kept[]>();
let bytes = 0;

/** One batch's chunks, in their order. */
export interface Tape {
  isRecorded: boolean;
  /** Puts the next chunk into the source's rows, or copies it from them. */
  transfer(count: number): void;
  close(): void;
}

/** Nothing where the batch has no room. */
export function tapeOf(source: GeneratedScenarios, batches: Batches, batch: number): Tape | undefined {
  const { chunkRows, dates } = source;
  const { sampler, seed } = batches.settings;
  const key = `${sampler}|${batch}|${batches.pathsBy(batch + 1)}|${seed}`;
  const find = (): Kept | undefined => kept.get(source)?.find((entry) => entry.key === key);
  const found = find();
  const length = (batches.stepsIn(batch) / batches.dimensions) * dates.periods * chunkRows.length;
  if (!found && !(length > 0 && hasRoom(8 * length))) return undefined;
  const entry = found ?? { key, figures: new Float64Array(length), usedAt: 0 };
  entry.usedAt = Date.now();
  let offset = 0;
  return {
    isRecorded: found !== undefined,
    transfer(count): void {
      const size = count * dates.periods;
      for (const rows of chunkRows) {
        if (found) rows.set(entry.figures.subarray(offset, offset + size));
        else entry.figures.set(rows.subarray(0, size), offset);
        offset += size;
      }
    },
    close(): void {
      if (found || find() || !hasRoom(8 * length)) return;
      kept.set(source, [...(kept.get(source) ?? []), entry]);
      bytes += 8 * length;
    },
  };
}

function hasRoom(wanted: number): boolean {
  const idleSince = Date.now() - IDLE_MILLISECONDS;
  for (const [source, entries] of bytes + wanted > SCENARIO_STORE_BYTES ? kept : []) {
    const staying = entries.filter(({ usedAt }) => usedAt > idleSince);
    for (const entry of entries) if (!staying.includes(entry)) bytes -= entry.figures.byteLength;
    if (staying.length > 0) kept.set(source, staying);
    else kept.delete(source);
  }
  return bytes + wanted <= SCENARIO_STORE_BYTES;
}
