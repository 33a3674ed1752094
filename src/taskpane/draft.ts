// The contract in the form, as the user typed it.
import { show, showPercent, unlessRefused } from "../engine/errors";
import type { Place } from "../sheets/address";
import { isBlank, isError, isSingle, toRange, type Cell, type Range } from "../terms/cells";
import { findTerm, readContract, type Contract } from "../terms/contract";
import type { Model } from "../terms/model";
import { numberIn } from "../terms/numbers";
import { problemsOf } from "../terms/problems";
import { readSetting } from "../terms/read-setting";
import { readSheet } from "../terms/read-sheet";
import { descriptionOf, type Term } from "../terms/term";
import { requireWord, spelling } from "../terms/vocabulary";

export interface Field {
  continuous: boolean;
  /** What was typed, or a table, curve or vector from cells. */
  value: string | Range;
  /** Unless it was typed: the model's sample, the draft's term sheets, or cells of its own. */
  source?: "sample" | "sheet" | Place;
}

/** A term sheet in the workbook, as it was when the pane last saw it. */
export interface Home {
  place: Place;
  cells: Range;
}

export interface Draft {
  model: Model;
  /** By term name. */
  fields: Record<string, Field>;
  /** Where the contract was loaded from or inserted, so that further sheets can refer to it. */
  homes: Home[];
}

/** A figure as it is typed: fractions as percentages. */
export function typedText(term: Term, cell: Cell): string {
  if (typeof cell === "number") return term.unit === "fraction" ? showPercent(cell, 15) : show(cell, 15);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return isError(cell) ? cell.error : (cell ?? "").trim();
}

export const EMPTY: Field = { continuous: false, value: "" };

export function draftOf(model: Model, field: (term: Term) => Field, homes: Home[] = []): Draft {
  return {
    model,
    fields: Object.fromEntries(Object.values(model.terms).map((term) => [term.name, field(term)])),
    homes,
  };
}

export function exampleDraft(model: Model): Draft {
  return draftOf(model, (term) =>
    term.example === undefined ? EMPTY : { ...EMPTY, value: typedText(term, term.example), source: "sample" },
  );
}

export function withFields(draft: Draft, fields: Record<string, Field>): Draft {
  return { ...draft, fields: { ...draft.fields, ...fields } };
}

export function placeOf({ source }: Field): Place | undefined {
  return typeof source === "object" ? source : undefined;
}

/** The sample's terms that stand among the user's own. */
export function samplesLeft({ fields }: Draft): string[] {
  const names = Object.keys(fields).filter((name) => !isEmpty(fields[name]));
  const samples = names.filter((name) => fields[name].source === "sample");
  return samples.length < names.length ? samples : [];
}

/** The fair values to offer. */
export function fairOutputs({ model, fields }: Draft): string[] {
  return (model.levers ?? []).map((name) => `fair ${fieldName(name, fields[name])}`);
}

export function fieldValue(term: Term, cells: Range): Field["value"] {
  if (!isSingle(cells)) return cells;
  // A choice takes the spelling of its list.
  const chosen =
    term.choices && unlessRefused(() => readSetting(term, { word: requireWord(term.name), cells }));
  return typeof chosen === "string" ? chosen : typedText(term, cells[0][0]);
}

export function fieldName(name: string, { continuous }: Field): string {
  return name === "mortality column" ? "sex" : spelling({ name, continuous });
}

export function fieldDescription(term: Term, { continuous }: Field): string {
  if (term.name === "mortality column")
    return "male or female; or which of several tables, by header or number.";
  return descriptionOf(term, continuous);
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

function rangesOf(draft: Draft): Range[] {
  return termsOf(draft).map((entry) => toRange(entry));
}

export function contractOf(draft: Draft): Contract {
  return readContract(readSheet(rangesOf(draft)));
}

/** The field shows the rest of the message already. */
export const REQUIRED = "Required.";

/** By term name: what is wrong with each field, and with the one that a valuation's `failure` is about. */
export function fieldErrors(draft: Draft, failure: string | undefined): Map<string, string> {
  const { problems } = problemsOf(rangesOf(draft));
  const errors = new Map(problems.map(({ term, message }) => [term as string, message]));
  const named = Object.keys(draft.fields).filter((name) =>
    new RegExp(`^${spelling({ ...draft.fields[name], name })}\\b`).test(failure ?? ""),
  );
  const [longest] = named.sort((a, b) => b.length - a.length);
  if (failure && longest && errors.size === 0) errors.set(longest, failure);
  return new Map(
    [...errors].map(([name, message]) => [
      name,
      message.startsWith(`${name} is missing; ${draft.model.name} needs it.`)
        ? REQUIRED
        : message.replace("with mortality column", "with sex"),
    ]),
  );
}
