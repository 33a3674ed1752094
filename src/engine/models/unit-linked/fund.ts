/** A fund that takes a premium at the start of each period, and pays a fee at its end. */
export interface Fund {
  initial: number;
  premiums: number[];
  /** The share that a period's fee leaves. */
  afterFee: number;
  /** The expected growth of each period, after the fee. */
  growth: number[];
}

/** On fixed rates, where each period's growth is lognormal and independent of the others. */
export interface LognormalFund extends Fund {
  /** Of the log of each period's growth. */
  deviations: number[];
}

/** The fund's one rule. */
export function nextFund(fund: number, premium: number, growth: number): number {
  return (fund + premium) * growth;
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
  return premiums.map((premium, period) => (mean = nextFund(mean, premium, growth[period])));
}

/** By period, the share of the expected fund that was there before that period's premium. */
export function carriedShares(fund: Fund): number[] {
  const mean = expectedFund(fund);
  return fund.premiums.map((premium, period) => {
    const carried = period === 0 ? fund.initial : mean[period - 1];
    return carried === 0 ? 0 : carried / (carried + premium);
  });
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

/** The places of the strips that can pay. */
export function payingStrips(strips: PutStrip[]): number[] {
  return strips.flatMap((strip, index) =>
    strip.weights.some((_, period) => isLive(strip, period)) ? [index] : [],
  );
}
