import {
  BooleanNumber,
  CellValueType,
  type ICellData,
  type IRange,
  type IStyleData,
  type IWorksheetData,
} from "@univerjs/presets";
import type { FWorkbook, FWorksheet } from "@univerjs/preset-sheets-core";
import { tabulate } from "../engine/math/arrays";
import { areaOf, cellName, type Area } from "../sheets/address";
import { STYLES, type Entry, type SheetData } from "../sheets/sheet-data";
import { freeSheetName, type SheetCell, type Workbook } from "../taskpane/workbook";
import { MOST_CELLS, requireWithinLimit, toRange, type Cell, type Range } from "../terms/cells";
import { download } from "./download";
import { cellOf, colorOf, univerStyle } from "./univer-cells";

const LINE_PIXELS = 17;
const LETTER_PIXELS = 7.4;
export const [LEAST_ROWS, LEAST_COLUMNS] = [2000, 52];

/** By row and column. */
type Matrix<T> = Record<number, Record<number, T>>;

/** What a sheet's formulas have spilled, and by each formula's cell, over what. */
export interface Spills {
  cells: Matrix<unknown>;
  ranges: Matrix<IRange>;
}

export function areaIn({ startRow, endRow, startColumn, endColumn }: IRange): Area {
  return {
    row: startRow,
    column: startColumn,
    height: endRow - startRow + 1,
    width: endColumn - startColumn + 1,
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
  let [rowCount, columnCount] = [LEAST_ROWS, LEAST_COLUMNS];
  for (const block of blocks) {
    const { row, column, height, width } = areaOf(block);
    const style = univerStyle({ ...(block.style && STYLES[block.style]), format: block.format });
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

export function univerWorkbook(current: () => FWorkbook, spillsOf: (sheet: FWorksheet) => Spills): Workbook {
  /** What a cell holds, spilled values included, without its number format. */
  const valueAt = (sheet: FWorksheet, row: number, column: number): Cell => {
    const own = sheet.getSheet().getCellRaw(row, column);
    const cell =
      (own?.v ?? null) === null && !own?.p
        ? (spillsOf(sheet).cells[row]?.[column] as ICellData | undefined)
        : own;
    if (cell?.p?.body) return cell.p.body.dataStream.replace(/\r\n$/, "");
    return cell?.t === CellValueType.BOOLEAN ? Boolean(Number(cell.v)) : (cell?.v ?? null);
  };

  const valuesIn = (sheet: FWorksheet, { row, column, height, width }: Area): Range =>
    tabulate(height, (down) => tabulate(width, (along) => valueAt(sheet, row + down, column + along)));

  const cellsOf = (sheet: FWorksheet): SheetCell[] => {
    const places = new Map<number, Set<number>>();
    for (const matrix of [sheet.getSheet().getCellMatrix().getMatrix(), spillsOf(sheet).cells]) {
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
          const spilled = formula && spillsOf(sheet).ranges[row]?.[column];
          const spill =
            spilled && (spilled.endRow > row || spilled.endColumn > column) ? areaIn(spilled) : undefined;
          return { row, column, value: valueAt(sheet, row, column), formula, spill };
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
      const area = areaIn((current().getActiveRange() ?? sheet.getRange(0, 0)).getRange());
      const rows = valuesIn(sheet, area);
      // Without the empty rows at the end, as in Excel.
      const height = rows.findLastIndex((row) => row.some((cell) => cell !== null)) + 1;
      const cells = toRange(rows.slice(0, height), MOST_CELLS);
      const place = {
        sheet: sheet.getSheetName(),
        area: { ...area, height: cells.length, width: cells[0].length },
      };
      return height > 0 ? { cells, place } : { cells };
    },
    async readPlace({ sheet: name, area }) {
      const sheet = current().getSheetByName(name);
      requireWithinLimit("The range", area.height * area.width, MOST_CELLS);
      return sheet ? toRange(valuesIn(sheet, area)) : undefined;
    },
    decimalMark: async () => undefined,
    widenPane: () => () => {},
    async deliver(name, bytes) {
      download(name, bytes);
      return `It is among your downloads, as ${name}.`;
    },
    describe: () => [["host", "UL playground"]],
    async readActiveSheet(name) {
      const sheet =
        name === undefined ? current().getActiveSheet() : (current().getSheetByName(name) as FWorksheet);
      return { name: sheet.getSheetName(), cells: cellsOf(sheet) };
    },
    addSheet: async (sheet) => add(sheet.name, worksheetOf(sheet)),
    async addFrozenCopy(source, wanted, banner, live) {
      const sheet = current().getSheetByName(source) as FWorksheet;
      const copy: Partial<IWorksheetData> = structuredClone(sheet.getSheet().getSnapshot());
      const cellData = (copy.cellData ??= {}) as Matrix<ICellData | null>;
      const spilled = new Set(
        live.flatMap(({ spill }) =>
          spill
            ? tabulate(spill.height, (down) =>
                tabulate(spill.width, (along) => cellName(spill.row + down, spill.column + along)),
              ).flat()
            : [],
        ),
      );
      for (const { row, column, value } of cellsOf(sheet)) {
        const { s, p } = cellData[row]?.[column] ?? {};
        (cellData[row] ??= {})[column] = p
          ? { s, p }
          : { s, ...(!spilled.has(cellName(row, column)) && cellOf(value as Entry)) };
      }
      for (const { row, column, formula } of live)
        cellData[row][column] = { s: cellData[row][column]?.s, f: formula };
      for (const cell of Object.values(cellData).flatMap((cells) => Object.values(cells ?? {}))) {
        const style = current().getWorkbook().getStyles().getStyleByCell(cell);
        if (cell && colorOf(style?.bg) === STYLES.input.fill)
          cell.s = { ...style, bg: undefined, cl: undefined };
      }
      const name = add(wanted, { ...copy, id: undefined, name: undefined });
      // Univer moves the formulas' references with their cells.
      const added = (current().getSheetByName(name) as FWorksheet).insertRowsBefore(0, 1);
      added
        .getRange(0, 0)
        .activate()
        .setValue({ ...cellOf(banner), s: { ...univerStyle(STYLES.frozen), fs: 11 } });
      return name;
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
