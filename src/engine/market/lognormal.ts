// A lognormal fund under Hull-White rates. With X = ∫σ·dW, the deflator is M = D·exp(−I − Var I/2),
// and a fund unit is F = exp(X − Var X/2)/M. Fixed rates are the case η = 0.
import type { Curve } from "./curve";
import { HullWhite } from "./hull-white";
import { LognormalScenarios } from "./lognormal-scenarios";
import type { Dates, GeneratedScenarios, Market } from "./market";
import type { Volatility } from "./volatility";

/** The variances and covariances of what a period adds to the rate x, the interest I and the fund's X. */
export interface Moments {
  rate: number;
  interest: number;
  fund: number;
  rateInterest: number;
  rateFund: number;
  interestFund: number;
}

const MOST_SOURCES = 128;

export class LognormalMarket implements Market {
  readonly hasFixedRates: boolean;
  /** By dates. Contracts with one source can share its scenarios. */
  private sources: Map<string, GeneratedScenarios> | undefined;

  constructor(
    readonly curve: Curve,
    readonly volatility: Volatility,
    readonly rates = HullWhite.FIXED,
    readonly correlation = 0,
  ) {
    this.hasFixedRates = rates.volatility === 0;
  }

  scenariosOn(dates: Dates): GeneratedScenarios {
    const key = `${dates.periods} ${dates.length} ${dates.needsBonds}`;
    let source = (this.sources ??= new Map()).get(key);
    if (!source && this.sources.size >= MOST_SOURCES) this.sources.clear();
    if (!source) this.sources.set(key, (source = new LognormalScenarios(this, dates)));
    return source;
  }

  /** Of the `length` years after `from`, given all that went before. */
  moments(from: number, length: number): Moments {
    const { rates } = this;
    return {
      rate: rates.rateVariance(length),
      interest: rates.interestVariance(length),
      fund: this.volatility.variance(from, length),
      rateInterest: rates.rateInterestCovariance(length),
      rateFund: this.rateFundCovariance(from, length),
      interestFund: this.withFund(from, length, (years) => rates.totalDuration(years)),
    };
  }

  rateFundCovariance(from: number, length: number): number {
    return this.withFund(from, length, (years) => this.rates.duration(years));
  }

  /** Var ln(F(from + length) / F(from)), as seen today. */
  growthVariance(from: number, length: number): number {
    if (this.hasFixedRates) return this.volatility.variance(from, length);
    const { fund, interest, interestFund } = this.moments(from, length);
    return (
      fund + 2 * interestFund + interest + this.rates.duration(length) ** 2 * this.rates.rateVariance(from)
    );
  }

  /**
   * The fund at `time`, paid at `maturity`, is worth D(maturity)/D(time) times the exponential of this.
   * It is less where the fund is high when rates are.
   */
  delayAdjustment(time: number, maturity: number): number {
    if (this.hasFixedRates) return 0;
    const covariance = this.rates.rateInterestCovariance(time) + this.rateFundCovariance(0, time);
    return -this.rates.duration(maturity - time) * covariance;
  }

  /** The covariance with X of something whose exposure to Z adds up to η·`total(τ)` over the last τ years. */
  private withFund(from: number, length: number, total: (years: number) => number): number {
    const scale = this.correlation * this.rates.volatility;
    if (scale === 0) return 0;
    return (
      scale * this.volatility.sumOver(from, length, (level, far, near) => level * (total(far) - total(near)))
    );
  }
}
