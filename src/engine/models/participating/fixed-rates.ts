import type { LognormalMarket } from "../../market/lognormal";
import { tabulate } from "../../math/arrays";
import { call } from "../../math/black";
import { atOnce, type Work } from "../../work";
import { binomialCall } from "./binomial";
import type { ParticipatingPolicy, ParticipatingPricer, Rights, YearByYear } from "./policy";

type Induction = Pick<YearByYear, "continuation" | "value" | "surrenders">;

/** With no state at all, one number a year replaces the paper's tree of bonus histories. */
export class FixedRatePricer implements ParticipatingPricer {
  /** E[δ] of each year, under the measure of the bond that matures at its end. */
  readonly bonusRate: number[] = [];
  /** Whether the volatility was too small for the tree in some year. */
  usedLognormal = false;
  private readonly discount: number[];

  /** `treeSteps` are those of the fund's tree in a year; none for a lognormal fund. */
  constructor(
    private readonly policy: ParticipatingPolicy,
    market: LognormalMarket,
    private readonly treeSteps?: number,
  ) {
    const { term } = policy.contract;
    this.discount = tabulate(term, (year) => market.curve.forwardDiscount(year, year + 1));
    const deviations = tabulate(term, (year) => Math.sqrt(market.growthVariance(year, 1)));
    this.discount.forEach((discount, year) => {
      const unchanged =
        year > 0 && discount === this.discount[year - 1] && deviations[year] === deviations[year - 1];
      this.bonusRate.push(
        unchanged ? this.bonusRate[year - 1] : this.expectedBonus(discount, deviations[year]),
      );
    });
  }

  worth(rights: Rights, premium: number): Work<number> {
    return atOnce(() => this.induct(rights, premium).value[0]);
  }

  yearByYear(premium: number): Work<YearByYear> {
    return atOnce(() => ({
      ...this.induct("bonus and surrender", premium),
      bonusRate: this.bonusRate,
      presentValues: {
        basic: this.presentValues("basic", premium),
        bonus: this.presentValues("bonus", premium),
        "bonus and surrender": this.presentValues("bonus and surrender", premium),
      },
    }));
  }

  presentValues(rights: Rights, premium: number): number[] {
    const { policy, discount } = this;
    let benefit = 1;
    return this.induct(rights, premium).surrenders.map((surrenders, year) => {
      const start = benefit;
      benefit *= surrenders ? 0 : discount[year] * (1 - policy.claims(year)) * this.growth(rights, year);
      return start * policy.outgo(year, discount[year], premium, surrenders);
    });
  }

  private induct(rights: Rights, premium: number): Induction {
    const { policy, discount } = this;
    const { term } = policy.contract;
    const continuation = new Array<number>(term).fill(0);
    const value = new Array<number>(term).fill(0);
    const surrenders = new Array<boolean>(term).fill(false);
    for (let year = term - 1; year >= 0; year--) {
      const survivor = year === term - 1 ? 0 : this.growth(rights, year) * value[year + 1];
      continuation[year] = policy.continuation(year, discount[year], survivor);
      const staying = continuation[year] - policy.premiumDue(year, premium);
      surrenders[year] = rights === "bonus and surrender" && policy.surrenders(year, staying);
      value[year] = surrenders[year] ? policy.cashValue[year] : staying;
    }
    return { continuation, value, surrenders };
  }

  private growth(rights: Rights, year: number): number {
    return rights === "basic" ? 1 : 1 + this.bonusRate[year];
  }

  private expectedBonus(discount: number, deviation: number): number {
    const { policy, treeSteps } = this;
    const { participation } = policy.contract;
    const onTree =
      treeSteps === undefined
        ? undefined
        : binomialCall(participation, policy.bonusStrike, discount, deviation, treeSteps);
    this.usedLognormal ||= treeSteps !== undefined && onTree === undefined;
    return policy.bonusRate(onTree ?? call(participation / discount, policy.bonusStrike, deviation));
  }
}
