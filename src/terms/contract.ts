// A term sheet, checked against its model's declaration.
import { InputError } from "../engine/errors";
import { singleCell } from "./cells";
import { Checker, isZero } from "./check";
import { substituteMethod } from "./methods";
import type { Model } from "./model";
import { MODELS } from "./models";
import { listOf } from "./names";
import type { Setting, Sheet } from "./sheet";
import type { Term } from "./term";
import { notATerm, readModel, spelling } from "./vocabulary";

export interface Contract {
  model: Model;
  /** By the declaration's keys. */
  values: Record<string, unknown>;
  /** In the declaration's order, the settings that count. Other terms have their default. */
  used: readonly (Setting | undefined)[];
  /** Why the method is not the one on the sheet. */
  substitution?: string;
}

const CHECKERS = new Map(MODELS.map((model) => [model, new Checker(model.name, model.terms)]));

export function findTerm(model: Model, name: string): Term | undefined {
  return CHECKERS.get(model)?.entryOf(name)?.[1];
}

export function valueOf({ model, values }: Contract, name: string): unknown {
  return values[CHECKERS.get(model)?.entryOf(name)?.[0] ?? ""];
}

/** The setting that gave a term its value; nothing where it has its default. */
export function givenFor({ used }: Contract, name: string): Setting | undefined {
  return used.find((setting) => setting?.word.name === name);
}

export function isUnused({ model, values }: Contract, name: string): boolean {
  return !findTerm(model, name) || model.unused(values).some((term) => term.name === name);
}

export function modelOf(sheet: Sheet): Model {
  let setting = sheet.get("model");
  while (setting && isZero(setting)) setting = setting.earlier;
  if (!setting)
    throw new InputError(`model is missing; it must be ${listOf(MODELS.map((model) => model.name))}.`);
  setting.memo ??= { term: "model", value: readModel(singleCell("model", setting.cells)) };
  return setting.memo.value as Model;
}

/** Each term that is missing or wrong by itself. */
export function termProblems(sheet: Sheet, model: Model): [Term, Error][] {
  const checker = CHECKERS.get(model) as Checker;
  return checker.check(sheet).problems.map(([place, problem]) => [checker.entries[place][1], problem]);
}

export function readContract(sheet: Sheet): Contract {
  const model = modelOf(sheet);
  const { values, used, problems } = (CHECKERS.get(model) as Checker).check(sheet);
  const [stranger] = strangersIn(sheet, model);
  if (stranger) throw notATerm(spelling(stranger.word), model);
  if (problems.length > 0) throw problems[0][1];
  const substitute = substituteMethod(model, values);
  return {
    model,
    values: substitute ? { ...values, method: substitute.method } : values,
    used,
    substitution: substitute?.reason,
  };
}

/** The settings of other models' terms, which may not be passed over. */
export function strangersIn(sheet: Sheet, model: Model): Setting[] {
  const known = sheet.memo.find(([owner]) => owner === model);
  if (known) return known[1] as Setting[];
  const strangers = sheet.parent
    ? strangersIn(sheet.parent, model).filter(({ word }) => !sheet.changes.has(word.name))
    : [];
  for (const [name, setting] of sheet.changes)
    if (name !== "model" && !setting.word.incidental && !setting.shared && !findTerm(model, name))
      strangers.push(setting);
  sheet.memo.push([model, strangers]);
  return strangers;
}
