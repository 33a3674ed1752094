// Curves on their own.
import { Curve } from "../engine/market/curve";
import { SmithWilson } from "../engine/market/smith-wilson";
import { InputError, show } from "../engine/errors";
import { tabulate } from "../engine/math/arrays";
import { isBlankOrZero, singleCell, type Cell, type Range } from "../terms/cells";
import { cachedRates } from "../terms/read-setting";
import { readNumber, readOption, type NumberRule } from "../terms/read-value";
import { LONGEST_TIME } from "../terms/tables/axes";
import { spotRows, type SpotCurve } from "../terms/tables/curve";
import { RATE } from "../terms/term";
import { quickPlan } from "./broadcast";
import { wholePlan, type Plan } from "./plan";
import type { Arguments } from "./request";

/** Picks from a function's first argument, under its reading. */
function curvesOf(
  { args: [cells], blanksMayBeZero }: Arguments,
  reading: Range,
): (column: Cell) => SpotCurve {
  const rates = cachedRates("curve", cells);
  const given = readOption("reading", singleCell("reading", reading), true);
  if (given && rates.flat !== undefined)
    throw new InputError(
      `reading is "${given}", but curve is one number, which is always an annual spot rate. Give a range of times and rates.`,
    );
  const { pick } = rates.under(given);
  return (column) => pick(readOption("column", column, blanksMayBeZero));
}

export function discountPlan(request: Arguments): Plan {
  const [, times, columns, reading] = request.args;
  const pick = curvesOf(request, reading);
  const curves = new Map<SpotCurve, Curve>();
  return quickPlan([times, columns], request.limit, ([time, column]) => {
    const spot = pick(column);
    if (!curves.has(spot)) curves.set(spot, new Curve(spot.points, spot.compounding));
    return (curves.get(spot) as Curve).discount(
      readNumber("time", time, { bounds: { low: 0, high: LONGEST_TIME } }),
    );
  });
}

export function curveRows(request: Arguments): Range {
  const [, column, reading] = request.args;
  return spotRows(curvesOf(request, reading)(singleCell("column", column)));
}

const EXTRAPOLATED_YEARS = 150;
/** The forward rate is to be at the ultimate one this long after the last liquid point, and no sooner than at 60 years. */
const [CONVERGENCE_YEARS, EARLIEST_CONVERGENCE] = [40, 60];

export function smithWilsonPlan(request: Arguments): Plan {
  const [, ultimate, lastLiquid, givenAlpha, column, reading] = request.args;
  const optional = (name: string, range: Range, rule: NumberRule): number | undefined =>
    isBlankOrZero(singleCell(name, range)) ? undefined : readNumber(name, range[0][0], rule);
  const curve = curvesOf(request, reading)(singleCell("column", column));
  const ultimateRate = readNumber("ultimate rate", singleCell("ultimate rate", ultimate), RATE);
  const alpha = optional("alpha", givenAlpha, { unit: "fraction", bounds: { low: 0.001, high: 5 } });
  const { points } = curve;
  const liquid =
    optional("last liquid point", lastLiquid, { bounds: { low: 0, high: LONGEST_TIME } }) ??
    points[points.length - 1].time;
  const instruments = curve.instruments().filter((_, at) => points[at].time <= liquid + 1e-9);
  if (instruments.length === 0)
    throw new InputError(
      `last liquid point is ${show(liquid)}, before the curve's first time of ${show(points[0].time)}.`,
    );
  const fit = new SmithWilson(instruments, ultimateRate);

  return wholePlan(1e-4 * instruments.length ** 3, function* () {
    const speed =
      alpha ?? (yield* fit.leastAlpha(Math.max(liquid + CONVERGENCE_YEARS, EARLIEST_CONVERGENCE)));
    const times = tabulate(EXTRAPOLATED_YEARS, (year) => year + 1);
    const rates = fit.spotRates(speed, times);
    return spotRows({ points: times.map((time, at) => ({ time, rate: rates[at] })), compounding: "annual" });
  });
}
