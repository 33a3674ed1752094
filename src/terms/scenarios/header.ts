// The header of a set of scenarios, in the wide or the long shape, and what it says of the times.
import { InputError, show } from "../../engine/errors";
import { isBlankOrZero, quote, type Cell } from "../cells";
import { LONGEST_TIME, perYearOf, timesIn } from "../tables/axes";
import { textOf } from "../tables/headers";
import { TIME_UNITS } from "../tables/phrases";
import { plain, Reading } from "../tables/reading";

export const SHAPES =
  'Its header must be "scenario", "variable" and then the times, or "scenario", "time" and then the variables.';

const SCENARIO = /^(scenario|scen|szenario|trial|simulation|sim|path)s?( ?(no\.?|nr\.?|number|id|#))?$/;
const VARIABLE = /^variables?( name)?(?![a-z])/;
const CALENDAR = { first: 1900, last: 2400 };
const AXIS = timesIn([]);

export interface Header {
  /** Wide rows hold one variable at all times, and long rows all variables at one time. */
  shape: "wide" | "long";
  scenarioColumn: number;
  /** Of the row's variable or time. */
  keyColumn: number;
  /** The columns of figures. */
  columns: number[];
  cells: Cell[];
  /** Of bare times, if it is stated. */
  timeUnit: string | undefined;
}

/** Nothing for a row that is no header. `titles` stand above it. */
export function headerIn(cells: Cell[], titles: string[]): Header | undefined {
  const texts = cells.map((cell) => (typeof cell === "string" && cell.length < 200 ? plain(cell) : ""));
  const scenarioColumn = texts.findIndex((text) => SCENARIO.test(text));
  const variableColumn = texts.findIndex((text) => VARIABLE.test(text));
  const timeColumn = texts.includes("time")
    ? texts.indexOf("time")
    : texts.findIndex((text) => text !== "" && AXIS.isHeader(text.replace("calendar ", "")));
  if (scenarioColumn < 0 || Math.max(variableColumn, timeColumn) < 0) return undefined;
  const [shape, keyColumn] =
    variableColumn >= 0 ? (["wide", variableColumn] as const) : (["long", timeColumn] as const);
  const others = cells.flatMap((_, column) =>
    column === scenarioColumn || column === keyColumn ? [] : [column],
  );
  // Among the times, the first 0 after the names is one, and any other is a blank.
  const zero = others.find((column) => column > keyColumn && cells[column] === 0);
  const columns = others.filter(
    (column) =>
      !isBlankOrZero(cells[column]) ||
      (shape === "wide" && column === zero && !isBlankOrZero(cells[column + 1] ?? cells[column - 1])),
  );
  if (columns.length === 0)
    throw new InputError(
      `economic scenarios has no ${shape === "wide" ? "times" : "variables"} in its header. ${SHAPES}`,
    );
  const keyHeader = [...titles, ...textOf(cells[keyColumn])];
  const unit = new Reading("curve", { labels: [], context: [], keyHeader, inherited: [] }).statements(
    "time unit",
  )[0];
  if (unit?.some(({ value }) => value !== unit[0].value))
    throw new InputError(
      `economic scenarios says ${quote(unit[0].text)}, which names two units of time. Leave only that of its times.`,
    );
  return { shape, scenarioColumn, keyColumn, columns, cells, timeUnit: unit?.[0].value };
}

/** In years, a time that carries its unit, as 12M or "year 3" do. */
export function wordedTime(cell: Cell): number | undefined {
  const [, word, count] = /^(\p{L}+)[ .=]*(\d+)$/u.exec(typeof cell === "string" ? plain(cell) : "") ?? [];
  const perYear = word ? perYearOf(word) : undefined;
  return perYear ? Number(count) / perYear : AXIS.worded(cell);
}

/** A time as it was written. */
export interface Time {
  cell: Cell;
  figure: number;
  isInYears: boolean;
}

/** In years from the first, in the order given, and how they were read. */
export function inYears(times: Time[], unit = "years"): { years: number[]; readAs: string } {
  const isCalendar =
    unit === "years" && times.every(({ figure }) => figure >= CALENDAR.first && figure <= CALENDAR.last);
  const first = times.reduce((least, time) => (time.figure < least.figure ? time : least));
  const years = times.map(({ figure, isInYears }) =>
    isCalendar ? figure - first.figure : figure / (isInYears ? 1 : TIME_UNITS[unit].perYear),
  );
  if (!isCalendar && first.figure !== 0)
    throw new InputError(
      `economic scenarios has no time 0 to start from: its first time is ${quote(first.cell)}.`,
    );
  const far = years.findIndex((time) => time > LONGEST_TIME);
  if (far >= 0)
    throw new InputError(
      `economic scenarios has the time ${quote(times[far].cell)}; the limit is ${LONGEST_TIME} years. For months, head the times "months", or write them as 0M, 1M, 2M.`,
    );
  return {
    years,
    readAs: isCalendar
      ? `calendar years from ${show(first.figure)}`
      : times.every((time) => time.isInYears)
        ? "written"
        : unit,
  };
}
