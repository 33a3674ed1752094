import type { Block } from "./sheet-data";

/** Rows and columns count from 0. */
export interface Area {
  row: number;
  column: number;
  height: number;
  width: number;
}

export function columnName(column: number): string {
  return (
    (column >= 26 ? columnName(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26))
  );
}

export function cellName(row: number, column: number): string {
  return `${columnName(column)}${row + 1}`;
}

export function areaName({ row, column, height, width }: Area): string {
  return `${cellName(row, column)}:${cellName(row + height - 1, column + width - 1)}`;
}

/** With dollar signs, so that a formula can be copied. */
export function fixed(reference: string): string {
  return reference.replace(/([A-Z]+)(\d+)/g, "$$$1$$$2");
}

/** Cells of a workbook. */
export interface Place {
  sheet: string;
  area: Area;
}

/** As a formula on another sheet refers to it. */
export function placeName({ sheet, area }: Place): string {
  const cells = area.height * area.width === 1 ? cellName(area.row, area.column) : areaName(area);
  return `'${sheet.replaceAll("'", "''")}'!${fixed(cells)}`;
}

export function parseArea(reference: string): Area {
  const corners = reference.split(":").map((cell) => {
    const letters = [...cell.replace(/[^A-Z]/g, "")];
    return [
      Number(cell.replace(/\D/g, "")) - 1,
      letters.reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0) - 1,
    ];
  });
  const [[row, column], [lastRow, lastColumn]] = [corners[0], corners[corners.length - 1]];
  return { row, column, height: lastRow - row + 1, width: lastColumn - column + 1 };
}

/** The cells that a block styles. */
export function areaOf({ at, rows }: Block): Area {
  const area = parseArea(at);
  return {
    ...area,
    height: Math.max(area.height, rows.length),
    width: Math.max(area.width, rows[0]?.length ?? 0),
  };
}
