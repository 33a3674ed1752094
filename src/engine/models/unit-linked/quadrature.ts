import { NoAnswer } from "../../errors";
import { tabulate } from "../../math/arrays";
import { put } from "../../math/black";
import { lumped } from "../../math/chain/chain";
import { INVERSE_ROOT_TWO_PI } from "../../math/normal";
import { expNearZero, quickNormal } from "../../math/tabled";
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
const USUAL_REACH = Math.floor(REACH * NODES_PER_DEVIATION);

// Shared by all laws of a thread: nothing pauses within a period.
const MOST_NODES = 2 ** 19;
const [GRID, TILTS, HEIGHTS] = tabulate(3, () => new Float64Array(MOST_NODES));
const CENTRES = new Int32Array(MOST_NODES);
/** A law's arrays take as long to allocate as a period takes to compute, so a finished one is used again. */
let idle: Law | undefined;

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
  const law = (idle ?? new Law()).start(fund.initial, refinement);
  idle = undefined;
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
  idle = law;
  return values;
}

/** By period, the log of a fund so high that it cannot fall back to any later strike: such nodes are dropped. */
function recoveryCeilings(growth: number[], deviations: number[], strips: PutStrip[]): number[] {
  const ceilings = new Array<number>(growth.length).fill(0);
  let logStrike = -Infinity;
  let varianceLeft = 0;
  for (let period = growth.length - 1; period >= 0; period--) {
    let strike = 0;
    for (const strip of strips) if (isLive(strip, period)) strike = Math.max(strike, strip.strikes[period]);
    logStrike = Math.max(logStrike, Math.log(strike));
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
  private funds = new Float64Array(FIRST_CAPACITY);
  private logs = new Float64Array(FIRST_CAPACITY);
  /** exp(−(k·step)² / 2) for k = 0, 1, …, as far as a node reaches, where the step is in deviations. */
  private bell: number[] = [];
  private bellStep = 0;

  private refinement = 1;

  start(initial: number, refinement: number): this {
    this.funds[0] = initial;
    this.count = this.scale = this.weights[0] = 1;
    this.deviation = this.offset = 0;
    this.refinement = refinement;
    return this;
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
    const { funds, logs, offset, scale, count } = this;
    let node = 0;
    for (; node < count; node++) {
      const fund = (funds[node] = nextFund(offset + scale * funds[node], premium, growth));
      if ((logs[node] = Math.log(fund)) > logCeiling) break;
    }
    this.count = node;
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
    if (size > GRID.length)
      throw new NoAnswer(
        "The volatility differs too much from period to period for quadrature. Use simulation.",
      );
    const grid = GRID.fill(0, 0, size);
    const stepSquared = (spacing / deviation) ** 2;
    for (let node = 0; node < count; node++) {
      const position = (logs[node] - logs[0]) / spacing;
      const nearest = (position + 0.5) | 0;
      const offset = position - nearest;
      // exp(−s²(k − offset)²/2) = bell[k] · exp(−s²·offset²/2) · exp(s²·offset)^k
      CENTRES[node] = nearest + reach;
      TILTS[node] = expNearZero(stepSquared * offset);
      HEIGHTS[node] = weights[node] * expNearZero(-0.5 * stepSquared * offset * offset);
    }
    if (reach === USUAL_REACH) addUsualBells(bell, count);
    else addBells(bell, count);

    let first = 0;
    let end = size;
    while (first < end && grid[first] < NEGLIGIBLE_WEIGHT) first++;
    while (end > first && grid[end - 1] < NEGLIGIBLE_WEIGHT) end--;
    this.count = end - first;
    const ratio = Math.exp(spacing);
    let fund = Math.exp(logs[0] - 0.5 * deviation * deviation + (first - reach) * spacing);
    if (size > logs.length)
      [this.weights, this.funds, this.logs] = tabulate(3, () => new Float64Array(2 * size));
    const { funds, weights: kept } = this;
    for (let node = 0; node < end - first; node++, fund *= ratio) {
      kept[node] = grid[first + node];
      funds[node] = fund;
    }
  }
}

function addBells(bell: number[], count: number): void {
  for (let node = 0; node < count; node++) {
    const [centre, tilt, untilt] = [CENTRES[node], TILTS[node], 1 / TILTS[node]];
    let above = HEIGHTS[node];
    let below = above;
    GRID[centre] += above * bell[0];
    for (let k = 1; k < bell.length; k++) {
      GRID[centre + k] += (above *= tilt) * bell[k];
      GRID[centre - k] += (below *= untilt) * bell[k];
    }
  }
}

/** The same sums in the same order, written out for the usual spacing, which saves half their time. */
function addUsualBells(bell: number[], count: number): void {
  const [b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12] = bell;
  for (let node = 0; node < count; node++) {
    const at = CENTRES[node] & (MOST_NODES - 1);
    const tilt = TILTS[node];
    const untilt = 1 / tilt;
    let above = HEIGHTS[node];
    let below = above;
    GRID[at] += above * b0;
    GRID[at + 1] += (above *= tilt) * b1;
    GRID[at - 1] += (below *= untilt) * b1;
    GRID[at + 2] += (above *= tilt) * b2;
    GRID[at - 2] += (below *= untilt) * b2;
    GRID[at + 3] += (above *= tilt) * b3;
    GRID[at - 3] += (below *= untilt) * b3;
    GRID[at + 4] += (above *= tilt) * b4;
    GRID[at - 4] += (below *= untilt) * b4;
    GRID[at + 5] += (above *= tilt) * b5;
    GRID[at - 5] += (below *= untilt) * b5;
    GRID[at + 6] += (above *= tilt) * b6;
    GRID[at - 6] += (below *= untilt) * b6;
    GRID[at + 7] += (above *= tilt) * b7;
    GRID[at - 7] += (below *= untilt) * b7;
    GRID[at + 8] += (above *= tilt) * b8;
    GRID[at - 8] += (below *= untilt) * b8;
    GRID[at + 9] += (above *= tilt) * b9;
    GRID[at - 9] += (below *= untilt) * b9;
    GRID[at + 10] += (above *= tilt) * b10;
    GRID[at - 10] += (below *= untilt) * b10;
    GRID[at + 11] += (above *= tilt) * b11;
    GRID[at - 11] += (below *= untilt) * b11;
    GRID[at + 12] += above * tilt * b12;
    GRID[at - 12] += below * untilt * b12;
  }
}
