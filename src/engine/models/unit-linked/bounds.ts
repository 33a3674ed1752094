// The two upper bounds of Jori (2008), section 6.
import { put } from "../../math/black";
import { normal } from "../../math/normal";
import type { Work } from "../../work";
import {
  carriedShares,
  expectedFund,
  isLive,
  valueStrips,
  type LognormalFund,
  type PutStrip,
  type StripValues,
} from "./fund";

/** The lognormal that replaces the fund when the arithmetic mean of its premiums' growth is made geometric. */
interface GeometricFund {
  mean: number;
  deviation: number;
}

function geometricFunds(fund: LognormalFund): GeometricFund[] {
  const mean = expectedFund(fund);
  // The paper's Γ₁² and Γ₂²: the mean of the premiums' log-variances, and the variance of their mean log.
  let drag = 0;
  let variance = 0;
  return carriedShares(fund).map((share, period) => {
    drag = share * drag + fund.deviations[period] ** 2;
    variance = share * share * variance + fund.deviations[period] ** 2;
    return { mean: mean[period] * Math.exp((variance - drag) / 2), deviation: Math.sqrt(variance) };
  });
}

/** UP1. */
export function geometricPuts(fund: LognormalFund, strips: PutStrip[]): StripValues {
  const geometric = geometricFunds(fund);
  return valueStrips(strips, (period, strike) =>
    put(geometric[period].mean, strike, geometric[period].deviation),
  );
}

/** UP2: the cheapest weighted average of European puts, one on each premium. */
export function* comonotonicPuts(fund: LognormalFund, strips: PutStrip[]): Work<StripValues> {
  const periods = fund.premiums.length;
  const values = strips.map(() => new Array<number>(periods).fill(0));
  const parts: Part[] = [];
  for (let period = 0; period < periods; period++) {
    const paid = fund.premiums[period] + (period === 0 ? fund.initial : 0);
    if (paid > 0) parts.push({ mean: paid, deviation: 0 });
    for (const part of parts) {
      part.mean *= fund.growth[period];
      part.deviation = Math.sqrt(part.deviation ** 2 + fund.deviations[period] ** 2);
    }
    strips.forEach((strip, index) => {
      if (isLive(strip, period))
        values[index][period] = strip.weights[period] * comonotonicPut(parts, strip.strikes[period]);
    });
    yield (period / periods) ** 2;
  }
  return values;
}

/** What one premium has grown to. */
interface Part {
  mean: number;
  deviation: number;
}

function comonotonicPut(parts: Part[], strike: number): number {
  const mean = parts.reduce((total, part) => total + part.mean, 0);
  if (mean === 0 || parts[0].deviation < 1e-11) return Math.max(strike - mean, 0);

  // Finds the z at which the parts, all driven by z, add up to the strike. Their log-sum is convex and
  // rising, so Newton's steps fall to the root from the right, where one part alone reaches the strike.
  const offsets = parts.map((part) => Math.log(part.mean / strike) - part.deviation ** 2 / 2);
  let z = parts.reduce((least, part, index) => Math.min(least, -offsets[index] / part.deviation), Infinity);
  for (let step = Infinity; step > 1e-10 * (1 + Math.abs(z)); z -= step) {
    let total = 0;
    let slope = 0;
    parts.forEach(({ deviation }, index) => {
      const share = Math.exp(offsets[index] + deviation * z);
      total += share;
      slope += share * deviation;
    });
    step = (Math.log(total) * total) / slope;
  }
  return Math.max(
    parts.reduce((value, part) => value - part.mean * normal(z - part.deviation), strike * normal(z)),
    0,
  );
}
