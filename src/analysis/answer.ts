import { InputError, NoAnswer } from "../engine/errors";
import type { Reuse } from "../engine/market/average";
import { asShare, type Work } from "../engine/work";
import type { Cell } from "../terms/cells";
import { givenFor } from "../terms/contract";
import type { Question } from "../terms/outputs";
import { SCENARIO_TERM } from "../terms/scenarios/packed";
import type { Sheet } from "../terms/sheet";
import type { Word } from "../terms/vocabulary";
import { orError } from "./plan";
import { outputGoal, Solver } from "./solve";
import { onFixedPaths, Valuation } from "./valuation";

export function fairSolver(sheet: Sheet, term: Word): Solver {
  return new Solver(sheet, term, { ...outputGoal("margin", 0, true), isFairValue: true });
}

/** The declared outputs that some questions need from one shared valuation. */
function plainOutputs(questions: readonly Question[]): string[] {
  return questions.filter((question) => !question.fair).map((question) => question.output);
}

const WITHOUT_VOLATILITY = { volatility: 0, "volatility shift": 0, "rate volatility": 0 };
/** With nothing random, these give the exact figure. */
const FEWEST_PATHS = 64;

/** What a time value takes off its output: the same output with both volatilities at zero. For any other question, 0. */
export function* deductionFor(sheet: Sheet, { name, output, timeValue }: Question): Work<number> {
  if (!timeValue) return 0;
  const certain = Object.entries(WITHOUT_VOLATILITY).reduce(
    (changed, [term, value]) => changed.with(term, value),
    sheet,
  );
  const valuation = new Valuation(onFixedPaths(certain, FEWEST_PATHS), [output]);
  if (givenFor(valuation.contract, SCENARIO_TERM))
    throw new InputError(
      `There is no ${name} on economic scenarios, whose volatility cannot be set to zero. Value the contract on your certainty-equivalent scenario too, and subtract.`,
    );
  const hasExactMethod = valuation.contract.values.method === "simulation";
  return yield* (hasExactMethod ? new Valuation(certain.with("method", "default")) : valuation).figure(
    output,
  );
}

/** Answers one question. `valuation`, if given, is the sheet's and is shared with other questions. */
export function* answer(sheet: Sheet, question: Question, valuation?: Valuation): Work<number> {
  const { fair, output, standardError } = question;
  if (!fair) {
    valuation ??= new Valuation(sheet, [output], "draws");
    const deduction = question.timeValue ? yield* asShare(deductionFor(sheet, question), 0, 0) : 0;
    return standardError
      ? yield* valuation.standardError(output)
      : (yield* valuation.figure(output)) - deduction;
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
  reuse: Reuse,
): Valuation | undefined {
  const outputs = plainOutputs(asked.filter(isQuestion));
  return outputs.length > 0 ? new Valuation(sheet, outputs, reuse) : undefined;
}

/** Rough milliseconds to answer. */
export function costOf(sheet: Sheet, question: Question): number {
  return question.fair ? fairSolver(sheet, question.fair).cost : new Valuation(sheet).pricing.cost;
}
