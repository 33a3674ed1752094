import { NoAnswer } from "../engine/errors";
import { asShare, type Work } from "../engine/work";
import type { Cell } from "../terms/cells";
import type { Question } from "../terms/outputs";
import type { Sheet } from "../terms/sheet";
import type { Word } from "../terms/vocabulary";
import { orError } from "./plan";
import { outputGoal, Solver } from "./solve";
import { Valuation } from "./valuation";

export function fairSolver(sheet: Sheet, term: Word): Solver {
  return new Solver(sheet, term, { ...outputGoal("margin", 0, true), isFairValue: true });
}

/** The declared outputs that some questions need from one shared valuation. */
function plainOutputs(questions: readonly Question[]): string[] {
  return questions.filter((question) => !question.fair).map((question) => question.output);
}

/** Answers one question. `valuation`, if given, is the sheet's and is shared with other questions. */
export function* answer(sheet: Sheet, question: Question, valuation?: Valuation): Work<number> {
  const { fair, output, standardError } = question;
  if (!fair) {
    valuation ??= new Valuation(sheet, [output], true);
    return yield* standardError ? valuation.standardError(output) : valuation.figure(output);
  }
  const solution = yield* fairSolver(sheet, fair).solve(standardError);
  const figure = standardError ? solution.standardError : solution.value;
  if (figure === undefined)
    throw new NoAnswer(`There is no ${question.name} here, because the valuation is not simulated.`);
  return figure;
}

/** A name that asks nothing leaves a cell in place of its question: a blank, or an error. */
export function isQuestion(asked: Question | Cell): asked is Question {
  return typeof asked === "object" && asked !== null && "output" in asked;
}

/** Answers several questions from one valuation. One without an answer spoils only its own cell. */
export function* answerAll(
  sheet: Sheet,
  asked: readonly (Question | Cell)[],
  valuation: Valuation | undefined,
): Work<Cell[]> {
  const questions = new Set(asked.filter(isQuestion));
  const answers = new Map<Question, Cell>();
  for (const question of questions) {
    const work = orError(() => answer(sheet, question, valuation));
    answers.set(question, yield* asShare(work, answers.size / questions.size, 1 / questions.size));
  }
  return asked.map((item) => (isQuestion(item) ? (answers.get(item) as Cell) : item));
}

/** The valuation that the questions share; none if they are all fair values, whose term need not be given. */
export function sharedValuation(
  sheet: Sheet,
  asked: readonly (Question | Cell)[],
  reusesPaths: boolean,
): Valuation | undefined {
  const outputs = plainOutputs(asked.filter(isQuestion));
  return outputs.length > 0 ? new Valuation(sheet, outputs, reusesPaths) : undefined;
}

/** Rough milliseconds to answer. */
export function costOf(sheet: Sheet, question: Question): number {
  return question.fair ? fairSolver(sheet, question.fair).cost : new Valuation(sheet).pricing.cost;
}
