// At-the-money swaptions under Hull-White, by Jamshidian's decomposition. Fixed payments are yearly.
import { sum, tabulate } from "../math/arrays";
import { normal } from "../math/normal";
import type { Curve } from "./curve";

export class Swaption {
  /** Of the swap's fixed leg with its principal, as forward prices at expiry. They add up to 1. */
  private readonly payments: number[];
  /** Turns a forward price into a normal volatility. */
  private readonly perPrice: number;
  /** The last exercise point found. The next is near it. */
  private exercise = 0;

  constructor(
    curve: Curve,
    readonly expiry: number,
    readonly tenor: number,
  ) {
    const bonds = tabulate(tenor, (year) => curve.forwardDiscount(expiry, expiry + year + 1));
    const annuity = sum(bonds);
    const strike = (1 - bonds[tenor - 1]) / annuity;
    this.payments = bonds.map((bond, year) => bond * (strike + (year === tenor - 1 ? 1 : 0)));
    this.perPrice = 1 / (annuity * Math.sqrt(expiry / (2 * Math.PI)));
  }

  /** `durations` are those of bonds of 1, 2, … years, and `deviation` is that of x at expiry. */
  normalVolatility(durations: number[], deviation: number): number {
    const { payments } = this;
    // Newton's steps to the standardised x at which the fixed leg is worth par. The price is flat in it, so half the digits do.
    let z = this.exercise;
    for (let round = 0, step = 1; round < 100 && Math.abs(step) > 1e-4; round++) {
      let [leg, slope] = [0, 0];
      for (let year = 0; year < payments.length; year++) {
        const exposure = durations[year] * deviation;
        const value = payments[year] * Math.exp(-exposure * (z + exposure / 2));
        leg += value;
        slope += value * exposure;
      }
      z += step = (leg > 0 ? leg * Math.log(leg) : leg - 1) / slope;
    }
    this.exercise = Number.isFinite(z) ? z : 0;
    let price = normal(-z);
    for (let year = 0; year < payments.length; year++)
      price -= payments[year] * normal(-z - durations[year] * deviation);
    return price * this.perPrice;
  }
}
