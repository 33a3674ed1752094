// UL.STRESS: a book's total under each stress.
import { InputError, isRefusal } from "../engine/errors";
import type { Work } from "../engine/work";
import { fromCellError, isError, quote, singleCell, type Cell, type Range } from "../terms/cells";
import { isUnused, modelOf } from "../terms/contract";
import type { Model } from "../terms/model";
import { listOf } from "../terms/names";
import { readQuestion, type Question } from "../terms/outputs";
import type { Policy } from "../terms/policies";
import type { Survey } from "../terms/policy-header";
import type { Sheet } from "../terms/sheet";
import { changesOf, readStresses, type Stress } from "../terms/stresses";
import { spelling } from "../terms/vocabulary";
import { answer } from "./answer";
import { bookOf, bookPlan, costInBook } from "./book";
import type { Plan } from "./plan";
import { runningText } from "./simulate";
import { onFixedPaths, Valuation } from "./valuation";

/** Adds up policies in their order, so that the totals do not depend on who valued them. */
export class StressTotals {
  private base = 0;
  private policies = 0;
  private readonly sums: { total: number; increases: number; decreases: number; isTaken: boolean }[];

  constructor(private readonly stresses: Stress[]) {
    this.sums = stresses.map(() => ({ total: 0, increases: 0, decreases: 0, isTaken: false }));
  }

  /** A policy's figure, then that under each stress: blank where it cannot take the stress. All are blank for a blank row. */
  add([base, ...stressed]: Cell[]): void {
    if (typeof base !== "number") return;
    this.base += base;
    this.policies++;
    this.sums.forEach((sums, at) => {
      const figure = typeof stressed[at] === "number" ? stressed[at] : base;
      sums.isTaken ||= typeof stressed[at] === "number";
      sums.total += figure;
      sums[figure > base ? "increases" : "decreases"] += figure - base;
    });
  }

  rows(): Range {
    if (this.policies === 0) throw new InputError("policies has a header, but no rows under it.");
    const idle = this.stresses.find((_, at) => !this.sums[at].isTaken);
    if (idle)
      throw new InputError(
        `No policy can take the stress ${quote(idle.name)}: none uses ${listOf(idle.shocks.map(({ word }) => spelling(word)))}.`,
      );
    return [
      ["stress", "total", "change", "increases", "decreases"],
      ["base", this.base, 0, 0, 0],
      ...this.sums.map(({ total, increases, decreases }, at) => [
        this.stresses[at].name,
        total,
        increases + decreases,
        increases,
        decreases,
      ]),
    ];
  }
}

function addingQuestion(name: Cell, model?: Model): Question {
  const question = readQuestion(name, model);
  if (question.fair || question.standardError || model?.outputs[question.output].addsUp === false)
    throw new InputError(
      `${question.name} does not add up over policies, so it has no total. Use UL.PORTFOLIO to see it for each.`,
    );
  return question;
}

function* figuresOf({ sheet, count }: Policy, question: Question, stresses: Stress[]): Work<Cell[]> {
  const base = new Valuation(sheet, [question.output], "scenarios");
  const figures: Cell[] = [count * (yield* answer(sheet, question, base))];
  // A tolerance would stop each stress on other paths, and their difference would be noise.
  const stopsEarly =
    base.isSimulated(question.output) && base.pricing.simulation?.settings.tolerance !== undefined;
  const fixed = stopsEarly ? onFixedPaths(sheet, base.run.estimate().paths) : sheet;
  for (const stress of stresses) {
    const changes = changesOf(stress, base.contract);
    try {
      const stressed = fixed.withAll(changes, true);
      const valuation =
        changes.length > 0 ? new Valuation(stressed, [question.output], "scenarios") : undefined;
      const isTaken = valuation && changes.some(([word]) => !isUnused(valuation.contract, word.name));
      figures.push(isTaken ? count * (yield* answer(stressed, question, valuation)) : "");
    } catch (thrown) {
      if (!isRefusal(thrown)) throw thrown;
      throw new (thrown.constructor as typeof InputError)(
        `Under the stress ${quote(stress.name)}: ${thrown.message}`,
      );
    }
    yield figures.length / (stresses.length + 1);
  }
  return figures;
}

/** For one piece of a file, it gives each policy's figures under a header, for the caller's own `StressTotals`. */
export function stressPlan([policies, table, output]: Range[], terms: Sheet, whole?: Survey): Plan {
  const book = bookOf(policies, terms, whole);
  const stresses = readStresses(table, terms.circumstances.blanksMayBeZero);
  const name = singleCell("output", output);
  const asked = addingQuestion(name, book.model);
  const questionOf = ({ sheet }: Policy): Question =>
    book.model ? asked : addingQuestion(name, modelOf(sheet));
  const names = ["base", ...stresses.map((stress) => stress.name)];

  const plan = bookPlan(
    book,
    names,
    (policy) => names.length * costInBook(book, policy.sheet, questionOf(policy)),
    (policy) => figuresOf(policy, questionOf(policy), stresses),
  );
  if (whole) return plan;

  const totals = new StressTotals(stresses);
  let row = book.firstRow;
  return {
    ...plan,
    collect(results: Cell[][]): boolean {
      for (const figures of results) {
        const [first] = figures;
        // A total without this policy would look right.
        if (isError(first))
          throw fromCellError({ ...first, message: `Row ${row} of policies: ${first.message}` });
        totals.add(figures);
        row++;
      }
      return false;
    },
    result: () => totals.rows(),
    preview: (progress) => [[runningText(progress)]],
  };
}
