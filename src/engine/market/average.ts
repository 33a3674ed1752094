// Joins a payoff to a source of scenarios.
import type { SimulationSettings } from "../simulation/batches";
import type { Integrand } from "../simulation/integrand";
import { PlainRun } from "../simulation/plain-run";
import type { Run } from "../simulation/run";
import { SampledRun } from "../simulation/sampled-run";
import { deviationOf } from "./lognormal-law";
import type { GeneratedScenarios, Payoff, Scenarios, ScenarioSource } from "./market";
import { tapeOf } from "./scenario-store";

export function integrandOf(payoff: Payoff, source: GeneratedScenarios, keepsScenarios = false): Integrand {
  const { law, steps, factors, dates } = source;
  const { controls, triggers = [], skew = 1 } = (law && !law.isCertain && payoff.guides?.(law)) || {};
  const pay = (scenarios: Scenarios, results: Float64Array, hits?: Float64Array): void => {
    payoff.pay(scenarios, results, hits);
    controls?.fill(scenarios, results, payoff.quantities * scenarios.count);
  };
  return {
    steps,
    factors,
    quantities: payoff.quantities,
    controlMeans: controls?.means ?? [],
    triggers,
    // Even a sure payment is as skewed as its deflator.
    skew: Math.max(skew, law ? Math.exp(deviationOf(law.logDeflator(dates.periods - 1)) ** 2) : 1),
    evaluate: (draws, results, hits) => pay(source.fill(draws), results, hits),
    pass(batches, batch) {
      const tape = keepsScenarios ? tapeOf(source, batches, batch) : undefined;
      return (
        tape && {
          needsDraws: !tape.isRecorded,
          close: tape.close,
          evaluate(draws, results, hits): void {
            // A mirror image is made from the chunk before it, so it is not kept.
            const scenarios = tape.isRecorded && draws.sign > 0 ? source.resume(draws) : source.fill(draws);
            if (draws.sign > 0) tape.transfer(draws.count);
            pay(scenarios, results, hits);
          },
        }
      );
    },
  };
}

/** What the next valuation is expected to have in common with this one. */
export type Reuse = "nothing" | "draws" | "scenarios";

export interface Averaging {
  /** For generated scenarios. */
  settings: SimulationSettings;
  reuse: Reuse;
  needsErrors: boolean;
}

export function averageOf(payoff: Payoff, source: ScenarioSource, how: Averaging): Run {
  if (source.kind === "generated")
    return new SampledRun(
      integrandOf(payoff, source, how.reuse === "scenarios"),
      how.settings,
      how.reuse !== "nothing",
    );
  return new PlainRun(
    {
      paths: source.count,
      steps: source.dates.periods,
      quantities: payoff.quantities,
      evaluate: (first, count, results) => payoff.pay(source.fill(first, count), results),
    },
    how.needsErrors,
  );
}
