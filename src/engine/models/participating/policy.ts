// Bacinello (2001): an endowment whose benefit grows by a yearly bonus and which may be surrendered.
import { endowmentFactors } from "../../life/annuities";
import { contractualLife, periodDeaths, type Life } from "../../life/life";
import { tabulate } from "../../math/arrays";
import type { Work } from "../../work";

export interface Participating {
  term: number;
  technicalRate: number;
  participation: number;
  surrenderRule: "discount" | "reserve" | "none";
  surrenderParameter: number;
  annualPremiums: boolean;
}

/** Which of the policyholder's rights a valuation counts. */
export type Rights = "basic" | "bonus" | "bonus and surrender";

/** By year from 0, per unit of current benefit. */
export interface YearByYear {
  /** E[δ]. */
  bonusRate: number[];
  /** W_t: the worth of going on, after that year's premium. */
  continuation: number[];
  /** V_t. */
  value: number[];
  surrenders: boolean[];
  /** The present value of what is paid, less premiums. It adds up to V_0. */
  presentValues: Record<Rights, number[]>;
  /** Under stochastic rates: the one-year rate above which the insured surrenders, and the chance of doing so first then. */
  criticalRate?: (number | undefined)[];
  surrenderProbability?: number[];
}

/** `premium` is per unit of benefit. */
export interface ParticipatingPricer {
  worth(rights: Rights, premium: number): Work<number>;
  yearByYear(premium: number): Work<YearByYear>;
}

/** The contract's rules, per unit of benefit: past bonuses only scale the policy, so their history is no state. */
export class ParticipatingPolicy {
  readonly actuarialPremium: number;
  /** R_t. */
  readonly cashValue: number[];
  readonly death: number[];
  /** The bonus is a call on `participation` units of the year's growth, with this strike. */
  readonly bonusStrike: number;

  constructor(
    readonly contract: Participating,
    life: Life,
  ) {
    const { term, annualPremiums, surrenderRule, surrenderParameter } = contract;
    // A single premium's factors start today, so the table need not reach back to issue.
    const elapsed = annualPremiums ? life.elapsed : 0;
    const basis = annualPremiums
      ? contractualLife(life)
      : { table: life.table, age: life.age, elapsed: life.elapsed, factor: 1 };
    const { annuity, endowment } = endowmentFactors(basis, elapsed + term, contract.technicalRate);
    this.actuarialPremium = annualPremiums ? endowment[0] / annuity[0] : endowment[0];
    this.cashValue = tabulate(term, (year) => {
      const sinceIssue = elapsed + year;
      if (surrenderRule === "none" || (annualPremiums && sinceIssue === 0)) return 0;
      if (surrenderRule === "discount")
        return (
          (annualPremiums ? sinceIssue / (elapsed + term) : 1) * (1 + surrenderParameter) ** (year - term)
        );
      const premiums = annualPremiums ? this.actuarialPremium * annuity[sinceIssue] : 0;
      return surrenderParameter * (endowment[sinceIssue] - premiums);
    });
    this.death = periodDeaths(life, term);
    this.bonusStrike = contract.participation + contract.technicalRate;
  }

  /** δ, from that call. */
  bonusRate(call: number): number {
    return call / (1 + this.contract.technicalRate);
  }

  /** The share of the policies that are paid their benefit at the year's end. */
  claims(year: number): number {
    return year === this.contract.term - 1 ? 1 : this.death[year];
  }

  /** W_t, where `survivor` is what the policy of one who lives through the year is expected to be worth. */
  continuation(year: number, discount: number, survivor: number): number {
    const claims = this.claims(year);
    return discount * (claims + (1 - claims) * survivor);
  }

  /** Today's premium counts as paid. */
  premiumDue(year: number, premium: number): number {
    return this.contract.annualPremiums && year > 0 ? premium : 0;
  }

  maySurrender(year: number): boolean {
    const { surrenderRule, annualPremiums } = this.contract;
    return surrenderRule !== "none" && !(annualPremiums && year === 0);
  }

  /** `staying` is W_t less the premium due. */
  surrenders(year: number, staying: number): boolean {
    return this.maySurrender(year) && this.cashValue[year] > staying;
  }

  /** What a policy in force at the year's start is paid for that year, less its premium, valued then. */
  outgo(year: number, discount: number, premium: number, surrenders: boolean): number {
    return surrenders ? this.cashValue[year] : discount * this.claims(year) - this.premiumDue(year, premium);
  }
}
