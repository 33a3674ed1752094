// Select tables: a column for each year after selection, with a row for each age at selection or each attained age.
import type { LifeTable } from "../../engine/life/life-table";
import { InputError, show } from "../../engine/errors";
import { numberIn } from "../numbers";
import { readNumber } from "../read-value";
import { checkSelectLayout } from "./checks";
import { statedContent, titlesOf } from "./column-kinds";
import { isEmpty, readRate, readRates, readSurvivors, unitOfRates, type ReadColumn } from "./death-rates";
import type { Column } from "./layout";
import { Reading, saidIn, type Said } from "./reading";

export interface SelectLayout {
  durations: Column[];
  /** With its own ages as keys. */
  ultimate: Column | undefined;
  /** All the columns that the table is made of, as they were found. */
  members: Column[];
  /** What says by which age the rows go. Where nothing does, it is the age at selection. */
  layout: Said | undefined;
}

const [BY_ISSUE, BY_ATTAINED] = ["select by issue age", "select by attained age"];
/** The SOA's copies of the UK's 92 series, the first of which does not say how it is laid out. */
const ATTAINED_IDENTITIES = ["2360", "2361", "2362", "2363"];

/** A row of units may stand under the names. */
const UNIT_ONLY = /^(?:[^\p{L}\d]*|[([]?(?:in|per) \S+[)\]]?)$/iu;
const lastLabel = ({ labels }: Column): string => labels.findLast((label) => !UNIT_ONLY.test(label)) ?? "";
const SYMBOL = /[ql]_?\s*[({]?\[\s*x\s*(?:[-−–]\s*\d+\s*)?\]\s*(?:\+\s*(\d+))?/i;
const NUMBERED = /^(?:(?:duration|dur\.?|(?:policy |select )?year|dauer|select)[\s_]*)?(\d{1,2})$/i;
const ULTIMATE = /^(?:ult|(?:durations?\s*|dur\.?\s*)?\d+\s*(?:\+|and over|or more))/i;
const AT_OWN_AGE = /^(?:q|[ql]_?\s*\(?x\)?|ultimate at x)$/i;

/** The number in a duration's header: "3" is 3, and "q[x]+2" is 2. */
function durationOf(column: Column): number | undefined {
  const found = NUMBERED.exec(lastLabel(column)) ?? SYMBOL.exec(lastLabel(column));
  return found ? Number(found[1] ?? 0) : undefined;
}

/** A printed table puts q(x + n) or l(x + n) on the row of x. */
export function atOwnAges(column: Column, pattern = /^[ql]_?\s*[({]?x\s*\+\s*(\d+)[)}]?$/i): Column {
  return shifted(column, Number(pattern.exec(lastLabel(column))?.[1] ?? 0));
}

function shifted(column: Column, ahead: number): Column {
  return ahead === 0 ? column : { ...column, keys: column.keys.map((age) => age + ahead) };
}

/** Runs of neighbouring columns whose durations count up from 0 or 1. */
export function durationRuns(columns: Column[]): Column[][] {
  const runs: Column[][] = [];
  columns.forEach((column, at) => {
    const duration = durationOf(column);
    const run = runs[runs.length - 1] as Column[] | undefined;
    const before = run?.[run.length - 1];
    if (/month|week|day/i.test(column.body.metadata.get("axisid")?.[1] ?? "")) return;
    if (
      before &&
      before === columns[at - 1] &&
      before.body === column.body &&
      duration === Number(durationOf(before)) + 1
    )
      run?.push(column);
    else if (duration === 0 || (duration === 1 && !SYMBOL.test(lastLabel(column)))) runs.push([column]);
  });
  return runs;
}

function layoutOf(durations: Column[], given: Said[]): Said | undefined {
  const last = durations[durations.length - 1];
  const { metadata } = last.body;
  const reading = new Reading(
    "life",
    { ...last, context: [...titlesOf(last), ...(metadata.get("tabledescription") ?? [])], inherited: [] },
    given,
  );
  const stated = reading.get("layout");
  const as = (value: string, text: string): Said => ({ facet: "layout", value, words: "", text });
  if (!stated?.given && /\[\s*x\s*\]\s*\+/.test(lastLabel(last))) return as(BY_ISSUE, lastLabel(last));
  const [identity] = metadata.get("tableidentity") ?? metadata.get("tablename") ?? [];
  return (
    stated ??
    ([...ATTAINED_IDENTITIES, "AM92"].includes(identity)
      ? as(BY_ATTAINED, `SOA table ${identity}`)
      : undefined)
  );
}

/** Whole numbers that are the keys plus a constant: a printed table's second column of ages. */
function aheadOf({ keys, cells }: Column): number | undefined {
  const gaps = new Set(
    cells.flatMap((cell, at) => (isEmpty(cell) ? [] : [Number(numberIn(cell)) - keys[at]])),
  );
  const [gap] = gaps;
  return gaps.size === 1 && Number.isInteger(gap) && gap > 0 ? gap : undefined;
}

function selectOf(durations: Column[], columns: Column[], given: Said[]): SelectLayout | undefined {
  const [first, last] = [durations[0], durations[durations.length - 1]];
  const [start, end] = [columns.indexOf(first), columns.indexOf(last) + 1];
  const beside = columns.slice(end, end + 2).filter(({ body }) => body === last.body);
  const ages = beside.find((column) => aheadOf(column) !== undefined);
  const next = beside.find((column) => column !== ages);
  const below = columns.filter(({ body }) => body.section === last.body.section + 1);
  const layout = layoutOf(durations, given);
  const hasAxis = /^dur/i.test(last.body.metadata.get("axisid")?.[1] ?? "");
  const isSymbolic = SYMBOL.test(lastLabel(first));
  const isNamed =
    hasAxis || isSymbolic || /\p{L}/u.test(lastLabel(first)) || /select/i.test(first.context.join());
  const table = (found: Column | undefined, ultimate = found): SelectLayout | undefined =>
    durations.length > 1 || (isNamed && found)
      ? { durations, ultimate, layout, members: [...durations, found ?? [], ages ?? []].flat() }
      : undefined;

  const isOwn = (column: Column | undefined): boolean =>
    column?.body === last.body && AT_OWN_AGE.test(lastLabel(column));
  if (next && /x\s*\+\s*\d/.test(lastLabel(next)) && !SYMBOL.test(lastLabel(next)))
    return table(next, atOwnAges(next, /x\s*\+\s*(\d+)/));
  if (next && ages) return table(next, shifted(next, aheadOf(ages) as number));
  const own = [next, columns[start - 1]].find(isOwn);
  if (own && (layout || isSymbolic || /^q$/i.test(lastLabel(own)))) return table(own);
  if (next && ULTIMATE.test(lastLabel(next))) {
    if (layout?.value === BY_ATTAINED) return table(next);
    // By age at selection, the ultimate rate of a row follows its last select rate, and so is above it.
    const lower = next.cells.filter(
      (cell, at) => Number(numberIn(cell)) < Number(numberIn(last.cells[at])),
    ).length;
    return layout && lower <= next.cells.length / 4
      ? table(next, shifted(next, durations.length))
      : undefined;
  }
  const isAlone = below.length === 1 && below[0] === columns[end];
  if (isAlone && (durations.length > 1 || !SYMBOL.test(lastLabel(below[0])))) return table(below[0]);
  // Without ultimate rates, numbered columns could be anything, unless something says that they are durations.
  return layout?.given || (layout && isNamed) || hasAxis ? table(undefined) : undefined;
}

export function findSelectLayouts(columns: Column[], given: Said[]): SelectLayout[] {
  return durationRuns(columns).flatMap((run) => selectOf(run, columns, given) ?? []);
}

export function readUltimate({ ultimate }: SelectLayout, given: Said[]): ReadColumn {
  if (!ultimate) return { table: { firstAge: 0, q: [] }, readAs: "q" };
  return statedContent(ultimate, given)?.value === "survivors"
    ? readSurvivors(ultimate)
    : readRates(ultimate, given);
}

export function readSelect(select: SelectLayout, given: Said[]): ReadColumn {
  const { durations, ultimate, layout } = select;
  const read = readUltimate(select, given);
  const areSurvivors = saidIn(lastLabel(durations[0]), "life")[0]?.value === "survivors";
  const stated = unitOfRates(durations[0], given);
  const unit = stated !== "decimal" || !ultimate ? stated : unitOfRates(ultimate, given);
  const byAttained = layout?.value === BY_ATTAINED;
  const figures = durations.map(({ keys, cells }, year) =>
    cells.map((cell, row) => {
      const where = `in year ${year + 1} after selection at age ${keys[row] - (byAttained ? year : 0)}`;
      return isEmpty(cell)
        ? NaN
        : areSurvivors
          ? readNumber(`mortality ${where}`, cell)
          : readRate(where, cell, unit);
    }),
  );
  if (!areSurvivors)
    checkSelectLayout(
      durations.map((column, year) => ({ ...column, cells: figures[year].map((q) => q || null) })),
      read.table,
      layout,
    );

  const { keys } = durations[0];
  const byAge = new Map<number, number[]>();
  keys.forEach((age, row) => {
    const own = figures.map((column, year) => column[byAttained ? keys.indexOf(age + year) : row] ?? NaN);
    const after = Number(numberIn(ultimate?.cells[ultimate.keys.indexOf(age + own.length)]));
    const rates = areSurvivors
      ? own.map((lives, year) => deathsAmong(lives, own[year + 1] ?? after, age))
      : own;
    if (!rates.every(Number.isNaN)) byAge.set(age, rates);
  });
  const table: LifeTable = { ...read.table, select: { period: durations.length, byAge } };
  const readAs = ultimate || unit === "decimal" ? read.readAs : `q ${unit}`;
  return { table, readAs: `${readAs}, ${layout?.value ?? BY_ISSUE}` };
}

function deathsAmong(lives: number, left: number, age: number): number {
  if (left > lives || left < 0)
    throw new InputError(
      `mortality has ${show(left)} survivors after ${show(lives)}, for selection at age ${age}; they must fall, to no less than 0.`,
    );
  return (lives - left) / lives;
}
