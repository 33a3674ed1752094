// The scenarios that a check workbook stores, and the same as terms, so that UL can value the contract on them too.
import { scenarioPaths, type ScenarioPath } from "../engine/market/scenario-paths";
import { dot, sum, tabulate } from "../engine/math/arrays";
import { annuityPayments } from "../engine/models/variable-annuity/income";
import type { Work } from "../engine/work";
import { Valuation } from "../analysis/valuation";
import type { Range } from "../terms/cells";
import type { Simulation } from "../terms/model";
import { lifeOf, type LifeValues } from "../terms/models/life";
import { Digest } from "../terms/scenarios/digest";
import { packed, SCENARIO_TERM } from "../terms/scenarios/packed";
import { DEFLATOR } from "../terms/scenarios/set";
import type { Sheet } from "../terms/sheet";

const [FEWEST, MOST] = [64, 1000];
/** Of the sheet of scenarios, unless the fewest need more. */
const LIGHT_ROWS = 15_000;
/** A rare guarantee's spread shows only in many scenarios, so UL measures it on up to this many, and this many steps. */
const [MOST_WIDE, MOST_WIDE_STEPS] = [16_000, 400_000];
/** Bond prices reach this far past the table's end, so that a lower age can be tried. */
const SPARE_YEARS = 10;

export interface StoredScenarios {
  periods: number;
  paths: ScenarioPath[];
  /** Of the user's own scenarios, how many there are in all. */
  given?: number;
  /** To follow the contract's terms: the stored scenarios, and the wider set that begins with them. */
  terms: Range[];
  wideTerms: Range[];
  wideCount: number;
}

export function* storedScenarios(sheet: Sheet): Work<StoredScenarios> {
  const hasMethods = "method" in new Valuation(sheet).contract.values;
  const { contract, pricing } = new Valuation(hasMethods ? sheet.with("method", "simulation") : sheet);
  const { source, settings } = pricing.simulation as Simulation;
  const { periods, length, needsBonds } = source.dates;
  const given = source.kind === "given" ? source.count : undefined;
  const count = Math.min(Math.max(Math.floor(LIGHT_ROWS / periods), FEWEST), MOST, given ?? MOST);
  const wideCount = Math.min(
    Math.max(Math.floor(MOST_WIDE_STEPS / periods), count),
    MOST_WIDE,
    given ?? MOST_WIDE,
  );
  const payments = needsBonds
    ? annuityPayments(lifeOf(contract.values as LifeValues), periods * length)
    : undefined;
  // Antithetic pairs are not independent, which the workbook's standard errors assume.
  const sampling = { ...settings, sampler: "sobol", paths: wideCount } as const;
  const wide = yield* scenarioPaths(source, wideCount, sampling, payments && payments.length + SPARE_YEARS);

  const termsOf = (paths: ScenarioPath[]): Range[] => {
    const digest = new Digest();
    const byTime = (name: "fund" | "deflator"): Float64Array =>
      new Float64Array(paths.length * (periods + 1)).map((_, at) => {
        const figure = paths[at % paths.length][name][Math.floor(at / paths.length)];
        digest.addNumber(figure);
        return figure;
      });
    const variables = [
      { name: "fund", figures: byTime("fund") },
      { name: DEFLATOR, figures: byTime("deflator") },
    ];
    const annuities = payments && Float64Array.from(paths, ({ bonds }) => dot(payments, bonds as number[]));
    annuities?.forEach((price) => digest.addNumber(price));
    const set = packed({
      times: tabulate(periods + 1, (date) => date * length),
      count: paths.length,
      variables,
      deflatorMeans: tabulate(
        periods + 1,
        (date) => sum(paths.map(({ deflator }) => deflator[date])) / paths.length,
      ),
      annuities,
      readAs: "years",
      digest: digest.toString(),
    });
    return [
      [[SCENARIO_TERM]],
      set,
      [["fund variable"]],
      [["default"]],
      ...(hasMethods ? [[["method"]], [["simulation"]]] : []),
    ];
  };
  const paths = wide.slice(0, count);
  return { periods, paths, given, terms: termsOf(paths), wideTerms: termsOf(wide), wideCount };
}
