// Reads an .xlsx file, and says what of it has no place in a `StoredWorkbook`.
import { convertBinary } from "@borgar/xlsx-convert";
import type { Cell as FileCell, Color, Style, Worksheet } from "@jsfkit/types";
import { toRGBA } from "@jsfkit/utils";
import { strFromU8, unzipSync } from "fflate";
import { messageOf } from "../engine/errors";
import { parseArea } from "../sheets/address";
import { typedFormula } from "./formulas";
import { damaged, screened } from "./screen";
import {
  DIGIT_PIXELS,
  POINTS_PER_PIXEL,
  SIDES,
  type CellStyle,
  type StoredRow,
  type StoredSheet,
  type StoredWorkbook,
} from "./stored";

type Converted = Awaited<ReturnType<typeof convertBinary>>;

/** Rows and columns past the cells keep their size and style this far. */
const [SPARE_ROWS, SPARE_COLUMNS] = [2000, 52];

/** By the start of the reader's tag. Its other tags are of the window and the file's properties, or come with one of these. */
const FEATURES = {
  "asset-vba": "macros",
  "asset-pq": "queries",
  "asset-py": "Python code",
  "asset-oo": "embedded objects",
  "calc-precision": "precision as displayed",
  "cell-rtf": "mixed formatting within a cell",
  "cell-checkbox": "check boxes",
  chart: "charts, pictures and shapes",
  "col-group": "groups of rows or columns",
  "row-group": "groups of rows or columns",
  "data-validation": "data validation",
  scenario: "what-if scenarios",
  "sheet-autofilter": "filters",
  "sheet-lock": "protection",
  "workbook-lock": "protection",
  sparkline: "sparklines",
  "cell-indent": "indents",
  "border-diagonal": "diagonal borders",
  "sheet-tabcolor": "tab colours",
  print: "print settings",
};

function lossesOf({
  sheets,
  unsupported = [],
  styles,
  tables,
  pivotTables,
  externals,
  calculationProperties,
}: Converted): string[] {
  const anyCell = (test: (cell: FileCell) => unknown): boolean =>
    sheets.some(({ cells }) => Object.values(cells).some(test));
  const found = {
    [FEATURES.chart]: sheets.some(({ drawings }) => drawings?.length),
    "comments and notes": sheets.some(({ comments, notes }) => comments?.length || notes?.length),
    "conditional formats": sheets.some(({ conditionalFormatting }) => conditionalFormatting?.length),
    "tables (their cells are kept, but formulas that name them fail)": tables?.length,
    "pivot tables (their cells are kept as values)": pivotTables?.length,
    "Data Tables (their cells are kept as values)": anyCell(({ dt }) => dt),
    "links to other workbooks": externals?.length,
    hyperlinks: anyCell(({ l }) => l !== undefined),
    "the fixed size of array formulas, which now spill": anyCell(({ cse, F }) => cse && F?.includes(":")),
    "rotated text": styles?.some(({ textRotation }) => textRotation),
    "iterative calculation": calculationProperties?.iterate,
    "the 1904 date system (dates show four years early)": calculationProperties?.epoch === 1904,
  };
  const tagged = Object.entries(FEATURES).filter(([start]) =>
    unsupported.some((tag) => tag.startsWith(start)),
  );
  return [
    ...new Set([
      ...Object.keys(found).filter((feature) => found[feature]),
      ...tagged.map(([, feature]) => feature),
    ]),
  ];
}

/** The reader does not tell. */
function isStruckOut(bytes: Uint8Array): boolean {
  const parts = Object.values(unzipSync(bytes, { filter: ({ name }) => name.endsWith("styles.xml") }));
  return parts.some((part) => /<(\w+:)?strike(?! val="(0|false)")/.test(strFromU8(part)));
}

function styleOf(style: Style, { styles, theme }: Converted): CellStyle {
  const hex = (color: Color): string =>
    `#${toRGBA(color, theme?.colorScheme)
      .slice(0, 3)
      .map((part) => Math.round(part).toString(16).padStart(2, "0"))
      .join("")}`.toUpperCase();
  const { color, fillColor, horizontalAlignment, verticalAlignment, numberFormat } = style;
  const borders = SIDES.flatMap((side) => {
    const key = `border${side[0].toUpperCase()}${side.slice(1)}` as "borderTop";
    const [line, shade] = [style[`${key}Style`], style[`${key}Color`]];
    return line && line !== "none" ? [[side, { line, color: shade ? hex(shade) : "#000000" }]] : [];
  });
  return {
    bold: style.bold,
    italic: style.italic,
    underline: style.underline !== undefined && style.underline !== "none",
    size: style.fontSize,
    font: style.fontFamily === styles?.[0]?.fontFamily ? undefined : style.fontFamily,
    color: color && hex(color),
    fill: fillColor && hex(fillColor),
    align: (["left", "center", "right"] as const).find((side) => horizontalAlignment?.startsWith(side)),
    verticalAlign: (["top", "center", "bottom"] as const).find((side) => side === verticalAlignment),
    wrap: style.wrapText,
    format: /^general$/i.test(numberFormat ?? "") ? undefined : numberFormat,
    borders: borders.length > 0 ? Object.fromEntries(borders) : undefined,
  };
}

function sheetOf(sheet: Worksheet, styles: CellStyle[]): StoredSheet {
  const rows = new Map<number, StoredRow>();
  const rowAt = (row: number): StoredRow =>
    rows.get(row) ?? (rows.set(row, { row, cells: [] }).get(row) as StoredRow);
  let [height, width] = [SPARE_ROWS, SPARE_COLUMNS];
  for (const [address, { v = null, t, f, F, s }] of Object.entries(sheet.cells)) {
    if (!/^[A-Z]{1,3}[1-9]\d{0,6}$/.test(address) || (typeof v === "number" && !Number.isFinite(v)))
      throw damaged(`${sheet.name} has a cell ${address.slice(0, 20)} that cannot be read`);
    const { row, column } = parseArea(address);
    [height, width] = [Math.max(height, row + 1), Math.max(width, column + 1)];
    const isSpilled = F !== undefined && f === undefined;
    rowAt(row).cells[column] = {
      value: isSpilled ? null : t === "e" ? { error: String(v), message: "" } : v,
      formula: f === undefined ? undefined : typedFormula(`=${f}`),
      spill: F && f !== undefined ? parseArea(F) : undefined,
      style: s ? styles[s] : undefined,
    };
  }
  for (const { start, end, size, s } of sheet.rows ?? [])
    for (let row = start - 1; row < Math.min(end, height); row++)
      Object.assign(rowAt(row), {
        height: size && size / POINTS_PER_PIXEL,
        style: s ? styles[s] : undefined,
      });
  const [widths, columnStyles]: [(number | undefined)[], CellStyle[]] = [[], []];
  for (const { start, end, size, s } of sheet.columns ?? [])
    for (let column = Math.max(start - 1, 0); column < Math.min(end, width); column++) {
      widths[column] = size;
      if (s) columnStyles[column] = styles[s];
    }
  const [{ panes, showGridLines = true } = {}] = sheet.views ?? [];
  return {
    name: sheet.name,
    rows: [...rows.values()].sort((a, b) => a.row - b.row),
    widths,
    columnStyles,
    defaultWidth: sheet.defaults?.colWidth,
    merges: sheet.merges?.map(parseArea),
    frozen: panes && { rows: panes.rows ?? 0, columns: panes.columns ?? 0 },
    showsGrid: showGridLines,
    isHidden: Boolean(sheet.hidden),
  };
}

/** The cells that a formula spills into keep only their style. */
export async function readXlsx(bytes: Uint8Array): Promise<{ workbook: StoredWorkbook; losses: string[] }> {
  const whole = screened(bytes);
  const options = {
    cellFormulas: true,
    skipMerged: false,
    resolveMdw: () => DIGIT_PIXELS,
    imageCallback: () => "",
  };
  const converted = await convertBinary(whole.buffer as ArrayBuffer, "workbook.xlsx", options).catch(
    (thrown: unknown) => {
      throw damaged(messageOf(thrown).replace(/\.$/, ""));
    },
  );
  const { sheets, names = [] } = converted;
  if (sheets.length === 0 || [...sheets].includes(undefined as never)) throw damaged("a sheet is missing");
  const styles = (converted.styles ?? []).map((style) => styleOf(style, converted));
  return {
    workbook: {
      sheets: sheets.map((sheet) => sheetOf(sheet, styles)),
      names: names
        .filter(({ name }) => !name.startsWith("_xl"))
        .map(({ name, value, scope }) => ({ name, formula: typedFormula(`=${value}`), sheet: scope })),
    },
    losses: [...lossesOf(converted), ...(isStruckOut(whole) ? ["strikethrough"] : [])],
  };
}
