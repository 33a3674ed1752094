// A table of policies or scenarios: a header of term names, then a row for each.
import { InputError } from "../engine/errors";
import { isBlank, isBlankOrZero, quote, type Cell } from "./cells";
import { findTerm, modelOf } from "./contract";
import { settle, withNeighbours } from "./numbers";
import { COUNT_RULE, type PolicyHeader, type Survey } from "./policy-header";
import { readNumber } from "./read-value";
import type { Change, Sheet } from "./sheet";

const TOTAL = /^\s*((grand |sub-?)?total|totals|totale|sum|summe|gesamt|insgesamt)\s*:?\s*$/i;
const NOTE = /^\s*((sources?|notes?|quelle|fonte|stand|generated|exported)\b.*[:\d]|©|[_*=`-]{3})/i;

/** Valued on the shared terms, a total or a note under the table would pass for one more policy. */
function refuseFooter(row: Cell[], words: PolicyHeader["words"], termsSet: number): void {
  const label = row.find(
    (cell, column) =>
      !words[column] && typeof cell === "string" && (TOTAL.test(cell) || (termsSet === 0 && NOTE.test(cell))),
  );
  if (label)
    throw new InputError(
      `The row ${quote(label)} looks like a total or a note, not a policy. Leave it out, or give it another name.`,
    );
}

export interface Policy {
  sheet: Sheet;
  count: number;
}

/** Reads rows on top of the terms that they share. A blank row gives nothing. */
export function policyReader(
  { words, countColumn }: PolicyHeader,
  survey: Survey,
  terms: Sheet,
): (row: Cell[]) => Policy | undefined {
  const mixed = survey.models.length > 1;
  const shared = mixed ? terms.asShared() : terms;
  const conventions = withNeighbours(words.map((_, column) => survey.conventions[column]));
  return (row) => {
    // A row of zeros is a scenario only where a zero can be meant; under a model or a name it is a blank row.
    const isZeros = row.every(terms.circumstances.blanksMayBeZero ? isBlankOrZero : (cell) => cell === 0);
    if (row.every(isBlank) || (isZeros && !words.every((word) => word?.numeric))) return undefined;
    const cell = (column: number): Cell => settle(row[column], conventions[column]);
    let changes: Change[] = [];
    words.forEach(
      (word, column) =>
        word && !isBlank(row[column]) && changes.push([word, [[word.numeric ? cell(column) : row[column]]]]),
    );
    refuseFooter(row, words, changes.length);
    if (mixed) {
      // A blank under another model's term may arrive as 0.
      const model = modelOf(shared.withAll(changes));
      changes = changes.filter(([word, cells]) => cells[0][0] !== 0 || findTerm(model, word.name));
    }
    const count =
      countColumn < 0 || isBlank(row[countColumn]) ? 1 : readNumber("count", cell(countColumn), COUNT_RULE);
    return { sheet: shared.withAll(changes), count };
  };
}
