import { closest, distance } from "fastest-levenshtein";

/** The form in which names are compared. */
export function keyOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[\s\u200b\u2010-\u2015\u2212_-]+/g, "")
    .replace(/:$/, "");
}

/** Looks things up by name. A Map inside, so `__proto__` is just an unknown name. */
export class Names<T> {
  private readonly entries = new Map<string, { name: string; item: T }>();

  constructor(entries: Iterable<readonly [string, T]>) {
    for (const [name, item] of entries) this.entries.set(keyOf(name), { name, item });
  }

  static of(names: readonly string[]): Names<string> {
    return new Names(names.map((name) => [name, name]));
  }

  get(name: string): T | undefined {
    return (this.entries.get(name) ?? this.entries.get(keyOf(name)))?.item;
  }

  /** The name that `name` is most like: by its spelling, as a part of it, or as some of its words. Nothing if none is near. */
  nearest(name: string): string | undefined {
    const key = keyOf(name).slice(0, 60);
    const keys = [...this.entries.keys()];
    const closestKey = closest(key, keys);
    const edits = distance(key, closestKey);
    const words = name.slice(0, 80).split(/[^\p{L}\p{N}]+/u);
    const runs = words.flatMap((_, from) =>
      words.slice(from).map((_, more) => keyOf(words.slice(from, from + more + 1).join(""))),
    );
    const found =
      this.misspelt(name) ??
      (key.length >= 3 ? keys.find((known) => known.includes(key)) : undefined) ??
      (edits <= key.length / 3 ? closestKey : undefined) ??
      runs.filter((run) => this.entries.has(run)).sort((a, b) => b.length - a.length)[0];
    return found && this.entries.get(keyOf(found))?.name;
  }

  /** The name that `name` is a slip of the keyboard away from, if any. */
  misspelt(name: string): string | undefined {
    const key = keyOf(name);
    if (key.length > 60) return undefined;
    const sorted = (text: string): string => [...text].sort().join("");
    const slips = [...this.entries].filter(([known]) => {
      const edits = distance(key, known);
      return edits <= (known.length < 8 ? 1 : 2) || (edits === 2 && sorted(key) === sorted(known));
    });
    return slips.sort(([a], [b]) => distance(key, a) - distance(key, b))[0]?.[1].name;
  }
}

/** "a, b or c". */
export function listOf(items: readonly string[], last = "or"): string {
  return items.length < 2
    ? items.join("")
    : `${items.slice(0, -1).join(", ")} ${last} ${items[items.length - 1]}`;
}

/** The end of a message; empty without a suggestion. */
export function offer(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : ` Did you mean "${suggestion}"?`;
}
