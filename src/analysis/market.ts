// The market on its own: UL.SCENARIOS, UL.HULLWHITE and UL.FUNDVOLATILITY.
import { InputError, show, showCount } from "../engine/errors";
import { calibrate } from "../engine/market/calibration";
import { Curve } from "../engine/market/curve";
import { fundVolatilities } from "../engine/market/fund-volatility";
import { HullWhite } from "../engine/market/hull-white";
import { scenarioPaths } from "../engine/market/scenario-paths";
import { tabulate } from "../engine/math/arrays";
import { isBlank, isSingle, quote, requireWithinLimit, singleCell, type Range } from "../terms/cells";
import { cachedRates, cachedVolatilities } from "../terms/read-setting";
import { Checker } from "../terms/check";
import { marketOf, marketTerms, rateModelTerms } from "../terms/models/market";
import { MOST_PERIODS, periodsIn, periodsPerYearTerm, termOf } from "../terms/models/periods";
import { simulationTerms } from "../terms/models/simulation";
import { readNumber, readOption } from "../terms/read-value";
import type { Sheet } from "../terms/sheet";
import { readSwaptions } from "../terms/tables/swaptions";
import { count as countRule, type Term, type Values } from "../terms/term";
import { wholePlan, type Plan } from "./plan";
import type { Arguments } from "./request";

const SCENARIO_TERMS = {
  term: termOf(10),
  periodsPerYear: periodsPerYearTerm,
  ...marketTerms,
  seed: simulationTerms.seed,
  sampler: simulationTerms.sampler,
};
const SCENARIO_CHECKER = new Checker("UL.SCENARIOS", SCENARIO_TERMS);
/** Outside a worksheet. */
const MOST_SCENARIO_CELLS = 10_000_000;

export function scenariosPlan(given: Range, sheet: Sheet, limit: number): Plan {
  const count = readNumber("count", singleCell("count", given), countRule(1, 1_000_000));
  const checked = SCENARIO_CHECKER.check(sheet);
  if (checked.problems.length > 0) throw checked.problems[0][1];
  const values = checked.values as Values<typeof SCENARIO_TERMS>;
  const { term, periodsPerYear, seed, sampler } = values;
  const periods = periodsIn("term", term, periodsPerYear, MOST_PERIODS);
  requireWithinLimit("The result", (2 * count + 1) * (periods + 3), Math.min(limit, MOST_SCENARIO_CELLS));
  const source = marketOf(values).scenariosOn({ periods, length: 1 / periodsPerYear });
  if (source.kind === "given" && count > source.count)
    throw new InputError(
      `count is ${showCount(count)}, but economic scenarios has only ${showCount(source.count)}.`,
    );

  return wholePlan(1e-4 * (count + 256) * periods, function* () {
    const paths = yield* scenarioPaths(source, count, { paths: count, seed, sampler, tolerance: undefined });
    return [
      ["scenario", "variable", ...tabulate(periods + 1, (date) => date / periodsPerYear)],
      ...paths.flatMap(({ fund, deflator }, at) => [
        [at + 1, "fund", ...fund],
        [at + 1, "deflator", ...deflator],
      ]),
    ];
  });
}

/** An argument that is a term; nothing if it is blank. */
function optional(term: Term, range: Range): number | undefined {
  const cell = singleCell(term.name, range);
  return isBlank(cell) ? undefined : readNumber(term.name, cell, term);
}

export function hullWhitePlan({
  args: [swaptions, rate, reversion, column],
  blanksMayBeZero,
}: Arguments): Plan {
  const quotes = readSwaptions(swaptions);
  const { points, compounding } = cachedRates("rate", rate)
    .under(undefined)
    .pick(readOption("column", singleCell("column", column), blanksMayBeZero));
  const given = optional(rateModelTerms.meanReversion, reversion);
  if (quotes.length < (given === undefined ? 2 : 1))
    throw new InputError(
      quotes.length === 0
        ? "swaptions has no figures."
        : "swaptions has one figure, which cannot settle two parameters. Give more, or give meanReversion.",
    );

  return wholePlan(0.1 * quotes.length, function* () {
    const { meanReversion, rateVolatility, error } = yield* calibrate(
      quotes,
      new Curve(points, compounding),
      given,
    );
    const how =
      given !== undefined
        ? "given"
        : meanReversion % 1 === 0
          ? "fitted, at the end of its range of 0 to 1"
          : "fitted";
    const over = `${quotes.length} ${quotes.length === 1 ? "swaption" : "swaptions"}`;
    return [
      ["mean reversion", meanReversion, how],
      [
        "rate volatility",
        rateVolatility,
        `root-mean-square error ${show(Math.round(1e7 * error) / 1e3)} bp, over ${over}`,
      ],
    ];
  });
}

export function fundVolatilityRows([implied, volatility, reversion, correlation]: Range[]): Range {
  if (isSingle(implied))
    throw new InputError(
      `implied is ${quote(implied[0][0])}; it must be a range of maturities with quoted volatilities to their right.`,
    );
  const { rateVolatility, meanReversion, rateCorrelation } = rateModelTerms;
  const rates = new HullWhite(
    readNumber(rateVolatility.name, singleCell(rateVolatility.name, volatility), rateVolatility),
    optional(meanReversion, reversion) ?? (meanReversion.default as number),
  );
  const own = fundVolatilities(
    cachedVolatilities("implied", implied).points,
    rates,
    optional(rateCorrelation, correlation) ?? 0,
  );
  return [["maturity", "volatility"], ...own.map((point) => [point.time, point.volatility])];
}
