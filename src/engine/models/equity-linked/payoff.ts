import type { LognormalLaw } from "../../market/lognormal-law";
import type { Guides, Payoff, ScenarioSource } from "../../market/market";
import { ROWS } from "../../market/rows";
import { tabulate } from "../../math/arrays";
import { call, positivePart, put } from "../../math/black";
import { MOST_CHUNK_PATHS, pathRow } from "../../simulation/integrand";
import { countMarks, type Trigger } from "../../simulation/triggers";
import { EquityLinkedPricer, guaranteedGrowth, periodGrowth, type EquityLinked } from "./formula";

const { growth, deflators } = ROWS;
const funds = pathRow();
const marks = new Uint8Array(MOST_CHUNK_PATHS);
/** Stands for no cap, since `positivePart` cannot take an infinity. */
const NO_CEILING = 1e300;

/**
 * The bonus per unit of premium at full participation, as one quantity or one for each period.
 * On given scenarios the guaranteed amount follows.
 */
export function equityLinkedPayoff(
  contract: EquityLinked,
  source: ScenarioSource,
  byPeriod: boolean,
): Payoff {
  const { periods, length } = source.dates;
  const floor = periodGrowth(contract, contract.guarantee);
  const ceiling = Math.min(periodGrowth(contract, contract.cap), NO_CEILING);
  const carries = tabulate(periods, (period) => guaranteedGrowth(contract, (period + 1) * length));
  const guaranteed = guaranteedGrowth(contract, 0);
  const bonuses = byPeriod ? periods : 1;
  return {
    quantities: bonuses + (source.kind === "given" ? 1 : 0),
    pay({ count }, results, hits): void {
      const atMaturity = deflators.subarray((periods - 1) * count, periods * count);
      // Deflated from the start, as all is paid at maturity.
      funds.set(atMaturity);
      for (let period = 0; period < periods; period++) {
        const [start, row, carry] = [period * count, byPeriod ? period * count : 0, carries[period]];
        for (let path = 0; path < count; path++) {
          const grown = growth[start + path];
          results[row + path] +=
            carry * funds[path] * (positivePart(grown - floor) - positivePart(grown - ceiling));
          funds[path] *= grown;
        }
        if (hits) markReturns(growth.subarray(start, start + count), floor, ceiling);
      }
      if (hits) countMarks(marks, count, hits);
      if (source.kind === "given")
        for (let path = 0; path < count; path++)
          results[bonuses * count + path] = guaranteed * atMaturity[path];
    },
    guides: (law) => guidesOf(contract, law, carries, byPeriod),
  };
}

function guidesOf(
  contract: EquityLinked,
  { market }: LognormalLaw,
  carries: number[],
  byPeriod: boolean,
): Guides {
  const pricer = new EquityLinkedPricer(contract, market);
  return {
    triggers: byPeriod ? [] : triggersOf(contract, pricer),
    skew: Math.exp(market.volatility.variance(0, contract.term)),
    // The fund on every date, grown and paid as a bonus is: calls with a strike of 0.
    controls: {
      means: [pricer.total(call, 0)],
      fill({ count }, results, at): void {
        funds.set(deflators.subarray((carries.length - 1) * count, carries.length * count));
        carries.forEach((carry, period) => {
          for (let path = 0; path < count; path++)
            results[at + path] += carry * (funds[path] *= growth[period * count + path]);
        });
      },
    },
  };
}

/** A return above the guarantee or not, then one above the cap or not. */
function triggersOf(contract: EquityLinked, pricer: EquityLinkedPricer): Trigger[] {
  const { guarantee, cap } = contract;
  const bend = (option: typeof call, rate: number): Trigger => ({
    quantity: 0,
    pays: false,
    atStake: () => Math.min(pricer.total(option, periodGrowth(contract, rate)), pricer.bonusValue()),
  });
  return [
    { quantity: 0, pays: true, atStake: () => pricer.bonusValue() },
    bend(put, guarantee),
    ...(cap === Infinity ? [] : [bend(call, cap), bend(put, cap)]),
  ];
}

/** Sets each path's bits, in the order of the triggers. */
function markReturns(row: Float64Array, floor: number, ceiling: number): void {
  for (let path = 0; path < row.length; path++)
    marks[path] |= (row[path] > floor ? 0b1 : 0b10) | (row[path] > ceiling ? 0b100 : 0b1000);
}
