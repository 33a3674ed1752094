// UL.VALUE, UL.SOLVE, UL.SCHEDULE and UL.CASHFLOWS.
import { InputError, unlessRefused } from "../engine/errors";
import { finish, type Work } from "../engine/work";
import {
  isBlankOrZero,
  isSingle,
  requireWithinLimit,
  singleCell,
  toCellError,
  transpose,
  type Cell,
  type Range,
} from "../terms/cells";
import { modelOf } from "../terms/contract";
import type { Model } from "../terms/model";
import { readQuestion, type Question } from "../terms/outputs";
import { readNumber } from "../terms/read-value";
import type { Sheet } from "../terms/sheet";
import { requireWord } from "../terms/vocabulary";
import { answer, answerAll, costOf, isQuestion, sharedValuation } from "./answer";
import { inRows, wholePlan, type Plan } from "./plan";
import { outputGoal, Solver } from "./solve";
import { Valuation } from "./valuation";

const MOST_NAMES = 500;

/** A blank name gives a blank cell and a wrong name its own error. */
export function readQuestions(names: Cell[], model: Model): (Question | Cell)[] {
  const read = new Map<Cell, Question | Cell>();
  for (const name of new Set(names)) {
    if (read.size === MOST_NAMES)
      throw new InputError(
        `output has over ${MOST_NAMES} different names, far more than any model has outputs. Check the range.`,
      );
    try {
      read.set(name, isBlankOrZero(name) ? "" : readQuestion(name, model));
    } catch (thrown) {
      read.set(name, toCellError(thrown));
    }
  }
  return names.map((name) => read.get(name) as Question | Cell);
}

/** Spreads a valuation's batches over the workers, then reads the result off it. */
export function batchPlan(valuation: Valuation, result: () => Work<Range>): Plan<Float64Array> {
  return {
    cost: valuation.pricing.cost,
    parts: valuation.run.batchCount,
    work: (batch) => valuation.run.work(batch),
    collect: (sums) => valuation.collect(sums),
    result: () => finish(result()),
  };
}

/** False also where the simulation refuses to start: each output then says so in its own cell. */
export function needsPaths(valuation: Valuation, outputs: string[]): boolean {
  return (
    unlessRefused(
      () => outputs.some((output) => valuation.isSimulated(output)) && valuation.run.batchCount > 0,
    ) ?? false
  );
}

export function valuePlan(outputs: Range, sheet: Sheet): Plan {
  const model = modelOf(sheet);
  const asked = isSingle(outputs)
    ? [readQuestion(outputs[0][0], model)]
    : readQuestions(outputs.flat(), model);
  const questions = asked.filter(isQuestion);
  const valuation = sharedValuation(sheet, asked, "nothing");
  const result = function* (): Work<Range> {
    return inRows(yield* answerAll(sheet, asked, valuation), outputs[0].length);
  };
  const fair = questions.filter((question) => question.fair);
  if (
    valuation &&
    fair.length === 0 &&
    needsPaths(
      valuation,
      questions.map(({ output }) => output),
    )
  )
    return batchPlan(valuation, result);
  const eachFair = fair.length === 0 ? 0 : (unlessRefused(() => costOf(sheet, fair[0])) ?? 0);
  return wholePlan((valuation?.pricing.cost ?? 0) + new Set(fair).size * eachFair, result);
}

export function solvePlan(unknown: Range, output: Range, target: Range, sheet: Sheet): Plan {
  const word = requireWord(singleCell("unknown", unknown));
  const question = readQuestion(singleCell("output", output), modelOf(sheet));
  const aim = readNumber("target", singleCell("target", target));
  const isMoney = question.unit === "money";
  const goal =
    question.fair || question.standardError || question.timeValue
      ? { name: question.name, target: aim, isMoney, measure: (changed: Sheet) => answer(changed, question) }
      : outputGoal(question.output, aim, isMoney);
  const solver = new Solver(sheet, word, goal);
  return wholePlan(solver.cost * (question.fair ? 20 : 1), function* () {
    return [[(yield* solver.solve(false)).value]];
  });
}

export function tablePlan(kind: Parameters<Valuation["table"]>[0], sheet: Sheet, limit: number): Plan {
  const valuation = new Valuation(sheet);
  return wholePlan(4 * valuation.pricing.cost, function* () {
    const columns = Object.entries(yield* valuation.table(kind)).map(([name, column]) => [name, ...column]);
    requireWithinLimit(
      kind === "schedule" ? "The schedule" : "The result",
      columns.length * columns[0].length,
      limit,
    );
    return transpose(columns);
  });
}
