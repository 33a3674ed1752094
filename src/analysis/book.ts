// What UL.PORTFOLIO and UL.STRESS share: a table of policies on shared terms.
import { unlessRefused } from "../engine/errors";
import type { Work } from "../engine/work";
import type { Cell, Range } from "../terms/cells";
import { modelOf } from "../terms/contract";
import type { Model } from "../terms/model";
import type { Question } from "../terms/outputs";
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
import { costOf } from "./answer";
import { itemsPlan, orError, type Plan } from "./plan";
import { Valuation } from "./valuation";

export interface Book {
  /** Under the header. */
  rows: Range;
  /** Of the first of them, in the range, from 1. */
  firstRow: number;
  /** Nothing for a blank row. */
  read(row: Cell[]): Policy | undefined;
  /** Unless a column gives each row its own. */
  model: Model | undefined;
}

/** `whole` is the survey of the whole file, when `policies` is one piece of it under its header. */
export function bookOf(policies: Range, terms: Sheet, whole?: Survey): Book {
  const headerRow = whole ? 0 : findHeaderRow(policies);
  const asWritten = readHeader(policies[headerRow]);
  const rows = policies.slice(headerRow + 1);
  const survey = whole ?? emptySurvey();
  if (!whole) for (const row of rows) addToSurvey(survey, asWritten, row);
  const header = checkHeader(asWritten, survey, terms);
  const model = header.words.some((word) => word?.name === "model") ? undefined : modelOf(terms);
  return { rows, firstRow: headerRow + 2, read: policyReader(header, survey, terms), model };
}

/** A row of results for each row of the book, under `header`. A policy's error fills its row. */
export function bookPlan(
  { rows, read }: Book,
  header: string[],
  cost: (policy: Policy) => number,
  value: (policy: Policy) => Work<Cell[]>,
): Plan<Cell[][]> {
  function* valueRow(row: Cell[]): Work<Cell[]> {
    const policy = read(row);
    return policy ? yield* value(policy) : header.map(() => "");
  }
  return itemsPlan<Cell[]>({
    count: rows.length,
    cost(index) {
      const policy = read(rows[index]);
      return policy ? cost(policy) : 0;
    },
    *work(index) {
      const result = yield* orError(() => valueRow(rows[index]));
      return Array.isArray(result) ? result : header.map(() => result);
    },
    assemble: (body) => [header, ...body],
  });
}

/** About so many policies of a book find that none before them has done the work that they could share. */
const UNSHARED_POLICIES = 50;

/** Rough milliseconds for one policy. It decides how the book is cut up, so it must not depend on what a thread has kept. */
export function costInBook({ rows }: Book, sheet: Sheet, question: Question): number {
  const alone = costOf(sheet, question);
  const shared = question.fair ? undefined : unlessRefused(() => new Valuation(sheet).pricing.sharedCost);
  return Math.max(shared ?? alone, alone * Math.min(UNSHARED_POLICIES / rows.length, 1));
}
