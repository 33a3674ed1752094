import { InputError } from "../engine/errors";
import { isBlankOrZero, lineOf, requireWithinLimit, type Cell, type Range } from "../terms/cells";
import { modelOf } from "../terms/contract";
import { readQuestion } from "../terms/outputs";
import { policyReader, type Policy } from "../terms/policies";
import {
  addToSurvey,
  checkHeader,
  emptySurvey,
  findHeaderRow,
  readHeader,
  type Survey,
} from "../terms/policy-header";
import type { Sheet } from "../terms/sheet";
import type { Work } from "../engine/work";
import { answerAll, costOf, isQuestion, sharedValuation } from "./answer";
import { itemsPlan, orError, type Plan } from "./plan";
import { runningText } from "./simulate";
import { readQuestions } from "./value";

/** `whole` is the survey of the whole file, when `policies` is one piece of it under its header. */
export function portfolioPlan(
  policies: Range,
  outputs: Range,
  terms: Sheet,
  limit: number,
  whole?: Survey,
): Plan {
  const headerRow = whole ? 0 : findHeaderRow(policies);
  const asWritten = readHeader(policies[headerRow]);
  const rows = policies.slice(headerRow + 1);
  const survey = whole ?? emptySurvey();
  if (!whole) for (const row of rows) addToSurvey(survey, asWritten, row);
  const header = checkHeader(asWritten, survey, terms);
  const readPolicy = policyReader(header, survey, terms);

  const names = lineOf("outputs", outputs).filter((name) => !isBlankOrZero(name));
  if (names.length === 0)
    throw new InputError('outputs is blank; it must name at least one, such as "value".');
  requireWithinLimit("The result", (rows.length + 1) * names.length, limit);
  const oneModel = header.words.some((word) => word?.name === "model") ? undefined : modelOf(terms);
  const questions = names.map((name) => readQuestion(name, oneModel));

  function* valueRow(row: Cell[]): Work<Cell[]> {
    const policy = readPolicy(row);
    if (!policy) return names.map(() => "");
    const asked = oneModel ? questions : readQuestions(names, modelOf(policy.sheet));
    const cells = yield* answerAll(policy.sheet, asked, sharedValuation(policy.sheet, asked, true));
    return cells.map((cell, index) => {
      const question = asked[index];
      return typeof cell === "number" && isQuestion(question) && question.unit === "money"
        ? cell * policy.count
        : cell;
    });
  }

  const costOfRow = ({ sheet }: Policy): number =>
    Math.max(
      ...readQuestions(names, modelOf(sheet))
        .filter(isQuestion)
        .map((question) => costOf(sheet, question)),
    );

  return {
    ...itemsPlan<Cell[]>({
      count: rows.length,
      cost(index) {
        const policy = readPolicy(rows[index]);
        return policy ? costOfRow(policy) : 0;
      },
      *work(index) {
        const result = yield* orError(() => valueRow(rows[index]));
        return Array.isArray(result) ? result : names.map(() => result);
      },
      assemble: (body) => [questions.map((question) => question.name), ...body],
    }),
    preview: (progress) => [[runningText(progress)]],
  };
}
