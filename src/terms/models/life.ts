// The terms of an insured life, which models share.
import type { Improvement } from "../../engine/life/improvement";
import type { Life } from "../../engine/life/life";
import { InputError, show } from "../../engine/errors";
import { IMPROVEMENT, pickScale, type ReadScale, type Scales } from "../tables/improvement";
import type { Mortality, MortalityTable } from "../tables/mortality";
import { count, declareTerm, number, onceChanged, SHARE, text, YEARS, type Term, type Values } from "../term";

export const AGE = { unit: "years", bounds: { low: 0, high: 150 } } as const;
export const FACTOR = { unit: "fraction", bounds: { low: 0, high: 20 }, default: 1, bump: 5e-3 } as const;

const LATER = { optional: true, later: true } as const;
const CALENDAR_YEAR = { ...count(1800, 2300), ...LATER } as const;

export const lifeTerms = {
  age: number("age", "The insured's age today, which may be fractional. Needed unless mortality is none.", {
    ...AGE,
    optional: true,
    example: 45,
  }),
  mortality: declareTerm<Mortality | "none" | undefined, object>(
    "mortality",
    "mortality",
    "none, SULT, US-SSA-2023, or a range of ages and q.",
    {
      example: "SULT",
    },
  ),
  mortalityColumn: text(
    "mortality column",
    "Which of several tables, by header or number. Also called sex.",
    { optional: true },
  ),
  elapsed: number("elapsed", "Whole years since issue. A select table selects at age less elapsed.", {
    ...YEARS,
    whole: true,
    default: 0,
  }),
  mortalityFactor: number(
    "mortality factor",
    "Scales each q, capped at 1. Contractual premiums and surrender values do not move.",
    {
      ...FACTOR,
      bounds: { ...FACTOR.bounds, openLow: true },
      zeroAdvice: "For no deaths, set mortality to none; for the table as it is, use 1.",
    },
  ),
  mortalityShock: number(
    "mortality shock",
    "The share of today's lives that also dies over the first year. Contractual premiums and surrender values do not move.",
    { ...SHARE, default: 0, later: true, bump: onceChanged("mortalityShock", 0, 1e-4), usuallyAtMost: 0.05 },
  ),
  mortalityReading: text(
    "mortality reading",
    'What the table does not say of itself, such as "per mille" or "select by attained age".',
    LATER,
  ),
  improvement: declareTerm<Scales, typeof LATER & typeof IMPROVEMENT & { bump: number }>(
    "scale",
    "mortality improvement",
    "The yearly fall in q: a number, or a scale by age, or by age and calendar year. Contractual premiums and surrender values do not move.",
    { ...IMPROVEMENT, ...LATER, bump: 2e-4 },
  ),
  improvementColumn: text("improvement column", "Which of several scales, by header or number.", {
    ...LATER,
    derivedDefault: "the mortality column",
  }),
  tableYear: number(
    "table year",
    "The calendar year of the table's rates. Needed for mortality improvement.",
    CALENDAR_YEAR,
  ),
  valuationYear: number(
    "valuation year",
    "The calendar year of today's year of age. Needed for mortality improvement.",
    CALENDAR_YEAR,
  ),
};

export type LifeValues = Values<typeof lifeTerms>;

export function tableOf({
  mortality,
  mortalityReading,
  mortalityColumn,
}: LifeValues): MortalityTable | undefined {
  return typeof mortality === "object" ? mortality.under(mortalityReading).pick(mortalityColumn) : undefined;
}

export function scaleOf({
  improvement,
  improvementColumn,
  mortalityColumn,
}: LifeValues): ReadScale | undefined {
  return improvement && pickScale(improvement, improvementColumn, mortalityColumn);
}

function improvementOf(values: LifeValues): Improvement | undefined {
  const { improvement, tableYear, valuationYear } = values;
  if (!improvement) return undefined;
  if (tableYear === undefined || valuationYear === undefined) {
    // No improvement needs no years. A blank may also arrive as 0.
    if (improvement.flat === 0) return undefined;
    const missing =
      tableYear !== undefined
        ? "valuation year is"
        : valuationYear !== undefined
          ? "table year is"
          : "table year and valuation year are";
    throw new InputError(`${missing} missing; mortality improvement runs from the one to the other.`);
  }
  if (valuationYear < tableYear)
    throw new InputError(
      `valuation year is ${valuationYear}; it cannot be before the table year of ${tableYear}.`,
    );
  return { scale: (scaleOf(values) as ReadScale).scale, tableYear, valuationYear };
}

export function lifeOf(values: LifeValues): Life {
  const { age, mortality, elapsed, mortalityFactor, mortalityShock: shock } = values;
  if (!mortality || mortality === "none")
    return { table: undefined, age: 0, elapsed, factor: 1, improvement: undefined, shock };
  if (age === undefined) throw new InputError("age is missing; it is needed unless mortality is none.");
  if (elapsed > age) throw new InputError(`elapsed is ${elapsed}; it cannot exceed the age of ${show(age)}.`);
  return {
    table: tableOf(values)?.table,
    age,
    elapsed,
    factor: mortalityFactor,
    improvement: improvementOf(values),
    shock,
  };
}

export function unusedLife({ mortality, improvement }: LifeValues): Term[] {
  if (mortality === "none")
    return Object.values(lifeTerms).filter(
      (term) =>
        term !== lifeTerms.mortality && term !== lifeTerms.elapsed && term !== lifeTerms.mortalityShock,
    );
  return [
    ...(mortality?.isBuiltIn ? [lifeTerms.mortalityReading] : []),
    ...(improvement ? [] : [lifeTerms.tableYear, lifeTerms.valuationYear]),
    ...(improvement && improvement.flat === undefined ? [] : [lifeTerms.improvementColumn]),
  ];
}
