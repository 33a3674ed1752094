import { defaultCell } from "../../analysis/template";
import { areaName, cellName, fixed } from "../../sheets/address";
import {
  down,
  formula,
  single,
  titled,
  type Block,
  type Entry,
  type SheetData,
} from "../../sheets/sheet-data";
import { inputFormat, outputFormat, termBlock } from "../../sheets/term-block";
import { isError, transpose, type Cell } from "../../terms/cells";
import { numberIn } from "../../terms/numbers";
import { readQuestion } from "../../terms/outputs";
import { fieldCells, fieldDescription, fieldName, isEmpty, termCells, type Draft } from "../draft";

export function asEntry(cell: Cell): Entry {
  return isError(cell) ? cell.error : cell;
}

/** The size of the draft's amounts, which decides how many decimals its outputs get. */
export function amountSize({ model, fields }: Draft): number {
  const money = Object.values(model.terms).filter((term) => term.unit === "money");
  return Math.max(...money.map((term) => numberIn(fieldCells(fields[term.name])[0][0]) ?? 0));
}

interface Inputs {
  blocks: Block[];
  /** The `terms…` of a formula. */
  terms: string;
}

/** The term sheet in columns A and B from `row`, and its tables, curves and vectors side by side from `tableColumn`. */
export function inputBlocks({ model, fields }: Draft, row: number, tableColumn: number): Inputs {
  const cells: Record<string, Entry> = { model: model.name };
  const tables: Block[] = [];
  const pairs: string[] = [];
  for (const term of Object.values(model.terms)) {
    const field = fields[term.name];
    const name = fieldName(term.name, field);
    if (term.later && isEmpty(field)) continue;
    if (typeof field.value === "string") {
      const unset = term.required ? null : defaultCell(term);
      cells[name] = asEntry(isEmpty(field) ? unset : termCells(term, field)[0][0]);
      continue;
    }
    const isVector = term.kind === "vector";
    const rows = (isVector && field.value.length === 1 ? transpose(field.value) : field.value).map(
      (entries) => entries.map(asEntry),
    );
    const area = areaName({ row: row + 1, column: tableColumn, height: rows.length, width: rows[0].length });
    tables.push(single(cellName(row, tableColumn), name, "heading"), {
      at: area,
      rows,
      style: "input",
      format: isVector ? inputFormat(term, 0) : undefined,
    });
    pairs.push(`"${name}",${fixed(area)}`);
    tableColumn += rows[0].length + 1;
  }
  const { blocks, reference } = termBlock(cellName(row, 0), cells);
  return { blocks: [...blocks, ...tables], terms: [reference, ...pairs].join(",") };
}

export function pricingSheet(draft: Draft, outputs: string[]): SheetData {
  const { model, fields } = draft;
  const termsRow = outputs.length + 5;
  const inputs = inputBlocks(draft, termsRow, 4);
  const inCells = Object.values(model.terms).filter(
    (term) => typeof fields[term.name].value === "string" && !(term.later && isEmpty(fields[term.name])),
  );
  const questions = outputs.map((name) => readQuestion(name, model));
  return {
    name: model.name,
    widths: [200, 150, 700, 20],
    blocks: [
      ...titled(model.name, model.summary),
      single("A4", "Output", "leftHeader"),
      single("B4", "Fair value", "header"),
      down("A5", outputs),
      single("B5", formula(`=UL.VALUE(A5:A${4 + outputs.length},${inputs.terms})`)),
      ...questions.map(({ unit, standardError }, index): Block => ({
        at: `B${5 + index}`,
        rows: [],
        style: "total",
        format: outputFormat(unit, standardError ? 0 : amountSize(draft)),
      })),
      down(
        "C5",
        outputs.map((name) => ` ${model.outputs[name]?.description ?? ""}`),
        "note",
      ),
      ...inputs.blocks,
      down(
        cellName(termsRow + 2, 2),
        inCells.map((term) => ` ${fieldDescription(term, fields[term.name])}`),
        "note",
      ),
    ],
  };
}
