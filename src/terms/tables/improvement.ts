// Mortality improvement: a number, a scale by age, or one by age and calendar year.
import { flatScale, type ImprovementScale } from "../../engine/life/improvement";
import { InputError, show } from "../../engine/errors";
import { isBlank, isSingle, quote, type Range } from "../cells";
import { readNumber } from "../read-value";
import { isWithin } from "../term";
import { checksum } from "./checksum";
import { otherContent, statedContent, titlesOf } from "./column-kinds";
import { gapError } from "./death-rates";
import type { Column } from "./layout";
import { columnsByAge } from "./life-layout";
import { choiceOf, sexIn, sexOf, type Candidate, type Choice, type Sex } from "./pick";
import { Reading, saidIn } from "./reading";
import { inUnit } from "./units";

/** Real scales stay within a tenth, so this catches percent and most mortality tables. */
export const IMPROVEMENT = { unit: "fraction", bounds: { low: -0.2, high: 0.2 } } as const;

export interface ReadScale {
  scale: ImprovementScale;
  readAs: string;
  column: string;
  sex: Sex | undefined;
}

export interface Scales extends Choice<ReadScale> {
  flat: number | undefined;
}

const TABLE = "mortality improvement";
const SCALE = "an improvement scale";

export function readScales(cells: Range): Scales {
  if (isSingle(cells) && !/^\s*</.test(String(cells[0][0]))) {
    const flat = readNumber(TABLE, cells[0][0], IMPROVEMENT);
    const scale = { scale: flatScale(flat), readAs: "", column: "", sex: undefined };
    return { flat, columns: [], pick: () => scale };
  }
  const groups = new Map<string, { labels: string[]; context: string[]; columns: Column[] }>();
  scaleColumns(columnsByAge(TABLE, cells)).forEach((column, at) => {
    const [labels, context] = [column.labels, titlesOf(column)].map((texts) =>
      texts.filter((text) => !YEAR.test(text)),
    );
    const key = yearOf(column) === undefined ? String(at) : JSON.stringify([labels, context]);
    if (!groups.has(key)) groups.set(key, { labels, context, columns: [] });
    groups.get(key)?.columns.push(column);
  });
  const candidates = [...groups.values()].map((group, at): Candidate<ReadScale> => ({
    ...group,
    position: at + 1,
    read: (column) => ({ ...readScale(group.columns), column, sex: sexOf(group) }),
  }));
  return { flat: undefined, ...choiceOf(candidates, { table: TABLE, term: "improvement column" }) };
}

/** Without a column of its own, the mortality column picks among several scales, and must not contradict a single one. */
export function pickScale(
  scales: Scales,
  own: string | undefined,
  ofMortality: string | undefined,
): ReadScale {
  if (own !== undefined || ofMortality === undefined) return scales.pick(own);
  if (scales.columns.length > 1) return scales.pick(ofMortality);
  const only = scales.pick(undefined);
  return only.sex && sexIn(ofMortality) ? scales.pick(sexIn(ofMortality)) : only;
}

/** The columns that are called a scale; or, where none is, those that are not called anything else. */
function scaleColumns(columns: Column[]): Column[] {
  const called = columns.filter((column) => otherContent(column, [])?.value === SCALE);
  if (called.length > 0) return called;
  const describedAs = (column: Column): string | undefined =>
    statedContent(column)?.text ??
    otherContent(column, [])?.text ??
    column.body.metadata.get("contenttype")?.[0] ??
    [...titlesOf(column), ...column.labels].find((text) =>
      saidIn(text, "life").some(({ value }) => value === "q" || value === "mortality"),
    );
  const silent = columns.filter((column) => describedAs(column) === undefined);
  if (silent.length > 0) return silent;
  throw new InputError(
    `${TABLE} is not an improvement scale: it describes itself as ${quote(describedAs(columns[0]))}. Give the yearly rates at which q falls, by age.`,
  );
}

const YEAR = /^(?:[≤≥]\s*)?((?:18|19|20|21|22)\d\d)\s*(?:\+|and later|or later)?$/i;

function yearOf({ labels, context }: Column): number | undefined {
  const text = [...context, ...labels].findLast((label) => YEAR.test(label));
  return text === undefined ? undefined : Number(YEAR.exec(text)?.[1]);
}

function readScale(given: Column[]): Pick<ReadScale, "scale" | "readAs"> {
  const columns = given.toSorted((a, b) => Number(yearOf(a)) - Number(yearOf(b)));
  const [first] = columns;
  const firstYear = yearOf(first) ?? 0;
  const odd = columns.findIndex(
    (column, at) => at > 0 && (yearOf(column) !== firstYear + at || column.keys.join() !== first.keys.join()),
  );
  if (odd > 0)
    throw new InputError(
      `${TABLE} goes from ${yearOf(columns[odd - 1])} to ${yearOf(columns[odd])}. It needs every calendar year once, on the same ages.`,
    );
  if (
    columns.length > 1 &&
    [...first.context, ...first.labels].some((text) => /cohort|birth|yob|jahrgang/i.test(text))
  )
    throw new InputError(`${TABLE} goes by year of birth. It must go by calendar year.`);

  const rows = first.keys.flatMap((_, row) =>
    columns.some(({ cells }) => !isBlank(cells[row])) ? [row] : [],
  );
  const ages = first.keys.slice(rows[0], rows[rows.length - 1] + 1);
  const gap = ages.findIndex((age, at) => age > ages[at - 1] + 1);
  if (gap > 0) throw gapError(TABLE, ages, gap);
  const unit = new Reading("life", first).get("unit")?.value ?? "decimal";
  let largest = 0;
  const rates = ages.map((age, at) =>
    columns.map(({ cells }, year) => {
      const [cell, where] = [
        cells[rows[0] + at],
        `${TABLE} at age ${age}${columns.length > 1 ? ` in ${firstYear + year}` : ""}`,
      ];
      const figure = readNumber(where, cell);
      const rate = inUnit(figure, cell, unit);
      if (rate !== figure) largest = Math.max(largest, Math.abs(figure));
      if (isWithin(rate, IMPROVEMENT.bounds)) return rate;
      throw new InputError(
        `${where} is ${show(figure)}; a yearly fall in q must be between -20% and 20%. If it is such a rate, in percent, say so in the header.`,
      );
    }),
  );
  if (largest > 0 && largest < 0.1) {
    throw new InputError(
      `The header of ${TABLE} says ${unit}, but its largest figure is ${show(largest)}. If the figures are fractions, take the unit out of the header.`,
    );
  }
  return { scale: { firstAge: ages[0], firstYear: columns.length > 1 ? firstYear : 0, rates }, readAs: unit };
}

/** A header, then a row for each age. */
export function scaleRows({ scale: { firstAge, firstYear, rates } }: ReadScale): Range {
  const header = rates[0].map((_, year) => (rates[0].length > 1 ? firstYear + year : "improvement"));
  return [["age", ...header], ...rates.map((row, at) => [firstAge + at, ...row])];
}

export function describeScale({ scale: { firstAge, firstYear, rates }, readAs, column }: ReadScale): string {
  const years = rates[0].length > 1 ? `; years ${firstYear} to ${firstYear + rates[0].length - 1}` : "";
  return `ages ${firstAge} to ${firstAge + rates.length - 1}${years}; read as ${readAs}; column "${column}"; checksum ${checksum([firstAge, firstYear, ...rates.flat()])}`;
}
