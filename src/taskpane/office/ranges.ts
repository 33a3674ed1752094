// Reading Excel's cells in requests that are small enough for Excel on the web.
import { tabulate } from "../../engine/math/arrays";
import { cellName, type Area } from "../../sheets/address";
import { MOST_CELLS, requireWithinLimit, toRange, type Range } from "../../terms/cells";
import type { SheetCell } from "../workbook";

/** Excel on the web caps a request or response at 5 MB. */
export const CELLS_PER_REQUEST = 20_000;
const SPILLS_PER_REQUEST = 2000;
export const EXTENT = "rowIndex, columnIndex, rowCount, columnCount";

export function areaIn({ rowIndex, columnIndex, rowCount, columnCount }: Excel.Range): Area {
  return { row: rowIndex, column: columnIndex, height: rowCount, width: columnCount };
}

export function rangeOf(sheet: Excel.Worksheet, { row, column, height, width }: Area): Excel.Range {
  return sheet.getRangeByIndexes(row, column, height, width);
}

/** Bands of rows, each small enough for one request. */
export function bandsOf(area: Area, most = CELLS_PER_REQUEST): Area[] {
  const step = Math.max(Math.floor(most / area.width), 1);
  return tabulate(Math.ceil(area.height / step), (band) => ({
    ...area,
    row: area.row + band * step,
    height: Math.min(step, area.height - band * step),
  }));
}

export async function* inParts(
  context: Excel.RequestContext,
  sheet: Excel.Worksheet,
  area: Area,
  properties: string,
): AsyncGenerator<{ range: Excel.Range; firstRow: number }> {
  // A typed value takes several times the room of a plain one.
  for (const band of bandsOf(area, CELLS_PER_REQUEST / (properties.includes("valuesAsJson") ? 2 : 1))) {
    const range = rangeOf(sheet, band);
    range.load(properties);
    await context.sync();
    yield { range, firstRow: band.row };
  }
}

export async function readValues(
  context: Excel.RequestContext,
  sheet: Excel.Worksheet,
  area: Area,
): Promise<Range> {
  requireWithinLimit("The selection", area.height * area.width, MOST_CELLS);
  const rows: unknown[][] = [];
  for await (const part of inParts(context, sheet, area, "values"))
    for (const row of part.range.values) rows.push(row);
  return toRange(rows);
}

/** Only a formula with a plain value next to it or under it can have spilled, which spares most of the questions. */
export async function findSpills(
  context: Excel.RequestContext,
  sheet: Excel.Worksheet,
  cells: SheetCell[],
): Promise<void> {
  const plain = new Set(cells.flatMap(({ row, column, formula }) => (formula ? [] : cellName(row, column))));
  const anchors = cells.filter(
    ({ row, column, formula }) =>
      formula && (plain.has(cellName(row + 1, column)) || plain.has(cellName(row, column + 1))),
  );
  for (let first = 0; first < anchors.length; first += SPILLS_PER_REQUEST) {
    const asked = anchors.slice(first, first + SPILLS_PER_REQUEST).map((cell): [SheetCell, Excel.Range] => {
      const spill = sheet.getRangeByIndexes(cell.row, cell.column, 1, 1).getSpillingToRangeOrNullObject();
      spill.load(EXTENT);
      return [cell, spill];
    });
    await context.sync();
    for (const [cell, spill] of asked) if (!spill.isNullObject) cell.spill = areaIn(spill);
  }
}
