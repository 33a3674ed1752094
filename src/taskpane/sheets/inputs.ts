// A draft's terms on a new sheet. What already stands in the workbook is referred to, and not copied.
import { defaultCell } from "../../analysis/template";
import { areaName, cellName, fixed, parseArea, placeName, type Area } from "../../sheets/address";
import { down, formula, single, type Block, type Entry, type SheetData } from "../../sheets/sheet-data";
import { inputFormat, termBlock } from "../../sheets/term-block";
import { isError, transpose, type Cell, type Range } from "../../terms/cells";
import { findTerm } from "../../terms/contract";
import { listOf } from "../../terms/names";
import { numberIn } from "../../terms/numbers";
import type { Term } from "../../terms/term";
import { wordIn } from "../../terms/vocabulary";
import {
  fieldCells,
  fieldName,
  fieldValue,
  isEmpty,
  placeOf,
  termCells,
  withFields,
  type Draft,
} from "../draft";
import type { Workbook } from "../workbook";

export function asEntry(cell: Cell): Entry {
  return isError(cell) ? cell.error : cell;
}

/** The size of the draft's amounts, which decides how many decimals its outputs get. */
export function amountSize({ model, fields }: Draft): number {
  const money = Object.values(model.terms).filter((term) => term.unit === "money");
  return Math.max(...money.map((term) => numberIn(fieldCells(fields[term.name])[0][0]) ?? 0));
}

export interface Inputs {
  blocks: Block[];
  /** The `terms…` of a formula. */
  terms: string;
  /** Those in the new term sheet, which stands here. */
  listed: Term[];
  area: Area;
  /** By term, the tables that had no cells yet. */
  copied: Record<string, Area>;
}

/**
 * The term sheet in columns A and B from `row`, and new tables side by side from `tableColumn`. If the draft has
 * homes, the term sheet holds only what has been changed in the pane since.
 */
export function inputBlocks({ model, fields, homes }: Draft, row: number, tableColumn: number): Inputs {
  const cells: Record<string, Entry> = { model: model.name };
  const inputs: Pick<Inputs, "blocks" | "listed" | "copied"> = { blocks: [], listed: [], copied: {} };
  const pairs: string[] = [];
  const notes = homes.map(({ place }) => `Other terms follow ${placeName(place)}`);
  for (const term of Object.values(model.terms)) {
    const field = fields[term.name];
    const [name, place] = [fieldName(term.name, field), placeOf(field)];
    if (homes.length > 0 ? field.source === "sheet" : term.later && isEmpty(field)) continue;
    if (typeof field.value === "string") {
      const typed = asEntry(
        isEmpty(field) ? (term.required ? "default" : defaultCell(term)) : termCells(term, field)[0][0],
      );
      cells[name] = place ? formula(`=${placeName(place)}`) : typed;
      inputs.listed.push(term);
    } else if (place) {
      pairs.push(`"${name}",${placeName(place)}`);
      notes.push(`${name} follows ${placeName(place)}`);
    } else {
      const isVector = term.kind === "vector";
      const rows = (isVector && field.value.length === 1 ? transpose(field.value) : field.value).map(
        (entries) => entries.map(asEntry),
      );
      const area = (inputs.copied[term.name] = {
        row: row + 1,
        column: tableColumn,
        height: rows.length,
        width: rows[0].length,
      });
      inputs.blocks.push(single(cellName(row, tableColumn), name, "heading"), {
        at: areaName(area),
        rows,
        style: "input",
        format: isVector ? inputFormat(term, 0) : undefined,
      });
      pairs.push(`"${name}",${fixed(areaName(area))}`);
      tableColumn += area.width + 1;
    }
  }
  const { blocks, reference } = termBlock(cellName(row, 0), cells);
  const area = parseArea(reference);
  const noted = notes.length > 0 ? [down(cellName(area.row + area.height + 1, 0), notes, "note")] : [];
  return {
    ...inputs,
    blocks: [...blocks, ...inputs.blocks, ...noted],
    terms: [...homes.map(({ place }) => placeName(place)), reference, ...pairs].join(","),
    area,
  };
}

const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);
const namesIn = (cells: Range | undefined): unknown =>
  cells?.map((row) => row.map((cell) => wordIn(cell)?.name));

/** The draft without its references to cells that have moved or gone, and what to tell the user of that. */
async function verified(workbook: Workbook, draft: Draft): Promise<[Draft, string[]]> {
  const remarks: string[] = [];
  let checked = draft;
  const now = await Promise.all(draft.homes.map(({ place }) => workbook.readPlace(place)));
  const where = listOf(
    draft.homes.map(({ place }) => placeName(place)),
    "and",
  );
  if (draft.homes.some(({ cells }, at) => !isSame(namesIn(cells), namesIn(now[at])))) {
    checked = { ...draft, homes: [] };
    remarks.push(`The term sheet is no longer at ${where}, so it has its own.`);
  } else if (draft.homes.some(({ cells }, at) => !isSame(cells, now[at])))
    remarks.push(`It follows ${where}, where terms have changed since the pane saw them.`);
  for (const [name, field] of Object.entries(draft.fields)) {
    const place = placeOf(field);
    const cells = place && (await workbook.readPlace(place));
    if (!place || (cells && isSame(fieldValue(findTerm(draft.model, name) as Term, cells), field.value)))
      continue;
    checked = withFields(checked, { [name]: { ...field, source: undefined } });
    remarks.push(`${placeName(place)} no longer holds the pane's ${name}, so that is copied.`);
  }
  return [checked, remarks];
}

export type Insertion = (draft: Draft) => { sheet: SheetData; inputs: Inputs };

/** Adds a sheet. Returns what to say of it, and the draft, at home on that sheet if it had no other. */
export async function insertFor(workbook: Workbook, given: Draft, make: Insertion): Promise<[string, Draft]> {
  const [draft, remarks] = await verified(workbook, given);
  const { sheet: data, inputs } = make(draft);
  const sheet = await workbook.addSheet(data);
  const said = [`Added the sheet “${sheet}”.`, ...remarks].join(" ");
  if (draft.homes.length > 0) return [said, draft];

  const place = { sheet, area: inputs.area };
  const fields = await Promise.all(
    Object.entries(draft.fields).map(async ([name, field]) => {
      const source = name in inputs.copied ? { sheet, area: inputs.copied[name] } : undefined;
      if (source) return [name, { ...field, source, value: await workbook.readPlace(source) }];
      return [name, placeOf(field) ? field : { ...field, source: "sheet" }];
    }),
  );
  return [
    said,
    {
      ...draft,
      fields: Object.fromEntries(fields),
      homes: [{ place, cells: (await workbook.readPlace(place)) as Range }],
    },
  ];
}
