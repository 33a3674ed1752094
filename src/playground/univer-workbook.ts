import {
  BooleanNumber,
  CellValueType,
  HorizontalAlign,
  VerticalAlign,
  WrapStrategy,
  type ICellData,
  type IStyleData,
  type IWorksheetData,
} from "@univerjs/presets";
import type { FWorkbook, FWorksheet } from "@univerjs/preset-sheets-core";
import { areaOf } from "../sheets/address";
import { isFormula, STYLES, type Block, type Entry, type Look, type SheetData } from "../sheets/sheet-data";
import { freeSheetName, type SheetCell, type Workbook } from "../taskpane/workbook";
import { MOST_CELLS, toRange, type Cell } from "../terms/cells";

const LINE_PIXELS = 17;
const LETTER_PIXELS = 7.4;

function cellOf(entry: Entry): ICellData {
  if (entry === null || entry === "") return {};
  if (isFormula(entry)) return { f: entry.formula };
  if (typeof entry === "boolean") return { v: Number(entry), t: CellValueType.BOOLEAN };
  if (typeof entry === "number") return { v: entry, t: CellValueType.NUMBER };
  // Forced text survives being edited, as text behind an apostrophe does in Excel.
  return { v: entry, t: /^[=+\-@\d#]/.test(entry) ? CellValueType.FORCE_STRING : CellValueType.STRING };
}

function styleOf({ style, format }: Block): IStyleData {
  const { bold, italic, size, color, fill, align, wrap }: Look = style ? STYLES[style] : {};
  return {
    ...(bold && { bl: BooleanNumber.TRUE }),
    ...(italic && { it: BooleanNumber.TRUE }),
    ...(size && { fs: size }),
    ...(color && { cl: { rgb: color } }),
    ...(fill && { bg: { rgb: fill } }),
    ...(align && { ht: align === "left" ? HorizontalAlign.LEFT : HorizontalAlign.RIGHT }),
    ...(wrap && { tb: WrapStrategy.WRAP, vt: VerticalAlign.BOTTOM }),
    ...(format && { n: { pattern: format } }),
  };
}

/** Univer does not fit rows to wrapped text that comes with a sheet. */
function heightOf(text: string, width: number): number {
  let lines = 1;
  let used = 0;
  for (const { length } of text.split(" ")) {
    if (used > 0 && (used + length) * LETTER_PIXELS > width - 4) [lines, used] = [lines + 1, 0];
    used += length + 1;
  }
  return lines * LINE_PIXELS + 7;
}

export function worksheetOf({ widths, blocks }: SheetData): Partial<IWorksheetData> {
  const cellData: Record<number, Record<number, ICellData>> = {};
  const rowData: Record<number, { h: number }> = {};
  let [rowCount, columnCount] = [2000, 52];
  for (const block of blocks) {
    const { row, column, height, width } = areaOf(block);
    const style = styleOf(block);
    [rowCount, columnCount] = [Math.max(rowCount, row + height), Math.max(columnCount, column + width)];
    for (let down = 0; down < height; down++) {
      const cells = (cellData[row + down] ??= {});
      for (let along = 0; along < width; along++) {
        const entry = block.rows[down]?.[along] ?? null;
        const before = cells[column + along] as ICellData | undefined;
        cells[column + along] = {
          ...before,
          ...cellOf(entry),
          s: { ...(before?.s as IStyleData), ...style },
        };
        const needed = style.fs
          ? 2 * style.fs + 2
          : style.tb && typeof entry === "string"
            ? heightOf(entry, widths[column + along] ?? 88)
            : 0;
        if (needed > (rowData[row + down]?.h ?? 24)) rowData[row + down] = { h: needed };
      }
    }
  }
  const columnData = Object.fromEntries(widths.map((w, column) => [column, { w }]));
  return { cellData, rowData, columnData, rowCount, columnCount, showGridlines: BooleanNumber.FALSE };
}

export function univerWorkbook(
  current: () => FWorkbook,
  spillsOf: (sheet: FWorksheet) => Record<number, Record<number, unknown>>,
): Workbook {
  /** What a cell holds, spilled values included, without its number format. */
  const valueAt = (sheet: FWorksheet, row: number, column: number): Cell => {
    const own = sheet.getSheet().getCellRaw(row, column);
    const cell =
      (own?.v ?? null) === null && !own?.p ? (spillsOf(sheet)[row]?.[column] as ICellData | undefined) : own;
    if (cell?.p?.body) return cell.p.body.dataStream.replace(/\r\n$/, "");
    return cell?.t === CellValueType.BOOLEAN ? Boolean(Number(cell.v)) : (cell?.v ?? null);
  };

  const cellsOf = (sheet: FWorksheet): SheetCell[] => {
    const places = new Map<number, Set<number>>();
    for (const matrix of [sheet.getSheet().getCellMatrix().getMatrix(), spillsOf(sheet)]) {
      for (const [row, cells] of Object.entries(matrix)) {
        places.set(
          Number(row),
          new Set([...(places.get(Number(row)) ?? []), ...Object.keys(cells ?? {}).map(Number)]),
        );
      }
    }
    return [...places]
      .flatMap(([row, columns]) =>
        [...columns].map((column): SheetCell => {
          const raw = sheet.getSheet().getCellRaw(row, column);
          const formula = raw?.f || raw?.si ? sheet.getRange(row, column).getFormula() : undefined;
          return { row, column, value: valueAt(sheet, row, column), formula };
        }),
      )
      .filter(({ value, formula }) => value !== null || formula)
      .sort((a, b) => a.row - b.row || a.column - b.column);
  };

  const add = (wanted: string, sheet: Partial<IWorksheetData>): string => {
    const name = freeSheetName(
      wanted,
      current()
        .getSheets()
        .map((other) => other.getSheetName()),
    );
    current().insertSheet(name, { sheet }).activate();
    return name;
  };

  return {
    hasCharts: false,
    async readSelection() {
      const sheet = current().getActiveSheet();
      const { startRow, endRow, startColumn, endColumn } = (
        current().getActiveRange() ?? sheet.getRange(0, 0)
      ).getRange();
      const rows = Array.from({ length: endRow - startRow + 1 }, (_, row) =>
        Array.from({ length: endColumn - startColumn + 1 }, (_, column) =>
          valueAt(sheet, startRow + row, startColumn + column),
        ),
      );
      // Without the empty rows at the end, as in Excel.
      return toRange(
        rows.slice(0, rows.findLastIndex((row) => row.some((cell) => cell !== null)) + 1),
        MOST_CELLS,
      );
    },
    describe: () => [["host", "UL playground"]],
    async readActiveSheet(name) {
      const sheet =
        name === undefined ? current().getActiveSheet() : (current().getSheetByName(name) as FWorksheet);
      return { name: sheet.getSheetName(), cells: cellsOf(sheet) };
    },
    addSheet: async (sheet) => add(sheet.name, worksheetOf(sheet)),
    async addCopyOfValues(source, wanted) {
      const sheet = current().getSheetByName(source) as FWorksheet;
      const copy: Partial<IWorksheetData> = structuredClone(sheet.getSheet().getSnapshot());
      const cellData = (copy.cellData ??= {});
      for (const { row, column, value } of cellsOf(sheet)) {
        const { s, p } = cellData[row]?.[column] ?? {};
        (cellData[row] ??= {})[column] = p ? { s, p } : { s, ...cellOf(value as Entry) };
      }
      return add(wanted, { ...copy, id: undefined, name: undefined });
    },
    async amendAddedSheet(name, blocks) {
      const sheet = current().getSheetByName(name) as FWorksheet;
      const cleared = { v: null, f: null, p: null, si: null };
      const { cellData = {} } = worksheetOf({ name, widths: [], blocks });
      for (const cells of Object.values(cellData) as Record<number, ICellData>[])
        for (const [column, cell] of Object.entries(cells)) cells[Number(column)] = { ...cleared, ...cell };
      sheet.activate().getRange(0, 0).setValues(cellData);
    },
    removeAddedSheet: async (name) =>
      void current().deleteSheet(current().getSheetByName(name) as FWorksheet),
  };
}
