// Vannucci (2003): a single premium in a binomial fund, with guarantees on surrender and on death.
import type { Curve } from "../../market/curve";
import { periodDeaths, type Life } from "../../life/life";
import { InputError, show, showPercent } from "../../errors";
import { tabulate } from "../../math/arrays";

/** Per unit of premium, with times counted in steps. */
export interface SurrenderContract {
  stepsPerYear: number;
  /** Surrender is allowed from `earliest` and compulsory at `latest`. */
  earliest: number;
  latest: number;
  surrenderRate: number;
  deathRate: number;
  fee: number;
  /** The fund's real-world drift; none for a market-consistent value. */
  drift: number | undefined;
  /** How many periods ahead the insured sees death coming. */
  foresight: number;
  /** By step, the fund under which the insured surrenders, in place of the optimal rule. */
  threshold: number[] | undefined;
}

/** Nodes further than this many standard deviations from the centre have probability 1e-23 and are left out. */
const REACH = 10;
/** The random part of the fund stays below e^600, so a long, fine tree cannot overflow on nodes that do not count. */
const HIGHEST_LOG = 600;

/** The tree's geometry and payments, all discounted to today. A node is its step and its number of falls. */
export class SurrenderTree {
  readonly steps: number;
  readonly substeps: number;
  /** The deviation of one more, lognormal, move at maturity. It hides where the guarantee falls between two nodes. */
  readonly blur: number;
  /** Conditional death probability of the period that follows each step. */
  readonly death: number[];
  readonly discount: number[];
  /** The guarantee on surrender at each step. */
  readonly surrenderFloor: number[];
  /** On death in the period after a step: the guarantee, and the discount from the step to mid-period. */
  readonly deathFloor: number[];
  readonly deathDelay: number[];
  /** The first and last node kept at each step. */
  readonly top: Int32Array;
  readonly bottom: Int32Array;
  /** The ratio of the fund k nodes lower to the fund here. */
  readonly fall: Float64Array;
  /** How many nodes `fall` may span: in a very wide tree, the lowest would underflow if measured from the top. */
  readonly stretch: number;
  private readonly logTrend: number[];
  private readonly logUp: number;
  private readonly logDown: number;

  /**
   * With `substeps`, the tree is one for Greeks: the fund moves that many times in each period, while deaths and
   * surrenders keep to the periods, and the kink at maturity is rounded off.
   */
  constructor(
    readonly contract: SurrenderContract,
    { curve, volatility }: { curve: Curve; volatility: number },
    life: Life,
    substeps?: number,
  ) {
    const { fee, drift } = contract;
    this.substeps = substeps ?? 1;
    const [stepsPerYear, steps] = [this.substeps * contract.stepsPerYear, this.substeps * contract.latest];
    const move = treeMove(volatility, stepsPerYear);
    const byStep = (term: (time: number) => number): number[] =>
      tabulate(steps + 1, (step) => term(step / stepsPerYear));
    const half = 0.5 / contract.stepsPerYear;
    this.steps = steps;
    this.blur = substeps ? move : 0;
    this.logUp = Math.log1p(move);
    this.logDown = Math.log1p(-move);
    const deaths = periodDeaths(life, contract.latest, contract.stepsPerYear);
    this.death = tabulate(steps, (step) => (step % this.substeps === 0 ? deaths[step / this.substeps] : 0));
    this.discount = byStep((time) => curve.discount(time));
    this.surrenderFloor = byStep((time) =>
      Math.exp(Math.log1p(contract.surrenderRate) * time + curve.logDiscount(time)),
    );
    this.deathFloor = byStep((time) =>
      Math.exp(Math.log1p(contract.deathRate) * (time + half) + curve.logDiscount(time + half)),
    );
    this.deathDelay = byStep((time) => curve.forwardDiscount(time, time + half));
    this.logTrend = byStep(
      (time) =>
        (time === 0 ? 0 : time * Math.log1p(-fee)) +
        (drift === undefined ? 0 : (drift + volatility ** 2 / 2) * time + curve.logDiscount(time)),
    );

    // The fund's second moment is carried by paths with fewer falls than the likeliest.
    const fallsOfSecondMoment = (1 - move) ** 2 / (2 + 2 * move * move);
    this.top = new Int32Array(steps + 1).map((_, step) => {
      const finite = move === 0 ? 0 : (step * this.logUp - HIGHEST_LOG) / (this.logUp - this.logDown);
      return Math.max(
        Math.ceil(Math.max(step * fallsOfSecondMoment - (REACH / 2) * Math.sqrt(step), finite)),
        0,
      );
    });
    this.bottom = this.top.map((_, step) =>
      Math.min(Math.floor(step / 2 + (REACH / 2) * Math.sqrt(step)), step),
    );
    const widest = this.top.reduce((most, top, step) => Math.max(most, this.bottom[step] - top), 0);
    this.stretch = Math.max(Math.min(HIGHEST_LOG / (this.logUp - this.logDown), widest + 1), 1) | 0;
    this.fall = new Float64Array(this.stretch).map((_, nodes) =>
      Math.exp(nodes * (this.logDown - this.logUp)),
    );
  }

  /** The nodes that one pass visits. */
  get nodes(): number {
    return this.top.reduce((count, top, step) => count + this.bottom[step] - top + 1, 0);
  }

  fund(step: number, falls: number): number {
    return Math.exp(this.logTrend[step] + (step - falls) * this.logUp + falls * this.logDown);
  }

  /** Writes the fund at each kept node of a step. */
  fillFunds(step: number, funds: Float64Array): void {
    const { fall, stretch } = this;
    for (let first = this.top[step]; first <= this.bottom[step]; first += stretch) {
      const fund = this.fund(step, first);
      const last = Math.min(first + stretch - 1, this.bottom[step]);
      for (let node = first; node <= last; node++) funds[node] = fund * fall[node - first];
    }
  }
}

/** The fund moves by 1 ± this. */
export function treeMove(volatility: number, stepsPerYear: number): number {
  const move = Math.sqrt(Math.expm1(volatility ** 2 / stepsPerYear));
  if (move < 1) return move;
  throw new InputError(
    `volatility is ${showPercent(volatility)}, too high for ${show(stepsPerYear)} steps per year: the fund could fall below zero. ` +
      `Use at least ${Math.floor(volatility ** 2 / Math.LN2) + 1} steps per year.`,
  );
}
