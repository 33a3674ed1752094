import { InputError } from "../engine/errors";
import { isBlankOrZero, lineOf, requireWithinLimit, type Cell, type Range } from "../terms/cells";
import { modelOf } from "../terms/contract";
import { readQuestion } from "../terms/outputs";
import type { Policy } from "../terms/policies";
import type { Survey } from "../terms/policy-header";
import type { Sheet } from "../terms/sheet";
import type { Work } from "../engine/work";
import { answerAll, isQuestion, sharedValuation } from "./answer";
import { bookOf, bookPlan, costInBook } from "./book";
import type { Plan } from "./plan";
import { runningText } from "./simulate";
import { readQuestions } from "./value";

export function portfolioPlan(
  policies: Range,
  outputs: Range,
  terms: Sheet,
  limit: number,
  whole?: Survey,
): Plan {
  const book = bookOf(policies, terms, whole);
  const { rows, model: oneModel } = book;
  const names = lineOf("outputs", outputs).filter((name) => !isBlankOrZero(name));
  if (names.length === 0)
    throw new InputError('outputs is blank; it must name at least one, such as "value".');
  requireWithinLimit("The result", (rows.length + 1) * names.length, limit);
  const questions = names.map((name) => readQuestion(name, oneModel));

  function* valuePolicy(policy: Policy): Work<Cell[]> {
    const asked = oneModel ? questions : readQuestions(names, modelOf(policy.sheet));
    const cells = yield* answerAll(
      policy.sheet,
      asked,
      sharedValuation(policy.sheet, asked, rows.length > 1 ? "scenarios" : "draws"),
    );
    return cells.map((cell, index) => {
      const question = asked[index];
      return typeof cell === "number" && isQuestion(question) && question.unit === "money"
        ? cell * policy.count
        : cell;
    });
  }

  const costOfPolicy = ({ sheet }: Policy): number =>
    Math.max(
      ...readQuestions(names, modelOf(sheet))
        .filter(isQuestion)
        .map((question) => costInBook(book, sheet, question)),
    );

  const header = questions.map((question) => question.name);
  return {
    ...bookPlan(book, header, costOfPolicy, valuePolicy),
    preview: (progress) => [[runningText(progress)]],
  };
}
