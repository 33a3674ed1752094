import { InputError, show } from "../../engine/errors";
import { deathsToTheEnd, type Life } from "../../engine/life/life";
import type { LivingBenefit, VariableAnnuity } from "../../engine/models/variable-annuity/rules";
import {
  choice,
  flag,
  MONEY,
  number,
  POSITIVE_YEARS,
  RATE,
  SHARE,
  vector,
  YEARS,
  type Term,
  type Values,
} from "../term";
import { feeTerm, hasLapses, lapseTerms, stressTerms } from "./charges";
import { lifeTerms } from "./life";
import { marketTerms } from "./market";
import { entriesOf, MOST_PERIODS, periodsIn, periodsPerYearTerm, termOf } from "./periods";
import { simulationTerms } from "./simulation";

const MOST_OPTIMAL_PERIODS = 480;

const inProportion = ({ fund, base = fund }: Record<string, number>): number =>
  2e-3 * (Math.max(fund, base) || 1);

export const annuityTerms = {
  fund: number("fund", "The fund today.", { ...MONEY, example: 100_000, bump: inProportion }),
  base: number(
    "benefit base",
    "The amount that the guarantees refer to, today. Under withdrawal, the remaining balance.",
    {
      ...MONEY,
      optional: true,
      derivedDefault: "the fund",
      bump: inProportion,
    },
  ),
  term: {
    ...termOf(15),
    description: "Years that remain. Lifetime withdrawal runs to the table's end without it.",
    required: false,
    derivedDefault: "for life, under lifetime withdrawal",
  } as Term<number | undefined>,
  livingBenefit: choice(
    "living benefit",
    "What is guaranteed to survivors: the base at maturity, withdrawals up to the base, withdrawals for life, or a life annuity at maturity.",
    ["accumulation", "none", "withdrawal", "lifetime withdrawal", "income"],
    {
      optional: true,
      derivedDefault: "accumulation",
      example: "withdrawal",
      aliases: {
        GMAB: "accumulation",
        GMMB: "accumulation",
        GMWB: "withdrawal",
        GLWB: "lifetime withdrawal",
        GMIB: "income",
      },
    },
  ),
  withdrawalRate: number("withdrawal rate", "The yearly withdrawal, or income, as a share of the base.", {
    ...SHARE,
    optional: true,
    example: 0.07,
    refusesPlainOne: true,
  }),
  deferral: number("deferral", "Years before withdrawals start.", { ...YEARS, default: 0 }),
  deathBenefit: flag("death benefit", "Whether death pays at least the base."),
  rollUp: number(
    "roll-up",
    "The base's yearly growth, annual effective. Under withdrawals, it ends with the deferral.",
    { ...RATE, default: 0 },
  ),
  ratchetYears: number("ratchet years", "The years between resets of the base to a higher fund.", {
    ...POSITIVE_YEARS,
    optional: true,
  }),
  fee: feeTerm,
  baseFee: number("base fee", "The yearly fraction of the base that is taken from the fund.", {
    ...SHARE,
    default: 0,
    bump: 2e-4,
    refusesPlainOne: true,
    usuallyAtMost: 0.1,
  }),
  feeKept: number("fee kept", "The share of both fees that the insurer keeps.", { ...SHARE, default: 1 }),
  ...lapseTerms,
  lapse: { ...lapseTerms.lapse, example: 0.02 },
  penalty: vector(
    "surrender penalty",
    "The share of the fund that is kept on surrender; a number or a vector by future year.",
    {
      ...SHARE,
      default: 0,
      example: 0.03,
    },
  ),
  behaviour: choice(
    "behaviour",
    "Whether the holder keeps to the plan, or surrenders or withdraws whenever that is worth most.",
    ["static", "optimal surrender", "optimal withdrawal"],
    { default: "static" },
  ),
  periodsPerYear: {
    ...periodsPerYearTerm,
    description: "How often fees, deaths, withdrawals and lapses fall.",
  },
  method: choice("method", "Exact integration over the fund, or Monte Carlo.", ["quadrature", "simulation"], {
    default: "quadrature",
  }),
  ...stressTerms,
  ...marketTerms,
  ...lifeTerms,
  age: { ...lifeTerms.age, example: 60 },
  ...simulationTerms,
};

export type AnnuityValues = Values<typeof annuityTerms>;

export function withdraws(benefit: LivingBenefit | undefined): boolean {
  return benefit === "withdrawal" || benefit === "lifetime withdrawal";
}

function refuse(clash: unknown, message: string): void {
  if (clash) throw new InputError(message);
}

function checkBenefits(values: AnnuityValues, life: Life): void {
  const { livingBenefit: benefit, withdrawalRate, deferral, rollUp, ratchetYears } = values;
  refuse(
    benefit === undefined && (withdrawalRate || deferral),
    `living benefit is missing, but ${withdrawalRate ? "withdrawal rate" : "deferral"} is given. Say which it belongs to: withdrawal, lifetime withdrawal or income.`,
  );
  refuse(
    withdrawalRate === undefined && (withdraws(benefit) || benefit === "income"),
    `withdrawal rate is missing; ${benefit} needs it.`,
  );
  refuse(
    values.deathBenefit && benefit === "lifetime withdrawal",
    "death benefit cannot go with lifetime withdrawal, whose base does not fall as money is withdrawn, so death would pay it again.",
  );
  refuse(
    benefit === "withdrawal" && deferral === 0 && (rollUp !== 0 || ratchetYears),
    `${ratchetYears ? "ratchet years" : "roll-up"} would do nothing: under withdrawal the base only rises during a deferral, and there is none.`,
  );
  refuse(
    benefit === "income" && !life.table,
    "mortality is none, but income is a life annuity, which needs a table that closes with q = 1.",
  );
  refuse(
    benefit === "income" && values.scenarios && !values.scenarios.annuities,
    "income cannot be valued on economic scenarios: its annuity is priced on that day's bond prices, which they do not hold.",
  );
}

function checkBehaviour(values: AnnuityValues): void {
  const { behaviour, scenarios, rateVolatility } = values;
  if (behaviour === "static") return;
  const simulated = scenarios
    ? "economic scenarios"
    : rateVolatility > 0
      ? "a rate volatility"
      : "simulation";
  refuse(
    values.method === "simulation",
    `behaviour is ${behaviour}, which is valued backwards by quadrature, so it cannot go with ${simulated}. Use static behaviour with dynamic lapse.`,
  );
  if (behaviour === "optimal surrender") return;
  refuse(
    values.livingBenefit !== "withdrawal",
    "behaviour is optimal withdrawal, which needs withdrawal as the living benefit. Optimal surrender goes with any.",
  );
  const others = {
    "a deferral": values.deferral,
    lapses: hasLapses(values.lapse) && values.lapseFactor,
    "a base fee": values.baseFee,
    "a death benefit": values.deathBenefit,
  };
  const [clash] = Object.entries(others).find(([, isGiven]) => isGiven) ?? [];
  refuse(
    clash,
    `behaviour is optimal withdrawal, in which the holder decides all that leaves the fund, so it cannot go with ${clash}.`,
  );
}

function periodsOf({ term, livingBenefit, periodsPerYear, behaviour }: AnnuityValues, life: Life): number {
  const limit = behaviour === "optimal withdrawal" ? MOST_OPTIMAL_PERIODS : MOST_PERIODS;
  if (term !== undefined) return periodsIn("term", term, periodsPerYear, limit);
  refuse(
    livingBenefit !== "lifetime withdrawal",
    "term is missing; only lifetime withdrawal can do without it.",
  );
  refuse(!life.table, "term is missing; with mortality none, lifetime withdrawal would never end.");
  const years = deathsToTheEnd(life, 0, periodsPerYear).length / periodsPerYear;
  return periodsIn("The lifetime", years, periodsPerYear, limit);
}

export function annuityOf(values: AnnuityValues, life: Life): VariableAnnuity {
  checkBenefits(values, life);
  checkBehaviour(values);
  const { periodsPerYear, livingBenefit = "accumulation", ratchetYears } = values;
  const periods = periodsOf(values, life);
  const years = Math.ceil(periods / periodsPerYear);
  const deferral = withdraws(livingBenefit) ? periodsIn("deferral", values.deferral, periodsPerYear) : 0;
  refuse(
    deferral > periods,
    `deferral is ${show(values.deferral)}; it cannot exceed the term of ${show(periods / periodsPerYear)}.`,
  );
  return {
    periods,
    periodsPerYear,
    fee: values.fee,
    baseFee: values.baseFee,
    rollUp: values.rollUp,
    ratchet: ratchetYears ? periodsIn("ratchet years", ratchetYears, periodsPerYear) : Infinity,
    deathBenefit: values.deathBenefit,
    livingBenefit,
    withdrawalRate: values.withdrawalRate ?? 0,
    deferral,
    lapse: entriesOf("lapse", values.lapse, years),
    lapseFactor: values.lapseFactor,
    dynamicLapse: hasLapses(values.lapse) ? values.dynamicLapse : undefined,
    penalty: entriesOf("surrender penalty", values.penalty, years),
  };
}
