// Bacinello (2001): an endowment whose benefit grows by a yearly bonus and which may be surrendered.
import { endowmentFactors } from "../life/annuities";
import type { Market } from "../market/curve";
import { contractualLife, periodDeaths, type Life } from "../life/life";
import { tabulate } from "../math/arrays";
import { call } from "../math/black";

export interface Participating {
  term: number;
  technicalRate: number;
  participation: number;
  surrenderRule: "discount" | "reserve" | "none";
  surrenderParameter: number;
  annualPremiums: boolean;
  /** Steps a year of the fund's tree; none for a lognormal fund. */
  treeSteps: number | undefined;
}

/** Which of the policyholder's rights a valuation counts. */
export type Rights = "basic" | "bonus" | "bonus and surrender";

/** Values per unit of current benefit, for t = 0 … T − 1. */
export interface Induction {
  /** W_t: the worth of going on, after that year's premium. */
  continuation: number[];
  /** V_t. */
  value: number[];
  surrenders: boolean[];
}

/** Past bonuses only scale the policy, so valuing one unit of benefit replaces the paper's tree of bonus histories. */
export class ParticipatingPricer {
  readonly actuarialPremium: number;
  /** R_t. */
  readonly cashValue: number[];
  readonly death: number[];
  /** E[δ] of each year. */
  readonly bonusRate: number[] = [];
  /** Whether the volatility was too small for the tree in some year. */
  usedLognormal = false;
  private readonly discount: number[];

  constructor(
    private readonly contract: Participating,
    { curve, volatility }: Market,
    life: Life,
  ) {
    const { term, annualPremiums, surrenderRule, surrenderParameter } = contract;
    const { annuity, endowment } = endowmentFactors(contractualLife(life), term, contract.technicalRate);
    this.actuarialPremium = annualPremiums ? endowment[0] / annuity[0] : endowment[0];
    this.cashValue = tabulate(term, (year) => {
      if (surrenderRule === "none" || (annualPremiums && year === 0)) return 0;
      if (surrenderRule === "discount")
        return (annualPremiums ? year / term : 1) * (1 + surrenderParameter) ** (year - term);
      return (
        surrenderParameter * (endowment[year] - (annualPremiums ? this.actuarialPremium * annuity[year] : 0))
      );
    });
    this.death = periodDeaths(life, term);
    this.discount = tabulate(term, (year) => curve.forwardDiscount(year, year + 1));
    this.discount.forEach((discount, year) => {
      const unchanged = year > 0 && discount === this.discount[year - 1];
      this.bonusRate.push(unchanged ? this.bonusRate[year - 1] : this.expectedBonus(discount, volatility));
    });
  }

  /** A year at a time from maturity. `premium` is per unit of benefit; only later annual premiums are deducted. */
  induct(rights: Rights, premium: number): Induction {
    const { term, annualPremiums, surrenderRule } = this.contract;
    const { discount, death, cashValue } = this;
    const continuation = new Array<number>(term).fill(0);
    const value = new Array<number>(term).fill(0);
    const surrenders = new Array<boolean>(term).fill(false);
    const maySurrender = rights === "bonus and surrender" && surrenderRule !== "none";
    for (let year = term - 1; year >= 0; year--) {
      const survivor = year === term - 1 ? 1 : this.growth(rights, year) * value[year + 1];
      continuation[year] = discount[year] * (death[year] + (1 - death[year]) * survivor);
      const staying = continuation[year] - (annualPremiums && year > 0 ? premium : 0);
      surrenders[year] = maySurrender && !(annualPremiums && year === 0) && cashValue[year] > staying;
      value[year] = surrenders[year] ? cashValue[year] : staying;
    }
    return { continuation, value, surrenders };
  }

  /** The present value of what is paid, less premiums, for each policy year. It adds up to V_0. */
  presentValues(rights: Rights, premium: number): number[] {
    const { term, annualPremiums } = this.contract;
    const { surrenders } = this.induct(rights, premium);
    let benefit = 1;
    return tabulate(term, (year) => {
      const start = benefit;
      const claims = year === term - 1 ? 1 : this.death[year];
      benefit *= surrenders[year] ? 0 : this.discount[year] * (1 - claims) * this.growth(rights, year);
      if (surrenders[year]) return start * this.cashValue[year];
      return start * (this.discount[year] * claims - (annualPremiums && year > 0 ? premium : 0));
    });
  }

  private growth(rights: Rights, year: number): number {
    return rights === "basic" ? 1 : 1 + this.bonusRate[year];
  }

  /** E[max((η·g − i) / (1 + i), 0)] for a year with this discount factor. */
  private expectedBonus(discount: number, volatility: number): number {
    const { participation, technicalRate, treeSteps } = this.contract;
    const strike = participation + technicalRate;
    const onTree =
      treeSteps === undefined
        ? undefined
        : binomialCall(participation, strike, discount, volatility, treeSteps);
    this.usedLognormal ||= treeSteps !== undefined && onTree === undefined;
    return (onTree ?? call(participation / discount, strike, volatility)) / (1 + technicalRate);
  }
}

/** E[(units·R − strike)⁺] for the growth R of a Cox-Ross-Rubinstein year; nothing where no such tree exists. */
function binomialCall(
  units: number,
  strike: number,
  discount: number,
  volatility: number,
  steps: number,
): number | undefined {
  const move = volatility / Math.sqrt(steps);
  const up = (Math.expm1(-Math.log(discount) / steps) - Math.expm1(-move)) / (2 * Math.sinh(move));
  if (!(up >= 0 && up <= 1)) return undefined;

  // Outwards from the likeliest node, with weights relative to it, so that no factorial is needed.
  const likeliest = Math.min(Math.floor(up * (steps + 1)), steps);
  const central = units * Math.exp((2 * likeliest - steps) * move);
  const ratio = Math.exp(2 * move);
  const odds = up / (1 - up);
  let mass = 1;
  let total = Math.max(central - strike, 0);
  for (let ups = likeliest, weight = 1, fund = central; ups < steps && weight > 1e-26; ups++) {
    weight *= (odds * (steps - ups)) / (ups + 1);
    fund *= ratio;
    mass += weight;
    if (fund > strike) total += weight * (fund - strike);
  }
  for (let ups = likeliest, weight = 1, fund = central; ups > 0 && weight > 1e-18; ups--) {
    weight *= ups / (odds * (steps - ups + 1));
    fund /= ratio;
    mass += weight;
    if (fund > strike) total += weight * (fund - strike);
  }
  return total / mass;
}
