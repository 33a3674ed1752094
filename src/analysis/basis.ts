// Life tables on their own.
import { endowmentFactors, type EndowmentFactors } from "../engine/life/annuities";
import { survival, type Life } from "../engine/life/life";
import { lastAge, makeham, type LifeTable } from "../engine/life/life-table";
import { InputError, NoAnswer, show } from "../engine/errors";
import { tabulate } from "../engine/math/arrays";
import { singleCell, type Cell, type Range } from "../terms/cells";
import { cachedMortality } from "../terms/read-setting";
import { AGE } from "../terms/models/life";
import { readNumber, readOption } from "../terms/read-value";
import { RATE, YEARS } from "../terms/term";
import { quickPlan } from "./broadcast";
import type { Plan } from "./plan";
import type { Arguments } from "./request";

export function tableRows({ firstAge, q, select }: LifeTable): Range {
  const selectAges = [...(select?.byAge.keys() ?? [])];
  const ages = q.length > 0 ? [firstAge, lastAge({ firstAge, q }), ...selectAges] : selectAges;
  const [from, to] = [Math.min(...ages), Math.max(...ages)];
  const years = tabulate(select?.period ?? 0, (year) => year);
  const entry = (rate: number | undefined): Cell => (rate === undefined || Number.isNaN(rate) ? "" : rate);
  return [
    ["age", "q", ...years.map((year) => (year === 0 ? "q[x]" : `q[x]+${year}`))],
    ...tabulate(to - from + 1, (row) => [
      from + row,
      entry(q[from + row - firstAge]),
      ...years.map((year) => entry(select?.byAge.get(from + row)?.[year])),
    ]),
  ];
}

export function mortalityRows([cells, column, reading]: Range[], blanksMayBeZero = false): Range {
  const mortality = cachedMortality("mortality", cells);
  if (mortality === "none") throw new NoAnswer("mortality is none, which has no table: nobody dies.");
  const given = readOption("reading", singleCell("reading", reading), true);
  if (given && mortality.isBuiltIn)
    throw new InputError(`reading is "${given}", but ${mortality.name} is built in, and needs none.`);
  return tableRows(
    mortality.under(given).pick(readOption("column", singleCell("column", column), blanksMayBeZero)).table,
  );
}

export function makehamRows([a, b, c]: Range[]): Range {
  const read = (name: string, range: Range, low: number, high: number): number =>
    readNumber(name, singleCell(name, range), { bounds: { low, high } });
  const table = makeham(read("a", a, -1, 1), read("b", b, 0, 1), read("c", c, 0.5, 2));
  const negative = table.q.findIndex((q) => q < 0);
  if (negative >= 0)
    throw new InputError(
      `a + b·c^x gives a death probability of ${show(table.q[negative], 6)} at age ${negative}; it must be 0 or more.`,
    );
  return tableRows(table);
}

/** The arguments are mortality, age, some more, and the column. */
function lifePlan(
  { args: [cells, ...args], limit, blanksMayBeZero }: Arguments,
  compute: (life: Life, more: Cell[]) => number,
): Plan {
  const mortality = cachedMortality("mortality", cells);
  return quickPlan(args, limit, ([age, ...more]) => {
    const column = readOption("column", more[more.length - 1], blanksMayBeZero);
    const table = mortality === "none" ? undefined : mortality.under(undefined).pick(column).table;
    return compute(
      { table, age: readNumber("age", table ? age : (age ?? 0), AGE), elapsed: 0, factor: 1 },
      more,
    );
  });
}

export function survivalPlan(request: Arguments): Plan {
  return lifePlan(request, (life, [years]) => survival(life, readNumber("years", years, AGE)));
}

export function endowmentPlan(factor: keyof EndowmentFactors, request: Arguments): Plan {
  return lifePlan(
    request,
    (life, [term, rate]) =>
      endowmentFactors(
        life,
        readNumber("term", term, { ...YEARS, whole: true }),
        readNumber("rate", rate, RATE),
      )[factor][0],
  );
}
