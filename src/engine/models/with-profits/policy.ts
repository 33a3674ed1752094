// Haberman, Ballotta and Wang (2003): a reserve credited with smoothed returns, never less than the guarantee.
import type { Market } from "../../market/curve";
import { sum, tabulate } from "../../math/arrays";
import { call } from "../../math/black";

export interface WithProfits {
  term: number;
  premium: number;
  assets: number;
  guarantee: number;
  participation: number;
  scheme: "arithmetic" | "geometric" | "asset share";
  smoothingYears: number;
  smoothingWeight: number;
}

/** The three schemes as one: returns are averaged over a window, and the reserve follows the result with a weight. */
export class WithProfitsPolicy {
  /** The expected growth of the assets in each year. */
  readonly forward: number[];
  readonly window: number;
  readonly weight: number;

  constructor(
    readonly contract: WithProfits,
    readonly market: Market,
  ) {
    const assetShare = contract.scheme === "asset share";
    this.forward = tabulate(contract.term, (year) => 1 / market.curve.forwardDiscount(year, year + 1));
    this.window = assetShare ? 1 : Math.min(contract.smoothingYears, contract.term);
    this.weight = assetShare ? contract.smoothingWeight : 1;
  }

  /** E[P(t)] at the end of each year, where the years' credits are independent and so it has a closed form. */
  exactReserves(): number[] | undefined {
    if (this.window > 1) return undefined;
    const { premium, guarantee, participation } = this.contract;
    let unsmoothed = premium;
    let reserve = premium;
    return this.forward.map((growth) => {
      unsmoothed *=
        1 + guarantee + call(participation * growth, participation + guarantee, this.market.volatility);
      return (reserve += this.weight * (unsmoothed - reserve));
    });
  }

  /** The unsmoothed reserve at maturity if only the guarantee is ever credited. */
  guaranteedReserve(): number {
    const { premium, guarantee, term } = this.contract;
    return premium * (1 + guarantee) ** term;
  }

  /** About what the reserve is expected to gain on that, taking the smoothed returns as lognormal and independent. */
  roughBonus(): number {
    const { guarantee, participation } = this.contract;
    const gains = this.forward.map((_, year) => {
      const recent = this.forward.slice(Math.max(year + 1 - this.window, 0), year + 1);
      const deviation = Math.sqrt(Math.log1p(Math.expm1(this.market.volatility ** 2) / recent.length));
      const excess = call(
        (participation * sum(recent)) / recent.length,
        participation + guarantee,
        deviation,
      );
      return Math.log1p(excess / (1 + guarantee));
    });
    return this.guaranteedReserve() * Math.expm1(sum(gains));
  }

  /** E[P²] / E[P]² of the reserve without smoothing, as a measure of how heavy its tail is. */
  skew(): number {
    const { guarantee, participation } = this.contract;
    const { volatility } = this.market;
    const strike = participation + guarantee;
    return this.forward.reduce((product, growth) => {
      const mean = participation * growth;
      const excess = call(mean, strike, volatility);
      // E[((X − K)⁺)²] = E[X·(X − K)⁺] − K·E[(X − K)⁺], the first under the measure that X weights.
      const square = mean * call(mean * Math.exp(volatility ** 2), strike, volatility) - strike * excess;
      return product * (1 + (square - excess ** 2) / (1 + guarantee + excess) ** 2);
    }, 1);
  }
}
