// The random part of the short rate: dx = −a·x·dt + η·dZ from x(0) = 0, and the interest I = ∫x that it adds.
import type { Curve } from "./curve";

/** Below this a·τ the closed forms cancel, and their series take over. */
const SERIES_BELOW = 0.5;
const SERIES_TERMS = 18;

/** B(τ) = (1 − e^(−aτ))/a. */
function decayed(speed: number, years: number): number {
  const u = speed * years;
  return u < 1e-9 ? years * (1 - u / 2) : -Math.expm1(-u) / speed;
}

/** Σ weight(n)·(−u)^(n − first) / n! from n = first. */
function series(u: number, first: 2 | 3, weight: (n: number) => number): number {
  let total = 0;
  for (let n = first, term = first === 2 ? 1 / 2 : 1 / 6; n < first + SERIES_TERMS; term *= -u / ++n)
    total += weight(n) * term;
  return total;
}

export class HullWhite {
  static readonly FIXED = new HullWhite(0, 0);

  constructor(
    readonly volatility: number,
    readonly meanReversion: number,
  ) {}

  /** The share of x that is left after so many years. */
  decay(years: number): number {
    return Math.exp(-this.meanReversion * years);
  }

  /** B(τ): by how much x lowers the log of a bond with so many years to run. */
  duration(years: number): number {
    return decayed(this.meanReversion, years);
  }

  /** ∫B up to τ, which is (τ − B)/a. */
  totalDuration(years: number): number {
    const u = this.meanReversion * years;
    return u < SERIES_BELOW
      ? years ** 2 * series(u, 2, () => 1)
      : (years - this.duration(years)) / this.meanReversion;
  }

  /** Var x(τ) = η²·B₂(τ). */
  rateVariance(years: number): number {
    return this.volatility ** 2 * decayed(2 * this.meanReversion, years);
  }

  /** Var I(τ) = η²·(τ − 2B + B₂)/a². */
  interestVariance(years: number): number {
    const a = this.meanReversion;
    const unit =
      a * years < SERIES_BELOW
        ? years ** 3 * series(a * years, 3, (n) => (1 << (n - 1)) - 2)
        : (years - 2 * decayed(a, years) + decayed(2 * a, years)) / a ** 2;
    return this.volatility ** 2 * unit;
  }

  /** Cov(x(τ), I(τ)). */
  rateInterestCovariance(years: number): number {
    return (this.volatility * this.duration(years)) ** 2 / 2;
  }

  /** ln P(t, T) where x(t) = 0. Elsewhere it is lower by x·duration(T − t). */
  logBond(curve: Curve, time: number, maturity: number): number {
    const duration = this.duration(maturity - time);
    return (
      curve.logDiscount(maturity) -
      curve.logDiscount(time) -
      duration * (this.rateInterestCovariance(time) + (duration * this.rateVariance(time)) / 2)
    );
  }
}
