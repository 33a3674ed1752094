// The workbook in Excel. Every call here is in ExcelApi 1.9 or earlier, which the manifest requires,
// but for valuesAsJson, which is used only where it exists.
import { tabulate } from "../engine/math/arrays";
import { areaName, areaOf } from "../sheets/address";
import {
  isFormula,
  STYLES,
  type Block,
  type ChartData,
  type Entry,
  type Look,
  type SheetData,
} from "../sheets/sheet-data";
import { MOST_CELLS, requireWithinLimit, toRange, type Cell, type Range } from "../terms/cells";
import { freeSheetName, type SheetCell, type Workbook } from "./workbook";

const POINTS_PER_PIXEL = 0.75;
/** Excel on the web caps a request or response at 5 MB. */
const CELLS_PER_REQUEST = 20_000;
/** The most cells that Office reads from one range. */
const MOST_SHEET_CELLS = 5_000_000;
const MOST_WIDTHS_COPIED = 500;
const EXTENT = "rowIndex, columnIndex, rowCount, columnCount";

/** Without the delay, every request fails while a cell is being edited. */
function run<T>(batch: (context: Excel.RequestContext) => Promise<T>): Promise<T> {
  return Excel.run({ delayForCellEdit: true }, batch);
}

function supports(set: string, version: string): boolean {
  return typeof Office === "object" && Office.context.requirements.isSetSupported(set, version);
}

/** The highest version 1.n of a requirement set. */
function versionOf(set: string): string {
  let minor = 0;
  while (minor < 99 && supports(set, `1.${minor + 1}`)) minor++;
  return minor > 0 ? `1.${minor}` : "none";
}

/** In `values`, an error's text may be in Excel's own language. */
function inEnglish(value: Cell, typed: Excel.CellValue): Cell {
  if (typed.type !== "Error") return value;
  return ["Busy", "GettingData"].includes(String(typed.errorType)) ? "#BUSY!" : (typed.basicValue ?? value);
}

export const officeWorkbook: Workbook = {
  hasCharts: true,

  describe() {
    const { diagnostics, displayLanguage, contentLanguage } = Office.context;
    return [
      ["host", `Excel ${diagnostics.version}`],
      ["platform", String(diagnostics.platform)],
      ["language", `${displayLanguage}, with content in ${contentLanguage}`],
      ...["ExcelApi", "CustomFunctionsRuntime", "SharedRuntime"].map((set): [string, string] => [
        set,
        versionOf(set),
      ]),
    ];
  },

  readSelection: (): Promise<Range> =>
    run(async (context) => {
      // The used part alone, since a whole column cannot be read.
      const used = context.workbook.getSelectedRange().getUsedRangeOrNullObject(true);
      used.load(EXTENT);
      await context.sync();
      if (used.isNullObject) return [[null]];
      requireWithinLimit("The selection", used.rowCount * used.columnCount, MOST_CELLS);
      const rows: unknown[][] = [];
      for await (const part of inParts(context, used.worksheet, used, "values"))
        for (const row of part.range.values) rows.push(row);
      return toRange(rows);
    }),

  readActiveSheet: (name) =>
    run(async (context) => {
      const { worksheets } = context.workbook;
      const sheet = name === undefined ? worksheets.getActiveWorksheet() : worksheets.getItem(name);
      const used = sheet.getUsedRange(true);
      sheet.load("name");
      used.load(EXTENT);
      await context.sync();
      requireWithinLimit("The sheet", used.rowCount * used.columnCount, MOST_SHEET_CELLS);
      const cells: SheetCell[] = [];
      const hasTypes = supports("ExcelApi", "1.16");
      const properties = hasTypes ? "values, formulas, valuesAsJson" : "values, formulas";
      for await (const { range, firstRow } of inParts(context, sheet, used, properties)) {
        range.values.forEach((values: Cell[], row) =>
          values.forEach((value, column) => {
            const entry: unknown = range.formulas[row][column];
            // Text that only looks like a formula is its own value.
            const formula =
              typeof entry === "string" && entry.startsWith("=") && entry !== value ? entry : undefined;
            if (value === "" && !formula) return;
            cells.push({
              row: firstRow + row,
              column: used.columnIndex + column,
              value: hasTypes ? inEnglish(value, range.valuesAsJson[row][column]) : value,
              formula: formula && asTyped(formula),
            });
          }),
        );
      }
      return { name: sheet.name, cells };
    }),

  addSheet: ({ name: wanted, widths, blocks, chart }: SheetData): Promise<string> =>
    withNewSheet(wanted, async (context, sheet) => {
      sheet.showGridlines = false;
      widths.forEach(
        (width, column) =>
          (sheet.getRangeByIndexes(0, column, 1, 1).format.columnWidth = width * POINTS_PER_PIXEL),
      );
      await writeBlocks(context, sheet, blocks);
      if (chart) await addChart(context, sheet, chart);
    }),

  addCopyOfValues: (source: string, wanted: string): Promise<string> =>
    withNewSheet(wanted, async (context, sheet) => {
      const original = context.workbook.worksheets.getItem(source);
      const used = original.getUsedRange();
      original.load("showGridlines");
      used.load(EXTENT);
      await context.sync();
      const columns = Array.from(
        { length: Math.min(used.columnIndex + used.columnCount, MOST_WIDTHS_COPIED) },
        (_, column) => {
          const { format } = original.getRangeByIndexes(0, column, 1, 1);
          format.load("columnWidth");
          return format;
        },
      );
      await context.sync();
      // Pasting keeps text as text and errors as errors, which reading and writing values would not.
      const target = sheet.getRangeByIndexes(
        used.rowIndex,
        used.columnIndex,
        used.rowCount,
        used.columnCount,
      );
      target.copyFrom(used, "Values");
      target.copyFrom(used, "Formats");
      columns.forEach(
        ({ columnWidth }, column) =>
          (sheet.getRangeByIndexes(0, column, 1, 1).format.columnWidth = columnWidth),
      );
      sheet.showGridlines = original.showGridlines;
    }),

  amendAddedSheet: (name, blocks) =>
    run(async (context) => {
      const sheet = context.workbook.worksheets.getItem(name);
      await writeBlocks(context, sheet, blocks);
      sheet.activate();
      await context.sync();
    }),

  removeAddedSheet: (name) =>
    run(async (context) => {
      context.workbook.worksheets.getItem(name).delete();
      await context.sync();
    }),
};

async function* inParts(
  context: Excel.RequestContext,
  sheet: Excel.Worksheet,
  { rowIndex, columnIndex, rowCount, columnCount }: Excel.Range,
  properties: string,
): AsyncGenerator<{ range: Excel.Range; firstRow: number }> {
  // A typed value takes several times the room of a plain one.
  const most = CELLS_PER_REQUEST / (properties.includes("valuesAsJson") ? 2 : 1);
  const step = Math.max(Math.floor(most / columnCount), 1);
  for (let row = 0; row < rowCount; row += step) {
    const range = sheet.getRangeByIndexes(
      rowIndex + row,
      columnIndex,
      Math.min(step, rowCount - row),
      columnCount,
    );
    range.load(properties);
    await context.sync();
    yield { range, firstRow: rowIndex + row };
  }
}

function withNewSheet(
  wanted: string,
  fill: (context: Excel.RequestContext, sheet: Excel.Worksheet) => Promise<void>,
): Promise<string> {
  return run(async (context) => {
    const { worksheets } = context.workbook;
    worksheets.load("items/name");
    await context.sync();
    const name = freeSheetName(
      wanted,
      worksheets.items.map((sheet) => sheet.name),
    );
    const sheet = worksheets.add(name);
    await fill(context, sheet);
    sheet.activate();
    await context.sync();
    return name;
  });
}

/** Excel reads what is written as if it were typed, so text needs the apostrophe that keeps it text. */
function typed(entry: Entry): string | number | boolean {
  if (isFormula(entry)) return entry.formula;
  return typeof entry === "string" && entry !== "" ? `'${entry}` : (entry ?? "");
}

/** Excel on the web may give back a call as it is stored in a file. */
function asTyped(formula: string): string {
  return formula.replace(/("[^"]*")|\b_xldudf_UL_(?=[A-Z]+\()/gi, (_, text?: string) => text ?? "UL.");
}

/** A block in bands of rows, each small enough for one request. */
function partsOf(block: Block): Block[] {
  const area = areaOf(block);
  const step = Math.max(Math.floor(CELLS_PER_REQUEST / area.width), 1);
  return tabulate(Math.ceil(area.height / step), (part) => ({
    ...block,
    at: areaName({ ...area, row: area.row + part * step, height: Math.min(step, area.height - part * step) }),
    rows: block.rows.slice(part * step, (part + 1) * step),
  }));
}

async function writeBlocks(
  context: Excel.RequestContext,
  sheet: Excel.Worksheet,
  blocks: Block[],
): Promise<void> {
  let unsent = 0;
  for (const part of blocks.flatMap(partsOf)) {
    const { height, width } = areaOf(part);
    if (unsent + height * width > CELLS_PER_REQUEST) {
      await context.sync();
      unsent = 0;
    }
    writeBlock(sheet, part);
    unsent += height * width;
  }
}

function writeBlock(sheet: Excel.Worksheet, block: Block): void {
  const { row, column, height, width } = areaOf(block);
  const { rows, format, style } = block;
  if (rows.length > 0)
    sheet.getRangeByIndexes(row, column, rows.length, rows[0].length).formulas = rows.map((entries) =>
      entries.map(typed),
    );
  const range = sheet.getRangeByIndexes(row, column, height, width);
  if (format)
    range.numberFormat = Array.from({ length: height }, () => new Array<string>(width).fill(format));
  const { bold, italic, size, color, fill, align, wrap }: Look = style ? STYLES[style] : {};
  if (bold) range.format.font.bold = true;
  if (italic) range.format.font.italic = true;
  if (size) range.format.font.size = size;
  if (color) range.format.font.color = color;
  if (fill) range.format.fill.color = fill;
  if (align) range.format.horizontalAlignment = align === "left" ? "Left" : "Right";
  if (wrap) range.format.wrapText = true;
}

async function addChart(
  context: Excel.RequestContext,
  sheet: Excel.Worksheet,
  { title, xTitle, yTitle, x, series, at }: ChartData,
): Promise<void> {
  // The grid is still empty when the chart is made, so the series that Excel guesses are replaced.
  const axis = sheet.getRange(x);
  const chart = sheet.charts.add("XYScatterLines", axis, "Columns");
  chart.series.load("items/name");
  await context.sync();
  for (const guessed of [...chart.series.items].reverse()) guessed.delete();
  for (const { name, y } of series) {
    const line = chart.series.add(name);
    line.setXAxisValues(axis);
    line.setValues(sheet.getRange(y));
  }
  chart.title.text = title;
  chart.axes.categoryAxis.title.text = xTitle;
  chart.axes.valueAxis.title.text = yTitle;
  chart.legend.visible = series.length > 1;
  const [topLeft, bottomRight] = at.split(":");
  chart.setPosition(topLeft, bottomRight);
}
