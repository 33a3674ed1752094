// Chen (2011): a guaranteed rate plus a share of the fund's surplus, at maturity or period by period.
import type { Market } from "../market/curve";
import { NoAnswer, show, showPercent } from "../errors";
import { sum, tabulate } from "../math/arrays";
import { call, positivePart, put } from "../math/black";
import { rootBetween } from "../math/brent";
import { MOST_CHUNK_PATHS, pathRow, type PathPayoff } from "../simulation/payoff";
import { countMarks, type Trigger } from "../simulation/triggers";

export interface EquityLinked {
  term: number;
  /** Participation dates; 1 is participation at maturity. */
  periods: number;
  /** Annual effective rates. No cap is Infinity. */
  guarantee: number;
  cap: number;
}

/** A run of periods with one discount factor; a flat curve makes the whole contract one run. */
interface Run {
  discount: number;
  weight: number;
}

/** Values per unit of premium, at full participation. */
export class EquityLinkedPricer {
  readonly step: number;
  readonly guaranteeValue: number;
  private readonly deviation: number;
  private readonly floor: number;
  /** By period: D(t_{i+1}) / D(t_i), and G^(T − t_{i+1})·D(T) / D(t_{i+1}). */
  private readonly discounts: number[];
  private readonly weights: number[];
  private readonly runs: Run[] = [];

  constructor(
    private readonly contract: EquityLinked,
    { curve, volatility }: Market,
  ) {
    const { term, periods, guarantee } = contract;
    const step = (this.step = term / periods);
    const carry = (time: number): number =>
      Math.exp(Math.log1p(guarantee) * (term - time) + curve.logDiscount(term) - curve.logDiscount(time));
    this.guaranteeValue = carry(0);
    this.deviation = volatility * Math.sqrt(step);
    this.floor = (1 + guarantee) ** step;
    this.discounts = tabulate(periods, (period) => curve.forwardDiscount(period * step, (period + 1) * step));
    this.weights = tabulate(periods, (period) => carry((period + 1) * step));
    this.discounts.forEach((discount, period) => {
      const run = this.runs[this.runs.length - 1];
      if (run && Math.abs(run.discount - discount) < 1e-14 * discount) run.weight += this.weights[period];
      else this.runs.push({ discount, weight: this.weights[period] });
    });
  }

  bonusValue(): number {
    return this.total(call, this.floor) - this.total(call, this.ceiling());
  }

  bonusByPeriod(): number[] {
    const { floor, deviation } = this;
    return this.discounts.map(
      (discount, period) =>
        this.weights[period] *
        (call(1, floor * discount, deviation) - call(1, this.ceiling() * discount, deviation)),
    );
  }

  /** What the premium leaves after paying for the guarantee; rounding alone counts as nothing. */
  private budget(): number {
    return Math.abs(1 - this.guaranteeValue) < 1e-14 * Math.max(this.contract.term, 1)
      ? 0
      : 1 - this.guaranteeValue;
  }

  fairParticipation(): number {
    if (this.budget() === 0) return 0;
    const participation = this.budget() / this.bonusValue();
    if (Number.isFinite(participation)) return participation;
    throw new NoAnswer(
      "No participation is fair: the bonus is worth nothing on these terms, so no share of it closes the margin.",
    );
  }

  /** The annual cap at which the contract is worth its premium. */
  fairCap(participation: number): number {
    const { guarantee } = this.contract;
    const budget = this.budget();
    if (budget === 0) return guarantee;
    if (budget * participation <= 0) {
      throw new NoAnswer(
        budget < 0
          ? `No cap is fair: the guarantee of ${showPercent(guarantee, 6)} a year alone is worth ${show(this.guaranteeValue, 6)} times the premium.`
          : "No cap is fair: without a positive participation the cap cannot raise the value to the premium.",
      );
    }
    // The uncapped calls exceed the budget by exactly the puts. Using that keeps the digits at low volatility.
    const excess = this.total(put, this.floor) + budget * (1 - 1 / participation);
    if (excess < 0) {
      const uncapped = this.guaranteeValue + participation * this.total(call, this.floor);
      throw new NoAnswer(
        `No cap is fair: even uncapped, the contract is worth only ${show(uncapped, 6)} times the premium.`,
      );
    }
    const tooGenerous = (force: number): number =>
      excess - this.total(call, Math.exp(force * this.step)) + Number.MIN_VALUE;
    const low = Math.log1p(guarantee);
    let width = 0.1;
    while (tooGenerous(low + width) < 0) width *= 2;
    return Math.expm1(rootBetween(tooGenerous, low, low + width));
  }

  /** The bonus path by path, as one quantity or one for each period. */
  payoff(byPeriod: boolean): PathPayoff {
    const { periods } = this.contract;
    const { deviation, weights } = this;
    const floors = this.discounts.map((discount) => this.floor * discount);
    const ceilings = this.discounts.map((discount) => Math.min(this.ceiling() * discount, 1e300));
    const quantities = byPeriod ? periods : 1;
    const funds = pathRow();
    const marks = new Uint8Array(MOST_CHUNK_PATHS);
    return {
      steps: periods,
      deviation,
      quantities,
      // The discounted fund, summed over the dates.
      controlMeans: [sum(weights)],
      triggers: byPeriod || deviation === 0 ? [] : this.triggers(),
      skew: Math.exp(deviation ** 2 * periods),
      addPaths({ count, shocks }, sums, at, hits): void {
        funds.fill(1, 0, count);
        for (let period = 0, index = 0; period < periods; period++) {
          const [floor, ceiling] = [floors[period], ceilings[period]];
          let surplus = 0;
          let fund = 0;
          for (let path = 0; path < count; path++) {
            const shock = shocks[index++];
            surplus += funds[path] * (positivePart(shock - floor) - positivePart(shock - ceiling));
            fund += funds[path] *= shock;
          }
          sums[byPeriod ? at + period : at] += weights[period] * surplus;
          sums[at + quantities] += weights[period] * fund;
          if (hits) markReturns(shocks.subarray(index - count, index), floor, ceiling, marks);
        }
        if (hits) countMarks(marks, count, hits);
      },
    };
  }

  /** A return above the guarantee or not, then one above the cap or not. */
  private triggers(): Trigger[] {
    const bend = (option: typeof call, strike: number): Trigger => ({
      quantity: 0,
      pays: false,
      atStake: () => Math.min(this.total(option, strike), this.bonusValue()),
    });
    return [
      { quantity: 0, pays: true, atStake: () => this.bonusValue() },
      bend(put, this.floor),
      ...(this.contract.cap === Infinity ? [] : [bend(call, this.ceiling()), bend(put, this.ceiling())]),
    ];
  }

  private ceiling(): number {
    return (1 + this.contract.cap) ** this.step;
  }

  private total(option: typeof call, strike: number): number {
    return sum(
      this.runs.map(({ discount, weight }) => weight * option(1, strike * discount, this.deviation)),
    );
  }
}

/** Sets each path's bits, in the order of the triggers. */
function markReturns(shocks: Float64Array, floor: number, ceiling: number, marks: Uint8Array): void {
  for (let path = 0; path < shocks.length; path++)
    marks[path] |= (shocks[path] > floor ? 0b1 : 0b10) | (shocks[path] > ceiling ? 0b100 : 0b1000);
}
