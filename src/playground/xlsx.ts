// The open sheets as a stored workbook, and a stored workbook as Univer's snapshot.
import {
  BooleanNumber,
  CellValueType,
  type ICellData,
  type IStyleData,
  type IWorkbookData,
  type IWorksheetData,
} from "@univerjs/presets";
import type { FWorksheet } from "@univerjs/preset-sheets-core";
import { InputError } from "../engine/errors";
import { cellName } from "../sheets/address";
import { isUnfinished } from "../taskpane/sheets/hand-over";
import { isError } from "../terms/cells";
import { listOf } from "../terms/names";
import { functionsIn, mayNeedArrays, storedFormula, tokensOf } from "../workbooks/formulas";
import type { CellStyle, StoredCell, StoredRow, StoredSheet, StoredWorkbook } from "../workbooks/stored";
import type { Spreadsheet } from "./spreadsheet";
import { cellOf, storedStyle, univerStyle } from "./univer-cells";
import { areaIn, LEAST_COLUMNS, LEAST_ROWS } from "./univer-workbook";

const NAMES = "SHEET_DEFINED_NAME_PLUGIN";
const WHOLE_WORKBOOK = "AllDefaultWorkbook";
const ERROR = /^#(NULL!|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|N\/A|SPILL!|CALC!|CYCLE!|ERROR!)$/;

interface UniverName {
  id: string;
  name: string;
  formulaOrRefString: string;
  localSheetId?: string;
}

async function storedSheet(
  { workbook }: Spreadsheet,
  sheet: FWorksheet,
  styles: IWorkbookData["styles"],
): Promise<StoredSheet> {
  const { name, cellData, rowData, columnData, ...layout } = sheet.getSheet().getSnapshot();
  const styleOf = (style: ICellData["s"]): CellStyle | undefined => {
    const found = typeof style === "string" ? styles[style] : style;
    return found ? storedStyle(found) : undefined;
  };
  const rows: StoredRow[] = [];
  const rowAt = (row: number): StoredRow => (rows[row] ??= { row, cells: [] });
  for (const [row, { h, ah, ia, hd, s }] of Object.entries(rowData))
    Object.assign(rowAt(Number(row)), { height: hd ? 0 : ia ? (ah ?? h) : h, style: styleOf(s) });
  for (const [row, cells] of Object.entries(cellData as Record<string, Record<string, ICellData | null>>))
    for (const [column, cell] of Object.entries(cells ?? {}))
      if (cell?.s) rowAt(Number(row)).cells[Number(column)] = { value: null, style: styleOf(cell.s) };

  for (const cell of (await workbook.readActiveSheet(name)).cells) {
    const { row, column, value, formula, spill } = cell;
    if (isUnfinished(cell))
      throw new InputError(
        `${name}!${cellName(row, column)} is still being computed. Save the workbook when it is done.`,
      );
    const isText = cellData[row]?.[column]?.t === CellValueType.FORCE_STRING && !formula;
    rowAt(row).cells[column] = {
      style: rowAt(row).cells[column]?.style,
      value:
        typeof value === "string" && ERROR.test(value) && !isText ? { error: value, message: "" } : value,
      formula: formula && storedFormula(formula),
      spill: spill ?? (formula && mayNeedArrays(formula) ? { row, column, height: 1, width: 1 } : undefined),
    };
  }
  const [widths, columnStyles]: [(number | undefined)[], (CellStyle | undefined)[]] = [[], []];
  for (const [column, { w, hd, s }] of Object.entries(columnData))
    [widths[Number(column)], columnStyles[Number(column)]] = [hd ? 0 : w, styleOf(s)];
  const { xSplit: columns, ySplit: frozenRows } = layout.freeze;
  return {
    name,
    rows: rows.filter(Boolean),
    widths,
    columnStyles,
    defaultWidth: layout.defaultColumnWidth,
    merges: layout.mergeData.map(areaIn),
    frozen: columns + frozenRows > 0 ? { rows: frozenRows, columns } : undefined,
    showsGrid: Boolean(layout.showGridlines),
    isHidden: Boolean(layout.hidden),
  };
}

/** With formulas as a file stores them. */
export async function storedWorkbook(spreadsheet: Spreadsheet): Promise<StoredWorkbook> {
  const { styles, resources, sheets } = spreadsheet.current.save();
  const names = JSON.parse(resources?.find(({ name }) => name === NAMES)?.data || "{}") as Record<
    string,
    UniverName
  >;
  return {
    sheets: await Promise.all(
      spreadsheet.current.getSheets().map((sheet) => storedSheet(spreadsheet, sheet, styles)),
    ),
    names: Object.values(names).map(({ name, formulaOrRefString, localSheetId = "" }) => ({
      name,
      formula: storedFormula(formulaOrRefString.replace(/^=?/, "=")),
      sheet: sheets[localSheetId]?.name,
    })),
  };
}

/** What of the open sheets a saved workbook lacks. */
export function lostOnSaving({ styles, sheets }: IWorkbookData): string[] {
  const cells = Object.values(sheets).flatMap(({ cellData = {} }) =>
    Object.values(cellData as Record<string, Record<string, ICellData | null>>).flatMap((row) =>
      Object.values(row ?? {}),
    ),
  );
  const looks = cells.map((cell) => (typeof cell?.s === "string" ? styles[cell.s] : cell?.s));
  const found = {
    strikethrough: looks.some((look) => look?.st?.s),
    "rotated text": looks.some((look) => look?.tr?.a || look?.tr?.v),
    "mixed formatting within a cell": cells.some((cell) => cell?.p?.body?.textRuns?.length),
    "tab colours": Object.values(sheets).some(({ tabColor }) => tabColor),
  };
  return Object.entries(found).flatMap(([feature, isThere]) => (isThere ? feature : []));
}

function univerCell({ value, formula }: StoredCell): ICellData {
  // A cached value would stand for a result if the formula could not be computed.
  if (formula) return { f: formula };
  return isError(value) ? { v: value.error, t: CellValueType.STRING } : cellOf(value);
}

export function snapshotOf({ sheets, names }: StoredWorkbook): Partial<IWorkbookData> {
  const styles = new Map<CellStyle, string>();
  const styled = (style: CellStyle | undefined): { s?: string } => {
    if (style && !styles.has(style)) styles.set(style, `style-${styles.size}`);
    return style ? { s: styles.get(style) } : {};
  };
  const hiddenAt = (size: number | undefined): object => (size === 0 ? { hd: BooleanNumber.TRUE } : {});
  const worksheets = sheets.map((sheet, at): Partial<IWorksheetData> => {
    const { name, widths, columnStyles = [], frozen, merges = [] } = sheet;
    const data: Pick<IWorksheetData, "cellData" | "rowData" | "columnData"> = {
      cellData: {},
      rowData: {},
      columnData: {},
    };
    let [rowCount, columnCount] = [LEAST_ROWS, LEAST_COLUMNS];
    for (const { row, height, style, cells } of sheet.rows) {
      if (height !== undefined || style)
        data.rowData[row] = { h: height || undefined, ...hiddenAt(height), ...styled(style) };
      cells.forEach((cell, column) => {
        if (!cell) return;
        (data.cellData[row] ??= {})[column] = { ...univerCell(cell), ...styled(cell.style) };
        rowCount = Math.max(rowCount, row + (cell.spill?.height ?? 1));
        columnCount = Math.max(columnCount, column + (cell.spill?.width ?? 1));
      });
    }
    widths.forEach(
      (w, column) =>
        (data.columnData[column] = { w: w || undefined, ...hiddenAt(w), ...styled(columnStyles[column]) }),
    );
    return {
      ...data,
      id: `sheet-${at}`,
      name,
      rowCount,
      columnCount,
      ...(sheet.defaultWidth && { defaultColumnWidth: sheet.defaultWidth }),
      ...(frozen && {
        freeze: {
          xSplit: frozen.columns,
          ySplit: frozen.rows,
          startRow: frozen.rows || -1,
          startColumn: frozen.columns || -1,
        },
      }),
      mergeData: merges.map(({ row, column, height, width }) => ({
        startRow: row,
        startColumn: column,
        endRow: row + height - 1,
        endColumn: column + width - 1,
      })),
      showGridlines: Number(sheet.showsGrid),
      hidden: Number(sheet.isHidden),
    };
  });
  const defined = names.map(({ name, formula, sheet }, at): UniverName => ({
    id: `name-${at}`,
    name,
    formulaOrRefString: formula,
    localSheetId: worksheets.find((other) => other.name === sheet)?.id ?? WHOLE_WORKBOOK,
  }));
  return {
    name: "UL playground",
    sheetOrder: worksheets.map(({ id }) => id as string),
    sheets: Object.fromEntries(worksheets.map((sheet) => [sheet.id, sheet])),
    styles: Object.fromEntries(
      [...styles].map(([style, id]): [string, IStyleData] => [id, univerStyle(style)]),
    ),
    resources: [
      { name: NAMES, data: JSON.stringify(Object.fromEntries(defined.map((name) => [name.id, name]))) },
    ],
  };
}

/** What the formulas use that the playground cannot compute. */
export function unknownIn({ sheets, names }: StoredWorkbook, isKnown: (name: string) => boolean): string[] {
  const defined = new Set(names.map(({ name }) => name.toUpperCase()));
  // Filled formulas differ only in their numbers, and one of each kind will do.
  const kinds = new Map<string, string>();
  for (const { rows } of sheets)
    for (const { cells } of rows)
      cells.forEach(
        (cell) => cell?.formula && kinds.set(cell.formula.replace(/\d+(?![\w.]*\()/g, ""), cell.formula),
      );
  const formulas = [...kinds.values()];
  const unknown = [...new Set(formulas.flatMap(functionsIn))].filter(
    (name) => !isKnown(name) && !defined.has(name),
  );
  const hasSpills = formulas.some((formula) => tokensOf(formula).some(({ value }) => value === "#"));
  return [
    ...(unknown.length > 0
      ? [`${listOf(unknown.slice(0, 12), "and")}${unknown.length > 12 ? ", among others" : ""}`]
      : []),
    ...(hasSpills ? ["references to a spill, such as A1#"] : []),
  ];
}
