/** Yearly falls in q, by age and then by calendar year. Beyond its ages or years, the nearest holds. */
export interface ImprovementScale {
  firstAge: number;
  firstYear: number;
  rates: readonly (readonly number[])[];
}

export interface Improvement {
  scale: ImprovementScale;
  tableYear: number;
  valuationYear: number;
}

export function flatScale(rate: number): ImprovementScale {
  return { firstAge: 0, firstYear: 0, rates: [[rate]] };
}

/** What is left of the table's q at a whole `age`, this many years after the valuation year. */
export function improvementFactor(
  { scale, tableYear, valuationYear }: Improvement,
  age: number,
  yearsAhead: number,
): number {
  const byYear = scale.rates[Math.min(Math.max(age - scale.firstAge, 0), scale.rates.length - 1)];
  const last = byYear.length - 1;
  const end = valuationYear + yearsAhead;
  let [factor, year] = [1, tableYear + 1];
  for (; year <= end && year < scale.firstYear + last; year++)
    factor *= 1 - byYear[Math.max(year - scale.firstYear, 0)];
  return factor * (1 - byYear[last]) ** (end - year + 1);
}
