// A contract with one state, its level, which grows lognormally through each period and then meets the period's rules.

/** What a period's rules make of a level. */
export class Move {
  /** The level at which the next period starts. */
  next = 0.5;
  /** How many contracts go on, for each that began the period. */
  carry = 0.5;
  /** Paid at the period's end, for each contract that began it. */
  readonly flows: Float64Array;

  constructor(width: number) {
    this.flows = new Float64Array(width);
  }
}

export interface Chain {
  /** How many flows a move has. */
  width: number;
  /** By period: the mean growth, the deviation of its log, and the discount over the period. */
  growth: number[];
  deviations: number[];
  discounts: number[];
  /** `next` never falls as the level rises. */
  step(period: number, level: number, move: Move): void;
  /** The levels at which the rules have a kink or a jump. */
  kinks(period: number): number[];
  /** The level that leads to `next`. */
  levelFor(period: number, next: number): number;
  /** Below this level, all that is still to be paid is linear between the kinks. */
  linearBelow(period: number): number;
  /** Where the holder may leave instead of going on at `next`: writes the flows of that. The first flow decides. */
  exit?(period: number, next: number, flows: Float64Array): void;
}

/** Variances below this share of the level's own would need a vast grid. `lumped` holds them back until enough has gathered. */
export function lumped(
  deviations: number[],
  leastShare: number,
  leastDeviation: number,
  carried?: number[],
): number[] {
  let [total, waiting] = [0, 0];
  return deviations.map((deviation, period) => {
    // What is paid in later dilutes the earlier variance.
    const kept = carried ? carried[period] * carried[period] : 1;
    total *= kept;
    const variance = kept * waiting + deviation ** 2;
    const isTiny = variance < Math.max(leastShare ** 2 * total, leastDeviation ** 2);
    waiting = isTiny ? variance : 0;
    total += variance - waiting;
    return isTiny ? 0 : Math.sqrt(variance);
  });
}

/** A chain's deviations, so lumped that no value moves by 1e-6 of the level. */
export function chainDeviations(deviations: number[], carried?: number[]): number[] {
  return lumped(deviations, 2e-3, 1e-7, carried);
}
