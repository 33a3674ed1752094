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
  /** On the last date, by years to run from 0. */
  bonds?: number[];
}

/** The first `count`, which are the same whatever the count. Pseudo-random ones come in antithetic pairs. Generated ones can have `bonds` prices. */
export function* scenarioPaths(
  source: ScenarioSource,
  count: number,
  settings: SimulationSettings,
  bonds = 0,
): Work<ScenarioPath[]> {
  const chunkFrom = chunksOf(source, settings, bonds);
  const paths: ScenarioPath[] = [];
  while (paths.length < count) {
    paths.push(...chunkFrom(paths.length));
    yield Math.min(paths.length / count, 1);
  }
  return paths.slice(0, count);
}

function chunksOf(
  source: ScenarioSource,
  settings: SimulationSettings,
  bonds: number,
): (first: number) => ScenarioPath[] {
  const { periods } = source.dates;
  if (source.kind === "given")
    return (first) =>
      pathsIn(source.fill(first, Math.min(chunkPaths(periods), source.count - first)), periods);
  const batches = new Batches(settings, source.steps, source.factors);
  const sample = batchSampler(batches, 0);
  const count = chunkPaths(batches.dimensions);
  const prices = tabulate(bonds, (year) => source.annuity(tabulate(year + 1, (at) => Number(at === year))));
  const filled = (sign: 1 | -1): ScenarioPath[] => {
    const paths = pathsIn(source.fill({ count, sign }), periods);
    const rows = prices.map((price) => price());
    return bonds > 0 ? paths.map((path, at) => ({ ...path, bonds: rows.map((row) => row[at]) })) : paths;
  };
  return (first) => {
    sample(0, first / batches.pathsPerDraw, count, INCREMENTS);
    const drawn = filled(1);
    if (batches.pathsPerDraw === 1) return drawn;
    const mirrored = filled(-1);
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
