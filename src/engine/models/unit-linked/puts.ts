import { NoAnswer, show } from "../../errors";
import { sum } from "../../math/arrays";
import type { Work } from "../../work";
import { comonotonicPuts, geometricPuts } from "./bounds";
import { expectedFund, valueStrips, type LognormalFund } from "./fund";
import { momentMatchedPuts } from "./moment-matching";
import type { Projection } from "./projection";
import { quadraturePuts } from "./quadrature";

export type PutMethod =
  "quadrature" | "geometric" | "comonotonic" | "lognormal" | "edgeworth3" | "edgeworth4";

/** On fixed rates: for each strip, its present values by period, or why the method has none. */
export function* valuePuts(
  projection: Projection,
  deviations: number[],
  method: PutMethod,
): Work<(number[] | NoAnswer)[]> {
  const { discount } = projection;
  const { initial, premiums, afterFee, growth } = projection.fund;
  const fund: LognormalFund = { initial, premiums, afterFee, growth, deviations };
  const strips = projection.strips.map(({ strikes, weights }) => ({
    strikes,
    weights: weights.map((weight, period) => weight * discount[period]),
  }));
  if (method === "quadrature") return yield* quadraturePuts(fund, strips);
  if (method === "geometric") return geometricPuts(fund, strips);
  if (method === "comonotonic") return yield* comonotonicPuts(fund, strips);
  if (method === "lognormal") return momentMatchedPuts(fund, strips, 2);

  const mean = expectedFund(fund);
  const intrinsic = valueStrips(strips, (period, strike) => Math.max(strike - mean[period], 0));
  const bounds = [geometricPuts(fund, strips), yield* comonotonicPuts(fund, strips)];
  return momentMatchedPuts(fund, strips, method === "edgeworth3" ? 3 : 4).map((values, index) => {
    const { strikes, weights } = strips[index];
    const rounding = 1e-10 * sum(weights.map((weight, period) => weight * strikes[period]));
    const [value, least] = [sum(values), sum(intrinsic[index])];
    const most = Math.min(...bounds.map((bound) => sum(bound[index])));
    if (value >= least - rounding && value <= most + rounding) return values;
    const reason = Number.isFinite(value)
      ? `it gives ${show(value, 6)}, ${value < least ? `below the intrinsic value ${show(least, 6)}` : `above the upper bound ${show(most, 6)}`}`
      : "its moments overflow";
    return new NoAnswer(`${method} diverges at this volatility: ${reason}. Use quadrature.`);
  });
}
