// Jori (2008): regular premiums into a fund, with guarantees on death and at maturity.
import type { Market } from "../../market/curve";
import { periodDeaths, type Life } from "../../life/life";
import { tabulate } from "../../math/arrays";
import type { Fund, PutStrip } from "./fund";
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
  chargeCappedAtFund: boolean;
}

/** All that needs no option pricing, by period, and the puts that remain. */
export interface Projection {
  fund: Fund;
  /** The maturity guarantee, the death guarantee, and the part of the surrender charge that exceeds the fund. */
  strips: [PutStrip, PutStrip, PutStrip];
  /** At the start of the period. */
  inForce: number[];
  death: number[];
  lapse: number[];
  /** At the end of the period. */
  discount: number[];
  expectedFund: number[];
  charge: number[];
  /** Present values. */
  riskPremium: number[];
  expense: number[];
  fullCharge: number[];
  fee: number[];
}

function perPeriod(yearly: number, periodsPerYear: number): number {
  return periodsPerYear === 1 ? yearly : -Math.expm1(Math.log1p(-yearly) / periodsPerYear);
}

export function project(contract: UnitLinked, { curve, volatility }: Market, life: Life): Projection {
  const { periods, periodsPerYear } = contract;
  const column = (): number[] => [];
  const fee = perPeriod(contract.fee, periodsPerYear);
  const [maturity, onDeath, onLapse] = [column(), column(), column()];
  const charge = column();
  const level = (amount: number): number[] => tabulate(periods, () => amount);
  const result: Projection = {
    fund: {
      initial: contract.fund,
      premiums: [],
      growth: [],
      deviation: volatility / Math.sqrt(periodsPerYear),
    },
    strips: [
      { strikes: level(contract.maturityGuarantee), weights: maturity },
      { strikes: level(contract.deathGuarantee), weights: onDeath },
      { strikes: contract.chargeCappedAtFund ? charge : level(0), weights: onLapse },
    ],
    death: periodDeaths(life, periods, periodsPerYear),
    inForce: [],
    lapse: [],
    discount: [],
    expectedFund: [],
    charge,
    riskPremium: [],
    expense: [],
    fullCharge: [],
    fee: [],
  };

  let inForce = 1;
  let mean = contract.fund;
  let opening = 1;
  for (let period = 0; period < periods; period++) {
    const year = Math.floor(period / periodsPerYear);
    const discount = curve.discount((period + 1) / periodsPerYear);
    const death = result.death[period];
    const lapse = perPeriod(contract.lapse[year], periodsPerYear);
    const saving = contract.savingPremium[year] / periodsPerYear;
    const beforeFee = ((mean + saving) * opening) / discount;
    const lapsing = inForce * (1 - death) * lapse;
    const staying = inForce * (1 - death) * (1 - lapse);
    mean = beforeFee * (1 - fee);

    result.fund.premiums.push(saving);
    result.fund.growth.push(((1 - fee) * opening) / discount);
    maturity.push(period === periods - 1 ? staying * discount : 0);
    onDeath.push(inForce * death * discount);
    onLapse.push(lapsing * discount);
    charge.push(contract.surrenderCharge[year]);
    result.inForce.push(inForce);
    result.lapse.push(lapse);
    result.discount.push(discount);
    result.expectedFund.push(mean);
    result.riskPremium.push(inForce * opening * (contract.totalPremium[year] / periodsPerYear - saving));
    result.expense.push((inForce * discount * contract.expenses[year]) / periodsPerYear);
    result.fullCharge.push(lapsing * discount * contract.surrenderCharge[year]);
    result.fee.push(inForce * discount * beforeFee * fee);
    inForce = staying;
    opening = discount;
  }
  return result;
}
