import { put } from "../../math/black";
import { lumped } from "../../math/chain/chain";
import { INVERSE_ROOT_TWO_PI } from "../../math/normal";
import { quickNormal } from "../../math/tabled";
import type { Work } from "../../work";
import {
  carriedShares,
  expectedFund,
  isLive,
  nextFund,
  valueStrips,
  type LognormalFund,
  type PutStrip,
  type StripValues,
} from "./fund";

/** The trapezoid rule's error falls like exp(−π²·n²) with n nodes to a standard deviation. */
const NODES_PER_DEVIATION = 1.6;
/** ln(eˣ + premium) has poles at x ± πi, which bound the spacing whatever the volatility. */
const WIDEST_SPACING = 0.35;
/** A normal's mass beyond this many standard deviations is 3e-14. */
const REACH = 7.6;
const NEGLIGIBLE_WEIGHT = 1e-15;
/** A deviation below this share of the fund's own would need a vast grid, and moves no put by 1e-7 of its strike. */
const LEAST_SHARE = 5e-4;
const LEAST_DEVIATION = 1e-11;
const FIRST_CAPACITY = 160;
const NODES_BETWEEN_PAUSES = 8192;

/**
 * The puts, exactly, by stepping a discretised distribution of the fund through the periods once.
 * `refinement` divides the spacing, to check convergence.
 */
export function* quadraturePuts(fund: LognormalFund, strips: PutStrip[], refinement = 1): Work<StripValues> {
  const { premiums, growth } = fund;
  const periods = premiums.length;
  // With nothing paid in later the fund is lognormal; with no growth, any law will do.
  if (growth[0] === 0 || premiums.every((premium, period) => period === 0 || premium === 0)) {
    const mean = expectedFund(fund);
    let variance = 0;
    const totals = fund.deviations.map((deviation) => Math.sqrt((variance += deviation ** 2)));
    return valueStrips(strips, (period, strike) => put(mean[period], strike, totals[period]));
  }

  const deviations = lumped(fund.deviations, LEAST_SHARE, LEAST_DEVIATION, carriedShares(fund));
  const law = new Law(fund.initial, refinement);
  const values = strips.map(() => new Array<number>(periods).fill(0));
  const ceilings = recoveryCeilings(growth, deviations, strips);
  let nodes = 0;
  for (let period = 0; period < periods; period++) {
    law.advance(premiums[period], growth[period], deviations[period], ceilings[period]);
    let strike = NaN;
    let value = 0;
    for (let index = 0; index < strips.length; index++) {
      const strip = strips[index];
      if (!isLive(strip, period)) continue;
      if (strip.strikes[period] !== strike) value = law.put((strike = strip.strikes[period]));
      values[index][period] = strip.weights[period] * value;
    }
    if ((nodes += law.count) < NODES_BETWEEN_PAUSES) continue;
    nodes = 0;
    yield period / periods;
  }
  return values;
}

/** By period, the log of a fund so high that it cannot fall back to any later strike: such nodes are dropped. */
function recoveryCeilings(growth: number[], deviations: number[], strips: PutStrip[]): number[] {
  const ceilings = new Array<number>(growth.length).fill(0);
  let logStrike = -Infinity;
  let varianceLeft = 0;
  for (let period = growth.length - 1; period >= 0; period--) {
    for (const strip of strips)
      if (isLive(strip, period)) logStrike = Math.max(logStrike, Math.log(strip.strikes[period]));
    varianceLeft += deviations[period] ** 2;
    ceilings[period] = logStrike + REACH * Math.sqrt(varianceLeft) + varianceLeft / 2;
    logStrike -= Math.log(growth[period]);
  }
  return ceilings;
}

/** The law of the fund: offset + scale·Y, where Y is a mixture of lognormals of one deviation, with the nodes as means. */
class Law {
  count = 1;
  private deviation = 0;
  private offset = 0;
  private scale = 1;
  private weights = new Float64Array(FIRST_CAPACITY);
  private spare = new Float64Array(FIRST_CAPACITY);
  private funds = new Float64Array(FIRST_CAPACITY);
  private logs = new Float64Array(FIRST_CAPACITY);
  /** exp(−(k·step)² / 2) for k = 0, 1, …, as far as a node reaches, where the step is in deviations. */
  private bell: number[] = [];
  private bellStep = 0;

  constructor(
    initial: number,
    private readonly refinement: number,
  ) {
    this.funds[0] = initial;
    this.weights[0] = 1;
  }

  /** A period without variance only moves the law, so its puts keep their formula. */
  advance(premium: number, growth: number, deviation: number, logCeiling: number): void {
    if (deviation === 0) {
      this.offset = nextFund(this.offset, premium, growth);
      this.scale *= growth;
      return;
    }
    this.diffuse(
      Math.min(Math.min(this.deviation, deviation) / NODES_PER_DEVIATION, WIDEST_SPACING) / this.refinement,
    );
    const { funds, logs, offset, scale } = this;
    for (let node = 0; node < this.count; node++) {
      funds[node] = nextFund(offset + scale * funds[node], premium, growth);
      logs[node] = Math.log(funds[node]);
      if (logs[node] > logCeiling) this.count = node;
    }
    this.deviation = deviation;
    this.offset = 0;
    this.scale = 1;
  }

  put(fullStrike: number): number {
    const { funds, logs, weights, deviation, count, scale } = this;
    const strike = (fullStrike - this.offset) / scale;
    if (deviation === 0 || strike <= 0) return scale * Math.max(strike - funds[0], 0);
    const logStrike = Math.log(strike);
    let total = 0;
    for (let node = 0; node < count; node++) {
      const x = (logStrike - logs[node]) / deviation + deviation / 2;
      if (x < -REACH) break;
      total += weights[node] * (strike * quickNormal(x) - funds[node] * quickNormal(x - deviation));
    }
    return scale * Math.max(total, 0);
  }

  private bellOf(step: number): number[] {
    if (step === this.bellStep) return this.bell;
    [this.bell, this.bellStep] = [[], step];
    for (let k = 0; k * step <= REACH; k++)
      this.bell.push(INVERSE_ROOT_TWO_PI * step * Math.exp(-0.5 * (k * step) ** 2));
    return this.bell;
  }

  /** Samples the mixture's density on an even grid in ln S; density × spacing is the new weight. */
  private diffuse(spacing: number): void {
    const { logs, weights, deviation, count } = this;
    // A fund that is sure, or empty until its first premium, stays one node.
    if (deviation === 0 || count === 0 || logs[0] === -Infinity) return;
    const bell = this.bellOf(spacing / deviation);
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
