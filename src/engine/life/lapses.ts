/** A yearly fraction, such as a lapse rate or a fee, as the fraction of one period that compounds to it. */
export function perPeriod(yearly: number, periodsPerYear: number): number {
  return periodsPerYear === 1 ? yearly : -Math.expm1(Math.log1p(-yearly) / periodsPerYear);
}

/** The share that lapses in a period. The factor scales the yearly rate, up to 1. */
export function periodLapse(yearly: number, factor: number, periodsPerYear: number): number {
  return perPeriod(Math.min(yearly * factor, 1), periodsPerYear);
}
