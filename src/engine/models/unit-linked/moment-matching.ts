// Jori (2008), section 6: a lognormal with the fund's first two moments, and Edgeworth's corrections to it.
import { put } from "../../math/black";
import { normalDensity } from "../../math/normal";
import {
  carriedShares,
  expectedFund,
  valueStrips,
  type LognormalFund,
  type PutStrip,
  type StripValues,
} from "./fund";

/** E[s^k] − 1 for k = 2, 3, 4, where s is the fund over its mean. Less 1, so that low volatility keeps its digits. */
type Moments = [number, number, number];

function relativeMoments(fund: LognormalFund): Moments[] {
  let [second, third, fourth] = [0, 0, 0];
  return carriedShares(fund).map((old, period) => {
    const grown = (excess: number, power: number): number =>
      excess + (1 + excess) * Math.expm1(power * fund.deviations[period] ** 2);
    const fresh = 1 - old;
    fourth = grown(old ** 4 * fourth + 4 * old ** 3 * fresh * third + 6 * (old * fresh) ** 2 * second, 6);
    third = grown(old ** 3 * third + 3 * old ** 2 * fresh * second, 3);
    second = grown(old ** 2 * second, 1);
    return [second, third, fourth];
  });
}

/** AP1, AP2 and AP3, which match 2, 3 and 4 moments. */
export function momentMatchedPuts(fund: LognormalFund, strips: PutStrip[], matched: 2 | 3 | 4): StripValues {
  const means = expectedFund(fund);
  const moments = relativeMoments(fund);
  return valueStrips(strips, (period, strike) => {
    const mean = means[period];
    const [second, third, fourth] = moments[period];
    const variance = Math.log1p(second);
    const deviation = Math.sqrt(variance);
    const lognormal = put(mean, strike, deviation);
    // Below this the corrections are smaller than the rounding in their own moments.
    if (matched === 2 || mean === 0 || deviation < 1e-4) return lognormal;

    const x = strike / mean;
    const z = (Math.log(x) + variance / 2) / deviation;
    const density = normalDensity(z) / (x * deviation);
    const tilt = 1 + z / deviation;
    const slope = (-density * tilt) / x;
    const curvature = (density * (tilt * tilt + tilt - 1 / variance)) / (x * x);
    const skewGap = third - Math.expm1(3 * variance);
    const kurtosisGap = fourth - Math.expm1(6 * variance) - 4 * skewGap;
    return (
      lognormal - (mean * skewGap * slope) / 6 + (matched === 4 ? (mean * kurtosisGap * curvature) / 24 : 0)
    );
  });
}
