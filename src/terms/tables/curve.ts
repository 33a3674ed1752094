import type { SpotRate } from "../../engine/basis/curve";
import { InputError, messageOf, show } from "../../engine/errors";
import { isBlank, isSingle, type Cell, type Range } from "../cells";
import { numberIn } from "../numbers";
import { readNumber } from "../read-value";
import { RATE } from "../term";
import { checksum } from "./checksum";
import { findColumns, type Axis, type Column } from "./layout";
import { candidateNames, pickCandidate, readOnce } from "./pick";
import { inUnit, PLAIN, statedUnit } from "./units";
import { resplit } from "./unsplit";

export interface SpotCurve {
  points: SpotRate[];
  unit: string;
  column: string;
}

/** A flat rate, or a range that may hold several curves. */
export interface Rates {
  flat: number | undefined;
  /** The headers that `curve column` can pick. */
  columns: string[];
  pick(column: string | undefined): SpotCurve;
}

const TIMES: Axis = {
  table: "The curve",
  key: "time",
  read(cell: Cell): number | undefined {
    const worded =
      typeof cell === "string"
        ? /^\s*([\d.,]+)\s*(?:(y|yrs?|years?|j|jahre?|ans?|ann[oi])|m|mo|months?|monate?|mois)\s*$/i.exec(
            cell,
          )
        : null;
    const time = worded ? Number(numberIn(worded[1])) / (worded[2] ? 1 : 12) : numberIn(cell);
    return time !== undefined && time >= 0 && time <= 1800 ? time : undefined;
  },
  follows: (earlier, later) => later > earlier,
  header:
    /^(t|(time|term|maturity|maturities|tenor|years?|months?|laufzeit|échéance|scadenza|duration)(\s*[_( ]\s*(in )?(years?|months?|jahre?n?|y)\)?)?)$/i,
};

export const LONGEST_TIME = 200;

export function readRates(name: string, cells: Range): Rates {
  if (isSingle(cells)) {
    const flat = readNumber(name, cells[0][0], RATE);
    const curve = { points: [{ time: 1, rate: flat }], unit: PLAIN.name, column: "" };
    return { flat, columns: [], pick: () => curve };
  }
  const found = findColumns(resplit(cells), TIMES);
  const spot = found.filter(
    ({ labels }) =>
      !/discount|forward|price|\bdf\b/i.test(labels[labels.length - 1] ?? "") ||
      /discount rate/i.test(labels.join(" ")),
  );
  if (spot.length === 0) {
    throw new InputError(
      `${name} is a range, so it must be a curve: a column of rising times with spot rates to its right.`,
    );
  }
  const columns = candidateNames(spot);
  const pick = readOnce((wanted) => {
    const index = pickCandidate(spot, wanted, "The curve", "curve column");
    return { ...readPoints(name, spot[index]), column: columns[index] };
  });
  return { flat: undefined, columns, pick };
}

function readPoints(name: string, column: Column): Omit<SpotCurve, "column"> {
  const unit = statedUnit(column) ?? PLAIN;
  const { keys, cells, context } = column;
  const perYear = /^[^.]{0,12}(months?|monate)\W*$/i.test(context[context.length - 1] ?? "") ? 12 : 1;
  const points: SpotRate[] = [];
  let largest = 0;
  for (let at = 0, last = cells.findLastIndex((cell) => !isBlank(cell)); at <= last; at++) {
    const time = keys[at] / perYear;
    if (time === 0) continue;
    if (time > LONGEST_TIME) {
      throw new InputError(
        `The curve has a time of ${show(time)}; times are in years, up to ${LONGEST_TIME}. If these are months, head the column "months".`,
      );
    }
    const where = `${name} at time ${show(time)}`;
    const figure = readNumber(where, cells[at]);
    const rate = inUnit(figure, cells[at], unit);
    if (rate !== figure) largest = Math.max(largest, Math.abs(figure));
    try {
      points.push({ time, rate: readNumber(where, rate, RATE) });
    } catch (error) {
      if (unit !== PLAIN) throw error;
      throw new InputError(`${messageOf(error)} Figures in percent need a header that says so.`);
    }
  }
  if (points.length === 0) throw new InputError("The curve has no rate at a time above 0.");
  // Cells formatted as percentages hold fractions, whatever their header says.
  if (largest > 0 && largest < 0.15) {
    throw new InputError(
      `The curve's header says ${unit.name}, but its largest figure is ${show(largest)}, which could be ${show(largest * 100)}% or ${show(inUnit(largest, null, unit) * 100)}%. ` +
        `Take the unit out of the header and give the rates as fractions.`,
    );
  }
  return { points, unit: unit.name };
}

export function describeCurve({ points, unit, column }: SpotCurve): string {
  const span = `${show(points[0].time)} to ${show(points[points.length - 1].time)} years`;
  const sum = checksum(points.flatMap(({ time, rate }) => [time, rate]));
  return `${points.length} spot rates, ${span}; read as ${unit}; column "${column}"; checksum ${sum}`;
}
