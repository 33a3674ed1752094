import { InputError } from "../engine/errors";
import { atOnce, finish, type Work } from "../engine/work";
import { singleCell, type Range } from "../terms/cells";
import { findTerm, modelOf } from "../terms/contract";
import { MODELS } from "../terms/models";
import { listOf } from "../terms/names";
import { readQuestion } from "../terms/outputs";
import type { Sheet } from "../terms/sheet";
import { fairSolver } from "./answer";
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
  const { fair, output, standardError } = readQuestion(singleCell("output", name), modelOf(sheet));
  if (standardError)
    throw new InputError(
      "UL.SIMULATE shows the standard error in its second row; ask it for the output itself.",
    );
  if (fair) return stagedPlan(fairSolver(sheet, fair));

  const valuation = new Valuation(sheet, [output]);
  if (!valuation.isSimulated(output))
    return readyPlan(sixRows({ value: finish(valuation.figure(output)), paths: 0, interval: 0 }, "done"));
  const rows = (status: string): Range =>
    sixRows(
      {
        ...valuation.run.estimate(),
        value: valuation.current(output),
        standardError: valuation.currentError(output),
      },
      status,
    );
  const { paths, tolerance } = valuation.run.batches.settings;
  return {
    ...batchPlan(valuation, () => atOnce(() => rows("done"))),
    preview() {
      if (valuation.run.done === 0) return undefined;
      const towardsTolerance =
        tolerance === undefined ? 0 : (tolerance / valuation.currentError(output)) ** 2;
      return rows(runningText(Math.max(valuation.run.estimate().paths / paths, towardsTolerance)));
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
