import { mortalityRows } from "../../analysis/basis";
import { InputError } from "../../engine/errors";
import { areaName } from "../../examples/address";
import { across, titled, type SheetData } from "../../examples/sheet-data";
import { isSingle, type Range } from "../../terms/cells";
import { cachedMortality, cachedRates } from "../../terms/contract";
import { describeCurve } from "../../terms/tables/curve";
import { describeTable, type Mortality } from "../../terms/tables/mortality";
import { asEntry } from "./pricing";

export const KINDS = ["mortality table", "curve"] as const;
export type Kind = (typeof KINDS)[number];

/** A file's table or curve as it was understood. */
export interface Reading {
  description: string;
  /** A header, then the figures. */
  rows: Range;
}

export interface Importable {
  columns: string[];
  read(column: string | undefined): Reading;
}

export function importable(kind: Kind, cells: Range): Importable {
  if (isSingle(cells)) throw new InputError(`The file holds one cell, not a ${kind}.`);
  if (kind === "curve") {
    const { columns, pick } = cachedRates("The file", cells);
    return {
      columns,
      read: (column) => ({
        description: describeCurve(pick(column)),
        rows: [["time", "spot rate"], ...pick(column).points.map(({ time, rate }) => [time, rate])],
      }),
    };
  }
  const { columns, pick } = cachedMortality("mortality", cells) as Mortality;
  return {
    columns,
    read: (column) => ({
      description: describeTable(pick(column)),
      rows: mortalityRows(cells, [[column ?? null]]),
    }),
  };
}

export function importSheet(
  kind: Kind,
  file: string,
  { description, rows: [header, ...body] }: Reading,
): SheetData {
  const area = areaName({ row: 4, column: 0, height: body.length + 1, width: header.length });
  return {
    name: file.replace(/\.\w+$/, ""),
    widths: header.map(() => 96),
    blocks: [
      ...titled(file, description, `Give ${area} as ${kind === "curve" ? "rate" : "mortality"}.`),
      across("A5", header.map(asEntry), "header"),
      { at: "A6", rows: body.map((row) => row.map(asEntry)) },
      {
        at: areaName({ row: 5, column: 1, height: body.length, width: header.length - 1 }),
        rows: [],
        format: kind === "curve" ? "0.0000%" : "0.00000000",
      },
    ],
  };
}
