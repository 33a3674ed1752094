import type { Payoff, ScenarioSource } from "../../market/market";
import { ROWS } from "../../market/rows";
import { positivePart } from "../../math/black";
import { fillExp } from "../../math/tabled";
import { pathRow } from "../../simulation/integrand";
import { controlsOf } from "./controls";
import { guaranteedReserve, smoothingOf, type WithProfits } from "./policy";
import { RESERVE, SHORTFALL, skewOf, SURPLUS, triggersOf } from "./tails";
import { windowMove, type WindowMove } from "./window";

const { growth, deflators, logs } = ROWS;
// By path: the window's sum, its geometric mean, and the state at the end of the year.
const [recent, geometric, unsmoothed, smoothed, funds] = [
  pathRow(),
  pathRow(),
  pathRow(),
  pathRow(),
  pathRow(),
];

/** Where the quantities for the schedule start: each year's deflated reserve, then its deflated assets. */
export function firstYearly(source: ScenarioSource): number {
  return source.kind === "given" ? SURPLUS + 1 : SURPLUS;
}

/** The reserve and the shortfall; on given scenarios, the surplus too. */
export function withProfitsPayoff(contract: WithProfits, source: ScenarioSource, byYear: boolean): Payoff {
  const { term, premium, assets, scheme } = contract;
  const { window, weight } = smoothingOf(contract);
  const reserves = weight === 1 ? unsmoothed : smoothed;
  const aboveGuarantee = guaranteedReserve(contract) * (1 + 1e-12);
  const yearly = firstYearly(source);

  return {
    quantities: yearly + (byYear ? 2 * term : 0),
    pay(scenarios, results, hits): void {
      const { count } = scenarios;
      if (scheme === "geometric") scenarios.fillLogs();
      recent.fill(0, 0, count);
      funds.fill(assets, 0, count);
      for (const row of [unsmoothed, smoothed]) row.fill(premium, 0, count);
      for (let year = 0; year < term; year++) {
        const move = windowMove(year, window, count);
        if (scheme === "geometric") creditGeometric(contract, move, count);
        else creditArithmetic(contract, move, count);
        if (weight < 1)
          for (let path = 0; path < count; path++)
            smoothed[path] += weight * (unsmoothed[path] - smoothed[path]);
        for (let path = 0; byYear && path < count; path++) {
          const deflator = deflators[year * count + path];
          results[(yearly + year) * count + path] = deflator * reserves[path];
          results[(yearly + term + year) * count + path] = deflator * funds[path];
        }
      }
      const last = (term - 1) * count;
      for (let path = 0; path < count; path++) {
        results[RESERVE * count + path] = deflators[last + path] * reserves[path];
        results[SHORTFALL * count + path] =
          deflators[last + path] * positivePart(reserves[path] - funds[path]);
      }
      for (let path = 0; yearly > SURPLUS && path < count; path++)
        results[SURPLUS * count + path] = deflators[last + path] * positivePart(funds[path] - reserves[path]);
      for (let path = 0; hits && path < count; path++) {
        if (reserves[path] > aboveGuarantee) hits[RESERVE]++;
        hits[reserves[path] > funds[path] ? SHORTFALL : SURPLUS]++;
      }
    },
    guides: (law) => ({
      triggers: triggersOf(contract, law.market),
      skew: skewOf(contract, law.market),
      controls: controlsOf(contract, law),
    }),
  };
}

/** The year's growth of the unsmoothed reserve: the greater of the guarantee and a share of the smoothed return. */
function credited(guarantee: number, participation: number, smoothedGrowth: number): number {
  return 1 + guarantee + positivePart(participation * smoothedGrowth - (participation + guarantee));
}

/** Moves the window, the reserve and the assets on by a year, in one pass. */
function creditArithmetic(
  { guarantee, participation }: WithProfits,
  { entering, leaving, leaves, years }: WindowMove,
  count: number,
): void {
  const share = 1 / years;
  for (let path = 0; path < count; path++) {
    const grown = growth[entering + path];
    const total = recent[path] + grown - leaves * growth[leaving + path];
    recent[path] = total;
    funds[path] *= grown;
    unsmoothed[path] *= credited(guarantee, participation, share * total);
  }
}

function creditGeometric(
  { guarantee, participation }: WithProfits,
  { entering, leaving, leaves, years }: WindowMove,
  count: number,
): void {
  for (let path = 0; path < count; path++)
    recent[path] += logs[entering + path] - leaves * logs[leaving + path];
  fillExp(recent, 1 / years, 0, geometric, count);
  for (let path = 0; path < count; path++) {
    funds[path] *= growth[entering + path];
    unsmoothed[path] *= credited(guarantee, participation, geometric[path]);
  }
}
