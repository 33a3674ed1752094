import { InputError } from "../engine/errors";
import { quote, type Cell } from "./cells";
import { findTerm } from "./contract";
import { outputsMeant } from "./meanings";
import type { Model } from "./model";
import { MODELS } from "./models";
import { Names, offer } from "./names";
import type { Term, Unit } from "./term";
import { requireWord, spelling, type Word } from "./vocabulary";

/** What a name asks for: a declared output, its time value, the fair value of a term, or the standard error of any. */
export interface Question {
  name: string;
  unit: Unit;
  /** The declared output; for a fair value, `margin`. */
  output: string;
  fair?: Word;
  timeValue?: true;
  standardError: boolean;
}

/** Terms that a solver can move continuously. */
export function isSolvable(term: Term): boolean {
  return term.bounds !== undefined && !term.whole && term.name !== "tolerance";
}

export function fairTerms(model: Model): Word[] {
  if (!Object.hasOwn(model.outputs, "margin")) return [];
  return Object.values(model.terms)
    .filter(isSolvable)
    .flatMap(({ name, twin }) => [requireWord(name), ...(twin ? [requireWord(`continuous ${name}`)] : [])]);
}

function questionsOf(model: Model): Question[] {
  const declared = Object.entries(model.outputs).map(([name, { probability }]): Question => ({
    name,
    unit: probability ? "fraction" : "money",
    output: name,
    standardError: false,
  }));
  const plain: Question[] = [
    ...declared,
    ...(model.methods ? declared : []).map((question): Question => ({
      ...question,
      name: `time value of ${question.name}`,
      timeValue: true,
    })),
    ...fairTerms(model).map((fair) => ({
      name: `fair ${spelling(fair)}`,
      unit: findTerm(model, fair.name)?.unit ?? "number",
      output: "margin",
      fair,
      standardError: false,
    })),
  ];
  return [
    ...plain,
    ...plain.map((question) => ({
      ...question,
      name: `standard error of ${question.name}`,
      standardError: true,
    })),
  ];
}

const named = (questions: Question[]): Names<Question> =>
  new Names(questions.map((question) => [question.name, question]));
const QUESTIONS = new Map(MODELS.map((model) => [model, named(questionsOf(model))]));
const ANY_QUESTION = named(MODELS.flatMap(questionsOf));

/** Without a model, any model's output will do. */
export function readQuestion(cell: Cell, model?: Model): Question {
  const known = (model && QUESTIONS.get(model)) ?? ANY_QUESTION;
  const question = typeof cell === "string" ? known.get(cell) : undefined;
  if (question) return question;
  if (typeof cell !== "string" || cell.trim() === "")
    throw new InputError(`output is ${quote(cell)}; it must be a name, such as "value".`);
  const whole =
    model &&
    Object.values(model.terms).find((term) => term.whole && Names.of([`fair ${term.name}`]).get(cell));
  if (whole)
    throw new InputError(
      `${quote(cell)} cannot be solved for: ${whole.name} takes whole numbers only. Use UL.GRID to see the margin for each.`,
    );
  const meant = outputsMeant(cell).find((name) => known.get(name)) ?? known.nearest(cell);
  throw new InputError(
    `${quote(cell)} is not an output${model ? ` of ${model.name}` : ""}.${offer(meant) || " UL.REPORT lists the outputs."}`,
  );
}
