import type { Life } from "../../engine/life/life";
import { InputError, show } from "../../engine/errors";
import { tariffFlows, type TariffFlows } from "../../engine/models/unit-linked/tariff";
import {
  choice,
  flag,
  MONEY,
  number,
  onceChanged,
  RATE,
  SHARE,
  vector,
  type Term,
  type Values,
} from "../term";
import { feeTerm, lapseTerms, stressTerms } from "./charges";
import { marketTerms } from "./market";
import { BrokenPeriod, entriesOf, periodsPerYearTerm, termOf } from "./periods";
import { simulationTerms } from "./simulation";
import { FACTOR, lifeTerms } from "./life";

/** Under a tariff these amounts are derived, so a 0 there is a blank cell. */
const UNLESS_TARIFF = {
  ...MONEY,
  optional: true,
  allowsZero: ({ technicalRate }: Record<string, unknown>): boolean => technicalRate === undefined,
} as const;

const LATER = { default: 0, later: true } as const;
const RETURN = { unit: "fraction", bounds: { low: 0, high: 10 }, ...LATER } as const;

export const unitLinkedTerms = {
  fund: number("fund", "The fund today.", {
    ...MONEY,
    default: 0,
    example: 15_000,
    bump: ({ fund, maturityGuarantee = 0 }) => 1e-3 * (Math.max(fund, maturityGuarantee / 50) || 1),
  }),
  term: { ...termOf(25), description: "Years that remain to maturity." },
  maturityGuarantee: number("maturity guarantee", "The least amount paid at maturity.", {
    ...MONEY,
    example: 100_000,
    replacedBy: "maturity return of premium",
  }) as Term<number | undefined>,
  deathGuarantee: vector(
    "death guarantee",
    "The least amount paid on death; a number or a vector by future year.",
    {
      ...MONEY,
      default: 0,
      example: 100_000,
      wasNumber: true,
    },
  ),
  maturityReturn: number(
    "maturity return of premium",
    "The share of the premiums paid that is the least paid at maturity; 1 for money back.",
    RETURN,
  ),
  deathReturn: number(
    "death return of premium",
    "The share of the premiums paid that is the least paid on death.",
    RETURN,
  ),
  pastPremiums: number(
    "past premiums",
    "The premiums paid so far, with their roll-up. For a return of premium.",
    { ...MONEY, ...LATER, companion: true },
  ),
  rollUp: number(
    "roll-up",
    "The yearly growth of the premiums paid, annual effective. For a return of premium.",
    { ...RATE, ...LATER },
  ),
  technicalRate: number(
    "technical rate",
    "Derives both premiums and the surrender charge from an endowment at this rate.",
    {
      ...RATE,
      optional: true,
    },
  ),
  acquisitionCost: number(
    "acquisition cost",
    "The tariff's initial cost, as a share of the maturity guarantee.",
    { ...SHARE, default: 0, usuallyAtMost: 0.5 },
  ),
  administrationCost: number(
    "administration cost",
    "The tariff's yearly cost, as a share of the maturity guarantee.",
    { ...SHARE, default: 0, usuallyAtMost: 0.1 },
  ),
  savingPremium: vector(
    "saving premium",
    "Paid into the fund each year; a number or a vector by future year.",
    {
      ...UNLESS_TARIFF,
      derivedDefault: "0, or the tariff's",
      example: 2600,
    },
  ),
  totalPremium: vector(
    "total premium",
    "Paid by the policyholder each year; a number or a vector by future year.",
    {
      ...UNLESS_TARIFF,
      derivedDefault: "the saving premium, or the tariff's",
      example: 3300,
    },
  ),
  surrenderCharge: vector("surrender charge", "Kept on a lapse; a number or a vector by future year.", {
    ...UNLESS_TARIFF,
    derivedDefault: "0, or the tariff's",
  }),
  chargeCappedAtFund: flag("charge capped at fund", "Whether the surrender charge is limited to the fund."),
  fee: feeTerm,
  feeKept: number("fee kept", "The share of the fee that the insurer keeps.", { ...SHARE, default: 0 }),
  expenses: vector("expenses", "The insurer's yearly expenses; a number or a vector by future year.", {
    ...MONEY,
    default: 0,
    example: 300,
  }),
  expenseInflation: number(
    "expense inflation",
    "Raises the expenses once a year, from the second future year on.",
    {
      ...RATE,
      ...LATER,
      bump: onceChanged("expenseInflation", 0, 2e-4),
    },
  ),
  expenseFactor: number("expense factor", "Scales the expenses, and not the commission.", {
    ...FACTOR,
    later: true,
    bump: onceChanged("expenseFactor", 1, 5e-3),
  }),
  commission: vector(
    "commission share",
    "The share of each total premium that is paid as commission; a number or a vector by future year.",
    {
      unit: "fraction",
      bounds: { low: 0, high: 2 },
      ...LATER,
      usuallyAtMost: 0.5,
    },
  ),
  ...lapseTerms,
  ...stressTerms,
  periodsPerYear: periodsPerYearTerm,
  method: choice(
    "method",
    "How the guarantees are valued. quadrature is exact; geometric and comonotonic are upper bounds.",
    ["quadrature", "simulation", "geometric", "comonotonic", "lognormal", "edgeworth3", "edgeworth4"],
    { default: "quadrature" },
  ),
  ...marketTerms,
  ...lifeTerms,
  ...simulationTerms,
};

/** The premiums and charges by year, as given or from the tariff. */
export function flowsOf(values: Values<typeof unitLinkedTerms>, life: Life, years: number): TariffFlows {
  const {
    technicalRate,
    acquisitionCost,
    administrationCost,
    savingPremium,
    totalPremium,
    surrenderCharge,
    term,
  } = values;
  if (technicalRate === undefined) {
    if (acquisitionCost > 0 || administrationCost > 0) {
      const name = acquisitionCost > 0 ? "acquisition cost" : "administration cost";
      throw new InputError(
        `${name} is given without a technical rate; it belongs to the tariff, which needs one.`,
      );
    }
    return {
      savingPremium: entriesOf("saving premium", savingPremium ?? 0, years),
      totalPremium: entriesOf("total premium", totalPremium ?? savingPremium ?? 0, years),
      surrenderCharge: entriesOf("surrender charge", surrenderCharge ?? 0, years),
    };
  }
  const derived = (["savingPremium", "totalPremium", "surrenderCharge"] as const).find(
    (key) => values[key] !== undefined,
  );
  if (derived) {
    const { name } = unitLinkedTerms[derived];
    throw new InputError(
      `${name} is given as well as a technical rate, from which the tariff derives it. Set one of them to none.`,
    );
  }
  if (Math.abs(term - years) > 1e-9)
    throw new BrokenPeriod(`term is ${show(term)}; with a technical rate it must be whole years.`);
  if (values.maturityGuarantee === undefined)
    throw new InputError("maturity guarantee is missing; the tariff insures that amount.");
  return tariffFlows(
    { sumInsured: values.maturityGuarantee, technicalRate, acquisitionCost, administrationCost },
    life,
    years,
  );
}
