import type { Block, SheetData } from "../sheets/sheet-data";
import type { Cell, Range } from "../terms/cells";

export interface SheetCell {
  row: number;
  column: number;
  value: Cell;
  formula?: string;
}

/** All that the pane needs of a spreadsheet. It writes only to sheets that it has just added, never to a user's cell. */
export interface Workbook {
  /** Whether `addSheet` draws a sheet's chart. */
  hasCharts: boolean;
  readSelection(): Promise<Range>;
  /** Names and versions of the host, for the record of a self-test. */
  describe(): [string, string][];
  /** The active sheet's name, and its cells that are not empty; or those of the sheet with this name. */
  readActiveSheet(name?: string): Promise<{ name: string; cells: SheetCell[] }>;
  /** Adds and shows a sheet, and returns the name it got. */
  addSheet(sheet: SheetData): Promise<string>;
  /** Adds and shows a copy of a sheet with values in place of formulas, and returns the name it got. */
  addCopyOfValues(source: string, name: string): Promise<string>;
  /** For the self-test alone, on its own sheets: writes more cells and shows the sheet, or takes the sheet away. */
  amendAddedSheet(name: string, blocks: Block[]): Promise<void>;
  removeAddedSheet(name: string): Promise<void>;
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
