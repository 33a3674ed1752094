// From the rows as they were read to a row of scenarios for each variable and time.
import { InputError, show } from "../../engine/errors";
import { sum, tabulate } from "../../engine/math/arrays";
import { keyOf } from "../names";
import { Digest } from "./digest";
import type { Slabs } from "./figures";
import { inYears, type Header, type Time } from "./header";
import { DEFLATOR, variableOf, type ScenarioSet, type Variable } from "./set";

export interface Entries {
  scenarios: string[];
  times: Time[];
  variables: Variable[];
  /** By row: the place of its scenario, and of its variable or time. */
  rowScenarios: Slabs;
  rowKeys: Slabs;
  /** Row after row. */
  figures: Slabs;
}

export type Allocate = (length: number) => Float64Array;

export function assemble({ shape, timeUnit }: Header, entries: Entries, allocate: Allocate): ScenarioSet {
  const { scenarios, times, variables, rowScenarios, rowKeys, figures } = entries;
  const count = scenarios.length;
  const { years, readAs } = inYears(times, timeUnit);
  const sorted = years.toSorted((a, b) => a - b);
  const twice = sorted.find((time, at) => time === sorted[at - 1]);
  if (twice !== undefined)
    throw new InputError(`economic scenarios has the time of ${show(twice)} years twice.`);
  const ranks = new Map(sorted.map((time, rank) => [time, rank]));
  const starts = years.map((time) => (ranks.get(time) as number) * count);

  checkRows(shape, entries);
  refuseUnnamedDeflator(variables);
  for (const variable of variables) if (!variable.problem) variable.figures = allocate(count * times.length);
  const width = shape === "wide" ? times.length : variables.length;
  for (let row = 0; row < rowKeys.length; row++) {
    const [scenario, key] = [rowScenarios.at(row), rowKeys.at(row)];
    for (let at = 0; at < width; at++) {
      const into = variables[shape === "wide" ? key : at].figures;
      if (into) into[starts[shape === "wide" ? at : key] + scenario] = figures.at(row * width + at);
    }
  }
  const deflatorMeans = meansOf(variableOf(variables, DEFLATOR), scenarios, times.length);
  return {
    times: sorted,
    count,
    variables,
    deflatorMeans,
    readAs,
    digest: digestOf(sorted, variables, readAs),
  };
}

/** Each scenario needs one row for each time, or for each variable that is to be used. */
function checkRows(
  shape: Header["shape"],
  { scenarios, times, variables, rowScenarios, rowKeys }: Entries,
): void {
  const names =
    shape === "wide"
      ? variables.map(({ name }) => name)
      : times.map(({ cell }) => `time ${String(cell).trim()}`);
  const rows = new Int32Array(names.length);
  for (let row = 0; row < rowKeys.length; row++) rows[rowKeys.at(row)]++;
  // A key with too few rows gets no marks, so ragged input cannot ask for more room than it has rows.
  const seen = Array.from(rows, (found) =>
    found < scenarios.length ? undefined : new Uint8Array(scenarios.length),
  );
  for (let row = 0; row < rowKeys.length; row++) {
    const [scenario, key] = [rowScenarios.at(row), rowKeys.at(row)];
    const marks = seen[key];
    if (marks && marks[scenario]++)
      throw new InputError(
        `economic scenarios has two rows for ${names[key]} in scenario ${scenarios[scenario]}.`,
      );
  }
  seen.forEach((marks, key) => {
    if (marks) return;
    const has = new Uint8Array(scenarios.length);
    for (let row = 0; row < rowKeys.length; row++) if (rowKeys.at(row) === key) has[rowScenarios.at(row)] = 1;
    const problem = `economic scenarios has no row for ${names[key]} in scenario ${scenarios[has.indexOf(0)]}, but has one in scenario ${scenarios[has.indexOf(1)]}.`;
    if (shape === "long" || keyOf(names[key]) === DEFLATOR) throw new InputError(problem);
    variables[key].problem ??= problem;
  });
}

/** Passed over, it would leave `rate` to discount, and no figure would show that. */
function refuseUnnamedDeflator(variables: Variable[]): void {
  const likely = variables.find(({ name }) => /de?fl[ae]?t|discount|^df$/i.test(name));
  if (likely && !variableOf(variables, DEFLATOR))
    throw new InputError(
      `economic scenarios has the variable "${likely.name}", but none named "${DEFLATOR}". Give it that name if it discounts, or a name unlike it if rate does.`,
    );
}

function meansOf(deflator: Variable | undefined, scenarios: string[], times: number): number[] | undefined {
  const [figures, count] = [deflator?.figures, scenarios.length];
  if (!figures) return undefined;
  // Otherwise the first time is not today, which calendar years would not show.
  const other = figures.subarray(0, count).findIndex((figure) => Math.abs(figure / figures[0] - 1) > 1e-9);
  if (other >= 0)
    throw new InputError(
      `economic scenarios has a deflator that starts at ${show(figures[0])} in scenario ${scenarios[0]} and at ${show(figures[other])} in scenario ${scenarios[other]}. The first time must be today, when all agree.`,
    );
  return tabulate(times, (time) => sum(figures.subarray(time * count, (time + 1) * count)) / count);
}

function digestOf(times: number[], variables: Variable[], readAs: string): string {
  const digest = new Digest();
  for (const time of times) digest.addNumber(time);
  for (const { name, figures = [], problem = "" } of variables.toSorted((a, b) =>
    a.name < b.name ? -1 : 1,
  )) {
    digest.addText(name + problem);
    for (let at = 0; at < figures.length; at++) digest.addNumber(figures[at]);
  }
  // The first eight digits are the report's checksum, which equal figures share however their times were written.
  return `${digest.toString()} ${readAs}`;
}
