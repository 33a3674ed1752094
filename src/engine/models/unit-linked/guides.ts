// The geometric fund is lognormal and never above the true one, so puts on it are controls and upper bounds.
import { deflatedPut, type LognormalLaw } from "../../market/lognormal-law";
import type { Guides } from "../../market/market";
import { ROWS } from "../../market/rows";
import { dot, sum } from "../../math/arrays";
import { positivePart } from "../../math/black";
import { lazy } from "../../work";
import { carriedShares, expectedFund, isLive, valueStrips, type Fund } from "./fund";
import type { Projection } from "./projection";
const { deflators } = ROWS;

/** The log of the fund when the arithmetic mean of its premiums' growth is made geometric: level + Σ exposure·ln(growth). */
function geometricFunds(fund: Fund): (period: number) => { level: number; exposures: number[] } {
  const [shares, means] = [carriedShares(fund), expectedFund(fund)];
  const logForwards = fund.growth.map((growth) => Math.log(growth / fund.afterFee));
  return (period) => {
    // The share of the expected fund that has felt each period's growth.
    const exposures = new Array<number>(period + 1).fill(1);
    for (let earlier = period - 1; earlier >= 0; earlier--)
      exposures[earlier] = exposures[earlier + 1] * shares[earlier + 1];
    return { level: Math.log(means[period]) - dot(exposures, logForwards), exposures };
  };
}

/** `paying` are the strips whose payments are counted. */
export function guidesOf({ fund, strips }: Projection, law: LognormalLaw, paying: number[]): Guides {
  if (fund.initial + sum(fund.premiums) === 0 || fund.afterFee === 0) return { triggers: [] };
  const geometric = geometricFunds(fund);
  const last = fund.premiums.length - 1;
  const price = (period: number, strike: number): number => {
    const { level, exposures } = geometric(period);
    const { mean, loadings } = law.logGrowth(exposures);
    return deflatedPut({ mean: level + mean, loadings }, strike, law.logDeflator(period));
  };
  const strikes = [
    ...new Set(strips.filter((strip) => isLive(strip, last)).map((strip) => strip.strikes[last])),
  ];
  const atMaturity = law.exponential(geometric(last).exposures, geometric(last).level);
  return {
    triggers: paying.map((quantity) => ({
      quantity,
      pays: true,
      atStake: lazy(() => sum(valueStrips([strips[quantity]], price)[0])),
    })),
    controls: {
      means: strikes.map((strike) => price(last, strike)),
      fill({ count }, results, at): void {
        const funds = atMaturity();
        strikes.forEach((strike, control) => {
          for (let path = 0; path < count; path++)
            results[at + control * count + path] =
              deflators[last * count + path] * positivePart(strike - funds[path]);
        });
      },
    },
  };
}
