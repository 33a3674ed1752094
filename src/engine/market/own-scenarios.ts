// The user's own scenarios as a market.
import { InputError, show } from "../errors";
import { tabulate } from "../math/arrays";
import { lazy } from "../work";
import type { Discounting } from "./curve";
import type { Dates, GivenScenarios, Market, Scenarios } from "./market";
import { fillSureDeflators, forgetSureDeflators, ROWS } from "./rows";

/** Checked figures, all above 0: for each time, a row with a figure for each scenario. The first time is 0. */
export interface ScenarioTable {
  times: number[];
  count: number;
  fund: Float64Array;
  /** The figures and their mean at each time, or else the curve that discounts. */
  deflator: { figures: Float64Array; means: number[] } | Discounting;
  /** By scenario, the price of the contract's life annuity on the last date. */
  annuities?: Float64Array;
}

/** Times in years are often written to three decimals. A day is five times this. */
const TIME_ROUNDING = 5.01e-4;
/** Figures in files are rounded, so a departure is never judged against a smaller error than this. */
const LEAST_ERROR = 1e-6;

const { growth, deflators, logs } = ROWS;

export class OwnScenarios implements Market {
  readonly curve: Discounting;

  constructor(private readonly table: ScenarioTable) {
    const { deflator } = table;
    this.curve =
      "means" in deflator
        ? { discount: (time) => deflator.means[this.placeOf(time)] / deflator.means[0] }
        : deflator;
  }

  scenariosOn(dates: Dates): GivenScenarios {
    const { count: all, fund, deflator, annuities } = this.table;
    let filledFrom = 0;
    const places = tabulate(dates.periods + 1, (date) => this.placeOf(date * dates.length));
    const twice = places.findIndex((place, date) => place === places[date - 1]);
    if (twice > 0) throw missingTime(twice * dates.length, this.table.times);
    const discounts = tabulate(dates.periods, (period) => this.curve.discount((period + 1) * dates.length));
    const fill = (first: number, count: number): Scenarios => {
      filledFrom = first;
      if ("means" in deflator) forgetSureDeflators();
      else fillSureDeflators(discounts, count);
      for (let period = 0; period < dates.periods; period++) {
        const [opening, closing, row] = [
          places[period] * all + first,
          places[period + 1] * all + first,
          period * count,
        ];
        for (let path = 0; path < count; path++)
          growth[row + path] = fund[closing + path] / fund[opening + path];
        if (!("means" in deflator)) continue;
        const [{ figures }, scale] = [deflator, 1 / deflator.means[0]];
        for (let path = 0; path < count; path++) deflators[row + path] = scale * figures[closing + path];
      }
      const fillLogs = lazy(() => {
        for (let at = 0; at < dates.periods * count; at++) logs[at] = Math.log(growth[at]);
      });
      return { count, fillLogs };
    };
    return {
      kind: "given",
      dates,
      count: all,
      fill,
      annuities: annuities && (() => annuities.subarray(filledFrom)),
      martingaleTest: () => this.martingaleTest(dates),
    };
  }

  private martingaleTest({ periods, length }: Dates): ReturnType<GivenScenarios["martingaleTest"]> {
    const { count, fund, deflator } = this.table;
    const tests = tabulate(periods, (period) => {
      const time = (period + 1) * length;
      const row = this.placeOf(time) * count;
      const discount = this.curve.discount(time);
      const deflated = (path: number): number =>
        (fund[row + path] / fund[path]) *
        ("means" in deflator ? deflator.figures[row + path] / deflator.means[0] : discount);
      let [mean, squares] = [0, 0];
      for (let path = 0; path < count; path++) mean += deflated(path) / count;
      for (let path = 0; path < count; path++) squares += (deflated(path) - mean) ** 2;
      const error = Math.max(Math.sqrt(squares / Math.max(count - 1, 1) / count), LEAST_ERROR);
      return { time, mean, errors: Math.abs(mean - 1) / error };
    });
    return tests.reduce((worst, test) => (test.errors > worst.errors ? test : worst));
  }

  private placeOf(time: number): number {
    const { times } = this.table;
    let [low, high] = [0, times.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle] <= time) low = middle;
      else high = middle;
    }
    const nearest = time - times[low] <= times[high] - time ? low : high;
    if (Math.abs(times[nearest] - time) <= TIME_ROUNDING) return nearest;
    throw missingTime(time, times);
  }
}

function missingTime(time: number, times: number[]): InputError {
  const after = times.findIndex((other) => other > time);
  const found =
    after < 0
      ? `they end at ${show(times[times.length - 1], 6)}`
      : `the nearest are ${show(times[after - 1], 6)} and ${show(times[after], 6)}`;
  return new InputError(
    `economic scenarios has no time ${show(time, 6)}, which is one of the contract's dates; ${found} years. Nothing is interpolated.`,
  );
}
