// From a method to its ledger.
import type { Payoff, ScenarioSource } from "../../market/market";
import type { Volatility } from "../../market/volatility";
import { atOnce } from "../../work";
import { MEASURES, OUTPUT_ITEMS, PUTS, type Item } from "./accounts";
import type { UnitLinked } from "./contract";
import { Ledger } from "./ledger";
import { putsPayoff } from "./payoff";
import { dynamicMeasures } from "./period";
import type { Projection } from "./projection";
import { valuePuts, type PutMethod } from "./puts";
import { wholePayoff } from "./whole-payoff";

export function exactLedger(
  contract: UnitLinked,
  projection: () => Projection,
  volatility: Volatility,
  method: PutMethod,
): Ledger {
  const deviations = (): number[] => volatility.deviations(contract.periods, contract.periodsPerYear);
  return contract.dynamicLapse
    ? new Ledger(projection, MEASURES.length, () => dynamicMeasures(projection(), deviations()))
    : new Ledger(projection, PUTS.length, () => valuePuts(projection(), deviations(), method));
}

export interface SimulatedMethod {
  /** Those of the outputs' items that depend on the paths. */
  items: readonly Item[];
  payoff(byPeriod: boolean): Payoff;
  ledger(means: number[], byPeriod: boolean): Ledger;
}

export function simulatedMethod(
  contract: UnitLinked,
  projection: () => Projection,
  source: ScenarioSource,
): SimulatedMethod {
  const isWhole = source.kind === "given" || contract.dynamicLapse !== undefined;
  const [items, measures] = isWhole ? [OUTPUT_ITEMS, MEASURES] : [PUTS, PUTS];
  const { periods } = contract;
  return {
    items,
    payoff: (byPeriod) => (isWhole ? wholePayoff : putsPayoff)(projection(), byPeriod),
    ledger(means, byPeriod) {
      const sliced = (): number[][] => measures.map((_, at) => means.slice(at * periods, (at + 1) * periods));
      const totals = byPeriod ? undefined : new Map(items.map((item, at) => [item, means[at]]));
      return new Ledger(projection, measures.length, () => atOnce(sliced), totals);
    },
  };
}
