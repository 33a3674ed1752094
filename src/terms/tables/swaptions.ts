// At-the-money normal volatilities: expiries down the side, tenors along the top.
import { InputError, show, showCount } from "../../engine/errors";
import { MOST_RATE_VOLATILITY, type SwaptionQuote } from "../../engine/market/calibration";
import { isBlankOrZero, quote, type Cell, type Range } from "../cells";
import { looksNumeric, settleColumn } from "../numbers";
import { readNumber } from "../read-value";
import { timesIn, type TimeAxis } from "./axes";
import { textOf } from "./headers";
import { plain, Reading } from "./reading";
import { inUnit } from "./units";
import { resplit } from "./unsplit";
import { refuseFractionsInUnit } from "./volatility";

const MOST_SWAPTIONS = 2500;
const LONGEST = 100;
const SHAPE = "It must have expiries down the side and tenors along the top, in years or as 6M and 10Y.";
const NOT_QUOTED = /^\s*(n\/?a|[-–—]+)\s*$/i;
/** No market's normal volatility is below 0.1%. */
const LEAST_IN_UNIT: Record<string, number> = { percent: 0.1, "per mille": 1 };

export function readSwaptions(cells: Range): SwaptionQuote[] {
  const rows = resplit(cells).filter((row) => !row.every(isBlankOrZero));
  const axis = timesIn(rows);
  const isTime = (cell: Cell): boolean => !isBlankOrZero(cell) && axis.read(cell) !== undefined;
  const top = rows.findIndex(
    (row, at) => row.slice(1).some(isTime) && rows.slice(at + 1).some((under) => under.some(isTime)),
  );
  if (top < 0) throw new InputError(`swaptions has no tenors with figures under them. ${SHAPE}`);
  const side = rows[top].findIndex((cell, column) => column > 0 && isTime(cell)) - 1;
  if (isTime(rows[top][side]))
    throw new InputError(`swaptions has ${quote(rows[top][side])} in its corner. ${SHAPE}`);

  const texts = rows
    .slice(0, top + 1)
    .flatMap((row, at) => (at < top ? row : row.slice(0, side + 1)).flatMap(textOf));
  const reading = readingOf(texts);
  const [unit, timeUnit] = [
    reading.get("unit")?.value ?? "decimal",
    reading.get("time unit")?.value ?? "years",
  ];
  const yearsIn = (what: string, cell: Cell): number => timeOf(what, cell, axis, timeUnit);
  const tenors = rows[top].map((cell, column) =>
    column <= side || isBlankOrZero(cell) ? undefined : wholeTenor(cell, yearsIn("tenor", cell)),
  );

  const quoted = rows.slice(top + 1).flatMap((row) => {
    if (!row.slice(side + 1).some((cell) => cell !== 0 && looksNumeric(cell)) && !isTime(row[side]))
      return [];
    const expiry = yearsIn("expiry", row[side]);
    return row.flatMap((cell, column) => {
      if (column <= side || isBlankOrZero(cell) || NOT_QUOTED.test(String(cell))) return [];
      const tenor = tenors[column];
      if (tenor === undefined) throw new InputError(`swaptions has ${quote(cell)} under no tenor.`);
      return [{ expiry, tenor, cell, where: `The swaption of expiry ${show(expiry, 6)} and tenor ${tenor}` }];
    });
  });
  if (quoted.length > MOST_SWAPTIONS)
    throw new InputError(
      `swaptions has ${showCount(quoted.length)} figures; the limit is ${showCount(MOST_SWAPTIONS)}.`,
    );
  const figures = settleColumn(quoted.map(({ cell }) => cell)).map((cell, at): [number, Cell] => [
    readNumber(quoted[at].where, cell),
    cell,
  ]);
  refuseFractionsInUnit("swaptions", unit, figures, LEAST_IN_UNIT[unit] ?? 2);
  const seen = new Set<string>();
  return quoted.map(({ expiry, tenor, where }, at) => {
    if (seen.size === seen.add(where).size) throw new InputError(`${where} is given twice.`);
    const volatility = inUnit(...figures[at], unit);
    if (volatility > 0 && volatility <= MOST_RATE_VOLATILITY) return { expiry, tenor, volatility };
    throw new InputError(
      `${where} is ${quote(figures[at][1])}; a normal volatility must be above 0 and at most 10%, and is mostly near 0.8%. For basis points or percent, say so in the corner cell.`,
    );
  });
}

function readingOf(texts: string[]): Reading {
  const lognormal = texts.find((text) => /\b(black|log.?normal)\b/.test(plain(text)));
  if (lognormal)
    throw new InputError(
      `swaptions describes itself as ${quote(lognormal)}; it must hold normal volatilities.`,
    );
  // "bp a year" is the volatility's unit, and says nothing of the times.
  return new Reading("curve", {
    labels: [],
    context: [],
    keyHeader: texts.map((text) => text.replace(/\b(a|per) year\b/gi, "")),
    inherited: [],
  });
}

function timeOf(what: string, cell: Cell, axis: TimeAxis, unit: string): number {
  const worded = axis.worded(cell);
  // A unit in the corner could be that of either side.
  if (worded === undefined && unit !== "years")
    throw new InputError(
      `swaptions speaks of ${unit}, but its ${what} ${quote(cell)} has no unit. Write each time with its own, such as 6M and 10Y.`,
    );
  const time = worded ?? axis.read(cell) ?? NaN;
  if (time > 0 && time <= LONGEST) return time;
  throw new InputError(
    `swaptions has the ${what} ${quote(cell)}, which is no time above 0 and up to ${LONGEST} years. ${SHAPE}`,
  );
}

function wholeTenor(cell: Cell, years: number): number {
  if (years >= 1 && Math.abs(years - Math.round(years)) < 1e-9) return Math.round(years);
  throw new InputError(
    `swaptions has the tenor ${quote(cell)}; it must be whole years, since fixed payments are yearly.`,
  );
}
