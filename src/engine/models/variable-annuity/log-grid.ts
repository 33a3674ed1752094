// An even grid in the log of the fund, on which a period's mean is one kernel for every node.
import { sum, tabulate } from "../../math/arrays";

const REACH = 5.5;

/** Writes Lagrange's weights on the nodes −1, 0, 1 and 2 for the place t. */
function cubic(t: number, into: Float64Array, at: number): void {
  into[at] = (-t * (t - 1) * (t - 2)) / 6;
  into[at + 1] = ((t * t - 1) * (t - 2)) / 2;
  into[at + 2] = (-t * (t + 1) * (t - 2)) / 2;
  into[at + 3] = (t * (t * t - 1)) / 6;
}

/** Weights on the nodes from `first` on, counted from the node whose mean they give. */
export interface Kernel {
  first: number;
  weights: Float64Array;
}

/** Where to read some funds off a row: four nodes and four weights for each. */
export interface Readings {
  nodes: Int32Array;
  weights: Float64Array;
}

/** A row has the value at an empty fund, and then those at the nodes. */
export class LogGrid {
  readonly funds: Float64Array;
  private readonly origin: number;

  /** One node is at 1, so the others stay where they are when the ends move. */
  constructor(
    low: number,
    high: number,
    readonly spacing: number,
  ) {
    this.origin = spacing * (Math.floor(Math.log(low) / spacing) - 1);
    const count = Math.ceil((Math.log(high) - this.origin) / spacing) + 4;
    this.funds = Float64Array.from({ length: count }, (_, node) => (node === 0 ? 0 : this.fundAt(node)));
  }

  /** Also beyond the grid's ends. */
  fundAt(node: number): number {
    return Math.exp(this.origin + node * this.spacing);
  }

  readings(funds: ArrayLike<number>): Readings {
    const readings = { nodes: new Int32Array(funds.length), weights: new Float64Array(4 * funds.length) };
    for (let at = 0; at < funds.length; at++) this.locate(funds[at], readings, at);
    return readings;
  }

  /** Cubic in the log. Beyond the grid, and down to an empty fund, it is linear in the fund. */
  locate(fund: number, { nodes, weights }: Readings, at: number): void {
    const last = this.funds.length - 1;
    const place = fund > 0 ? (Math.log(fund) - this.origin) / this.spacing : 0;
    if (place >= 1 && place <= last) {
      nodes[at] = Math.min(Math.max((place | 0) - 1, 1), last - 3);
      return cubic(place - nodes[at] - 1, weights, 4 * at);
    }
    const [lower, upper] = place < 1 ? [0, 1] : [last - 3, last];
    const share = (Math.max(fund, 0) - this.funds[lower]) / (this.funds[upper] - this.funds[lower]);
    nodes[at] = lower;
    weights[4 * at + 1] = weights[4 * at + 2] = weights[4 * at + 3] = 0;
    weights[4 * at] = 1 - share;
    weights[4 * at + upper - lower] = share;
  }

  /** The node at or below a fund, which may be beyond the grid's ends. */
  nodeBelow(fund: number): number {
    return Math.floor((Math.log(fund) - this.origin) / this.spacing);
  }

  /** The mean over a lognormal growth: its density at the nodes, or, if it is narrower than they are, three interpolations. */
  kernel(growth: number, deviation: number): Kernel {
    const [centre, width] = [
      (Math.log(growth) - deviation ** 2 / 2) / this.spacing,
      deviation / this.spacing,
    ];
    const first = Math.floor(centre - REACH * width) - 2;
    const weights = new Float64Array(Math.ceil(centre + (REACH + deviation) * width) + 3 - first);
    if (width >= 1) {
      const bell = tabulate(weights.length, (at) => Math.exp(-0.5 * ((first + at - centre) / width) ** 2));
      const total = sum(bell);
      return { first: first + 2, weights: Float64Array.from(bell.slice(2, -2), (height) => height / total) };
    }
    for (const [z, share] of [
      [-Math.sqrt(3), 1 / 6],
      [0, 2 / 3],
      [Math.sqrt(3), 1 / 6],
    ]) {
      const place = centre + z * width;
      const four = new Float64Array(4);
      cubic(place - Math.floor(place), four, 0);
      four.forEach((weight, at) => (weights[Math.floor(place) - 1 + at - first] += share * weight));
    }
    return { first, weights };
  }
}

export function readOff(rows: Float64Array, row: number, { nodes, weights }: Readings, at: number): number {
  const node = row + nodes[at];
  const first = 4 * at;
  return (
    weights[first] * rows[node] +
    weights[first + 1] * rows[node + 1] +
    (weights[first + 2] * rows[node + 2] + weights[first + 3] * rows[node + 3])
  );
}

/** Writes `count` means of `padded` to `into` from `at` on. Four at a time, so that each weight and value is loaded once for all. */
export function convolve(
  padded: Float64Array,
  weights: Float64Array,
  count: number,
  into: Float64Array,
  at: number,
): void {
  const taps = weights.length;
  let node = 0;
  for (; node + 4 <= count; node += 4) {
    let a = 0,
      b = 0,
      c = 0,
      d = 0;
    let first = padded[node];
    let second = padded[node + 1];
    let third = padded[node + 2];
    for (let tap = 0; tap < taps; tap++) {
      const weight = weights[tap];
      const fourth = padded[node + tap + 3];
      a += weight * first;
      b += weight * second;
      c += weight * third;
      d += weight * fourth;
      first = second;
      second = third;
      third = fourth;
    }
    into[at + node] = a;
    into[at + node + 1] = b;
    into[at + node + 2] = c;
    into[at + node + 3] = d;
  }
  for (; node < count; node++) {
    let total = 0;
    for (let tap = 0; tap < taps; tap++) total += weights[tap] * padded[node + tap];
    into[at + node] = total;
  }
}
