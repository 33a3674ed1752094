// One year of the induction on the short rate's random part x.
import type { LognormalMarket } from "../../market/lognormal";
import { PANEL_NODES, PLACES, shareOut, WEIGHTS, type Panels } from "../../math/panels";
import { fillExp, quickNormal } from "../../math/tabled";
import type { ParticipatingPolicy } from "./policy";

/** Standard deviations of a year's move that count. Less would do for the value, but Greeks feel a node that drops out. */
const REACH = 6.5;
/** Where the bonus bends within fewer standard deviations than this, the panels are cut around the bend. */
const SHARP = 2;
/** Those cuts, in widths of the bend. */
const CUTS = [-6, -3, -1, 1, 3, 6];
const LEAST_DEVIATION = 1e-14;
/** A point that is one of the grid's own nodes. */
const ON_NODE = -1;

/** The points of one integral: their standard normal, weight, node or panel, and place in that panel. */
let points = pointsFor(256);

function pointsFor(
  size: number,
): Record<"z" | "weight" | "place" | "bell" | "tilt", Float64Array> & { node: Int32Array } {
  const row = (): Float64Array => new Float64Array(size);
  return { z: row(), weight: row(), place: row(), bell: row(), tilt: row(), node: new Int32Array(size) };
}

/** Weights on the nodes from `first` up to `end`. */
export interface Row {
  weights: Float64Array;
  first: number;
  end: number;
}

export class RateYear {
  /** Of the year's move in x. */
  readonly deviation: number;
  readonly decay: number;
  readonly duration: number;
  /** Of the log of the year's growth, given x. */
  readonly growthDeviation: number;
  private readonly logBond: number;
  /** The mean move under the measure of the bond that matures at the year's end. */
  private readonly drift: number;
  /** Log growth is `slope` times the standardised move, plus a normal of its own with deviation `rest`. */
  private readonly slope: number;
  private readonly rest: number;
  /** Later values rise as x falls, which shifts the integrand down by this many standard deviations. */
  private readonly shift: number;

  constructor(
    private readonly policy: ParticipatingPolicy,
    market: LognormalMarket,
    year: number,
  ) {
    const { rates, curve } = market;
    const { rate, interest, fund, rateInterest, rateFund, interestFund } = market.moments(year, 1);
    const growthVariance = Math.max(fund + 2 * interestFund + interest, 0);
    this.deviation = Math.sqrt(rate);
    this.decay = rates.decay(1);
    this.duration = rates.duration(1);
    this.growthDeviation = Math.sqrt(growthVariance);
    this.logBond = rates.logBond(curve, year, year + 1);
    this.drift = -rateInterest;
    this.slope = (rateInterest + rateFund) / this.deviation;
    this.rest = Math.sqrt(Math.max(growthVariance - this.slope ** 2, LEAST_DEVIATION ** 2));
    this.shift = rates.duration(policy.contract.term - year - 1) * this.deviation;
  }

  /** P(t, t + 1). */
  bond(x: number): number {
    return Math.exp(this.logBond - this.duration * x);
  }

  /** The x at which that bond costs this much. */
  stateAt(bond: number): number {
    return (this.logBond - Math.log(bond)) / this.duration;
  }

  /** Sets `row` so that its product with V on next year's grid is E′[(1 + δ)·V(x′)], given x. */
  weigh(x: number, grid: Panels, row: Row): void {
    const { slope, rest, policy } = this;
    const strike = policy.bonusStrike;
    const forward = policy.contract.participation / this.bond(x);
    const moneyness = strike > 0 ? Math.log(forward / strike) - slope ** 2 / 2 : Infinity;
    const count = this.place(this.decay * x + this.drift, -moneyness / slope, grid, row);
    const { z, weight, place, node, bell, tilt } = points;
    // The bell is a fourth power, which keeps its exponent within the quick table.
    fillExp(bell, -1 / 8, 0, tilt, count);
    for (let point = 0; point < count; point++) weight[point] *= (tilt[point] * tilt[point]) ** 2;
    fillExp(z, slope, -(slope ** 2) / 2, tilt, count);

    const { weights } = row;
    let mass = 0;
    for (let point = 0; point < count; point++) mass += weight[point];
    const level = moneyness / rest + rest / 2;
    const rise = slope / rest;
    const perMass = 1 / mass;
    for (let point = 0; point < count; point++) {
      const d = level + rise * z[point];
      const call = forward * tilt[point] * quickNormal(d) - strike * quickNormal(d - rest);
      const grown = perMass * weight[point] * (1 + policy.bonusRate(call));
      if (place[point] === ON_NODE) weights[node[point]] = grown;
      else shareOut(grown, place[point], weights, node[point]);
    }
  }

  /** Lays out the points of the integral around `centre`, where the bonus bends at `bend` deviations, and clears the row. */
  private place(centre: number, bend: number, grid: Panels, row: Row): number {
    const { deviation, slope } = this;
    const lowest = Math.min(slope, 0) - this.shift - REACH;
    const highest = Math.max(slope, 0) + REACH;
    const origin = (grid.start - centre) / deviation;
    const width = grid.width / deviation;
    const first = Math.max(Math.floor((lowest - origin) / width), 0) | 0;
    const end = Math.min(Math.ceil((highest - origin) / width), grid.count) | 0;
    const bendWidth = this.rest / Math.abs(slope);
    const most = (end - first + CUTS.length) * PANEL_NODES;
    if (most > points.z.length) points = pointsFor(2 * most);
    const { z, weight, place, node, bell } = points;
    row.first = first * PANEL_NODES;
    row.end = end * PANEL_NODES;
    for (let at = row.first; at < row.end; at++) row.weights[at] = 0;

    let count = 0;
    let cut = bendWidth < SHARP && Number.isFinite(bend) ? 0 : CUTS.length;
    for (let panel = first; panel < end; panel++) {
      const left = origin + panel * width;
      for (let from = 0; from < 1;) {
        const next = cut < CUTS.length ? (bend + CUTS[cut] * bendWidth - left) / width : 1;
        if (next < 1) cut++;
        if (next <= from) continue;
        const span = Math.min(next, 1) - from;
        for (let at = 0; at < PANEL_NODES; at++) {
          const here = from + span * PLACES[at];
          const standard = left + width * here;
          if (standard < lowest || standard > highest) continue;
          z[count] = standard;
          bell[count] = standard * standard;
          weight[count] = span * WEIGHTS[at];
          place[count] = span === 1 ? ON_NODE : here;
          node[count++] = panel * PANEL_NODES + (span === 1 ? at : 0);
        }
        from = next;
      }
    }
    return count;
  }
}
