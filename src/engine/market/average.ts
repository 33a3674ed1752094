// Joins a payoff to a source of scenarios.
import type { SimulationSettings } from "../simulation/batches";
import type { Integrand } from "../simulation/integrand";
import { PlainRun } from "../simulation/plain-run";
import type { Run } from "../simulation/run";
import { SampledRun } from "../simulation/sampled-run";
import { deviationOf } from "./lognormal-law";
import type { GeneratedScenarios, Payoff, ScenarioSource } from "./market";

export function integrandOf(payoff: Payoff, source: GeneratedScenarios): Integrand {
  const { law, steps, factors, dates } = source;
  const { controls, triggers = [], skew = 1 } = (law && !law.isCertain && payoff.guides?.(law)) || {};
  return {
    steps,
    factors,
    quantities: payoff.quantities,
    controlMeans: controls?.means ?? [],
    triggers,
    // Even a sure payment is as skewed as its deflator.
    skew: Math.max(skew, law ? Math.exp(deviationOf(law.logDeflator(dates.periods - 1)) ** 2) : 1),
    evaluate(draws, results, hits): void {
      const scenarios = source.fill(draws);
      payoff.pay(scenarios, results, hits);
      controls?.fill(scenarios, results, payoff.quantities * draws.count);
    },
  };
}

export interface Averaging {
  /** For generated scenarios. */
  settings: SimulationSettings;
  reusesPaths: boolean;
  needsErrors: boolean;
}

export function averageOf(payoff: Payoff, source: ScenarioSource, how: Averaging): Run {
  if (source.kind === "generated")
    return new SampledRun(integrandOf(payoff, source), how.settings, how.reusesPaths);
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
