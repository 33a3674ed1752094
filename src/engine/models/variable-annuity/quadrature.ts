// Everything scales with the base, so the fund over the base is the only state. A `withdrawal` balance is known in advance.
import { ValueFunction } from "../../math/chain/backward";
import { chainDeviations, type Chain } from "../../math/chain/chain";
import { flowsByPeriod } from "../../math/chain/forward";
import { reachOf, REACH, type Span } from "../../math/chain/reach";
import type { Work } from "../../work";
import { FLOWS, Policy, type Rules } from "./rules";

/** By period, on fixed rates. */
export interface Returns {
  discounts: number[];
  deviations: number[];
  /** At maturity, of 1 a year for life. */
  annuity: number;
}

/** A value function serves starts within this many deviations of a period. Which one a start gets depends on it alone. */
const BAND_DEVIATIONS = 8;
/** The schedule looks for a boundary up to this log above and below the start, and no further than so many deviations. */
const [FURTHEST_LOG, FURTHEST_DEVIATIONS] = [2, 100];

export function chainOf(
  rules: Rules,
  { discounts, deviations, annuity }: Returns,
  maySurrender: boolean,
): Chain & { balances: number[] } {
  const policy = new Policy();
  const flows = new Float64Array(FLOWS);
  // Each period as it starts and ends with an empty fund, for each unit of base.
  const balances = [1];
  const emptied = discounts.map((_, period) => {
    const after = Object.assign(new Policy(), { fund: 0, base: balances[period], unit: 1 });
    rules.apply(period, after, annuity, flows);
    balances.push(after.base / after.unit);
    return after;
  });
  const grownFor = (period: number, afterFees: number): number => rules.grownFor(afterFees, balances[period]);

  return {
    width: FLOWS,
    growth: discounts.map((discount) => 1 / discount),
    deviations: chainDeviations(deviations),
    discounts,
    balances,
    step(period, level, move): void {
      policy.fund = level;
      policy.base = balances[period];
      policy.unit = 1;
      rules.apply(period, policy, annuity, move.flows);
      move.next = policy.fund / policy.unit;
      move.carry = policy.staying * policy.unit;
    },
    kinks: (period) =>
      rules.kinks(period, balances[period], emptied[period]).map((kink) => grownFor(period, kink)),
    levelFor: (period, next) => grownFor(period, next * emptied[period].unit + emptied[period].withdrawal),
    linearBelow: (period) =>
      period === discounts.length - 1 || balances[period + 1] === 0 || rules.fee === 1
        ? Infinity
        : grownFor(period, emptied[period].withdrawal),
    exit: maySurrender ? (period, next, into) => rules.surrender(period, next, into) : undefined,
  };
}

function firstDeviation({ deviations }: Chain): number {
  return deviations.find((deviation) => deviation > 0) ?? 0;
}

/** The starts that share a value function with this one. With no variance, or no fund, that needs no grid. */
export function bandOf(chain: Chain, start: number): Span {
  const width = BAND_DEVIATIONS * firstDeviation(chain);
  if (width === 0 || start === 0) return [0, 0];
  const middle = width * Math.round(Math.log(start) / width);
  return [Math.exp(middle - width / 2), Math.exp(middle + width / 2)];
}

/** By flow and period, for each unit of base. They add up to the value function's figures. */
export function* annuityFlows(chain: Chain, start: number): Work<number[][]> {
  return yield* flowsByPeriod(
    chain,
    start,
    yield* ValueFunction.of(chain, { start: bandOf(chain, start), keepsAll: true }),
  );
}

/** By period, the lowest stretch of fund over base in which the holder surrenders. An end out of reach is missing. */
export function* surrenderStretches(
  chain: Chain & { balances: number[] },
  start: number,
): Work<{ from?: number; to?: number }[]> {
  const margin = Math.exp(Math.min(FURTHEST_LOG, FURTHEST_DEVIATIONS * firstDeviation(chain) || Infinity));
  const span: Span = [(start || 1) / margin, (start || 1) * margin];
  const valued = yield* ValueFunction.of(chain, { start: span, keepsAll: true });
  // Nearer the grid's end, a boundary would feel that the grid ends.
  return reachOf(chain, span, REACH / 2).map(([low, high], period) => {
    const switches = valued
      .switchesOf(period)
      .filter((next) => chain.levelFor(period, next) >= low && chain.levelFor(period, next) <= high);
    const [from, to] =
      switches.length > 0 && valued.leaves(period, switches[0] * (1 - 1e-6))
        ? [undefined, switches[0]]
        : switches;
    const balance = chain.balances[period + 1];
    return balance > 0 ? { from: from && from / balance, to: to && to / balance } : {};
  });
}
