// A contract's term, and its division into periods.
import { InputError, show, showCount } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { count, number, POSITIVE_YEARS, YEARS, type Term, type Vector } from "../term";

export function termOf(example: number, whole = false): Term<number> {
  const bounds = whole ? { ...YEARS.bounds, low: 1 } : POSITIVE_YEARS.bounds;
  return number("term", whole ? "Whole years to maturity." : "Years to maturity.", {
    unit: "years",
    bounds,
    whole,
    example,
    zeroAdvice:
      "A matured policy cannot be told from a blank cell, which older Excel sends as 0. Leave such a policy out, or fill in its term.",
  });
}

export const MOST_PERIODS = 1500;

export const periodsPerYearTerm = number(
  "periods per year",
  "How often premiums, fees, deaths and lapses fall.",
  {
    ...count(1, MOST_PERIODS),
    default: 1,
  },
);

/** A time falls between two of the model's dates. */
export class BrokenPeriod extends InputError {}

/** A time as a whole number of periods, at most `limit`. */
export function periodsIn(name: string, years: number, perYear: number, limit = Infinity): number {
  const periods = Math.round(years * perYear);
  if (Math.abs(years * perYear - periods) > 1e-7 || (periods === 0 && years > 0)) {
    throw new BrokenPeriod(
      `${name} is ${show(years)}; it must be a whole number of periods, at ${show(perYear)} a year.`,
    );
  }
  if (periods > limit) {
    throw new InputError(
      `${name} is ${show(years)}, which at ${show(perYear)} a year makes ${showCount(periods)} periods; the limit is ${showCount(limit)}.`,
    );
  }
  return periods;
}

/** A number for every entry, or a vector that must be long enough. */
export function entriesOf(name: string, value: Vector, length: number, entries = "years"): number[] {
  if (typeof value === "number") return tabulate(length, () => value);
  if (value.length >= length) return value;
  throw new InputError(
    `${name} has ${value.length} ${value.length === 1 ? "entry" : "entries"}; it needs one for each of the ${length} ${entries}.`,
  );
}

/**
 * Vectors go by year, and one with an entry for each period would be cut short. No table by year is longer than
 * the longest term, so that is refused. A shorter one could be either: the result is a warning for each.
 */
export function checkVectorsByYear(
  vectors: [name: string, Vector | undefined][],
  periods: number,
  years: number,
): string[] {
  return vectors.flatMap(([name, entries]) => {
    if (!Array.isArray(entries) || entries.length !== periods || periods === years) return [];
    const found = `${name} has ${showCount(periods)} entries, one for each period, but it goes by year`;
    const remedy = `Give one yearly figure for each of the ${years} years.`;
    if (periods > YEARS.bounds.high) throw new InputError(`${found}. ${remedy}`);
    return [
      `${found}: only the first ${years} are used. If they are by period, the figures are wrong. ${remedy}`,
    ];
  });
}
