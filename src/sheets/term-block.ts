import { findTerm } from "../terms/contract";
import type { Model } from "../terms/model";
import type { Term, Unit } from "../terms/term";
import { readModel, requireWord } from "../terms/vocabulary";
import { areaName, cellName, fixed, parseArea } from "./address";
import { down, single, type Block, type Entry } from "./sheet-data";

/** The number format of an output, given the size of the contract's amounts. */
export function outputFormat(unit: Unit, size: number): string {
  if (unit === "fraction") return "0.00%";
  return unit === "money" && size >= 1000 ? "#,##0.00" : "#,##0.0000";
}

/** A format that hides none of an input's digits. */
export function inputFormat(term: Term | undefined, value: Entry): string | undefined {
  if (typeof value !== "number") return undefined;
  const decimals = (figure: number): number =>
    Math.min(String(Number(figure.toPrecision(12))).split(".")[1]?.length ?? 0, 8);
  if (term?.unit === "fraction") return `0.${"0".repeat(Math.max(decimals(100 * value), 2))}%`;
  return term?.bounds && Number.isInteger(value) && value >= 1000 ? "#,##0" : undefined;
}

export interface TermBlock {
  blocks: Block[];
  /** The names and values, as a formula refers to them. */
  reference: string;
}

/** A term sheet under a header at `at`, with its values marked as inputs. */
export function termBlock(at: string, terms: Record<string, Entry>): TermBlock {
  const { row, column } = parseArea(at);
  const model: Model = readModel(terms.model as string);
  const entries = Object.entries(terms);
  return {
    blocks: [
      single(at, "Term", "leftHeader"),
      single(cellName(row, column + 1), "Value", "header"),
      down(cellName(row + 1, column), Object.keys(terms)),
      ...entries.map(([name, value], index) =>
        single(
          cellName(row + 1 + index, column + 1),
          value,
          "input",
          inputFormat(findTerm(model, requireWord(name).name), value),
        ),
      ),
    ],
    reference: fixed(areaName({ row: row + 1, column, height: entries.length, width: 2 })),
  };
}
