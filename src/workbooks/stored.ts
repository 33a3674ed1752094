// A workbook as an .xlsx file holds it.
import type { Area } from "../sheets/address";
import type { Look } from "../sheets/sheet-data";
import type { Cell } from "../terms/cells";

export const SIDES = ["left", "right", "top", "bottom"] as const;

export interface CellStyle extends Omit<Look, "align"> {
  align?: "left" | "center" | "right";
  verticalAlign?: "top" | "center" | "bottom";
  underline?: boolean;
  font?: string;
  format?: string;
  /** `line` is in the file's words, such as "thin". */
  borders?: Partial<Record<(typeof SIDES)[number], { line: string; color: string }>>;
}

export interface StoredCell {
  /** Of a formula, its last result. */
  value: Cell;
  /** As it is typed. */
  formula?: string;
  /** The cells of a formula that is computed as an array, this one first. */
  spill?: Area;
  style?: CellStyle;
}

/** Sizes are in pixels, and 0 hides. */
export interface SheetLayout {
  name: string;
  widths: (number | undefined)[];
  defaultWidth?: number;
  columnStyles?: (CellStyle | undefined)[];
  merges?: Area[];
  frozen?: { rows: number; columns: number };
  showsGrid: boolean;
  isHidden?: boolean;
}

export interface StoredRow {
  row: number;
  height?: number;
  style?: CellStyle;
  cells: (StoredCell | undefined)[];
}

export interface StoredSheet extends SheetLayout {
  /** In order. */
  rows: Iterable<StoredRow>;
}

export interface DefinedName {
  name: string;
  /** A reference or a formula, with its equals sign. */
  formula: string;
  /** The one sheet on which the name holds. */
  sheet?: string;
}

export interface StoredWorkbook {
  sheets: StoredSheet[];
  names: DefinedName[];
  /** Asks the spreadsheet to compute every formula on opening. */
  recalculates?: boolean;
}

/** Of the default font's digits, in which a file measures its columns. */
export const DIGIT_PIXELS = 7;
export const POINTS_PER_PIXEL = 0.75;
/** The errors that a file can hold. */
export const ERROR_CODES = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"];
