// Chen (2011): a guaranteed rate plus a share of the fund's surplus, at maturity or period by period.
import { NoAnswer, show, showPercent } from "../../errors";
import type { LognormalMarket } from "../../market/lognormal";
import { sum, tabulate } from "../../math/arrays";
import { call, put } from "../../math/black";
import { rootBetween } from "../../math/brent";

export interface EquityLinked {
  term: number;
  /** Participation dates; 1 is participation at maturity. */
  periods: number;
  /** Annual effective rates. No cap is Infinity. */
  guarantee: number;
  cap: number;
}

/** What a yearly rate makes of 1 in one period. */
export function periodGrowth({ term, periods }: EquityLinked, rate: number): number {
  return (1 + rate) ** (term / periods);
}

/** What the guarantee makes of 1 between `time` and maturity. */
export function guaranteedGrowth({ term, guarantee }: EquityLinked, time: number): number {
  return (1 + guarantee) ** (term - time);
}

/**
 * A period's bonus is an option to exchange the fund at its start, grown at the guarantee, for the fund at its end.
 * Both are lognormal, and both are paid at maturity.
 */
interface Exchange {
  /** Today's price of the fund at the period's end, grown at the guarantee from then on. */
  weight: number;
  /** That of the fund at its start, over that of the fund at its end. */
  discount: number;
  deviation: number;
}

/** Values per unit of premium, at full participation. */
export class EquityLinkedPricer {
  readonly guaranteeValue: number;
  private readonly floor: number;
  private readonly ceiling: number;
  private readonly exchanges: Exchange[];
  /** Neighbours that differ only in weight, merged: a flat market makes the whole contract one run. */
  private readonly runs: Exchange[] = [];

  constructor(
    private readonly contract: EquityLinked,
    market: LognormalMarket,
  ) {
    const { term, periods, guarantee, cap } = contract;
    const { curve } = market;
    const step = term / periods;
    const carry = (time: number): number =>
      Math.log1p(guarantee) * (term - time) + curve.logDiscount(term) - curve.logDiscount(time);
    this.guaranteeValue = Math.exp(carry(0));
    this.floor = periodGrowth(contract, guarantee);
    this.ceiling = periodGrowth(contract, cap);
    const delays = tabulate(periods + 1, (date) => market.delayAdjustment(date * step, periods * step));
    this.exchanges = tabulate(periods, (period) => ({
      weight: Math.exp(carry((period + 1) * step) + delays[period + 1]),
      discount:
        curve.forwardDiscount(period * step, (period + 1) * step) *
        Math.exp(delays[period] - delays[period + 1]),
      deviation: Math.sqrt(market.growthVariance(period * step, step)),
    }));
    for (const { weight, discount, deviation } of this.exchanges) {
      const run = this.runs[this.runs.length - 1];
      if (run?.deviation === deviation && Math.abs(run.discount - discount) < 1e-14 * discount)
        run.weight += weight;
      else this.runs.push({ weight, discount, deviation });
    }
  }

  bonusValue(): number {
    return this.total(call, this.floor) - this.total(call, this.ceiling);
  }

  bonusByPeriod(): number[] {
    return this.exchanges.map(
      (period) => priceOf(period, call, this.floor) - priceOf(period, call, this.ceiling),
    );
  }

  /** That option on every period's growth, each weighted as its bonus is. */
  total(option: typeof call, strike: number): number {
    return sum(this.runs.map((run) => priceOf(run, option, strike)));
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
    const { guarantee, term, periods } = this.contract;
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
      excess - this.total(call, Math.exp(force * (term / periods))) + Number.MIN_VALUE;
    const low = Math.log1p(guarantee);
    let width = 0.1;
    while (tooGenerous(low + width) < 0) width *= 2;
    return Math.expm1(rootBetween(tooGenerous, low, low + width));
  }
}

function priceOf({ weight, discount, deviation }: Exchange, option: typeof call, strike: number): number {
  return weight * option(1, strike * discount, deviation);
}
