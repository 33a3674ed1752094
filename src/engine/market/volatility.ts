import { InputError, show, showPercent } from "../errors";
import { tabulate } from "../math/arrays";

/** The root-mean-square volatility from today to a maturity. */
export interface VolatilityPoint {
  time: number;
  volatility: number;
}

/** Total variances that agree to this share are equal: 20% for one year is 10% for four. */
const ROUNDING = 1e-12;

/** The fund's own volatility σ(t): constant between a table's maturities, and past the last. */
export class Volatility {
  private constructor(
    private readonly starts: number[],
    private readonly levels: number[],
  ) {}

  static flat(volatility: number): Volatility {
    return new Volatility([0], [volatility]);
  }

  /** `points` are in order of time. */
  static of(points: readonly VolatilityPoint[]): Volatility {
    const before = (at: number): VolatilityPoint => points[at - 1] ?? { time: 0, volatility: 0 };
    const totalVariance = ({ time, volatility }: VolatilityPoint): number => time * volatility ** 2;
    const levels = points.map((point, at) => {
      const earlier = before(at);
      const rise = totalVariance(point) - totalVariance(earlier);
      if (Math.abs(rise) <= ROUNDING * totalVariance(point)) return 0;
      if (rise > 0) return Math.sqrt(rise / (point.time - earlier.time));
      throw new InputError(
        `volatility is ${showPercent(point.volatility, 6)} at maturity ${show(point.time)}, so the total variance falls from that at ${show(earlier.time)}. ` +
          `It must be at least ${showPercent(Math.sqrt(totalVariance(earlier) / point.time), 6)} there.`,
      );
    });
    return new Volatility(
      points.map((_, at) => before(at).time),
      levels,
    );
  }

  /** The root mean square over `length` years from `from`. */
  over(from: number, length: number): number {
    return this.levels.length === 1 ? this.levels[0] : Math.sqrt(this.variance(from, length) / length);
  }

  /** Of the log of the growth in each of the first periods. */
  deviations(periods: number, periodsPerYear: number): number[] {
    return tabulate(
      periods,
      (period) => this.over(period / periodsPerYear, 1 / periodsPerYear) / Math.sqrt(periodsPerYear),
    );
  }

  /** Over `length` years from `from`. Equal periods inside one piece give the very same number. */
  variance(from: number, length: number): number {
    return this.sumOver(from, length, squareOver);
  }

  /** Adds up `term` over the period's stretches of one σ, which lie from `far` to `near` years before its end. */
  sumOver(from: number, length: number, term: (level: number, far: number, near: number) => number): number {
    let total = 0;
    for (let piece = this.pieceAt(from), far = length; far > 0; piece++) {
      const near = piece + 1 < this.starts.length ? Math.max(from + length - this.starts[piece + 1], 0) : 0;
      total += term(this.levels[piece], far, near);
      far = near;
    }
    return total;
  }

  private pieceAt(time: number): number {
    let piece = 0;
    while (piece + 1 < this.starts.length && this.starts[piece + 1] <= time) piece++;
    return piece;
  }
}

function squareOver(level: number, far: number, near: number): number {
  return level * level * (far - near);
}
