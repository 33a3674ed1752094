// The nodes at a period's end, and the weights that turn values there into a mean over the period's growth.
import { PANEL_NODES, PLACES, WEIGHTS } from "../panels";
import { quickBell, quickNormal } from "../tabled";
import type { Edges } from "./edges";

/** Standard deviations of one period's growth that count. */
const WINDOW = 6;
/** A linear piece's two nodes stand this share inside its ends, since the rules may jump there. */
const INSIDE = 1e-9;
/** The last piece has no end. Its second node is this many times the highest level in reach. */
export const FAR = 4;
const MOST_NODES_IN_ROW = 2 ** 17;

/** The weights of one mean. It holds until the next is weighed. */
export const ROW = {
  /** A run of panel nodes. Their weights start at 0, and are to be multiplied by `scale`. */
  first: 0,
  count: 0,
  weights: new Float64Array(MOST_NODES_IN_ROW),
  scale: 0.5,
  /** Nodes of the linear pieces, and the node at level 0. */
  others: 0,
  otherNodes: [0],
  otherWeights: [0.5],
};
const { weights, otherNodes, otherWeights } = ROW;

export class Mesh {
  /** The panels' nodes, then each piece's two, then level 0. */
  readonly levels: number[] = [];
  /** Of the panels' nodes, in standard deviations: their logs, and their quadrature weights. */
  private readonly places: number[] = [];
  private readonly widths: number[] = [];
  private readonly pieces: { low: number; high: number; node: number }[] = [];
  private bottom = 0;
  private top = 0;

  constructor(
    private readonly growth: number,
    private readonly deviation: number,
  ) {}

  /** Between two logs. Panels are added from the lowest up. */
  addPanel(from: number, to: number): void {
    const { deviation } = this;
    if (this.places.length === 0) this.bottom = from / deviation;
    this.top = to / deviation;
    for (let node = 0; node < PANEL_NODES; node++) {
      const log = from + (to - from) * PLACES[node];
      this.levels.push(Math.exp(log));
      this.places.push(log / deviation);
      this.widths.push(((to - from) * WEIGHTS[node]) / deviation);
    }
  }

  /** Adds the linear pieces below and above the panels, and level 0. `high` is the highest level in reach. */
  close({ pieces }: Edges, high: number): void {
    const { deviation } = this;
    const ends = this.places.length > 0 ? [...pieces, Math.exp(this.bottom * deviation)] : pieces;
    for (let at = 1; at < ends.length; at++)
      if (ends[at] > ends[at - 1] * (1 + 4 * INSIDE))
        this.addPiece(ends[at - 1], ends[at], ends[at] * (1 - INSIDE));
    const last = this.places.length > 0 ? Math.exp(this.top * deviation) : pieces[pieces.length - 1];
    this.addPiece(last, Infinity, FAR * (Math.max(last, high) || 1));
    this.levels.push(0);
  }

  /** Sets `ROW` for a period that starts at this level. */
  weigh(start: number): void {
    const { places, widths, deviation, levels } = this;
    ROW.count = ROW.others = 0;
    if (start === 0) return addOther(levels.length - 1, 1);
    const mean = start * this.growth;
    const centre = Math.log(mean) / deviation - deviation / 2;
    // The paths that carry the mean lie a standard deviation's square higher.
    const lowest = centre - WINDOW;
    const highest = centre + WINDOW + deviation;

    for (const { low, high, node } of this.pieces) {
      if (high < lowest || low > highest) continue;
      const chance = quickNormal(high - centre) - quickNormal(low - centre);
      const part = mean * (quickNormal(high - centre - deviation) - quickNormal(low - centre - deviation));
      const upper = (part - levels[node] * chance) / (levels[node + 1] - levels[node]);
      addOther(node, chance - upper);
      addOther(node + 1, upper);
    }

    let first = 0;
    let end = places.length;
    while (first < end) {
      const middle = (first + end) >> 1;
      if (places[middle] < lowest) first = middle + 1;
      else end = middle;
    }
    let count = 0;
    let mass = 0;
    for (let node = first; node < places.length && places[node] < highest; node++)
      mass += weights[count++] = widths[node] * quickBell(places[node] - centre);
    ROW.first = first;
    ROW.count = mass > 0 ? count : 0;
    // The weights are made to add up exactly, which takes out most of the quadrature's error.
    const below = this.bottom < lowest ? 0 : quickNormal(this.bottom - centre);
    ROW.scale = mass > 0 ? ((this.top > highest ? 1 : quickNormal(this.top - centre)) - below) / mass : 0;
  }

  private addPiece(low: number, high: number, secondLevel: number): void {
    const { deviation, levels } = this;
    this.pieces.push({
      low: Math.log(low) / deviation,
      high: Math.log(high) / deviation,
      node: levels.length,
    });
    levels.push(low > 0 ? low * (1 + INSIDE) : secondLevel * INSIDE, secondLevel);
  }
}

function addOther(node: number, weight: number): void {
  otherNodes[ROW.others] = node;
  otherWeights[ROW.others++] = weight;
}
