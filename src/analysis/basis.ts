// Life tables and curves on their own.
import { endowmentFactors, type EndowmentFactors } from "../engine/basis/annuities";
import { Curve } from "../engine/basis/curve";
import { survival, type Life } from "../engine/basis/life";
import { lastAge, makeham, type LifeTable } from "../engine/basis/life-table";
import { InputError, NoAnswer, show } from "../engine/errors";
import { tabulate } from "../engine/math/arrays";
import { atOnce } from "../engine/work";
import { isBlankOrZero, singleCell, type Cell, type Range } from "../terms/cells";
import { cachedMortality, cachedRates } from "../terms/contract";
import { AGE } from "../terms/models/common";
import { keyOf } from "../terms/names";
import { readNumber, readText } from "../terms/read-value";
import { LONGEST_TIME } from "../terms/tables/curve";
import { RATE, YEARS } from "../terms/term";
import { broadcastPlan } from "./broadcast";
import type { Plan } from "./plan";

function readColumn(cell: Cell): string | undefined {
  const column = isBlankOrZero(cell) ? "none" : readText("column", cell);
  return ["none", "default"].includes(keyOf(column)) ? undefined : column;
}

function quickPlan(args: Range[], limit: number, compute: (cells: Cell[]) => number): Plan {
  return broadcastPlan(args, limit, { cost: () => 0.005, work: (cells) => atOnce(() => compute(cells)) });
}

function tableRows({ firstAge, q, select }: LifeTable): Range {
  const selectAges = [...(select?.byAge.keys() ?? [])];
  const from = Math.min(firstAge, ...selectAges);
  const to = Math.max(lastAge({ firstAge, q }), ...selectAges);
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

export function mortalityRows(cells: Range, column: Range): Range {
  const mortality = cachedMortality("mortality", cells);
  if (mortality === "none") throw new NoAnswer("mortality is none, which has no table: nobody dies.");
  return tableRows(mortality.pick(readColumn(singleCell("column", column))).table);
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
  [cells, ...args]: Range[],
  limit: number,
  compute: (life: Life, more: Cell[]) => number,
): Plan {
  const mortality = cachedMortality("mortality", cells);
  return quickPlan(args, limit, ([age, ...more]) => {
    const table = mortality === "none" ? undefined : mortality.pick(readColumn(more[more.length - 1])).table;
    return compute(
      { table, age: readNumber("age", table ? age : (age ?? 0), AGE), elapsed: 0, factor: 1 },
      more,
    );
  });
}

export function survivalPlan(args: Range[], limit: number): Plan {
  return lifePlan(args, limit, (life, [years]) => survival(life, readNumber("years", years, AGE)));
}

export function endowmentPlan(factor: keyof EndowmentFactors, args: Range[], limit: number): Plan {
  return lifePlan(
    args,
    limit,
    (life, [term, rate]) =>
      endowmentFactors(
        life,
        readNumber("term", term, { ...YEARS, whole: true }),
        readNumber("rate", rate, RATE),
      )[factor][0],
  );
}

export function discountPlan([cells, ...args]: Range[], limit: number): Plan {
  const rates = cachedRates("curve", cells);
  const curves = new Map<string | undefined, Curve>();
  return quickPlan(args, limit, ([time, cell]) => {
    const column = readColumn(cell);
    if (!curves.has(column)) curves.set(column, new Curve(rates.pick(column).points));
    return (curves.get(column) as Curve).discount(
      readNumber("time", time, { bounds: { low: 0, high: LONGEST_TIME } }),
    );
  });
}
