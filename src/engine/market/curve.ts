export interface SpotRate {
  time: number;
  rate: number;
}

export const TIMES_A_YEAR = { annual: 1, "half-yearly": 2, quarterly: 4, monthly: 12, continuous: Infinity };

export type Compounding = keyof typeof TIMES_A_YEAR;

/** The continuously compounded equivalent. */
export function forceOf(rate: number, compounding: Compounding): number {
  const times = TIMES_A_YEAR[compounding];
  return times === Infinity ? rate : times * Math.log1p(rate / times);
}

export function rateOf(force: number, compounding: Compounding): number {
  const times = TIMES_A_YEAR[compounding];
  return times === Infinity ? force : times * Math.expm1(force / times);
}

export interface Discounting {
  /** D(t), what a sure payment of 1 at that time is worth today. */
  discount(time: number): number;
}

/** Discount factors from piecewise constant forward rates. The last one continues past the last point. */
export class Curve implements Discounting {
  private readonly times = [0];
  private readonly logs = [0];

  /** `points` are in order of time. `shift` is added to each rate in its own compounding. */
  constructor(points: readonly SpotRate[], compounding: Compounding = "annual", shift = 0) {
    for (const { time, rate } of points) {
      this.times.push(time);
      this.logs.push(-time * forceOf(rate + shift, compounding));
    }
  }

  static flat(rate: number, compounding: Compounding = "annual", shift = 0): Curve {
    return new Curve([{ time: 1, rate }], compounding, shift);
  }

  discount(time: number): number {
    return Math.exp(this.logDiscount(time));
  }

  logDiscount(time: number): number {
    const point = this.pointAfter(time);
    return this.logs[point - 1] + this.slope(point) * (time - this.times[point - 1]);
  }

  /** D(to) / D(from). Equal periods inside one segment give the very same number. */
  forwardDiscount(from: number, to: number): number {
    const point = this.pointAfter(to);
    if (from >= this.times[point - 1]) return Math.exp(this.slope(point) * (to - from));
    return Math.exp(this.logDiscount(to) - this.logDiscount(from));
  }

  private slope(point: number): number {
    return (this.logs[point] - this.logs[point - 1]) / (this.times[point] - this.times[point - 1]);
  }

  /** The point that ends the segment holding `time`. */
  private pointAfter(time: number): number {
    let low = 1;
    let high = this.times.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
