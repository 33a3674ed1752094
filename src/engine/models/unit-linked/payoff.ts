import type { Payoff, Scenarios } from "../../market/market";
import { ROWS } from "../../market/rows";
import { positivePart } from "../../math/black";
import { MOST_CHUNK_PATHS, pathRow } from "../../simulation/integrand";
import { countMarks } from "../../simulation/triggers";
import { isLive, nextFund, payingStrips, type Fund } from "./fund";
import { guidesOf } from "./guides";
import type { Projection } from "./projection";

const { growth, deflators } = ROWS;
const levels = pathRow();
const marks = new Uint8Array(MOST_CHUNK_PATHS);

interface Put {
  strike: number;
  weight: number;
  /** Of the results. */
  row: number;
  /** Its trigger's bit. */
  mark: number;
}

const NO_PUT: Put = { strike: 0, weight: 0, row: 0, mark: 0 };

/** The strips alone, where all else is sure: a quantity for each, or for each strip and period. */
export function putsPayoff(projection: Projection, byPeriod: boolean): Payoff {
  const { fund, strips } = projection;
  const { periods } = projection.contract;
  const paying = payingStrips(strips);
  const puts = fund.premiums.map((_, period) =>
    paying.flatMap((index, trigger): Put[] => {
      const { strikes, weights } = strips[index];
      return isLive(strips[index], period)
        ? [
            {
              strike: strikes[period],
              weight: weights[period],
              row: byPeriod ? index * periods + period : index,
              mark: 1 << trigger,
            },
          ]
        : [];
    }),
  );

  const firsts = puts.map(([first = NO_PUT]) => first);
  /** Whether a period and the next can share a pass: nothing else needs the fund between them. */
  const pairs = puts.map(
    (due, period) =>
      period + 1 < periods &&
      (due.length === 0 || (due.length === 1 && due[0].row === firsts[period + 1].row)),
  );

  return {
    quantities: strips.length * (byPeriod ? periods : 1),
    pay(scenarios, results, hits): void {
      const { count } = scenarios;
      levels.fill(fund.initial, 0, count);
      for (let period = 0; period < periods; period++) {
        if (!hits && pairs[period])
          growTwice(scenarios, period, fund, firsts[period], firsts[++period], results);
        else grow(scenarios, period, fund, firsts[period], results);
        const due = puts[period];
        for (let index = 1; index < due.length; index++) addPut(scenarios, period, due[index], results);
        if (hits) for (const put of due) markBelow(put, count);
      }
      if (hits) countMarks(marks, count, hits);
    },
    guides: (law) => guidesOf(projection, law, byPeriod ? [] : paying),
  };
}

/** Moves every path on by a period, and values one put on the way, which saves a pass. */
function grow(
  { count }: Scenarios,
  period: number,
  { premiums, afterFee }: Fund,
  { strike, weight, row }: Put,
  results: Float64Array,
): void {
  const [start, at, premium] = [period * count, row * count, premiums[period]];
  for (let path = 0; path < count; path++) {
    const level = nextFund(levels[path], premium, afterFee * growth[start + path]);
    levels[path] = level;
    results[at + path] += weight * deflators[start + path] * positivePart(strike - level);
  }
}

/** The same for two periods, which saves half the stores. Both puts go to the second's row. */
function growTwice(
  { count }: Scenarios,
  period: number,
  { premiums, afterFee }: Fund,
  { strike: firstStrike, weight: firstWeight }: Put,
  { strike, weight, row }: Put,
  results: Float64Array,
): void {
  const [first, second, at] = [period * count, (period + 1) * count, row * count];
  const [firstPremium, premium] = [premiums[period], premiums[period + 1]];
  for (let path = 0; path < count; path++) {
    const halfway = nextFund(levels[path], firstPremium, afterFee * growth[first + path]);
    const level = nextFund(halfway, premium, afterFee * growth[second + path]);
    levels[path] = level;
    results[at + path] +=
      firstWeight * deflators[first + path] * positivePart(firstStrike - halfway) +
      weight * deflators[second + path] * positivePart(strike - level);
  }
}

function addPut(
  { count }: Scenarios,
  period: number,
  { strike, weight, row }: Put,
  results: Float64Array,
): void {
  const [start, at] = [period * count, row * count];
  for (let path = 0; path < count; path++)
    results[at + path] += weight * deflators[start + path] * positivePart(strike - levels[path]);
}

function markBelow({ strike, mark }: Put, count: number): void {
  for (let path = 0; path < count; path++) if (levels[path] < strike) marks[path] |= mark;
}
