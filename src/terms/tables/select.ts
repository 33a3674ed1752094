import type { LifeTable } from "../../engine/basis/life-table";
import { isEmpty, readRate, readRates, unitOfRates, type ReadColumn } from "./death-rates";
import type { Column } from "./layout";

export interface SelectLayout {
  /** A column for each year after selection, with a row for each age at selection. */
  durations: Column[];
  ultimate: Column;
}

const lastLabel = (column: Column): string => column.labels[column.labels.length - 1] ?? "";

/** The years since selection that a header stands for: "3" and "q[x]+2" are both 2. */
function durationOf(column: Column): number | undefined {
  const label = lastLabel(column);
  const numbered = /^(?:(?:duration|dur\.?|year)\s*)?(\d{1,2})$/i.exec(label);
  if (numbered) return Number(numbered[1]) - 1;
  const symbolic = /q_?\s*\(?\[x\]\s*(?:\+\s*(\d+))?/i.exec(label);
  return symbolic ? Number(symbolic[1] ?? 0) : undefined;
}

/** Select rates with their ultimate table under them, as the SOA exports them, or beside them. */
export function findSelectLayout(columns: Column[]): SelectLayout | undefined {
  const durations = columns.filter((column) => column.section === 0 && durationOf(column) !== undefined);
  const others = columns.filter((column) => !durations.includes(column));
  if (others.length !== 1 || !durations.every((column, year) => durationOf(column) === year))
    return undefined;
  const [ultimate] = others;
  if (
    durations.length < (ultimate.section === 0 && /\[x\]/.test(lastLabel(durations[0] ?? ultimate)) ? 1 : 2)
  )
    return undefined;
  if (ultimate.section > 0 || /^q$/i.test(lastLabel(ultimate))) return { durations, ultimate };
  // Printed tables put q(x + n) on the row of selection at x.
  const ahead = /x\s*\+\s*(\d+)/.exec(lastLabel(ultimate));
  if (!ahead) return undefined;
  return { durations, ultimate: { ...ultimate, keys: ultimate.keys.map((age) => age + Number(ahead[1])) } };
}

export function readSelect({ durations, ultimate }: SelectLayout): ReadColumn {
  const read = readRates(ultimate);
  const stated = unitOfRates(durations[0]);
  const unit = stated.digits > 0 ? stated : unitOfRates(ultimate);
  const byAge = new Map<number, number[]>();
  durations[0].keys.forEach((age, row) => {
    const rates = durations.map(({ cells }, year) =>
      isEmpty(cells[row])
        ? NaN
        : readRate(`in year ${year + 1} after selection at age ${age}`, cells[row], unit),
    );
    if (!rates.every(Number.isNaN)) byAge.set(age, rates);
  });
  const table: LifeTable = { ...read.table, select: { period: durations.length, byAge } };
  return { table, unit: read.unit };
}
