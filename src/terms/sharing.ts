// Contracts that agree in some terms can share what follows from those terms alone.
import { LRUCache } from "lru-cache";

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Equal tables are read into one object, so its identity stands for its content. */
function keyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null)
    return typeof value === "string" ? `${value.length}"${value}` : value;
  if (Array.isArray(value)) return `[${value.join()}]`;
  // Each job brings a worker its own copy of a set of scenarios.
  if ("digest" in value) return value.digest;
  let identity = identities.get(value);
  if (identity === undefined) identities.set(value, (identity = ++lastIdentity));
  return `#${identity}`;
}

/** Computes once for each combination of these terms' values, and keeps the latest up to a total size of `most`. `compute` must read no others. */
export function sharedBy<Values, T extends object>(
  keys: readonly (keyof Values)[],
  [most, sizeOf]: [number, (kept: T) => number],
  compute: (values: Values) => T,
): (values: Values) => T {
  const kept = new LRUCache<string, T>({ maxSize: most, sizeCalculation: (value) => sizeOf(value) });
  // Neighbouring policies mostly agree, and then need no key.
  let last: { values: Values; found: T } | undefined;
  return (values) => {
    if (last && keys.every((name) => values[name] === last?.values[name])) return last.found;
    const key = keys.map((name) => keyOf(values[name])).join("|");
    let found = kept.get(key);
    if (!found) kept.set(key, (found = compute(values)));
    last = { values, found };
    return found;
  };
}
