// Gauss-Legendre quadrature on a row of equal panels, one of whose edges can be put on a kink.
import { tabulate } from "./arrays";

export const PANEL_NODES = 8;

/** Legendre's polynomial of that degree and its slope. */
function legendre(x: number): [number, number] {
  let [before, value] = [1, x];
  for (let degree = 2; degree <= PANEL_NODES; degree++)
    [before, value] = [value, ((2 * degree - 1) * x * value - (degree - 1) * before) / degree];
  return [value, (PANEL_NODES * (x * value - before)) / (x * x - 1)];
}

const ROOTS = tabulate(PANEL_NODES, (node) => {
  let x = -Math.cos((Math.PI * (node + 0.75)) / (PANEL_NODES + 0.5));
  for (let round = 0; round < 6; round++) x -= legendre(x)[0] / legendre(x)[1];
  return x;
});

/** The nodes' places in a panel from 0 to 1, and their weights. */
export const PLACES = Float64Array.from(ROOTS, (x) => (1 + x) / 2);
export const WEIGHTS = Float64Array.from(ROOTS, (x) => 1 / ((1 - x * x) * legendre(x)[1] ** 2));
const BARYCENTRIC = Float64Array.from(ROOTS, (x) => 1 / legendre(x)[1]);

export class Panels {
  readonly start: number;
  readonly count: number;
  readonly nodes: number[];

  /** They cover `low` to `high`, and have an edge at `anchor`. */
  constructor(
    low: number,
    high: number,
    anchor: number,
    readonly width: number,
  ) {
    this.start = anchor - width * Math.ceil((anchor - low) / width);
    this.count = Math.max(Math.ceil((high - this.start) / width - 1e-9), 1);
    this.nodes = tabulate(
      this.count * PANEL_NODES,
      (node) => this.start + width * (Math.floor(node / PANEL_NODES) + PLACES[node % PANEL_NODES]),
    );
  }
}

const shares = new Float64Array(PANEL_NODES);

/** Moves a weight at any place in a panel onto the panel's nodes, from `first` on, as their polynomial would. */
export function shareOut(weight: number, place: number, weights: Float64Array, first: number): void {
  let total = 0;
  for (let node = 0; node < PANEL_NODES; node++)
    total += shares[node] = BARYCENTRIC[node] / (place - PLACES[node] || 1e-100);
  for (let node = 0, scale = weight / total; node < PANEL_NODES; node++)
    weights[first + node] += scale * shares[node];
}
