// The Smith-Wilson curve, as Solvency II extrapolates the risk-free rates.
import { InputError, NoAnswer, show, showCount } from "../errors";
import { dot, sum } from "../math/arrays";
import { solvePositiveDefinite } from "../math/cholesky";
import type { Work } from "../work";
import type { Instrument } from "./quotes";

/** The fit is cubic in this. */
const MOST_DATES = 400;
/** In millionths, since alpha is set to six decimals. */
const [LEAST_ALPHA, ALPHA_STEP, MOST_ALPHA] = [50_000, 20_000, 1_010_000];
const ONE_BASIS_POINT = 1e-4;

/** Written without sinh, which would overflow before the product does. */
function wilson(alpha: number, t: number, u: number): number {
  const [near, far] = [Math.min(t, u), Math.max(t, u)];
  return alpha * near + (Math.exp(-alpha * (far - near)) * Math.expm1(-2 * alpha * near)) / 2;
}

export class SmithWilson {
  /** The ultimate forward intensity w. */
  private readonly ultimate: number;
  private readonly dates: number[];
  /** A row for each instrument: its cash flows on each date, discounted at w. */
  private readonly flows: number[][];
  private readonly unexplained: number[];

  constructor(instruments: Instrument[], ultimateRate: number) {
    const dateOf = (time: number): number => Number(time.toPrecision(12));
    this.ultimate = Math.log1p(ultimateRate);
    this.dates = [...new Set(instruments.flatMap(({ flows }) => flows.map(({ time }) => dateOf(time))))];
    if (this.dates.length > MOST_DATES) {
      throw new InputError(
        `The curve has ${showCount(this.dates.length)} payment dates up to the last liquid point; the limit is ${MOST_DATES}.`,
      );
    }
    this.flows = instruments.map(({ flows }) => {
      const row = this.dates.map(() => 0);
      for (const { time, amount } of flows)
        row[this.dates.indexOf(dateOf(time))] = amount * Math.exp(-this.ultimate * time);
      return row;
    });
    this.unexplained = instruments.map(({ price }, row) => price - sum(this.flows[row]));
  }

  /** Annual spot rates. */
  spotRates(alpha: number, times: number[]): number[] {
    const weights = this.weights(alpha);
    return times.map((time) => {
      const relative = 1 + dot(weights, this.kernel(alpha, time));
      if (relative > 0) return Math.expm1(this.ultimate - Math.log(relative) / time);
      throw new NoAnswer(
        `With an alpha of ${show(alpha)}, the discount factor at ${show(time)} years is not above 0. Use a higher alpha or ultimate rate.`,
      );
    });
  }

  /** The least alpha that brings the forward intensity at `horizon`, past all dates, within a basis point of w. */
  *leastAlpha(horizon: number): Work<number> {
    const converges = (millionths: number): boolean => {
      const alpha = millionths / 1e6;
      const weights = this.weights(alpha);
      const slopes = this.dates.map(
        (date) => (alpha * (Math.exp(alpha * (date - horizon)) - Math.exp(-alpha * (date + horizon)))) / 2,
      );
      return (
        Math.abs(dot(weights, slopes)) <= ONE_BASIS_POINT * (1 + dot(weights, this.kernel(alpha, horizon)))
      );
    };
    let [low, high] = [LEAST_ALPHA - 1, LEAST_ALPHA];
    for (; !converges(high); [low, high] = [high, high + ALPHA_STEP]) {
      if (high >= MOST_ALPHA)
        throw new NoAnswer(
          `No alpha up to 1 brings the forward rate at ${show(horizon)} years to the ultimate rate. Give alpha.`,
        );
      yield;
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (converges(middle)) high = middle;
      else low = middle;
      yield;
    }
    return high / 1e6;
  }

  private kernel(alpha: number, time: number): number[] {
    return this.dates.map((date) => wilson(alpha, time, date));
  }

  /** The b of each date, which reprice the instruments. */
  private weights(alpha: number): number[] {
    const kernels = this.dates.map((date) => this.kernel(alpha, date));
    const system = this.flows.map((flows) => {
      const smoothed = kernels.map((kernel) => dot(kernel, flows));
      return this.flows.map((other) => dot(smoothed, other));
    });
    const multipliers = solvePositiveDefinite(system, this.unexplained);
    if (!multipliers) throw new NoAnswer("The curve's times are too close together to fit.");
    return this.dates.map((_, date) => sum(this.flows.map((flows, row) => flows[date] * multipliers[row])));
  }
}
