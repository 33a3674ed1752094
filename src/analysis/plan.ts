import { isRefusal, unlessRefused } from "../engine/errors";
import { asShare, atOnce, type Work } from "../engine/work";
import { soundCell, toCellError, type Cell, type CellError, type Range } from "../terms/cells";

/**
 * A call, cut into parts. Every thread makes the same plan from the same request and works some parts;
 * one of them collects the results in order, so the answer does not depend on who worked what.
 */
export interface Plan<Part = unknown> {
  /** Rough milliseconds in all. */
  cost: number;
  parts: number;
  work(part: number): Work<Part>;
  /** Takes the next part's result. True if the rest are not needed. */
  collect(result: Part): boolean;
  result(): Range;
  /** What a stream shows meanwhile, if there is anything yet. */
  preview?(progress: number): Range | undefined;
}

export function resultOf(plan: Plan): Range {
  return plan.result().map((row) => row.map(soundCell));
}

/** Works all the parts on this thread. */
export function* runPlan(plan: Plan): Work<Range> {
  for (let part = 0; part < plan.parts; part++) {
    if (plan.collect(yield* asShare(plan.work(part), part / plan.parts, 1 / plan.parts))) break;
  }
  return resultOf(plan);
}

export function wholePlan(cost: number, work: () => Work<Range>): Plan<Range> {
  let range: Range = [];
  return {
    cost,
    parts: 1,
    work,
    collect(result: Range): boolean {
      range = result;
      return true;
    },
    result: () => range,
  };
}

export function readyPlan(range: Range): Plan {
  return wholePlan(0, () => atOnce(() => range));
}

/** A refusal becomes the result, so that it spoils one cell only. */
export function* orError<T>(work: () => Work<T>): Work<T | CellError> {
  try {
    return yield* work();
  } catch (thrown) {
    if (!isRefusal(thrown)) throw thrown;
    return toCellError(thrown);
  }
}

const PART_MILLISECONDS = 12;

export interface Items<T> {
  count: number;
  /** May refuse, if the item is bad. */
  cost(index: number): number;
  work(index: number): Work<T>;
  assemble(items: T[]): Range;
}

/** Many independent items, such as the cells of a grid or the rows of a portfolio. */
export function itemsPlan<T>({ count, cost, work, assemble }: Items<T>): Plan<T[]> {
  const samples = count === 0 ? [] : [...new Set([0, count >> 1, count - 1])];
  const each = Math.max(0.01, ...samples.map((index) => unlessRefused(() => cost(index)) ?? 0));
  const size = Math.max(Math.floor(PART_MILLISECONDS / each), 1);
  const items: T[] = [];
  return {
    cost: each * count,
    parts: Math.ceil(count / size),
    *work(part: number): Work<T[]> {
      const length = Math.min(size, count - part * size);
      const results: T[] = [];
      for (let at = 0; at < length; at++) {
        results.push(yield* asShare(work(part * size + at), at / length, 1 / length));
        yield (at + 1) / length;
      }
      return results;
    },
    collect(results: T[]): boolean {
      for (const result of results) items.push(result);
      return false;
    },
    result: () => assemble(items),
  };
}

/** Cells in reading order, as rows. */
export function inRows(cells: Cell[], width: number): Range {
  const rows: Range = [];
  for (let start = 0; start < cells.length; start += width) rows.push(cells.slice(start, start + width));
  return rows;
}
