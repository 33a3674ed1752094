import { tableRows } from "../../analysis/basis";
import { InputError } from "../../engine/errors";
import { areaName } from "../../sheets/address";
import { across, titled, type SheetData } from "../../sheets/sheet-data";
import { isSingle, type Range } from "../../terms/cells";
import { cachedMortality, cachedRates, cachedScales } from "../../terms/read-setting";
import { describeCurve, spotRows } from "../../terms/tables/curve";
import { describeScale, scaleRows } from "../../terms/tables/improvement";
import { describeTable, type Mortality } from "../../terms/tables/mortality";
import type { Choice } from "../../terms/tables/pick";
import { asEntry } from "./pricing";

/** By what a file may hold, the term that takes it. */
const TERMS = {
  "mortality table": "mortality",
  curve: "rate",
  "mortality improvement scale": "mortality improvement",
};
export type Kind = keyof typeof TERMS;
export const KINDS = Object.keys(TERMS) as Kind[];

/** A file's table or curve as it was understood. */
export interface Imported {
  description: string;
  /** A header, then the figures. */
  rows: Range;
  warnings?: string[];
}

export function importable(kind: Kind, cells: Range, reading: string | undefined): Choice<Imported> {
  if (isSingle(cells)) throw new InputError(`The file holds one cell, not a ${kind}.`);
  const shown = <T>({ columns, pick }: Choice<T>, show: (read: T) => Imported): Choice<Imported> => ({
    columns,
    pick: (column) => show(pick(column)),
  });
  if (kind === "curve")
    return shown(cachedRates("curve", cells).under(reading), (curve) => ({
      description: describeCurve(curve),
      rows: spotRows(curve),
      warnings: curve.warnings,
    }));
  if (kind === "mortality table")
    return shown((cachedMortality("mortality", cells) as Mortality).under(reading), (read) => ({
      description: describeTable(read),
      rows: tableRows(read.table),
    }));
  return shown(cachedScales("", cells), (scale) => ({
    description: describeScale(scale),
    rows: scaleRows(scale),
  }));
}

export function importSheet(
  kind: Kind,
  file: string,
  { description, rows: [header, ...body] }: Imported,
): SheetData {
  const area = areaName({ row: 4, column: 0, height: body.length + 1, width: header.length });
  return {
    name: file.replace(/\.\w+$/, ""),
    widths: header.map(() => 96),
    blocks: [
      ...titled(file, description, `Give ${area} as ${TERMS[kind]}.`),
      across("A5", header.map(asEntry), "header"),
      { at: "A6", rows: body.map((row) => row.map(asEntry)) },
      {
        at: areaName({ row: 5, column: 1, height: body.length, width: header.length - 1 }),
        rows: [],
        format: kind === "mortality table" ? "0.00000000" : "0.0000%",
      },
    ],
  };
}
