// The terms of a simulation, which models share.
import type { SimulationSettings } from "../../engine/simulation/batches";
import { choice, count, number, text, type Values } from "../term";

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

export function simulationOf({
  paths,
  seed,
  sampler,
  tolerance,
}: Values<typeof simulationTerms>): SimulationSettings {
  return { paths, seed, sampler, tolerance };
}

export function describeSimulation({ sampler }: SimulationSettings): string {
  return `Monte Carlo with control variates, on ${sampler === "sobol" ? "scrambled Sobol points" : "antithetic pseudo-random pairs"}`;
}

/** Rough milliseconds to simulate. */
export function simulationCost({ paths }: SimulationSettings, steps: number): number {
  return 1 + 3e-5 * paths * steps;
}
