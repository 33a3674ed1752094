// A table of maturities and volatilities. It is laid out as a curve is.
import { InputError, show, showPercent } from "../../engine/errors";
import type { VolatilityPoint } from "../../engine/market/volatility";
import { isBlank, quote, type Cell, type Range } from "../cells";
import { listOf } from "../names";
import { readNumber } from "../read-value";
import { VOLATILITY } from "../term";
import { timesIn } from "./axes";
import { checkOrder } from "./checks";
import { checksum } from "./checksum";
import { timesOf } from "./curve";
import { curveColumns, type CurveColumn } from "./curve-layout";
import { plain, Reading } from "./reading";
import { inUnit } from "./units";
import { resplit } from "./unsplit";

export interface VolatilityTable {
  points: VolatilityPoint[];
  readAs: string;
}

const NAMES_VOLATILITY = /vol|sigma|σ|ボラ/;
const OTHER_MEASURE = /\b(variance|varianz|local|(forward|fwd|instantaneous) vol)/;

/** The curve's reader finds the columns and times, so its refusals are put in this table's words. */
export function readVolatilities(name: string, cells: Range): VolatilityTable {
  try {
    return readTable(name, resplit(cells));
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    throw new InputError(
      thrown.message
        .replace(/^The curve/, `The ${name} table`)
        .replace(", or say so in curve reading", "")
        .replace(/\bsay (.*) in curve reading/, "put $1 alone in its header"),
    );
  }
}

function readTable(name: string, range: Range): VolatilityTable {
  const axis = timesIn(range);
  const column = onlyColumn(name, curveColumns(range, axis));
  const reading = new Reading("curve", column);
  refuseOtherContent(name, column, reading);
  const [unit, timeUnit] = [reading.get("unit")?.value ?? "decimal", reading.get("time unit")?.value];
  const times = timesOf(column, axis, timeUnit);

  const last = column.cells.findLastIndex((cell) => !isBlank(cell));
  const rows = column.cells
    .slice(0, last + 1)
    .map((cell, at) => ({ cell, time: times[at], place: column.body.places[at] }))
    .filter(({ time }) => time > 0)
    .sort((a, b) => a.time - b.time);
  if (rows.length === 0) throw new InputError(`${name} has no figure at a maturity above 0.`);
  const where = (time: number): string => `${name} at maturity ${show(time)}`;
  refuseFractionsInUnit(
    name,
    unit,
    rows.map(({ cell, time }) => [readNumber(where(time), cell), cell]),
    1,
  );
  const points = rows.map(({ cell, time }, at) => {
    if (time === rows[at - 1]?.time) throw new InputError(`${name} has maturity ${show(time)} twice.`);
    return {
      time,
      volatility: readNumber(where(time), inUnit(readNumber(name, cell), cell, unit), VOLATILITY),
    };
  });
  if (column.body.keyCells.some((cell) => axis.worded(cell) === undefined))
    checkOrder(rows.map(({ time, place }, at) => ({ time, place, rate: points[at].volatility })));
  return { points, readAs: [unit, ...(timeUnit && timeUnit !== "years" ? [timeUnit] : [])].join(", ") };
}

function onlyColumn(name: string, columns: CurveColumn[]): CurveColumn {
  const named = columns.filter(({ labels }) => NAMES_VOLATILITY.test(plain(labels.join(" "))));
  if (columns.length === 1 || named.length === 1) return named[0] ?? columns[0];
  if (columns.length === 0)
    throw new InputError(
      `${name} is a range, so it must be a table: a column of rising maturities with volatilities to its right.`,
    );
  const labels = columns
    .slice(0, 6)
    .flatMap(({ labels }) => (labels.length > 0 ? [quote(labels.join(" "))] : []));
  throw new InputError(
    `${name} has ${columns.length} columns of figures${labels.length > 0 ? `, such as ${listOf(labels, "and")}` : ""}. Give the maturities with one of them.`,
  );
}

function refuseOtherContent(name: string, { labels, context }: CurveColumn, reading: Reading): void {
  const texts = [...context, ...labels];
  const says = (pattern: RegExp): string | undefined => texts.findLast((text) => pattern.test(plain(text)));
  const other =
    says(OTHER_MEASURE) ?? (says(NAMES_VOLATILITY) ? undefined : reading.statements("content")[0]?.[0].text);
  if (other !== undefined)
    throw new InputError(
      `${name} describes itself as ${quote(other)}; it must hold the volatility from today to each maturity, under a header such as "volatility".`,
    );
}

/** Cells formatted as percentages hold fractions, whatever their header says. In the unit, some figure would reach `least`. */
export function refuseFractionsInUnit(
  name: string,
  unit: string,
  figures: [number, Cell][],
  least: number,
): void {
  const bare = figures.flatMap(([figure, cell]) => (inUnit(figure, cell, unit) === figure ? [] : [figure]));
  const largest = Math.max(...bare);
  if (largest > 0 && largest < least)
    throw new InputError(
      `The header of ${name} says ${unit}, but its largest figure is ${show(largest)}, which could be ${showPercent(largest)} or ${showPercent(inUnit(largest, largest, unit))}. ` +
        `Take the unit out of the header, and give fractions or figures with a % sign.`,
    );
}

export function describeVolatilities({ points, readAs }: VolatilityTable): string {
  const span = `${show(points[0].time)} to ${show(points[points.length - 1].time)} years`;
  return `${points.length} volatilities, ${span}; read as ${readAs}; checksum ${checksum(points.flatMap(({ time, volatility }) => [time, volatility]))}`;
}
