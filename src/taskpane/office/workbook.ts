// The workbook in Excel. Every call here is in ExcelApi 1.9 or earlier, which the manifest requires,
// but for those that are made only where Excel says that it has them.
import { strFromU8 } from "fflate";
import { cellName } from "../../sheets/address";
import { single, type SheetData } from "../../sheets/sheet-data";
import { requireWithinLimit, type Cell } from "../../terms/cells";
import { typedFormula } from "../../workbooks/formulas";
import { POINTS_PER_PIXEL } from "../../workbooks/stored";
import { freeSheetName, type Selection, type SheetCell, type Workbook } from "../workbook";
import { areaIn, EXTENT, findSpills, inParts, rangeOf, readValues } from "./ranges";
import { addChart, dropInputColouring, writeBlocks } from "./writing";

/** The most cells that Office reads from one range. */
const MOST_SHEET_CELLS = 5_000_000;
const MOST_WIDTHS_COPIED = 500;
const WIDER_PANES = [500, 650, 900];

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

  readSelection: (): Promise<Selection> =>
    run(async (context) => {
      // The used part alone, since a whole column cannot be read.
      const used = context.workbook.getSelectedRange().getUsedRangeOrNullObject(true);
      const sheet = context.workbook.worksheets.getActiveWorksheet();
      used.load(EXTENT);
      sheet.load("name");
      await context.sync();
      if (used.isNullObject) return { cells: [[null]] };
      const area = areaIn(used);
      return { cells: await readValues(context, sheet, area), place: { sheet: sheet.name, area } };
    }),

  readPlace: (place) =>
    run(async (context) => {
      const sheet = context.workbook.worksheets.getItemOrNullObject(place.sheet);
      await context.sync();
      return sheet.isNullObject ? undefined : readValues(context, sheet, place.area);
    }),

  async decimalMark() {
    if (!supports("ExcelApi", "1.11")) return undefined;
    return run(async (context) => {
      context.application.load("decimalSeparator");
      await context.sync();
      return ([".", ","] as const).find((mark) => mark === context.application.decimalSeparator);
    });
  },

  widenPane() {
    if (!supports("TaskPaneApi", "1.1")) return () => {};
    const [{ taskpane }, before] = [Office.extensionLifeCycle, innerWidth];
    // A width that is too great is passed over, and the limit depends on the platform and the window.
    for (const width of WIDER_PANES) if (width > before) taskpane.setWidth(width);
    return () => taskpane.setWidth(before);
  },

  async deliver(_, bytes) {
    await Excel.createWorkbook(btoa(strFromU8(bytes, true)));
    return "It is open as a new workbook, which you can save.";
  },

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
      for await (const { range, firstRow } of inParts(context, sheet, areaIn(used), properties)) {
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
              formula: formula && typedFormula(formula),
            });
          }),
        );
      }
      if (supports("ExcelApi", "1.12")) await findSpills(context, sheet, cells);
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

  addFrozenCopy: (source, wanted, banner, live): Promise<string> =>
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
      await dropInputColouring(context, sheet, areaIn(used));
      for (const { spill } of live) if (spill) rangeOf(sheet, spill).clear("Contents");
      const formulas = live.map((cell) =>
        single(cellName(cell.row, cell.column), { formula: cell.formula as string }),
      );
      await writeBlocks(context, sheet, formulas);
      // Last of all, so that Excel moves the formulas' references with their cells.
      sheet.getRange("1:1").insert("Down");
      await writeBlocks(context, sheet, [single("A1", banner, "frozen")]);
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
