// The policy's decrements and its expected fund, where lapses do not depend on the fund.
import { periodLapse } from "../../life/lapses";
import { periodDeaths, type Life } from "../../life/life";
import type { Discounting } from "../../market/curve";
import type { SureMeasure } from "./accounts";
import { amountsOf, type Amounts, type UnitLinked } from "./contract";
import { nextFund, type Fund, type PutStrip } from "./fund";

/** By period. Only `discount` and the fund's growth come from the market. */
export interface Projection {
  contract: UnitLinked;
  amounts: Amounts;
  fund: Fund;
  /** The maturity guarantee, the death guarantee, and the part of the surrender charge that exceeds the fund. */
  strips: [PutStrip, PutStrip, PutStrip];
  /** At the period's start. */
  inForce: number[];
  /** At its end. */
  death: number[];
  lapse: number[];
  discount: number[];
}

/** Under dynamic lapse, it has the table's least factor, so no fewer are in force on any path. */
export function project(contract: UnitLinked, curve: Discounting, life: Life): Projection {
  const { periods, periodsPerYear, dynamicLapse } = contract;
  const amounts = amountsOf(contract);
  const lapseFactor = contract.lapseFactor * (dynamicLapse ? Math.min(...dynamicLapse.factors) : 1);
  const [maturity, onDeath, onLapse]: number[][] = [[], [], []];
  const result: Projection = {
    contract,
    amounts,
    fund: { initial: contract.fund, premiums: amounts.savingPremium, afterFee: 1 - amounts.fee, growth: [] },
    strips: [
      { strikes: amounts.maturityGuarantee, weights: maturity },
      { strikes: amounts.deathGuarantee, weights: onDeath },
      {
        strikes: contract.chargeCappedAtFund ? amounts.charge : amounts.charge.map(() => 0),
        weights: onLapse,
      },
    ],
    inForce: [],
    death: periodDeaths(life, periods, periodsPerYear),
    lapse: [],
    discount: [],
  };

  let inForce = 1 - contract.massLapse;
  let opening = 1;
  for (let period = 0; period < periods; period++) {
    const discount = curve.discount((period + 1) / periodsPerYear);
    const death = result.death[period];
    const lapse = periodLapse(
      contract.lapse[Math.floor(period / periodsPerYear)],
      lapseFactor,
      periodsPerYear,
    );
    const staying = inForce * (1 - death) * (1 - lapse);
    result.fund.growth.push((result.fund.afterFee * opening) / discount);
    maturity.push(period === periods - 1 ? staying : 0);
    onDeath.push(inForce * death);
    onLapse.push(inForce * (1 - death) * lapse);
    result.inForce.push(inForce);
    result.lapse.push(lapse);
    result.discount.push(discount);
    inForce = staying;
    opening = discount;
  }
  return result;
}

/** The present values that need no option pricing, where the deflated fund is a martingale. */
export function sureValues({ fund, inForce, discount, strips }: Projection, measure: SureMeasure): number[] {
  const opening = (period: number): number => (period === 0 ? 1 : discount[period - 1]);
  if (measure === "opening") return inForce.map((share, period) => share * opening(period));
  const shares = measure === "closing" || measure === "grownFund" ? inForce : strips[2].weights;
  if (measure === "closing" || measure === "lapsing")
    return shares.map((share, period) => share * discount[period]);
  let mean = fund.initial;
  return fund.premiums.map((premium, period) => {
    const beforeFee = nextFund(mean, premium, opening(period)) / discount[period];
    mean = beforeFee * fund.afterFee;
    return shares[period] * discount[period] * (measure === "grownFund" ? beforeFee : mean);
  });
}
