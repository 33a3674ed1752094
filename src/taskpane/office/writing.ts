// Writing to a sheet that the pane has just added.
import { areaName, areaOf, type Area } from "../../sheets/address";
import {
  isFormula,
  STYLES,
  type Block,
  type ChartData,
  type Entry,
  type Look,
} from "../../sheets/sheet-data";
import { bandsOf, CELLS_PER_REQUEST, rangeOf } from "./ranges";

/** Excel reads what is written as if it were typed, so text needs the apostrophe that keeps it text. */
function typed(entry: Entry): string | number | boolean {
  if (isFormula(entry)) return entry.formula;
  return typeof entry === "string" && entry !== "" ? `'${entry}` : (entry ?? "");
}

function partsOf(block: Block): Block[] {
  const area = areaOf(block);
  return bandsOf(area).map((band) => ({
    ...block,
    at: areaName(band),
    rows: block.rows.slice(band.row - area.row, band.row - area.row + band.height),
  }));
}

export async function writeBlocks(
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

export async function addChart(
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

export async function dropInputColouring(
  context: Excel.RequestContext,
  sheet: Excel.Worksheet,
  area: Area,
): Promise<void> {
  for (const band of bandsOf(area, CELLS_PER_REQUEST / 2)) {
    const looks = rangeOf(sheet, band).getCellProperties({ format: { fill: { color: true } } });
    await context.sync();
    looks.value.forEach((cells, row) =>
      cells.forEach((cell, column) => {
        if (cell.format?.fill?.color?.toUpperCase() !== STYLES.input.fill) return;
        const { format } = sheet.getRangeByIndexes(band.row + row, band.column + column, 1, 1);
        format.fill.clear();
        format.font.color = "#000000";
      }),
    );
  }
}
