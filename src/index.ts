// The package's interface for Node programs. It runs the same code as the worksheet functions.
import { runPlan } from "./analysis/plan";
import { planOf, requestOf, type FunctionName } from "./analysis/request";
import { finish } from "./engine/work";
import { nodeThreads } from "./jobs/node-threads";
import { Runner } from "./jobs/runner";
import { fromCellError, isError, isSingle, type Cell, type Range } from "./terms/cells";

export type { FunctionName } from "./analysis/request";
export { ENGINE_VERSION } from "./analysis/version";
export { readRange } from "./files/node-file";
export { readScenarios } from "./files/node-scenarios";
export { InputError, NoAnswer } from "./engine/errors";
export { isError, type Cell, type CellError, type Range } from "./terms/cells";

/** A cell, a vector, or rows of cells. */
export type Argument = Cell | undefined | readonly Cell[] | readonly (readonly Cell[])[];

/** A term sheet: `{ model: "unit-linked", "saving premium": 2600, … }`. */
export type Terms = Readonly<Record<string, Argument>>;

function unlessFailed(range: Range): Range {
  const [first] = range[0];
  if (isSingle(range) && isError(first)) throw fromCellError(first);
  return range;
}

/**
 * Any worksheet function, with its arguments in the formula's order: `call("FAIRALPHA", 0.02, 0.1, 0.25, 10)`.
 * Throws `InputError` where the formula gives #VALUE! and `NoAnswer` for #N/A. In a larger result, a cell
 * without an answer holds a `CellError`.
 */
export function call(name: FunctionName, ...args: Argument[]): Range {
  return unlessFailed(finish(runPlan(planOf(requestOf(name, args)))));
}

/** A term sheet as the last arguments of a call. */
export function termArguments(terms: Terms): Argument[] {
  return Object.entries(terms).flatMap(([name, entry]) => [name, entry]);
}

/** One output of a contract, as `UL.VALUE` gives it. */
export function value(output: string, terms: Terms): number {
  return call("VALUE", output, ...termArguments(terms))[0][0] as number;
}

/** What `unknown` must be for `output` to equal `target`, as `UL.SOLVE` gives it. */
export function solve(unknown: string, output: string, target: number, terms: Terms): number {
  return call("SOLVE", unknown, output, target, ...termArguments(terms))[0][0] as number;
}

export interface ReportRow {
  name: string;
  value: Cell;
  note: string;
}

/** Every output and every input as understood, as `UL.REPORT` gives them. */
export function report(terms: Terms): ReportRow[] {
  return call("REPORT", ...termArguments(terms)).map(([name, entry, note]) => ({
    name: String(name),
    value: entry,
    note: String(note),
  }));
}

export interface Workers {
  /** As `call`, with long work spread over worker threads. The numbers are the same. */
  call(name: FunctionName, ...args: Argument[]): Promise<Range>;
  /** Stops the threads. Idle ones do not keep a program alive, so this is optional. */
  close(): void;
}

/** By default a thread for each core, less one where there are more than two. With 0, the calling thread works in slices. */
export function startWorkers(threads?: number): Workers {
  const runner = new Runner(nodeThreads(threads ?? undefined));
  return {
    call: async (name, ...args) => unlessFailed(await runner.call(requestOf(name, args))),
    close: () => runner.close(),
  };
}
