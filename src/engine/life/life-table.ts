import { InputError } from "../errors";
import { tabulate } from "../math/arrays";

/** One-year death probabilities by whole age, with optional select rates. */
export interface LifeTable {
  firstAge: number;
  /** Empty in a table of select rates alone. */
  q: readonly number[];
  /** q in the first years after selection, by age at selection. NaN marks a rate that the table lacks. */
  select?: { period: number; byAge: ReadonlyMap<number, readonly number[]> };
}

export function lastAge(table: LifeTable): number {
  return table.firstAge + table.q.length - 1;
}

/** q at a whole `age`, for a life selected at the whole age `selectedAt`. */
export function deathRate(table: LifeTable, age: number, selectedAt: number): number {
  if (age > lastAge(table) && table.q[table.q.length - 1] === 1) return 1;
  const duration = age - selectedAt;
  const selected = table.select?.byAge.get(selectedAt);
  const closing = selected?.indexOf(1) ?? -1;
  if (closing >= 0 && closing < duration) return 1;
  if (table.select && duration < table.select.period) {
    const q = selected?.[duration];
    if (q !== undefined && !Number.isNaN(q)) return q;
    const remedy =
      table.q.length > 0
        ? ` Check age and elapsed. Mortality column "ultimate" would leave out selection altogether.`
        : "";
    throw new InputError(
      `mortality has no select rate for year ${duration + 1} after selection at age ${selectedAt}.${remedy}`,
    );
  }
  if (table.q.length === 0)
    throw new InputError(
      `mortality is needed at age ${age}, after the select years, but the table has no ultimate rates.`,
    );
  if (age < table.firstAge || age > lastAge(table)) {
    const unclosed = age > lastAge(table) ? " and does not close with q = 1" : "";
    throw new InputError(
      `mortality is needed at age ${age}, but the table covers ages ${table.firstAge} to ${lastAge(table)}${unclosed}.`,
    );
  }
  return table.q[age - table.firstAge];
}

const MAKEHAM_LAST_AGE = 130;

/** The force of mortality a + b·c^x, integrated over each year of age, closed at 130. */
export function makeham(a: number, b: number, c: number): LifeTable {
  const growthInYear = c === 1 ? 1 : (c - 1) / Math.log(c);
  const q = tabulate(MAKEHAM_LAST_AGE, (age) => -Math.expm1(-a - b * c ** age * growthInYear));
  return { firstAge: 0, q: [...q, 1] };
}
