// The best withdrawal at each fund and balance, at one period's end.
import { tabulate } from "../../math/arrays";
import type { Work } from "../../work";
import { readOff, type LogGrid, type Readings } from "./log-grid";
import { FEE, LIVING_GUARANTEE, PENALTY, VALUE, type Rules } from "./rules";

/** One flow's values: a row of the grid for each balance. */
export type Table = Float64Array;

/** A larger withdrawal must gain this much, so that a tie takes the least. */
const TIE = 1e-10;
/** Of fund less balance: evenly spaced from −1 to 1, and by this ratio above. */
const [GAP_STEP, GAP_RATIO] = [0.005, 1.02];
const EVEN_GAPS = 2 / GAP_STEP;

/**
 * A withdrawal lowers fund and balance alike, and beyond the allowance it pays a fixed share. So the best balance to be
 * left with depends only on the gap between the two, and one search along each gap serves every node.
 */
export class WithdrawalChoice {
  /** After the fee. */
  private readonly funds: Float64Array;
  private readonly gaps: number[];
  /** By balance: its funds on each gap. */
  private readonly alongGaps: Readings[];
  /** By amount up to the allowance: the funds that it leaves. */
  private readonly afterAmount = new Map<number, Readings>();
  private readonly one: Readings;
  // Of the period in hand.
  private penalty = 0;
  private later: Table[] = [];

  /** Later values are read off `grid`. The choice is made for the `grown` funds, the first of which is 0. */
  constructor(
    private readonly rules: Rules,
    private readonly grid: LogGrid,
    private readonly grown: Float64Array,
    private readonly balances: number[],
    private readonly flows: number[],
  ) {
    this.funds = grown.map((fund) => (1 - rules.fee) * fund);
    const above =
      Math.max(Math.ceil(Math.log(this.funds[this.funds.length - 1]) / Math.log(GAP_RATIO)), 0) + 1;
    this.gaps = tabulate(EVEN_GAPS + 1 + above, (at) =>
      at <= EVEN_GAPS ? at * GAP_STEP - 1 : GAP_RATIO ** (at - EVEN_GAPS),
    );
    this.alongGaps = balances.map((balance) => grid.readings(this.gaps.map((gap) => gap + balance)));
    this.one = grid.readings([0]);
  }

  /** Fills a row of `closing` for each of these balances, given the next period's `opening`. With `forKernel`, they are to be integrated, and not read off. */
  *choose(
    period: number,
    opening: Table[],
    closing: Table[],
    rows: number[],
    forKernel: boolean,
  ): Work<void> {
    const { rules, balances, funds, gaps, flows } = this;
    const size = funds.length;
    const survivors = 1 - rules.death[period];
    this.penalty = rules.penaltyIn(period);
    this.later = opening;
    const [best, left] = [new Float64Array(size), new Int32Array(size)];
    const [scores, leaders] = [new Float64Array(gaps.length).fill(-Infinity), new Int32Array(gaps.length)];
    // The balances below this one can only be reached by more than the allowance.
    let within = 0;
    for (const [place, row] of rows.entries()) {
      for (; balances[row] - balances[within] > rules.allowance + 1e-9; within++)
        this.rank(within, scores, leaders);
      best.fill(-Infinity);
      for (let to = row; to >= within; to--) this.tryAmount(row, to, best, left);
      if (within > 0) this.tryExcess(row, scores, leaders, best, left);

      flows.forEach((flow, table) => {
        const into = closing[table];
        const ofFund = flow === VALUE ? (1 - survivors) * (1 - rules.fee) : flow === FEE ? rules.fee : 0;
        for (let node = 0; node < size; node++) {
          const chosen = flow === VALUE ? best[node] : this.worth(table, row, left[node], node);
          into[place * size + node] = ofFund * this.grown[node] + survivors * chosen;
        }
      });
      if (forKernel) this.roundSwitches(row, place * size, left, best, survivors, closing);
      if (row % 16 === 15) yield;
    }
  }

  /** What a withdrawal pays. */
  private paid(amount: number): number {
    return amount - this.penalty * Math.max(amount - this.rules.allowance, 0);
  }

  /** One flow's worth to a survivor who goes from one balance to another. */
  private worth(table: number, row: number, to: number, node: number): number {
    const [amount, fund, flow] = [
      this.balances[row] - this.balances[to],
      this.funds[node],
      this.flows[table],
    ];
    const known = amount <= this.rules.allowance + 1e-9 ? this.readingsAfter(amount) : undefined;
    if (!known) this.grid.locate(fund - amount, this.one, 0);
    const later = readOff(
      this.later[table],
      to * this.grid.funds.length,
      known ?? this.one,
      known ? node : 0,
    );
    if (flow === VALUE) return this.paid(amount) + later;
    return (
      later +
      (flow === PENALTY
        ? amount - this.paid(amount)
        : flow === LIVING_GUARANTEE
          ? Math.max(amount - fund, 0)
          : 0)
    );
  }

  private readingsAfter(amount: number): Readings {
    const key = Math.round(amount * 1e8);
    let readings = this.afterAmount.get(key);
    if (!readings)
      this.afterAmount.set(key, (readings = this.grid.readings(this.funds.map((fund) => fund - amount))));
    return readings;
  }

  /** Enters a balance in the search along each gap. */
  private rank(row: number, scores: Float64Array, leaders: Int32Array): void {
    const [values, readings, start] = [this.later[0], this.alongGaps[row], row * this.grid.funds.length];
    const forgone = (1 - this.penalty) * this.balances[row];
    for (let gap = 0; gap < scores.length; gap++) {
      const score = readOff(values, start, readings, gap) - forgone;
      if (score < scores[gap] - TIE) continue;
      scores[gap] = score;
      leaders[gap] = row;
    }
  }

  private tryAmount(row: number, to: number, best: Float64Array, left: Int32Array): void {
    const amount = this.balances[row] - this.balances[to];
    const [values, readings, start] = [
      this.later[0],
      this.readingsAfter(amount),
      to * this.grid.funds.length,
    ];
    for (let node = 0; node < best.length; node++) {
      const value = amount + readOff(values, start, readings, node);
      if (value <= best[node] + TIE) continue;
      best[node] = value;
      left[node] = to;
    }
  }

  private tryExcess(
    row: number,
    scores: Float64Array,
    leaders: Int32Array,
    best: Float64Array,
    left: Int32Array,
  ): void {
    const { gaps, funds } = this;
    const balance = this.balances[row];
    const paidForAll = this.paid(balance);
    for (let node = 0, gap = 0; node < best.length; node++) {
      const here = funds[node] - balance;
      while (gaps[gap + 1] < here) gap++;
      // The value is convex in the fund, so the chord says whether to look more closely.
      const share = (here - gaps[gap]) / (gaps[gap + 1] - gaps[gap]);
      if (paidForAll + scores[gap] + share * (scores[gap + 1] - scores[gap]) <= best[node] + TIE) continue;
      for (let side = 0; side < (leaders[gap] === leaders[gap + 1] ? 1 : 2); side++) {
        const value = this.worth(0, row, leaders[gap + side], node);
        if (value <= best[node] + TIE) continue;
        best[node] = value;
        left[node] = leaders[gap + side];
      }
    }
  }

  /**
   * Where the choice changes between two nodes, the value has a kink and its parts jump. The first two terms of the
   * Euler-Maclaurin formula, put on those nodes, make the trapezoid rule right for that.
   */
  private roundSwitches(
    row: number,
    start: number,
    left: Int32Array,
    best: Float64Array,
    survivors: number,
    closing: Table[],
  ): void {
    for (let node = 1; node + 1 < left.length; node++) {
      if (left[node] === left[node + 1]) continue;
      const [lower, upper] = [left[node], left[node + 1]];
      const [before, after] = [
        this.worth(0, row, upper, node) - best[node],
        best[node + 1] - this.worth(0, row, lower, node + 1),
      ];
      const place = Math.min(Math.max(before / (before - after), 0), 1);
      if (Number.isNaN(place)) continue;
      const [jump, bend] = [0.5 - place, (place * place - place + 1 / 6) / 2];
      for (let table = 0; table < closing.length; table++) {
        const change = (at: number): number =>
          this.worth(table, row, upper, at) - this.worth(table, row, lower, at);
        const at = start + node;
        closing[table][at] += survivors * (jump * (1 - place) - bend) * (table === 0 ? before : change(node));
        closing[table][at + 1] +=
          survivors * (jump * place + bend) * (table === 0 ? after : change(node + 1));
      }
    }
  }
}
