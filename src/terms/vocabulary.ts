// The names of every model's terms. A block is read before its model is known.
import { InputError } from "../engine/errors";
import { quote, type Cell } from "./cells";
import { termsMeant } from "./meanings";
import type { Model } from "./model";
import { MODELS } from "./models";
import { keyOf, Names, offer } from "./names";
import { readChoice } from "./read-value";

/** The name of a term, with what holds for it before the model is known. */
export interface Word {
  /** The term's own name. Its continuous spelling has the same, so that either replaces the other. */
  name: string;
  continuous: boolean;
  /** In some model. */
  takesVector: boolean;
  wasNumber: boolean;
  /** Whether 0 can be meant as a value in some model, and not only as a blank. */
  numeric: boolean;
  /** In every model that has it. */
  incidental: boolean;
  /** It came after the first release, to every model that has it. */
  later: boolean;
}

/** Models may declare one name differently, so its word is made from all their declarations. */
function wordsOf(models: readonly Model[]): [string, Word][] {
  const declarations = models.flatMap((model) =>
    Object.values(model.terms).map((term) => ({ ...term, later: term.later || model.later })),
  );
  return ["model", ...new Set(declarations.map(({ name }) => name))].flatMap((name) => {
    const terms = declarations.filter((term) => term.name === name);
    const word = {
      name,
      continuous: false,
      takesVector: terms.some(({ kind }) => kind === "vector"),
      wasNumber: terms.some(({ wasNumber }) => wasNumber),
      numeric: name === "seed" || terms.some(({ bounds }) => bounds),
      incidental: name !== "model" && terms.every(({ incidental }) => incidental),
      later: name !== "model" && terms.every(({ later }) => later),
    };
    const spellings: [string, Word][] = [[name, word]];
    if (terms.some(({ twin }) => twin)) spellings.push([`continuous ${name}`, { ...word, continuous: true }]);
    if (name === "mortality column") spellings.push(["sex", word]);
    return spellings;
  });
}

export const WORDS = new Names(wordsOf(MODELS));
const FIRST_WORDS = new Names(wordsOf(MODELS).filter(([, word]) => !word.later));
const MODEL_WORDS = new Map(MODELS.map((model) => [model, new Names(wordsOf([model]))]));
const OUTPUTS = Names.of(MODELS.flatMap((model) => Object.keys(model.outputs)));

/** Other names so sure to mean a term that a column or row with one is never passed over. */
const OTHER_NAMES = new Names(
  Object.entries({
    gender: "sex",
    vol: "volatility",
    sigma: "volatility",
    interest: "rate",
    "interest rate": "rate",
    "risk-free rate": "rate",
    "discount rate": "rate",
    curve: "rate",
    "sum assured": "sum insured",
    "account value": "fund",
    "remaining term": "term",
    "mortality table": "mortality",
    "current age": "age",
    "attained age": "age",
  }),
);

/** Ordinary words that happen to be one letter from a term. */
const ORDINARY = Names.of([
  "date",
  "page",
  "team",
  "size",
  "seq",
  "free",
  "county",
  "court",
  "mount",
  "site",
  "gap",
  "map",
  "tag",
  "terms",
]);

/** The term that a name was probably meant to be, where passing over the name could change a price in silence. */
export function nearMiss(name: string, further?: Names<string>): string | undefined {
  if (name.length > 80 || ORDINARY.get(name) || OUTPUTS.get(name)) return undefined;
  const stem = name.replace(
    /\s*[([].*$|[\s_-]*(%|\*|pct|percent|value|amount|rate|years?|p\.?a\.?)\s*:?\s*$/i,
    "",
  );
  return (
    OTHER_NAMES.get(name) ??
    (FIRST_WORDS.get(stem) && keyOf(stem) !== "model"
      ? stem.trim().toLowerCase()
      : (FIRST_WORDS.misspelt(name) ?? further?.misspelt(name) ?? WORDS.misspelt(name)))
  );
}

/** The term that a name most likely stands for, among a model's if one is given. */
export function termMeant(name: string, model?: Model): string | undefined {
  const known = (model && MODEL_WORDS.get(model)) ?? WORDS;
  // A part of several names is most likely that of a common term.
  const common =
    model && Object.values(model.terms).find((term) => !term.later && term.name.endsWith(` ${name}`));
  const meant = [...termsMeant(name), nearMiss(name), common?.name].find(
    (other) => other && known.get(other),
  );
  return meant ?? known.nearest(name);
}

export function notATerm(name: string, model?: Model): InputError {
  const subject = WORDS.get(name)
    ? `${name} is not a term of ${model?.name}`
    : `${quote(name)} is not a term`;
  return new InputError(`${subject}.${offer(termMeant(name, model)) || " UL.TEMPLATE lists the terms."}`);
}

export function wordIn(cell: Cell | undefined): Word | undefined {
  return typeof cell === "string" ? WORDS.get(cell) : undefined;
}

export function requireWord(cell: Cell): Word {
  const word = wordIn(cell);
  if (word) return word;
  if (typeof cell !== "string" || keyOf(cell) === "")
    throw new InputError(`The name of a term is expected, but found ${quote(cell)}.`);
  throw notATerm(cell);
}

export function spelling({ name, continuous }: Pick<Word, "name" | "continuous">): string {
  return continuous ? `continuous ${name}` : name;
}

const MODEL_NAMES = MODELS.map((model) => model.name);

export function readModel(cell: Cell): Model {
  return MODELS[MODEL_NAMES.indexOf(readChoice("model", cell, MODEL_NAMES))];
}
