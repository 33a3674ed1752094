// Writes .xlsx files row by row. No library both stores dynamic arrays, which UL's formulas must be, and keeps styles.
import { strToU8, Zip, ZipDeflate } from "fflate";
import { InputError, showCount } from "../engine/errors";
import type { Work } from "../engine/work";
import { areaName, cellName, columnName, type Area } from "../sheets/address";
import { isError, type Cell } from "../terms/cells";
import { looksNumeric } from "../terms/numbers";
import {
  DIGIT_PIXELS,
  ERROR_CODES,
  POINTS_PER_PIXEL,
  type SheetLayout,
  type StoredCell,
  type StoredRow,
  type StoredWorkbook,
} from "./stored";
import { StyleTable } from "./style-table";
import { workbookParts } from "./workbook-parts";
import { DECLARATION, element, escaped, MAIN, opening } from "./xml";

export const MOST_ROWS = 1_048_576;
const MOST_COLUMNS = 16_384;
const LONGEST_TEXT = 32_767;
/** A plain zip file's sizes have 32 bits. */
const MOST_PART_BYTES = 4e9;
const CHARACTERS_AT_ONCE = 200_000;
/** A fixed date makes equal workbooks equal files. */
const DATE = new Date(2000, 0, 1);

export class XlsxWriter {
  private readonly zip: Zip;
  private readonly styles = new StyleTable();
  private readonly sheets: SheetLayout[] = [];
  private part: ZipDeflate | undefined;
  private unsent = "";
  private sent = 0;
  private hasArrays = false;
  /** Those that reach the row in hand. */
  private spills: Area[] = [];

  constructor(write: (bytes: Uint8Array) => void) {
    this.zip = new Zip((failure, bytes) => {
      if (failure) throw failure;
      write(bytes);
    });
  }

  startSheet(sheet: SheetLayout): void {
    this.endSheet();
    this.spills = [];
    const { widths, columnStyles = [], defaultWidth, frozen, showsGrid } = sheet;
    const inDigits = (pixels: number | undefined): number | undefined =>
      pixels ? pixels / DIGIT_PIXELS : undefined;
    const columns = [...new Set([...Object.keys(widths), ...Object.keys(columnStyles)].map(Number))]
      .sort((a, b) => a - b)
      .map((at) =>
        element("col", {
          min: at + 1,
          max: at + 1,
          width: inDigits(widths[at] || defaultWidth || 64),
          style: columnStyles[at] && this.styles.numberOf(columnStyles[at]),
          hidden: widths[at] === 0,
          customWidth: true,
        }),
      );
    const pane =
      frozen &&
      element("pane", {
        xSplit: frozen.columns || undefined,
        ySplit: frozen.rows || undefined,
        topLeftCell: cellName(frozen.rows, frozen.columns),
        activePane: frozen.columns === 0 ? "bottomLeft" : frozen.rows === 0 ? "topRight" : "bottomRight",
        state: "frozen",
      });
    this.startPart(`xl/worksheets/sheet${this.sheets.push(sheet)}.xml`);
    this.unsent = [
      DECLARATION + opening("worksheet", { xmlns: MAIN }),
      element(
        "sheetViews",
        {},
        element("sheetView", { showGridLines: Number(showsGrid), workbookViewId: 0 }, pane),
      ),
      element("sheetFormatPr", { defaultColWidth: inDigits(defaultWidth), defaultRowHeight: 15 }),
      columns.length > 0 ? element("cols", {}, ...columns) : "",
      "<sheetData>",
    ].join("");
  }

  addRow({ row, height, style, cells }: StoredRow): void {
    if (row >= MOST_ROWS || cells.length > MOST_COLUMNS)
      throw new InputError(
        `A sheet has at most ${showCount(MOST_ROWS)} rows and ${showCount(MOST_COLUMNS)} columns.`,
      );
    this.unsent += opening("row", {
      r: row + 1,
      s: style && this.styles.numberOf(style),
      customFormat: style !== undefined,
      ht: height ? height * POINTS_PER_PIXEL : undefined,
      hidden: height === 0,
      customHeight: Boolean(height),
    });
    this.spills = this.spills.filter((area) => row < area.row + area.height);
    cells.forEach((cell, column) => {
      if (!cell) return;
      if (cell.spill) this.spills.push(cell.spill);
      const isSpilled = this.spills.some(
        (area) => column >= area.column && column < area.column + area.width,
      );
      this.unsent += this.cellXml(
        columnName(column) + (row + 1),
        cell,
        isSpilled || cell.formula !== undefined,
      );
    });
    this.unsent += "</row>";
    if (this.unsent.length > CHARACTERS_AT_ONCE) this.send(false);
  }

  finish({ names = [], recalculates }: Partial<StoredWorkbook> = {}): void {
    this.endSheet();
    const parts = workbookParts(this.sheets, names, { recalculates, hasArrays: this.hasArrays });
    for (const [path, text] of Object.entries({ ...parts, "xl/styles.xml": this.styles.xml() })) {
      this.startPart(path);
      this.unsent = text;
      this.send(true);
    }
    this.zip.end();
  }

  /** Tags are put together by hand here, since a sheet may have millions. */
  private cellXml(address: string, { value, formula, spill, style }: StoredCell, isResult: boolean): string {
    const isText = typeof value === "string";
    if (isText && value.length > LONGEST_TEXT)
      throw new InputError(
        `${address} would hold ${showCount(value.length)} characters; a cell's limit is ${showCount(LONGEST_TEXT)}.`,
      );
    const staysText =
      isText && !isResult && (/^[=+\-@#'\d]|^(true|false)$/i.test(value) || looksNumeric(value));
    const number = this.styles.numberOf(style, staysText);
    const start = `<c r="${address}"${number ? ` s="${number}"` : ""}`;
    if (isText && !isResult)
      return `${start} t="inlineStr"><is><t xml:space="preserve">${escaped(value)}</t></is></c>`;
    const [type, text] = typed(value);
    const result = value === null ? "" : `<v>${text}</v>`;
    if (!formula) return `${start}${type}>${result}</c>`;
    if (!spill) return `${start}${type}><f>${escaped(formula.slice(1))}</f>${result}</c>`;
    this.hasArrays = true;
    const area = spill.height * spill.width === 1 ? address : areaName(spill);
    return `${start}${type} cm="1"><f t="array" ref="${area}">${escaped(formula.slice(1))}</f>${result}</c>`;
  }

  private startPart(path: string): void {
    this.part = Object.assign(new ZipDeflate(path, { level: 3 }), { mtime: DATE });
    this.sent = 0;
    this.zip.add(this.part);
  }

  private endSheet(): void {
    if (!this.part) return;
    const { merges = [] } = this.sheets[this.sheets.length - 1];
    const merged = merges.map((area) => element("mergeCell", { ref: areaName(area) }));
    this.unsent += `</sheetData>${merged.length > 0 ? element("mergeCells", { count: merged.length }, ...merged) : ""}</worksheet>`;
    this.send(true);
  }

  private send(isLast: boolean): void {
    const bytes = strToU8(this.unsent);
    this.unsent = "";
    if ((this.sent += bytes.length) > MOST_PART_BYTES)
      throw new InputError(
        `The sheet would be over ${MOST_PART_BYTES / 1e9} GB, which is too much for a workbook.`,
      );
    this.part?.push(bytes, isLast);
  }
}

function typed(value: Cell): [attribute: string, text: string] {
  if (isError(value)) return [' t="e"', ERROR_CODES.includes(value.error) ? value.error : "#VALUE!"];
  if (typeof value === "boolean") return [' t="b"', String(Number(value))];
  if (typeof value === "string") return [' t="str"', escaped(value)];
  return value === null || Number.isFinite(value) ? ["", String(value)] : [' t="e"', "#NUM!"];
}

/** Formulas are written as they are given: see `storedFormula`. */
export function* xlsxOf(workbook: StoredWorkbook): Work<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  const writer = new XlsxWriter((bytes) => pieces.push(bytes));
  for (const sheet of workbook.sheets) {
    writer.startSheet(sheet);
    for (const row of sheet.rows) {
      writer.addRow(row);
      yield;
    }
  }
  writer.finish(workbook);
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}
