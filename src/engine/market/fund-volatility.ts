// From quoted option volatilities, which contain the rate's, to the fund's own.
import { NoAnswer, show, showPercent } from "../errors";
import { sum } from "../math/arrays";
import type { HullWhite } from "./hull-white";
import type { VolatilityPoint } from "./volatility";

/** The table for which Var(X(T) + I(T)) = implied²·T at each maturity. Each piece's σ is the larger root of a quadratic. */
export function fundVolatilities(
  implied: VolatilityPoint[],
  rates: HullWhite,
  correlation: number,
): VolatilityPoint[] {
  const pieces: { from: number; to: number; level: number }[] = [];
  let variance = 0;
  return implied.map(({ time, volatility }, at) => {
    const from = implied[at - 1]?.time ?? 0;
    /** Cov(X, I(T)) for a unit of σ over a stretch. */
    const covariance = (start: number, end: number): number =>
      correlation * rates.volatility * (rates.totalDuration(time - start) - rates.totalDuration(time - end));
    const settled =
      variance +
      rates.interestVariance(time) +
      2 * sum(pieces.map((piece) => piece.level * covariance(piece.from, piece.to)));
    const length = time - from;
    const vertex = -covariance(from, time) / length;
    const least = settled - length * Math.max(vertex, 0) ** 2;
    const quoted = volatility ** 2 * time;
    if (quoted < least * (1 - 1e-12))
      throw new NoAnswer(
        `No fund volatility gives ${showPercent(volatility, 6)} at maturity ${show(time)}: the rates and the earlier maturities already give at least ${showPercent(Math.sqrt(least / time), 6)}.`,
      );
    const level = Math.max(vertex + Math.sqrt(Math.max(vertex ** 2 + (quoted - settled) / length, 0)), 0);
    pieces.push({ from, to: time, level });
    variance += level ** 2 * length;
    return { time, volatility: Math.sqrt(variance / time) };
  });
}
