// A single premium with a benefit base. The grid, the simulation and the optimal behaviours all call these rules.
import { dynamicFactor, lapseKinks, periodLapse, perPeriod, type DynamicLapse } from "../../life/lapses";
import { periodDeaths, type Life } from "../../life/life";

export type LivingBenefit = "accumulation" | "none" | "withdrawal" | "lifetime withdrawal" | "income";

/** Times are in periods, and arrays go by year. */
export interface VariableAnnuity {
  periods: number;
  periodsPerYear: number;
  fee: number;
  baseFee: number;
  rollUp: number;
  /** Between resets; Infinity for none. */
  ratchet: number;
  deathBenefit: boolean;
  livingBenefit: LivingBenefit;
  withdrawalRate: number;
  deferral: number;
  lapse: number[];
  lapseFactor: number;
  dynamicLapse: DynamicLapse | undefined;
  penalty: number[];
}

/** The flows of a period, by their places. The first five are the outputs, and the next four make up `VALUE`. */
export const [
  VALUE,
  DEATH_GUARANTEE,
  LIVING_GUARANTEE,
  FEE,
  PENALTY,
  DEATHS,
  WITHDRAWALS,
  SURRENDERS,
  MATURITIES,
] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
export const FLOWS = 9;

/** One policy at a period's end. The rules change it in place. */
export class Policy {
  fund = 0.5;
  base = 0.5;
  /** The base that withdrawals are a share of. Under `withdrawal` it stays as it was when the deferral ended. */
  unit = 0.5;
  /** Of the period just past: the share that goes on, and what each survivor could withdraw and was owed at maturity. */
  staying = 0.5;
  withdrawal = 0.5;
  floor = 0.5;
}

/** A balance below this share of what it was is rounding. */
const USED_UP = 1e-12;

export class Rules {
  readonly death: number[];
  /** The share of the fund that a period's fee takes. */
  readonly fee: number;
  private readonly baseFee: number;
  private readonly rollUp: number;
  private readonly lapse: number[];
  private readonly withdraws: boolean;
  private readonly hasBalance: boolean;

  constructor(
    readonly contract: VariableAnnuity,
    life: Life,
  ) {
    const { periods, periodsPerYear, livingBenefit } = contract;
    this.death = periodDeaths(life, periods, periodsPerYear);
    this.fee = perPeriod(contract.fee, periodsPerYear);
    this.baseFee = contract.baseFee / periodsPerYear;
    this.rollUp = (1 + contract.rollUp) ** (1 / periodsPerYear);
    this.lapse = contract.lapse.map((yearly) => periodLapse(yearly, contract.lapseFactor, periodsPerYear));
    this.hasBalance = livingBenefit === "withdrawal";
    this.withdraws = this.hasBalance || livingBenefit === "lifetime withdrawal";
  }

  /**
   * A period's end, for a fund that has just grown. Writes the flows for each policy that began the period.
   * `annuity` is the price then of 1 a year for life, which `income` needs at maturity.
   */
  apply(period: number, policy: Policy, annuity: number, flows: Float64Array): void {
    const { contract } = this;
    const death = this.death[period];
    const isDeferred = period < contract.deferral;
    let { fund, base } = policy;

    const afterFee = fund * (1 - this.fee);
    const baseFee = Math.min(afterFee, this.baseFee * base);
    flows[FEE] = fund * this.fee + baseFee;
    fund = afterFee - baseFee;
    if (isDeferred || !this.withdraws) base *= this.rollUp;

    const onDeath = contract.deathBenefit ? Math.max(fund, base) : fund;
    flows[DEATHS] = death * onDeath;
    flows[DEATH_GUARANTEE] = death * (onDeath - fund);

    if (this.ratchets(period)) base = Math.max(base, fund);
    if (isDeferred || !this.hasBalance) policy.unit = base;

    const allowance = this.withdraws && !isDeferred ? this.allowance * policy.unit : 0;
    const withdrawal = this.hasBalance ? Math.min(allowance, base) : allowance;
    let uncovered = Math.max(withdrawal - fund, 0);
    fund = Math.max(fund - withdrawal, 0);
    if (this.hasBalance) base = base - withdrawal > USED_UP * policy.unit ? base - withdrawal : 0;

    const survivors = 1 - death;
    const isLast = period === contract.periods - 1;
    const floor = isLast ? this.floorOf(base, annuity) : 0;
    const lapsing = isLast || fund === 0 ? 0 : survivors * this.lapseRate(period, fund, base);
    const penalty = this.penaltyIn(period);
    uncovered += Math.max(floor - fund, 0);
    flows[WITHDRAWALS] = survivors * withdrawal;
    flows[LIVING_GUARANTEE] = survivors * uncovered;
    flows[SURRENDERS] = lapsing * fund * (1 - penalty);
    flows[PENALTY] = lapsing * fund * penalty;
    flows[MATURITIES] = isLast ? survivors * Math.max(fund, floor) : 0;
    flows[VALUE] = flows[DEATHS] + flows[WITHDRAWALS] + flows[SURRENDERS] + flows[MATURITIES];

    policy.fund = fund;
    policy.base = base;
    policy.staying = isLast ? 0 : survivors - lapsing;
    policy.withdrawal = withdrawal;
    policy.floor = floor;
  }

  /** The flows of one policy that surrenders this fund in a period. */
  surrender(period: number, fund: number, flows: Float64Array): void {
    flows.fill(0);
    flows[PENALTY] = fund * this.penaltyIn(period);
    flows[VALUE] = flows[SURRENDERS] = fund - flows[PENALTY];
  }

  /** A period's withdrawal, for each unit of base. */
  get allowance(): number {
    return this.contract.withdrawalRate / this.contract.periodsPerYear;
  }

  penaltyIn(period: number): number {
    return this.contract.penalty[this.yearOf(period)];
  }

  /** The least that a survivor is paid at maturity. */
  floorOf(base: number, annuity: number): number {
    const { livingBenefit, withdrawalRate, periods } = this.contract;
    if (livingBenefit === "accumulation") return base;
    if (livingBenefit === "withdrawal") return (1 - this.penaltyIn(periods - 1)) * base;
    return livingBenefit === "income" ? withdrawalRate * base * annuity : 0;
  }

  /** Before the dynamic factor. */
  staticLapse(period: number): number {
    return this.lapse[this.yearOf(period)];
  }

  /** The grown fund that is left with `afterFees`, under this base. */
  grownFor(afterFees: number, base: number): number {
    return (afterFees + this.baseFee * base) / (1 - this.fee);
  }

  /** The funds after fees at which a period's rules have a kink. `emptied` is the policy as the period leaves an empty fund. */
  kinks(period: number, openingBase: number, emptied: Policy): number[] {
    const { dynamicLapse, lapse, lapseFactor, periodsPerYear, deathBenefit, periods } = this.contract;
    const { base, withdrawal, floor } = emptied;
    const rolledUp = this.hasBalance && period >= this.contract.deferral ? openingBase : base;
    const yearly = lapse[this.yearOf(period)] * lapseFactor;
    const afterWithdrawal =
      dynamicLapse && period < periods - 1 ? lapseKinks(dynamicLapse, yearly, base, periodsPerYear) : [];
    const kinks = [0, ...[0, floor, ...afterWithdrawal].map((fund) => fund + withdrawal)];
    // Above a reset, everything is in proportion to the fund.
    if (this.ratchets(period)) return [...kinks.filter((kink) => kink < rolledUp), rolledUp];
    return deathBenefit ? [...kinks, rolledUp] : kinks;
  }

  private ratchets(period: number): boolean {
    const { ratchet, deferral } = this.contract;
    return ratchet < Infinity && (period + 1) % ratchet === 0 && (period < deferral || !this.hasBalance);
  }

  private lapseRate(period: number, fund: number, base: number): number {
    const { dynamicLapse, lapse, lapseFactor, periodsPerYear } = this.contract;
    if (!dynamicLapse) return this.staticLapse(period);
    return periodLapse(
      lapse[this.yearOf(period)],
      lapseFactor * dynamicFactor(dynamicLapse, fund, base),
      periodsPerYear,
    );
  }

  private yearOf(period: number): number {
    return (period / this.contract.periodsPerYear) | 0;
  }
}
