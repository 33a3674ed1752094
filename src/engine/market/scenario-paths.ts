// Scenarios as paths of the fund and the deflator, for the user's own formulas.
import { tabulate } from "../math/arrays";
import { Batches, type SimulationSettings } from "../simulation/batches";
import { chunkPaths, INCREMENTS } from "../simulation/integrand";
import { batchSampler } from "../simulation/samplers";
import type { Work } from "../work";
import type { Scenarios, ScenarioSource } from "./market";
import { ROWS } from "./rows";

/** Both start at 1. */
export interface ScenarioPath {
  fund: number[];
  deflator: number[];
}

/** The first `count`, which are the same whatever the count. Pseudo-random ones come in antithetic pairs. */
export function* scenarioPaths(
  source: ScenarioSource,
  count: number,
  settings: SimulationSettings,
): Work<ScenarioPath[]> {
  const chunkFrom = chunksOf(source, settings);
  const paths: ScenarioPath[] = [];
  while (paths.length < count) {
    paths.push(...chunkFrom(paths.length));
    yield Math.min(paths.length / count, 1);
  }
  return paths.slice(0, count);
}

function chunksOf(source: ScenarioSource, settings: SimulationSettings): (first: number) => ScenarioPath[] {
  const { periods } = source.dates;
  if (source.kind === "given")
    return (first) =>
      pathsIn(source.fill(first, Math.min(chunkPaths(periods), source.count - first)), periods);
  const batches = new Batches(settings, source.steps, source.factors);
  const sample = batchSampler(batches, 0);
  const count = chunkPaths(batches.dimensions);
  return (first) => {
    sample(0, first / batches.pathsPerDraw, count, INCREMENTS);
    const drawn = pathsIn(source.fill({ count, sign: 1 }), periods);
    if (batches.pathsPerDraw === 1) return drawn;
    const mirrored = pathsIn(source.fill({ count, sign: -1 }), periods);
    return drawn.flatMap((path, at) => [path, mirrored[at]]);
  };
}

function pathsIn({ count }: Scenarios, periods: number): ScenarioPath[] {
  const { growth, deflators } = ROWS;
  return tabulate(count, (path) => {
    let fund = 1;
    return {
      fund: [1, ...tabulate(periods, (period) => (fund *= growth[period * count + path]))],
      deflator: [1, ...tabulate(periods, (period) => deflators[period * count + path])],
    };
  });
}
