// How a set of scenarios travels: as one cell that names it, with the set itself attached to that range.
// A cache's key sees only the cell, and a worker gets the figures without text in between.
import { LRUCache } from "lru-cache";
import { InputError } from "../../engine/errors";
import { isSingle, quote, type Range } from "../cells";
import { resplit } from "../tables/unsplit";
import { Digest } from "./digest";
import { ScenarioReader } from "./reader";
import type { ScenarioSet } from "./set";

export const SCENARIO_TERM = "economic scenarios";
const CACHE_CELLS = 8_000_000;

/** A refusal is kept too: it counts only if the term is used, and a bad set must not be read again for each policy. */
export type PackedScenarios = Range & { scenarios: ScenarioSet | string };

export function packed(scenarios: ScenarioSet | string): PackedScenarios {
  return Object.assign([[`scenarios ${typeof scenarios === "string" ? scenarios : scenarios.digest}`]], {
    scenarios,
  });
}

export function isPacked(value: unknown): value is PackedScenarios {
  return Array.isArray(value) && "scenarios" in value;
}

const recent = new LRUCache<string, PackedScenarios>({ maxSize: CACHE_CELLS });

/** Equal ranges are read once. */
export function packRange(cells: Range): PackedScenarios {
  const digest = new Digest();
  digest.addNumber(cells[0].length);
  for (const row of cells) {
    for (const cell of row) {
      if (typeof cell === "number") digest.addNumber(cell);
      else digest.addText(typeof cell === "string" ? cell : `\0${quote(cell)}`);
    }
  }
  const key = digest.toString();
  let found = recent.get(key);
  if (!found) recent.set(key, (found = packed(readCells(cells))), { size: cells.length * cells[0].length });
  return found;
}

function readCells(cells: Range): ScenarioSet | string {
  try {
    const reader = new ScenarioReader("row");
    resplit(cells).forEach((row, at) => reader.add(row, at + 1));
    return reader.finish((length) => new Float64Array(length));
  } catch (thrown) {
    if (thrown instanceof InputError) return thrown.message;
    throw thrown;
  }
}

export function scenariosIn(cells: Range): ScenarioSet {
  if (isSingle(cells) && !isPacked(cells))
    throw new InputError(
      `${SCENARIO_TERM} is ${quote(cells[0][0])}; it must be a range that follows the term's name in the formula. On the command line, use --scenarios.`,
    );
  const { scenarios } = isPacked(cells) ? cells : packRange(cells);
  if (typeof scenarios === "string") throw new InputError(scenarios);
  return scenarios;
}
