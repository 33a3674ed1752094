import { InputError } from "../engine/errors";
import { ENOUGH_PAID } from "../engine/simulation/triggers";
import { atOnce, finish, type Work } from "../engine/work";
import { singleCell, type Range } from "../terms/cells";
import { findTerm, modelOf } from "../terms/contract";
import { MODELS } from "../terms/models";
import { listOf } from "../terms/names";
import { readQuestion } from "../terms/outputs";
import type { Sheet } from "../terms/sheet";
import { deductionFor, fairSolver } from "./answer";
import { readyPlan, type Plan } from "./plan";
import type { Solution, Solver } from "./solve";
import { Valuation } from "./valuation";
import { batchPlan } from "./value";

export function runningText(progress: number): string {
  return `running ${Math.min(Math.floor(100 * progress), 99)}%`;
}

function sixRows({ value, standardError = 0, interval, paths }: Solution, status: string): Range {
  return [
    ["estimate", value],
    ["standard error", standardError],
    ["lower 95%", value - interval * standardError],
    ["upper 95%", value + interval * standardError],
    ["paths", paths],
    ["status", status],
  ];
}

/** A model with several methods is simulated whatever its sheet says: that is what was asked for. */
export function simulatedSheet(sheet: Sheet): Sheet {
  const model = modelOf(sheet);
  if (!findTerm(model, "paths")) {
    const simulated = MODELS.filter((other) => findTerm(other, "paths")).map((other) => other.name);
    throw new InputError(
      `${model.name} is not simulated; UL.SIMULATE takes ${listOf(simulated)}. Use UL.VALUE.`,
    );
  }
  return findTerm(model, "method") ? sheet.with("method", "simulation") : sheet;
}

export function simulatePlan(name: Range, given: Sheet): Plan {
  const sheet = simulatedSheet(given);
  const question = readQuestion(singleCell("output", name), modelOf(sheet));
  const { fair, output, standardError } = question;
  if (standardError)
    throw new InputError(
      "UL.SIMULATE shows the standard error in its second row; ask it for the output itself.",
    );
  if (fair) return stagedPlan(fairSolver(sheet, fair));

  const valuation = new Valuation(sheet, [output]);
  const deduction = finish(deductionFor(sheet, question));
  if (!valuation.isSimulated(output))
    return readyPlan(
      sixRows({ value: finish(valuation.figure(output)) - deduction, paths: 0, interval: 0 }, "done"),
    );
  const rows = (status: string): Range =>
    sixRows(
      {
        ...valuation.run.estimate(),
        value: valuation.current(output) - deduction,
        standardError: valuation.errorBar(output).standardError,
      },
      status,
    );
  const { paths } = valuation.run;
  const tolerance = valuation.pricing.simulation?.settings.tolerance ?? 0;
  return {
    ...batchPlan(valuation, () => atOnce(() => rows("done"))),
    preview() {
      const { run } = valuation;
      if (run.done === 0) return undefined;
      const { standardError, paid } = valuation.errorBar(output);
      const towardsTolerance = Math.min(
        (tolerance / standardError) ** 2 || 0,
        paid / ENOUGH_PAID,
        run.readiness,
      );
      const shown = rows(runningText(Math.max(run.estimate().paths / paths, towardsTolerance)));
      // Until then the estimate would be wrong and its error small.
      return run.readiness < 1 ? shown.map((row, at) => (at < 4 ? [row[0], ""] : row)) : shown;
    },
  };
}

/** A fair value is found afresh on more and more paths. */
function stagedPlan(solver: Solver): Plan<Solution | undefined> {
  const { stages } = solver;
  let latest: Solution | undefined;
  let stage = 0;
  return {
    cost: solver.cost,
    parts: stages.length,
    work: (part): Work<Solution | undefined> => solver.solveStage(part, true),
    collect(solution) {
      latest = solution ?? latest;
      return solver.isFinal(stage++, solution ?? { value: NaN, paths: 0, interval: 0 });
    },
    result: () => sixRows(latest as Solution, "done"),
    preview: () => latest && sixRows(latest, runningText(latest.paths / stages[stages.length - 1])),
  };
}
