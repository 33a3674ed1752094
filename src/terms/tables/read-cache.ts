import { LRUCache } from "lru-cache";
import type { Range } from "../cells";

const CACHE_CHARACTERS = 4_000_000;
/** What an entry weighs besides its cells. */
const ENTRY_CHARACTERS = 500;

/** Reads equal ranges once: a sheet's formulas mostly point at the same few tables. */
export function cachedByContent<T>(
  read: (name: string, cells: Range) => T,
): (name: string, cells: Range) => T {
  const kept = new LRUCache<string, { value: T }>({
    maxSize: CACHE_CHARACTERS,
    sizeCalculation: (_, key) => ENTRY_CHARACTERS + key.length,
  });
  return (name, cells) => {
    const key = name + JSON.stringify(cells);
    let entry = kept.get(key);
    if (!entry) kept.set(key, (entry = { value: read(name, cells) }));
    return entry.value;
  };
}
