import { tableRows } from "../../analysis/basis";
import { InputError, unlessRefused } from "../../engine/errors";
import { areaName, cellName, type Area } from "../../sheets/address";
import { across, titled, type Block, type SheetData } from "../../sheets/sheet-data";
import { isSingle, type Range } from "../../terms/cells";
import { cachedMortality, cachedRates, cachedScales } from "../../terms/read-setting";
import { describeCurve, spotRows } from "../../terms/tables/curve";
import { describeScale, scaleRows } from "../../terms/tables/improvement";
import { describeTable, type Mortality } from "../../terms/tables/mortality";
import type { Choice } from "../../terms/tables/pick";
import { asEntry } from "./inputs";

/** By what a file may hold, the term that takes it. */
export const TERMS = {
  "mortality table": "mortality",
  curve: "rate",
  "mortality improvement scale": "mortality improvement",
} as const;
export type Kind = keyof typeof TERMS;
export const KINDS = Object.keys(TERMS) as Kind[];

/** A file's table or curve as it was understood. */
export interface Imported {
  description: string;
  /** A header, then the figures. */
  rows: Range;
  warnings?: string[];
  /** Of a table, as far as the file says. */
  name?: string;
  sex?: string;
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
  if (kind === "mortality table") {
    const { name, under } = cachedMortality("mortality", cells) as Mortality;
    return shown(under(reading), (read) => ({
      description: describeTable(read),
      rows: tableRows(read.table),
      name: name === "range" ? undefined : name,
      sex: read.sex,
    }));
  }
  return shown(cachedScales("", cells), (scale) => ({
    description: describeScale(scale),
    rows: scaleRows(scale),
    sex: scale.sex,
  }));
}

/** The rows that name a table and its sex. The reader weighs such words, so any that would change the reading are left out. */
function titlesOf(kind: Kind, file: string, { rows, name = file, sex }: Imported): Range {
  const padded = (...cells: string[]): Range => [rows[0].map((_, at) => cells[at] ?? null)];
  const [named, sexed] = [
    kind === "mortality table" ? padded("Table name:", name) : [],
    sex ? padded(sex) : [],
  ];
  const readsAlike = (titles: Range): boolean => {
    const again = unlessRefused(() => importable(kind, [...titles, ...rows], undefined).pick(undefined));
    return JSON.stringify([again?.rows, again?.sex]) === JSON.stringify([rows, sex]);
  };
  return [[...named, ...sexed], sexed].find(readsAlike) ?? [];
}

/** With the cells to give as the term. */
export function importSheet(kind: Kind, file: string, imported: Imported): { sheet: SheetData; area: Area } {
  const { description, rows } = imported;
  const [header, ...body] = rows;
  const name = file.replace(/\.\w+$/, "");
  const titles = titlesOf(kind, name, imported);
  const area = { row: 4, column: 0, height: titles.length + rows.length, width: header.length };
  const row = area.row + titles.length + 1;
  const blocks: Block[] = [
    ...titled(file, description, `Give ${areaName(area)} as ${TERMS[kind]}.`),
    ...titles.map((cells, at) => across(cellName(area.row + at, 0), cells.map(asEntry), "heading")),
    across(cellName(row - 1, 0), header.map(asEntry), "header"),
    { at: cellName(row, 0), rows: body.map((cells) => cells.map(asEntry)) },
    {
      at: areaName({ row, column: 1, height: body.length, width: header.length - 1 }),
      rows: [],
      format: kind === "mortality table" ? "0.00000000" : "0.0000%",
    },
  ];
  return { sheet: { name, widths: header.map(() => 96), blocks }, area };
}
