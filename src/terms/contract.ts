// A term sheet, checked against its model's declaration.
import { InputError } from "../engine/errors";
import { isSingle, singleCell, type Cell, type Range } from "./cells";
import { substituteMethod } from "./methods";
import type { Model } from "./model";
import { MODELS } from "./models";
import { keyOf, listOf } from "./names";
import { numberIn } from "./numbers";
import { readChoice, readFlag, readNumber, readText, readVector } from "./read-value";
import { scenariosIn } from "./scenarios/packed";
import type { Setting, Sheet } from "./sheet";
import { readRates } from "./tables/curve";
import { readScales } from "./tables/improvement";
import { readLapseTable } from "./tables/lapse-table";
import { readMortality } from "./tables/mortality";
import { cachedByContent } from "./tables/read-cache";
import { readVolatilities } from "./tables/volatility";
import { fromContinuous, isWithin, type Term } from "./term";
import { notATermOf, readModel, spelling } from "./vocabulary";

export interface Contract extends CheckedTerms {
  model: Model;
  /** Why the method is not the one on the sheet. */
  substitution?: string;
}

export interface CheckedTerms {
  /** By the declaration's keys. */
  values: Record<string, unknown>;
  /** By term name, the settings that count. Other terms have their default. */
  given: Map<string, Setting>;
}

interface Index {
  entries: [string, Term][];
  byName: Map<string, [string, Term]>;
  /** All keys in place, so that every contract of a model has one shape, which is faster. */
  blank: Record<string, unknown>;
}

const INDEX = new Map<Model, Index>(
  MODELS.map((model) => {
    const entries = Object.entries(model.terms);
    const blank = Object.fromEntries(entries.map(([key]) => [key, undefined]));
    return [model, { entries, byName: new Map(entries.map((entry) => [entry[1].name, entry])), blank }];
  }),
);

export function findTerm(model: Model, name: string): Term | undefined {
  return INDEX.get(model)?.byName.get(name)?.[1];
}

export function valueOf({ model, values }: Contract, name: string): unknown {
  return values[INDEX.get(model)?.byName.get(name)?.[0] ?? ""];
}

export function isUnused({ model, values }: Contract, name: string): boolean {
  return !findTerm(model, name) || model.unused(values).some((term) => term.name === name);
}

export function modelOf(sheet: Sheet): Model {
  let setting = sheet.settings.get("model");
  while (setting && isZero(setting)) setting = setting.earlier;
  if (!setting)
    throw new InputError(`model is missing; it must be ${listOf(MODELS.map((model) => model.name))}.`);
  setting.memo ??= { term: "model", value: readModel(singleCell("model", setting.cells)) };
  return setting.memo.value as Model;
}

export function readContract(sheet: Sheet): Contract {
  const model = modelOf(sheet);
  const { entries, byName, blank } = INDEX.get(model) as Index;
  for (const [name, setting] of sheet.settings) {
    if (name === "model" || byName.has(name) || setting.word.incidental || setting.shared) continue;
    throw notATermOf(model, setting.word);
  }

  const { values, given } = checkTerms(sheet, model.name, entries, { ...blank });
  const substitute = substituteMethod(model, values);
  if (substitute) values.method = substitute.method;
  return { model, values, given, substitution: substitute?.reason };
}

/** Reads these terms, by their keys, into `values`, and passes over all others. `user` is what needs them. */
export function checkTerms(
  sheet: Sheet,
  user: string,
  entries: [string, Term][],
  values: Record<string, unknown> = {},
): CheckedTerms {
  const given = new Map<string, Setting>();
  for (const [key, term] of entries) {
    let setting = sheet.settings.get(term.name);
    while (setting && isBlankSentAsZero(term, setting, values, sheet)) setting = setting.earlier;
    const isReplaced = term.replacedBy !== undefined && isSwitchedOn(sheet.settings.get(term.replacedBy));
    if (isReplaced && setting && keywordIn(setting.cells) === "none") setting = undefined;
    if (setting?.first && term.wasNumber && !(setting.cells[0].length >= (values.term as number)))
      setting = setting.first;
    if (setting && setting.memo?.term !== term) setting.memo = { term, value: readSetting(term, setting) };
    const value = setting?.memo?.value;
    if (value === undefined && term.required && !isReplaced)
      throw new InputError(`${term.name} is missing; ${user} needs it. ${term.description}`);
    if (setting && value !== undefined) given.set(term.name, setting);
    values[key] = value ?? term.default;
  }
  return { values, given };
}

function keywordIn(cells: Range): string | undefined {
  return isSingle(cells) && typeof cells[0][0] === "string" ? keyOf(cells[0][0]) : undefined;
}

function isSwitchedOn(setting: Setting | undefined): boolean {
  if (!setting) return false;
  return isZero(setting)
    ? isSwitchedOn(setting.earlier)
    : !["none", "default"].includes(keywordIn(setting.cells) ?? "");
}

function isZero({ cells, exact }: Setting): boolean {
  return !exact && cells[0][0] === 0 && cells.every((row) => row.every((cell) => cell === 0));
}

/** Older Excel sends a blank as 0. Where 0 cannot be meant and the term has a default, it is one. */
function isBlankSentAsZero(
  term: Term,
  setting: Setting,
  earlier: Record<string, unknown>,
  sheet: Sheet,
): boolean {
  if (!isZero(setting) || term.zeroAdvice || term.required) return false;
  if (term.allowsZero) return !term.allowsZero(earlier, sheet.circumstances.blanksMayBeZero);
  return term.bounds ? !isWithin(0, term.bounds) : term.kind !== "flag" && !setting.word.numeric;
}

export const cachedRates = cachedByContent((name, cells) =>
  readRates(name, cells, name.startsWith("continuous")),
);
export const cachedScales = cachedByContent((_name, cells) => readScales(cells));
export const cachedVolatilities = cachedByContent(readVolatilities);
const cachedLapseTable = cachedByContent(readLapseTable);
export const cachedMortality = cachedByContent((_name, cells) => readMortality(cells));

/** The value of a setting; nothing for `default` and for an optional term that is switched off. */
export function readSetting(
  term: Term,
  { word, cells, exact }: Pick<Setting, "word" | "cells"> & { exact?: boolean },
): unknown {
  const name = spelling(word);
  const keyword = keywordIn(cells);
  if (
    term.zeroAdvice &&
    isSingle(cells) &&
    ((keyword === "none" && !term.required) || numberIn(cells[0][0]) === 0)
  ) {
    throw new InputError(
      `${name} is ${keyword === "none" ? "none" : 0}; it must be above 0. ${term.zeroAdvice}`,
    );
  }
  if (term.refusesPlainOne && !exact && isSingle(cells) && isPlainOne(cells[0][0]))
    throw new InputError(
      `${name} is 1, which is 100%. Did you mean 1%? If 100% is meant, write it as the text "100%".`,
    );
  if (keyword === "default") return undefined;
  if (keyword === "none" && term.kind !== "mortality" && !term.choices?.includes("none")) {
    if (!term.required && !term.default) return undefined;
    throw new InputError(
      `${name} is none, but it cannot be switched off. Give a value${term.required ? "" : ", or default"}.`,
    );
  }
  return readCells(term, name, cells, word.continuous);
}

function isPlainOne(cell: Cell): boolean {
  return numberIn(cell) === 1 && !/[%‰]/.test(String(cell));
}

function readCells(term: Term, name: string, cells: Range, continuous: boolean): unknown {
  if (term.kind === "mortality") return cachedMortality(name, cells);
  if (term.kind === "rate") return cachedRates(name, cells);
  if (term.kind === "scale") return cachedScales(name, cells);
  if (term.kind === "scenarios") return scenariosIn(cells);
  if (term.kind === "volatility" && !isSingle(cells)) return cachedVolatilities(name, cells);
  if (term.kind === "lapse table") return cachedLapseTable(name, cells);
  if (term.kind === "vector" && !isSingle(cells)) return readVector(name, cells, term);
  const cell = singleCell(name, cells);
  if (term.kind === "choice") return readChoice(name, cell, term.choices ?? [], term.aliases);
  if (term.kind === "flag") return readFlag(name, cell);
  if (term.kind === "text") return readText(name, cell);
  const value = readNumber(name, cell, term);
  return continuous ? fromContinuous(term, value) : value;
}
