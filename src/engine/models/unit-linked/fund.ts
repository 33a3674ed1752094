/** A fund that takes a premium at the start of each period: S(l) = (S(l−1) + premium)·growth·shock. */
export interface Fund {
  initial: number;
  premiums: number[];
  /** The expected growth of each period, after the fee. */
  growth: number[];
  /** σ√Δ. */
  deviation: number;
}

/** A sum of puts on the fund at the end of each period: Σ weight·E[(strike − S)⁺]. */
export interface PutStrip {
  strikes: number[];
  weights: number[];
}

/** For each strip, the value of each period's put, times its weight. */
export type StripValues = number[][];

/** E[S(l)] at the end of each period. */
export function expectedFund({ initial, premiums, growth }: Fund): number[] {
  let mean = initial;
  return premiums.map((premium, period) => (mean = (mean + premium) * growth[period]));
}

export function isLive(strip: PutStrip, period: number): boolean {
  return strip.weights[period] > 0 && strip.strikes[period] > 0;
}

/** Values the strips with a formula for one period's undiscounted put. */
export function valueStrips(
  strips: PutStrip[],
  put: (period: number, strike: number) => number,
): StripValues {
  return strips.map((strip) =>
    strip.weights.map((weight, period) =>
      isLive(strip, period) ? weight * put(period, strip.strikes[period]) : 0,
    ),
  );
}
