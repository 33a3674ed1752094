import { forceOf, rateOf, type Compounding, type SpotRate } from "../../engine/market/curve";
import { bootstrap, fromForwards, parBond, zeroBond, type Instrument } from "../../engine/market/quotes";
import { InputError, show } from "../../engine/errors";
import { isBlank, isSingle, quote, type Range } from "../cells";
import { listOf } from "../names";
import { numberIn } from "../numbers";
import { readNumber } from "../read-value";
import { isWithin, RATE } from "../term";
import { LONGEST_TIME, timesIn, type TimeAxis } from "./axes";
import { checkBareTimes, checkOrder, checkRateUnit, unitAdvice } from "./checks";
import { checksum } from "./checksum";
import { curveColumns, type CurveColumn } from "./curve-layout";
import { TIME_UNITS } from "./phrases";
import { choiceOf, readOnce, type Choice } from "./pick";
import { readGiven, Reading, saidIn, sayWith, type Said } from "./reading";
import { inUnit } from "./units";
import { resplit } from "./unsplit";

export interface SpotCurve {
  points: SpotRate[];
  /** Of the points. */
  compounding: Compounding;
  /** What was quoted, with its price. */
  instruments(): Instrument[];
  /** In the words of a reading. */
  readAs: string;
  column: string;
  warnings: string[];
}

/** A flat rate, or a range that may hold several curves. */
export interface Rates {
  flat: number | undefined;
  /** Its curves, under the user's reading. */
  under(reading: string | undefined): Choice<SpotCurve>;
}

/** With `isContinuous`, the term's own name says that the rates are. */
export function readRates(name: string, cells: Range, isContinuous = false): Rates {
  if (isSingle(cells)) {
    const flat = readNumber(name, cells[0][0], RATE);
    const curve = spotCurve([{ time: 1, rate: flat }], isContinuous ? "continuous" : "annual");
    const under = readOnce((reading): Choice<SpotCurve> => {
      // A reading is of a range. Here it is passed over, unless it contradicts the number.
      const said = readGiven("curve", reading).find(({ facet }) => facet === "compounding");
      if (said && (said.value === "continuous") !== isContinuous)
        throw new InputError(
          `curve reading says ${said.value}, but ${name} is one number, which a reading does not change. For a force of interest, use continuous rate.`,
        );
      return { columns: [], pick: () => curve };
    });
    return { flat, under };
  }
  const range = resplit(cells);
  const axis = timesIn(range);
  const columns = curveColumns(range, axis);
  if (columns.length === 0) {
    throw new InputError(
      `${name} is a range, so it must be a curve: a column of rising times from today with rates to its right, or tenors along the top.`,
    );
  }
  const stray = columns.find(({ body, keys }) => body.isUnmarked && keys.join() !== columns[0].keys.join());
  if (stray)
    throw new InputError(
      `The curve's times must rise, but start again at ${show(stray.keys[0])}. Give them in one unit, or each with its own, such as 6M.`,
    );
  return {
    flat: undefined,
    under: readOnce((reading) =>
      curvesOf({ name, axis, columns, isContinuous, given: readGiven("curve", reading) }),
    ),
  };
}

function spotCurve(points: SpotRate[], compounding: Compounding): SpotCurve {
  const instruments = (): Instrument[] => points.map((point) => zeroBond(point, compounding));
  return { points, compounding, instruments, readAs: "", column: "", warnings: [] };
}

interface Source {
  name: string;
  axis: TimeAxis;
  columns: CurveColumn[];
  isContinuous: boolean;
  given: Said[];
}

/** Saved formulas pick curves by their place, which has never counted the columns with these headers. */
const UNNUMBERED = /discount|forward|price|\bdf\b/i;
/** Where a range gives one curve in several forms, the first of these serves. */
const PREFERENCE = ["spot", "discount factors", "par", "forward"];

function curvesOf(source: Source): Choice<SpotCurve> {
  const { columns, given } = source;
  const kinds = columns.map((column) => {
    const [said] = new Reading("curve", column).statements("content", true);
    return said?.find(({ value }) => value !== "interest")?.value;
  });
  const counted = columns.map(
    ({ labels }) =>
      !UNNUMBERED.test(labels[labels.length - 1] ?? "") || /discount rate/i.test(labels.join(" ")),
  );
  const wantedKind = given.find(({ facet }) => facet === "content")?.value;
  const isPlain = (at: number): boolean => kinds[at] === undefined && counted[at];
  // A column that states no kind may be a curve of its own, so it is never passed over for another.
  const best =
    wantedKind && kinds.includes(wantedKind)
      ? wantedKind
      : columns.some((_, at) => isPlain(at))
        ? undefined
        : PREFERENCE.find((kind) => kinds.includes(kind));
  const hasCounted = counted.some(Boolean);
  let position = 0;
  return choiceOf(
    columns.map((column, at) => {
      const isNumbered = counted[at] || !hasCounted;
      const isPreferred = best !== undefined && kinds[at] === best;
      const isOtherKind =
        best === wantedKind && kinds[at] !== undefined && !isPreferred && best !== undefined;
      return {
        ...column,
        position: isNumbered ? ++position : undefined,
        hidden: !isNumbered && !isPreferred,
        preferred: isPreferred,
        // A reading that names one of the range's kinds picks among them, and does not rename the others.
        read: (name) => ({
          ...readCurve(
            column,
            isOtherKind ? { ...source, given: given.filter(({ facet }) => facet !== "content") } : source,
          ),
          column: name,
        }),
      };
    }),
    { table: "The curve", term: "curve column" },
  );
}

/** Spot rates, unless something else is said. */
function kindOf(name: string, reading: Reading): string {
  let isInterest = false;
  for (const statement of reading.statements("content")) {
    const { value, text, unusable } = reading.strongest(statement);
    if (value === "interest" || (value === "something else" && isInterest)) isInterest = true;
    else if (!unusable) return value;
    else if (value === "something else")
      throw new InputError(
        `${name} is not a curve of interest rates: it describes itself as ${quote(text)}.`,
      );
    else if (value === "yields to maturity")
      throw new InputError(
        `${quote(text)} says yields to maturity, which depend on the coupon. For bonds at par or without coupons, ${sayWith("curve", "par", "spot")}.`,
      );
    else
      throw new InputError(
        `${quote(text)} says ${value}, which UL does not read. Give spot rates, par rates or discount factors.`,
      );
  }
  return "spot";
}

function compoundingOf(
  { name, isContinuous }: Source,
  reading: Reading,
  kind: string,
  footers: string[],
): Compounding {
  const notes = footers
    .map((text) => saidIn(text, "curve").filter(({ facet }) => facet === "compounding"))
    .find((said) => said.length > 0);
  const said = reading.get("compounding") ?? (notes && reading.strongest(notes));
  if (kind === "discount factors") return isContinuous ? "continuous" : "annual";
  if (said?.unusable)
    throw new InputError(
      `${quote(said.text)} says ${said.value}, which UL does not read. Give annual or continuous rates, or discount factors.`,
    );
  if (isContinuous && said && said.value !== "continuous")
    throw new InputError(
      `The curve is given as ${name}, but ${quote(said.text)} says ${said.value}. Give it as rate.`,
    );
  const compounding = (said?.value ?? (isContinuous ? "continuous" : "annual")) as Compounding;
  if (kind === "par" && compounding === "continuous")
    throw new InputError(
      `The curve is said to be both par and continuous, but par rates pay coupons. For the one that holds, ${sayWith("curve", "spot, continuous", "par, annual", "par, half-yearly")}.`,
    );
  return compounding;
}

/** In years. */
export function timesOf(column: CurveColumn, axis: TimeAxis, unit: string | undefined): number[] {
  const { keys, keyHeader, body } = column;
  const worded = body.keyCells.map(axis.worded);
  if (!unit && worded.every((time) => time === undefined))
    checkBareTimes(column, keyHeader.some(axis.isHeader));
  const times = keys.map((key, at) => worded[at] ?? key / TIME_UNITS[unit ?? "years"].perYear);
  const far = times.find((time, at) => time > LONGEST_TIME && !isBlank(column.cells[at]));
  if (far === undefined) return times;
  const advice = unit
    ? ""
    : ` If these are not years, head the column "months", "weeks" or "days", or say so in curve reading.`;
  throw new InputError(`The curve has a time of ${show(far)} years; the limit is ${LONGEST_TIME}.${advice}`);
}

function readCurve(column: CurveColumn, source: Source): SpotCurve {
  const { name, axis, columns, given } = source;
  const { cells, body } = column;
  const reading = new Reading("curve", column, given);
  const kind = kindOf(name, reading);
  const isPrices = kind === "discount factors";
  const compounding = compoundingOf(source, reading, kind, body.footers);
  // A title's unit is that of the rates, where discount factors stand beside them.
  const unit = isPrices && reading.statements("unit", true).length === 0 ? undefined : reading.get("unit");
  const timeUnit = reading.get("time unit")?.value;
  const times = timesOf(column, axis, timeUnit);

  const last = cells.findLastIndex((cell) => !isBlank(cell));
  const rows = cells
    .slice(0, last + 1)
    .map((cell, at) => ({ cell, time: times[at], place: body.places[at] }))
    .sort((a, b) => a.time - b.time);
  let largest = 0;
  const quotes = rows
    .filter(({ time }) => time > 0)
    .map(({ cell, time, place }, at, all) => {
      const where = `${name} at time ${show(time)}`;
      if (time === all[at - 1]?.time) throw new InputError(`The curve has time ${show(time)} twice.`);
      const figure = readNumber(where, cell);
      const value = inUnit(figure, cell, unit?.value ?? "decimal");
      if (value !== figure) largest = Math.max(largest, Math.abs(figure));
      const rate = isPrices ? rateOf(-Math.log(value) / time, compounding) : value;
      if (isWithin(rate, RATE.bounds)) return { time, rate, place };
      if (isPrices)
        throw new InputError(
          `${where} is ${show(figure)}, which is no discount factor. If these are rates, ${sayWith("curve", "spot", "par", "forward")}.`,
        );
      const advice = unit ? "" : ` ${unitAdvice(cells.flatMap((other) => numberIn(other) ?? []))}`;
      throw new InputError(`${where} is ${show(figure)}; a rate must be above -50% and below 50%.${advice}`);
    });
  if (quotes.length === 0) throw new InputError("The curve has no rate at a time above 0.");
  // All the dates of a history have one unit, so one of them out of range shows that none is a fraction.
  if (!unit && !isPrices && column.unquoted && column.labels.length > 0) {
    const large = columns.find(
      (other) =>
        !other.labels.some((label) => saidIn(label, "curve").length > 0) &&
        other.cells.some((cell) => Math.abs(numberIn(cell) ?? 0) >= 0.5),
    );
    if (large)
      throw new InputError(
        `The curve has figures of 0.5 or more under ${quote(large.labels.join(" "))}, and no unit. ${unitAdvice([])}`,
      );
  }
  checkRateUnit(unit, largest);
  if (body.keyCells.some((cell) => axis.worded(cell) === undefined)) checkOrder(quotes);

  const quoted = quotes.map(({ time, rate }) => ({ time, rate }));
  const bonds = (): Instrument[] => quoted.map((point) => parBond(point, compounding));
  const curve =
    kind === "par"
      ? { ...spotCurve(bootstrap(bonds()), "annual"), instruments: bonds }
      : spotCurve(kind === "forward" ? fromForwards(quoted, compounding) : quoted, compounding);
  const atZero = rows.find(
    ({ time, cell }) => time === 0 && !isBlank(cell) && !(isPrices && numberIn(cell) === 1),
  );
  return {
    ...curve,
    readAs: [
      unit?.value ?? "decimal",
      kind,
      ...(isPrices ? [] : [compounding]),
      ...(timeUnit && timeUnit !== "years" ? [timeUnit] : []),
    ].join(", "),
    warnings: [
      ...(atZero
        ? [
            `The curve's rate at time 0, ${quote(atZero.cell)}, is dropped. If each rate is meant for the period that starts at its time, give the period's end.`,
          ]
        : []),
      ...(column.unquoted?.length
        ? [
            `The curve has no rate for ${listOf(column.unquoted.slice(0, 8))}${column.unquoted.length > 8 ? ", and more" : ""} on that date.`,
          ]
        : []),
    ],
  };
}

/** A header, then time and annual spot rate. */
export function spotRows({ points, compounding }: Pick<SpotCurve, "points" | "compounding">): Range {
  const annual = (rate: number): number =>
    compounding === "annual" ? rate : Math.expm1(forceOf(rate, compounding));
  return [["time", "annual spot rate"], ...points.map(({ time, rate }) => [time, annual(rate)])];
}

export function describeCurve({ points, readAs, column }: SpotCurve): string {
  const span = `${show(points[0].time)} to ${show(points[points.length - 1].time)} years`;
  const sum = checksum(points.flatMap(({ time, rate }) => [time, rate]));
  return `${points.length} spot rates, ${span}; read as ${readAs}; column "${column}"; checksum ${sum}`;
}
