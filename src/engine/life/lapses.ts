/** A yearly fraction, such as a lapse rate or a fee, as the fraction of one period that compounds to it. */
export function perPeriod(yearly: number, periodsPerYear: number): number {
  return periodsPerYear === 1 ? yearly : -Math.expm1(Math.log1p(-yearly) / periodsPerYear);
}

/** The share that lapses in a period. The factor scales the yearly rate, up to 1. */
export function periodLapse(yearly: number, factor: number, periodsPerYear: number): number {
  return perPeriod(Math.min(yearly * factor, 1), periodsPerYear);
}

/** A factor on the lapse rate that answers to the fund: linear between rising ratios, and flat beyond them. */
export interface DynamicLapse {
  ratio: "fund / guarantee" | "guarantee / fund";
  ratios: number[];
  factors: number[];
}

export function dynamicFactor(
  { ratio, ratios, factors }: DynamicLapse,
  fund: number,
  guarantee: number,
): number {
  const here = ratio === "fund / guarantee" ? fund / guarantee : guarantee / fund;
  if (here <= ratios[0]) return factors[0];
  // A zero denominator passes every row.
  for (let row = 1; row < ratios.length; row++)
    if (here < ratios[row])
      return (
        factors[row - 1] +
        ((factors[row] - factors[row - 1]) * (here - ratios[row - 1])) / (ratios[row] - ratios[row - 1])
      );
  return factors[factors.length - 1];
}

/** Converted to a period, a yearly rate rises ever more steeply to its cap of 1, so integrals are cut on the way there. */
const TOWARDS_CAP = [0.8, 0.97, 0.997, 0.9998, 1];

/** The funds at which the lapse rate has a kink. `yearly` is the rate before the table's factor. */
export function lapseKinks(
  { ratio, ratios, factors }: DynamicLapse,
  yearly: number,
  guarantee: number,
  periodsPerYear: number,
): number[] {
  if (yearly === 0) return [];
  const nearCap = (periodsPerYear === 1 ? [1] : TOWARDS_CAP).flatMap((rate) =>
    ratios.slice(1).flatMap((end, row) => {
      const share = (rate / yearly - factors[row]) / (factors[row + 1] - factors[row]);
      return share > 0 && share < 1 ? [ratios[row] + share * (end - ratios[row])] : [];
    }),
  );
  return [...ratios, ...nearCap].map((each) =>
    ratio === "fund / guarantee" ? guarantee * each : guarantee / each,
  );
}
