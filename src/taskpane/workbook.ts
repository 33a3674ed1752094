import type { SheetData } from "../examples/sheet-data";
import type { Cell, Range } from "../terms/cells";

export interface SheetCell {
  row: number;
  column: number;
  value: Cell;
  formula?: string;
}

/** All that the pane needs of a spreadsheet. It can only add sheets, so it cannot overwrite a user's cell. */
export interface Workbook {
  /** Whether `addSheet` draws a sheet's chart. */
  hasCharts: boolean;
  readSelection(): Promise<Range>;
  /** The active sheet's name, and its cells that are not empty. */
  readActiveSheet(): Promise<{ name: string; cells: SheetCell[] }>;
  /** Adds and shows a sheet, and returns the name it got. */
  addSheet(sheet: SheetData): Promise<string>;
  /** Adds and shows a copy of a sheet with values in place of formulas, and returns the name it got. */
  addCopyOfValues(source: string, name: string): Promise<string>;
}

/** Adds a sheet, and says so. */
export async function insertSheet(workbook: Workbook, sheet: SheetData): Promise<string> {
  return `Added the sheet “${await workbook.addSheet(sheet)}”.`;
}

const LONGEST_NAME = 31;

/** A legal sheet name like `wanted` that is not taken. */
export function freeSheetName(wanted: string, taken: string[]): string {
  const used = new Set(["history", ...taken.map((name) => name.toLowerCase())]);
  const base = wanted.replace(/[\\/?*[\]:'\p{Cc}]/gu, " ").trim() || "UL";
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? "" : ` (${copy})`;
    const name = base.slice(0, LONGEST_NAME - suffix.length).trimEnd() + suffix;
    if (!used.has(name.toLowerCase())) return name;
  }
}
