import { put } from "../../math/black";
import { INVERSE_ROOT_TWO_PI } from "../../math/normal";
import { quickNormal } from "../../math/tabled";
import type { Work } from "../../work";
import { expectedFund, isLive, valueStrips, type Fund, type PutStrip, type StripValues } from "./fund";

/** The trapezoid rule's error falls like exp(−π²·n²) with n nodes to a standard deviation. */
const NODES_PER_DEVIATION = 1.6;
/** ln(eˣ + premium) has poles at x ± πi, which bound the spacing whatever the volatility. */
const WIDEST_SPACING = 0.35;
/** A normal's mass beyond this many standard deviations is 3e-14. */
const REACH = 7.6;
const NEGLIGIBLE_WEIGHT = 1e-15;
const FIRST_CAPACITY = 160;
const PERIODS_BETWEEN_PAUSES = 32;

/**
 * The puts, exactly, by stepping a discretised distribution of the fund through the periods once.
 * `refinement` divides the spacing, to check convergence.
 */
export function* quadraturePuts(fund: Fund, strips: PutStrip[], refinement = 1): Work<StripValues> {
  const { premiums, growth, deviation } = fund;
  const periods = premiums.length;
  // With nothing paid in later the fund is lognormal; with next to no volatility or growth, any law will do.
  if (
    deviation < 1e-11 ||
    growth[0] === 0 ||
    premiums.every((premium, period) => period === 0 || premium === 0)
  ) {
    const mean = expectedFund(fund);
    return valueStrips(strips, (period, strike) =>
      put(mean[period], strike, deviation * Math.sqrt(period + 1)),
    );
  }

  const law = new Law(
    fund.initial,
    deviation,
    Math.min(deviation / NODES_PER_DEVIATION, WIDEST_SPACING) / refinement,
  );
  const values = strips.map(() => new Array<number>(periods).fill(0));
  const ceilings = recoveryCeilings(fund, strips);
  for (let period = 0; period < periods; period++) {
    law.payIn(premiums[period], growth[period], ceilings[period]);
    let strike = NaN;
    let value = 0;
    for (let index = 0; index < strips.length; index++) {
      const strip = strips[index];
      if (!isLive(strip, period)) continue;
      if (strip.strikes[period] !== strike) value = law.put((strike = strip.strikes[period]));
      values[index][period] = strip.weights[period] * value;
    }
    if (period + 1 < periods) law.diffuse();
    if (period % PERIODS_BETWEEN_PAUSES === PERIODS_BETWEEN_PAUSES - 1) yield period / periods;
  }
  return values;
}

/** By period, the log of a fund so high that it cannot fall back to any later strike: such nodes are dropped. */
function recoveryCeilings({ growth, deviation }: Fund, strips: PutStrip[]): number[] {
  const periods = growth.length;
  const ceilings = new Array<number>(periods).fill(0);
  let logStrike = -Infinity;
  for (let period = periods - 1; period >= 0; period--) {
    for (const strip of strips)
      if (isLive(strip, period)) logStrike = Math.max(logStrike, Math.log(strip.strikes[period]));
    const spread = deviation * Math.sqrt(periods - period);
    ceilings[period] = logStrike + spread * (REACH + spread / 2);
    logStrike -= Math.log(growth[period]);
  }
  return ceilings;
}

/** The law of the fund. Between `payIn` and `diffuse`, a node stands for a lognormal with its fund as mean. */
class Law {
  private count = 1;
  private weights = new Float64Array(FIRST_CAPACITY);
  private spare = new Float64Array(FIRST_CAPACITY);
  private funds = new Float64Array(FIRST_CAPACITY);
  private logs = new Float64Array(FIRST_CAPACITY);
  /** exp(−(k·spacing / deviation)² / 2) for k = 0, 1, …, as far as a node reaches. */
  private readonly bell: number[] = [];

  constructor(
    initial: number,
    private readonly deviation: number,
    private readonly spacing: number,
  ) {
    this.funds[0] = initial;
    this.weights[0] = 1;
    const step = spacing / deviation;
    for (let k = 0; k * step <= REACH; k++)
      this.bell.push(INVERSE_ROOT_TWO_PI * step * Math.exp(-0.5 * (k * step) ** 2));
  }

  payIn(premium: number, growth: number, logCeiling: number): void {
    const { funds, logs } = this;
    for (let node = 0; node < this.count; node++) {
      funds[node] = (funds[node] + premium) * growth;
      logs[node] = Math.log(funds[node]);
      if (logs[node] > logCeiling) this.count = node;
    }
  }

  put(strike: number): number {
    const { funds, logs, weights, deviation, count } = this;
    const logStrike = Math.log(strike);
    let total = 0;
    for (let node = 0; node < count; node++) {
      const x = (logStrike - logs[node]) / deviation + deviation / 2;
      if (x < -REACH) break;
      total += weights[node] * (strike * quickNormal(x) - funds[node] * quickNormal(x - deviation));
    }
    return Math.max(total, 0);
  }

  /** Samples the mixture's density on an even grid in ln S; density × spacing is the new weight. */
  diffuse(): void {
    const { logs, weights, bell, deviation, spacing, count } = this;
    // An empty fund stays one node until its first premium.
    if (count === 0 || logs[0] === -Infinity) return;
    const reach = bell.length - 1;
    const size = (((logs[count - 1] - logs[0]) / spacing + 0.5) | 0) + 2 * reach + 2;
    const grid = size > this.spare.length ? new Float64Array(2 * size) : this.spare.fill(0, 0, size);
    if (size > logs.length)
      [this.funds, this.logs] = [new Float64Array(2 * size), new Float64Array(2 * size)];

    const stepSquared = (spacing / deviation) ** 2;
    for (let node = 0; node < count; node++) {
      const position = (logs[node] - logs[0]) / spacing;
      const nearest = (position + 0.5) | 0;
      const offset = position - nearest;
      const centre = nearest + reach;
      // exp(−s²(k − offset)²/2) = bell[k] · exp(−s²·offset²/2) · exp(s²·offset)^k
      const tilt = Math.exp(stepSquared * offset);
      const untilt = 1 / tilt;
      let above = weights[node] * Math.exp(-0.5 * stepSquared * offset * offset);
      let below = above;
      grid[centre] += above * bell[0];
      for (let k = 1; k <= reach; k++) {
        above *= tilt;
        below *= untilt;
        grid[centre + k] += above * bell[k];
        grid[centre - k] += below * bell[k];
      }
    }

    let first = 0;
    let end = size;
    while (first < end && grid[first] < NEGLIGIBLE_WEIGHT) first++;
    while (end > first && grid[end - 1] < NEGLIGIBLE_WEIGHT) end--;
    this.count = end - first;
    const ratio = Math.exp(spacing);
    let fund = Math.exp(logs[0] - 0.5 * deviation * deviation + (first - reach) * spacing);
    for (let node = 0; node < this.count; node++, fund *= ratio) {
      grid[node] = grid[first + node];
      this.funds[node] = fund;
    }
    this.spare = weights;
    this.weights = grid;
  }
}
