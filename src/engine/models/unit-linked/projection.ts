// Jori (2008): regular premiums into a fund, with guarantees on death and at maturity.
import { periodLapse, perPeriod } from "../../life/lapses";
import { periodDeaths, type Life } from "../../life/life";
import type { Discounting } from "../../market/curve";
import { tabulate } from "../../math/arrays";
import { nextFund, type Fund, type PutStrip } from "./fund";
import type { TariffFlows } from "./tariff";

/** Arrays go by future year. */
export interface UnitLinked extends TariffFlows {
  periods: number;
  periodsPerYear: number;
  fund: number;
  maturityGuarantee: number;
  deathGuarantee: number;
  fee: number;
  expenses: number[];
  lapse: number[];
  lapseFactor: number;
  chargeCappedAtFund: boolean;
}

/** By period. Only `discount` and the fund's growth come from the market. */
export interface Projection {
  periodsPerYear: number;
  fund: Fund;
  /** The share of the fund that each period takes. */
  fee: number;
  /** The maturity guarantee, the death guarantee, and the part of the surrender charge that exceeds the fund. */
  strips: [PutStrip, PutStrip, PutStrip];
  /** At the period's start, and what each such policy pays then and costs at its end. */
  inForce: number[];
  riskPremium: number[];
  expense: number[];
  /** At its end. */
  death: number[];
  lapse: number[];
  discount: number[];
  /** For each lapse. */
  charge: number[];
}

export function project(contract: UnitLinked, curve: Discounting, life: Life): Projection {
  const { periods, periodsPerYear } = contract;
  const column = (): number[] => [];
  const fee = perPeriod(contract.fee, periodsPerYear);
  const [maturity, onDeath, onLapse] = [column(), column(), column()];
  const charge = column();
  const level = (amount: number): number[] => tabulate(periods, () => amount);
  const result: Projection = {
    periodsPerYear,
    fee,
    fund: { initial: contract.fund, premiums: [], afterFee: 1 - fee, growth: [] },
    strips: [
      { strikes: level(contract.maturityGuarantee), weights: maturity },
      { strikes: level(contract.deathGuarantee), weights: onDeath },
      { strikes: contract.chargeCappedAtFund ? charge : level(0), weights: onLapse },
    ],
    inForce: [],
    riskPremium: [],
    death: periodDeaths(life, periods, periodsPerYear),
    lapse: [],
    discount: [],
    charge,
    expense: [],
  };

  let inForce = 1;
  let opening = 1;
  for (let period = 0; period < periods; period++) {
    const year = Math.floor(period / periodsPerYear);
    const discount = curve.discount((period + 1) / periodsPerYear);
    const death = result.death[period];
    const lapse = periodLapse(contract.lapse[year], contract.lapseFactor, periodsPerYear);
    const saving = contract.savingPremium[year] / periodsPerYear;
    const lapsing = inForce * (1 - death) * lapse;
    const staying = inForce * (1 - death) * (1 - lapse);

    result.fund.premiums.push(saving);
    result.fund.growth.push(((1 - fee) * opening) / discount);
    maturity.push(period === periods - 1 ? staying : 0);
    onDeath.push(inForce * death);
    onLapse.push(lapsing);
    charge.push(contract.surrenderCharge[year]);
    result.inForce.push(inForce);
    result.lapse.push(lapse);
    result.discount.push(discount);
    result.riskPremium.push(contract.totalPremium[year] / periodsPerYear - saving);
    result.expense.push(contract.expenses[year] / periodsPerYear);
    inForce = staying;
    opening = discount;
  }
  return result;
}

/** The present values that need no option pricing, where the deflated fund is a martingale. */
export function sureValues(
  projection: Projection,
  item: "riskPremium" | "expense" | "fullCharge" | "fee",
): number[] {
  const { fund, fee, inForce, discount, strips } = projection;
  const opening = (period: number): number => (period === 0 ? 1 : discount[period - 1]);
  if (item === "riskPremium")
    return projection.riskPremium.map((amount, period) => inForce[period] * opening(period) * amount);
  if (item === "expense")
    return projection.expense.map((amount, period) => inForce[period] * discount[period] * amount);
  if (item === "fullCharge")
    return strips[2].weights.map((lapsing, period) => lapsing * discount[period] * projection.charge[period]);
  let mean = fund.initial;
  return fund.premiums.map((premium, period) => {
    const beforeFee = nextFund(mean, premium, opening(period)) / discount[period];
    mean = beforeFee * fund.afterFee;
    return inForce[period] * discount[period] * beforeFee * fee;
  });
}
