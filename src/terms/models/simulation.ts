// The terms of a simulation, which models share.
import type { Dates, Market } from "../../engine/market/market";
import type { SimulationSettings } from "../../engine/simulation/batches";
import type { Simulation } from "../model";
import { choice, count, number, text, type Term, type Values } from "../term";
import { describeRates, type MarketValues } from "./market";

export const simulationTerms = {
  paths: number("paths", "How many paths to simulate.", {
    ...count(64, 100_000_000),
    default: 65_536,
    incidental: true,
  }),
  seed: text("seed", "A number or text that fixes the random numbers.", { default: "1", incidental: true }),
  sampler: choice(
    "sampler",
    "Scrambled Sobol points, or pseudo-random antithetic pairs.",
    ["sobol", "pseudo"],
    {
      default: "sobol",
      incidental: true,
    },
  ),
  tolerance: number("tolerance", "Stop once the standard error is below this.", {
    unit: "number",
    bounds: { low: 0, high: 1e15, openLow: true },
    optional: true,
    incidental: true,
  }),
};

type SimulatedValues = Values<typeof simulationTerms> & MarketValues;

/** What every simulated model needs of its market and its settings. */
export interface Sampling extends Pick<Simulation, "source" | "settings"> {
  /** Rough milliseconds. */
  cost: number;
  description: string;
}

export function samplingOf(values: SimulatedValues, market: Market, dates: Dates): Sampling {
  const { paths, seed, sampler, tolerance } = values;
  const source = market.scenariosOn(dates);
  const settings: SimulationSettings = { paths, seed, sampler, tolerance };
  if (source.kind === "given")
    return {
      source,
      settings: { ...settings, paths: source.count, tolerance: undefined },
      cost: 0.05 + 1.5e-5 * source.count * dates.periods,
      description: "The plain mean over the economic scenarios",
    };
  const points = sampler === "sobol" ? "scrambled Sobol points" : "antithetic pseudo-random pairs";
  return {
    source,
    settings,
    cost: 1 + 3e-5 * paths * dates.periods * source.factors,
    description: `Monte Carlo with control variates, on ${points}${describeRates(values)}`,
  };
}

export function unusedSimulation({ scenarios }: MarketValues, isSimulated = true): Term[] {
  return isSimulated && !scenarios ? [] : Object.values(simulationTerms);
}
