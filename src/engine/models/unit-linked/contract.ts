// Jori (2008): regular premiums into a fund, with guarantees on death and at maturity.
import { perPeriod, type DynamicLapse } from "../../life/lapses";
import { tabulate } from "../../math/arrays";
import type { TariffFlows } from "./tariff";

/** Arrays go by future year. */
export interface UnitLinked extends TariffFlows {
  periods: number;
  periodsPerYear: number;
  fund: number;
  maturityGuarantee: number;
  deathGuarantee: number[];
  /** Each guarantee is at least this share of the premiums paid, which grow at the roll-up. */
  maturityReturn: number;
  deathReturn: number;
  pastPremiums: number;
  rollUp: number;
  fee: number;
  expenses: number[];
  expenseFactor: number;
  expenseInflation: number;
  commission: number[];
  lapse: number[];
  lapseFactor: number;
  dynamicLapse: DynamicLapse | undefined;
  massLapse: number;
  chargeCappedAtFund: boolean;
}

/** By period, the amounts of one policy. */
export interface Amounts {
  /** At the period's start. */
  savingPremium: number[];
  totalPremium: number[];
  commission: number[];
  /** At its end. */
  expense: number[];
  charge: number[];
  deathGuarantee: number[];
  /** As it stands then: only the last is ever paid. */
  maturityGuarantee: number[];
  /** The share of the fund that each period takes. */
  fee: number;
}

export function amountsOf(contract: UnitLinked): Amounts {
  const { periods, periodsPerYear, expenseFactor, expenseInflation, maturityReturn, deathReturn } = contract;
  const byPeriod = (amount: (year: number, period: number) => number): number[] =>
    tabulate(periods, (period) => amount((period / periodsPerYear) | 0, period));
  const totalPremium = byPeriod((year) => contract.totalPremium[year] / periodsPerYear);
  const rollUp = (1 + contract.rollUp) ** (1 / periodsPerYear);
  let paid = contract.pastPremiums;
  const premiumsPaid = totalPremium.map((premium) => (paid = (paid + premium) * rollUp));
  const inflation = (year: number): number => (expenseInflation === 0 ? 1 : (1 + expenseInflation) ** year);
  return {
    savingPremium: byPeriod((year) => contract.savingPremium[year] / periodsPerYear),
    totalPremium,
    commission: byPeriod((year, period) => contract.commission[year] * totalPremium[period]),
    expense: byPeriod((year) => (contract.expenses[year] * expenseFactor * inflation(year)) / periodsPerYear),
    charge: byPeriod((year) => contract.surrenderCharge[year]),
    deathGuarantee: byPeriod((year, period) =>
      Math.max(contract.deathGuarantee[year], deathReturn * premiumsPaid[period]),
    ),
    maturityGuarantee: premiumsPaid.map((amount) =>
      Math.max(contract.maturityGuarantee, maturityReturn * amount),
    ),
    fee: perPeriod(contract.fee, periodsPerYear),
  };
}

/** What the insurer keeps of those who surrender today. */
export function chargeToday({
  massLapse,
  surrenderCharge: [charge],
  chargeCappedAtFund,
  fund,
}: UnitLinked): number {
  return massLapse * (chargeCappedAtFund ? Math.min(charge, fund) : charge);
}
