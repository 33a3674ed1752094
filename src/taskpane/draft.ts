// The contract in the form, as the user typed it.
import { exampleOf } from "../analysis/template";
import { InputError, messageOf, show, showPercent, unlessRefused } from "../engine/errors";
import { isBlank, isError, isSingle, type Cell, type Range } from "../terms/cells";
import { findTerm, modelOf } from "../terms/contract";
import { readSetting } from "../terms/read-setting";
import type { Model } from "../terms/model";
import { numberIn } from "../terms/numbers";
import { readSheet } from "../terms/read-sheet";
import type { Term } from "../terms/term";
import { requireWord, spelling } from "../terms/vocabulary";

export interface Field {
  continuous: boolean;
  /** What was typed, or a table, curve or vector from cells. */
  value: string | Range;
}

export interface Draft {
  model: Model;
  /** By term name. */
  fields: Record<string, Field>;
}

/** A figure as it is typed: fractions as percentages. */
export function typedText(term: Term, cell: Cell): string {
  if (typeof cell === "number") return term.unit === "fraction" ? showPercent(cell, 15) : show(cell, 15);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return isError(cell) ? cell.error : (cell ?? "").trim();
}

function draftOf(model: Model, field: (term: Term) => Field): Draft {
  return {
    model,
    fields: Object.fromEntries(Object.values(model.terms).map((term) => [term.name, field(term)])),
  };
}

export function exampleDraft(model: Model): Draft {
  return draftOf(model, (term) => ({
    continuous: false,
    value: term.example === undefined ? "" : typedText(term, exampleOf(term)),
  }));
}

/** A term sheet from cells. One that names no model is of the current one. */
export function loadDraft(cells: Range, current: Model): Draft {
  if (isSingle(cells))
    throw new InputError("Select the term sheet first: its names and the values beside them.");
  const sheet = readSheet([[["model"]], [[current.name]], cells]);
  const model = modelOf(sheet);
  for (const { word } of sheet.settings()) {
    if (word.name !== "model" && !word.incidental && !findTerm(model, word.name)) {
      throw new InputError(`${spelling(word)} is not a term of ${model.name}.`);
    }
  }
  return draftOf(model, (term) => {
    const setting = sheet.get(term.name);
    if (!setting) return { continuous: false, value: "" };
    return { continuous: setting.word.continuous, value: fieldValue(term, setting.cells) };
  });
}

export function fieldValue(term: Term, cells: Range): Field["value"] {
  if (!isSingle(cells)) return cells;
  // A choice takes the spelling of its list.
  const chosen =
    term.choices && unlessRefused(() => readSetting(term, { word: requireWord(term.name), cells }));
  return typeof chosen === "string" ? chosen : typedText(term, cells[0][0]);
}

export function fieldName(name: string, { continuous }: Field): string {
  return spelling({ name, continuous });
}

export function fieldDescription({ description }: Term, { continuous }: Field): string {
  return continuous ? description.replace("annual effective", "continuously compounded") : description;
}

/** What a sheet would hold had this been typed into it. */
export function fieldCells({ value }: Field): Range {
  if (typeof value !== "string") return value;
  const text = value.trim();
  return [[numberIn(text) ?? (text === "TRUE" || text === "FALSE" ? text === "TRUE" : text)]];
}

/** The same, but a figure that a cell would not carry as it was meant stays text: a fee of 100%, a cap of 0. */
export function termCells(term: Term, field: Field): Range {
  const cells = fieldCells(field);
  if (typeof field.value !== "string") return cells;
  if (term.refusesPlainOne && cells[0][0] === 1) return [[field.value.trim()]];
  return term.twin && term.allowsZero && cells[0][0] === 0 ? [["0%"]] : cells;
}

export function isEmpty({ value }: Field): boolean {
  return typeof value === "string" && isBlank(value);
}

/** The draft as `terms…`. */
export function termsOf({ model, fields }: Draft): (string | Range)[] {
  const given = Object.entries(fields).filter(([, field]) => !isEmpty(field));
  return [
    "model",
    model.name,
    ...given.flatMap(([name, field]) => [
      fieldName(name, field),
      termCells(findTerm(model, name) as Term, field),
    ]),
  ];
}

/** By term name: what is wrong with each field by itself, and with the one that a valuation's `failure` is about. */
export function fieldErrors({ model, fields }: Draft, failure: string | undefined): Map<string, string> {
  const errors = new Map<string, string>();
  for (const term of Object.values(model.terms)) {
    const field = fields[term.name];
    const cells = termCells(term, field);
    try {
      // An optional term's 0 may count as a blank, which only the whole contract can tell.
      if (!isEmpty(field) && (cells[0][0] !== 0 || term.required))
        readSetting(term, { word: requireWord(fieldName(term.name, field)), cells });
    } catch (thrown) {
      errors.set(term.name, messageOf(thrown));
    }
  }
  const named = Object.keys(fields).filter((name) =>
    new RegExp(`^${fieldName(name, fields[name])}\\b`).test(failure ?? ""),
  );
  const [longest] = named.sort((a, b) => b.length - a.length);
  if (failure && longest && !errors.has(longest)) errors.set(longest, failure);
  return errors;
}
