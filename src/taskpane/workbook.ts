import type { Area, Place } from "../sheets/address";
import type { Block, SheetData } from "../sheets/sheet-data";
import type { Cell, Range } from "../terms/cells";
import type { DecimalMark } from "../terms/numbers";

export interface SheetCell {
  row: number;
  column: number;
  value: Cell;
  formula?: string;
  /** The cells that its formula fills, if they are more than itself. */
  spill?: Area;
}

export interface Selection {
  cells: Range;
  /** Nothing if the cells are empty. */
  place?: Place;
}

/** All that the pane needs of a spreadsheet. It writes only to sheets that it has just added, never to a user's cell. */
export interface Workbook {
  /** Whether `addSheet` draws a sheet's chart. */
  hasCharts: boolean;
  readSelection(): Promise<Selection>;
  /** Nothing if there is no such sheet. */
  readPlace(place: Place): Promise<Range | undefined>;
  /** The host's own setting, where it has one. */
  decimalMark(): Promise<DecimalMark | undefined>;
  /** Makes the pane wider where the host can, and returns the way back. */
  widenPane(): () => void;
  /** Gives the user an .xlsx file, and says how. */
  deliver(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<string>;
  /** Names and versions of the host, for the record of a self-test. */
  describe(): [string, string][];
  /** The active sheet's name, and its cells that are not empty; or those of the sheet with this name. */
  readActiveSheet(name?: string): Promise<{ name: string; cells: SheetCell[] }>;
  /** Adds and shows a sheet, and returns the name it got. */
  addSheet(sheet: SheetData): Promise<string>;
  /**
   * Adds and shows a copy of a sheet under one new row with the `banner`, and returns the name it got. Only the `live`
   * cells keep a formula, and no cell keeps the colouring of an input.
   */
  addFrozenCopy(source: string, name: string, banner: string, live: SheetCell[]): Promise<string>;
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
