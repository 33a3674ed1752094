// A chain's value function, from the last period back. It serves every level that a contract may start at within a span.
import type { Work } from "../../work";
import { tabulate } from "../arrays";
import { rootBetween } from "../brent";
import { PANEL_NODES } from "../panels";
import { Move, type Chain } from "./chain";
import { edgesOf, kinksOf, type Edges } from "./edges";
import { FAR, Mesh, ROW } from "./mesh";
import { reachOf, type Span } from "./reach";

/** How many of a chain's flows are valued: the first five. The inner loop has a line for each. */
const VALUED = 5;
/** Values this near a straight line, as a share of 1 + level, need no more panels above them. */
const STRAIGHT = 2e-7;
/** Leaving must gain this share of the level, so that the quadrature's own error decides nothing. */
const TIE = 1e-6;
/** A period without variance has no nodes to look for a boundary between, so it takes this many levels. */
const SEARCH_LEVELS = 100;
const NODES_BETWEEN_PAUSES = 1000;
const { weights, otherNodes, otherWeights } = ROW;

interface Layer {
  /** None where the period has no variance: its rules are then applied as they are needed. */
  mesh?: Mesh;
  /** `VALUED` for each node. */
  values: number[];
  kinks: number[];
  /** The edges of its panels; or, without variance, the levels that lead to the next ones. */
  cuts: number[];
  /** The next period's opening levels at which the holder starts or stops leaving. */
  switches: number[];
  move: Move;
}

export interface Induction {
  start: Span;
  /** Keeps every period's mesh, for a pass forward, and finds the switches of periods without variance. */
  keepsAll?: boolean;
  /** Divides the panels, to check convergence. */
  refinement?: number;
}

export class ValueFunction {
  private readonly layers: Layer[] = [];
  private readonly leaving: Float64Array;

  private constructor(readonly chain: Chain) {
    this.leaving = new Float64Array(chain.width);
  }

  static *of(chain: Chain, { start, keepsAll = false, refinement = 1 }: Induction): Work<ValueFunction> {
    const { deviations } = chain;
    const result = new ValueFunction(chain);
    const firstRandom = deviations.findIndex((deviation) => deviation > 0);
    const reach = reachOf(chain, start);
    let nodes = 0;
    for (let period = deviations.length - 1; period >= 0; period--) {
      const layer: Layer = { values: [], kinks: [], cuts: [], switches: [], move: new Move(chain.width) };
      result.layers[period] = layer;
      // Until the first variance, a contract follows one path, which needs no kinks.
      if (keepsAll || (firstRandom >= 0 && period >= firstRandom))
        result.build(period, reach[period], refinement);
      if (layer.mesh && !keepsAll) result.layers.length = period + 1;
      if ((nodes += layer.mesh?.levels.length ?? SEARCH_LEVELS) < NODES_BETWEEN_PAUSES) continue;
      nodes = 0;
      yield 1 - period / deviations.length;
    }
    return result;
  }

  /** The values today of the first flows, for a contract that starts at this level. */
  at(level: number): number[] {
    const values = new Float64Array(VALUED);
    this.worth(0, level, values);
    return Array.from(values);
  }

  meshOf(period: number): Mesh | undefined {
    return this.layers[period].mesh;
  }

  switchesOf(period: number): number[] {
    return this.layers[period].switches;
  }

  /** Whether the holder leaves at the period's end, rather than go on at `next`. */
  leaves(period: number, next: number): boolean {
    return this.gain(period, next, new Float64Array(VALUED)) > 0;
  }

  private build(period: number, span: Span, refinement: number): void {
    const { chain } = this;
    const layer = this.layers[period];
    const nextKinks = this.layers[period + 1]?.kinks ?? [];
    const isRandom = chain.deviations[period] > 0;
    // With no variance in between, withdrawals squeeze the later values' whole shape, so their panels are kept.
    const nextCuts =
      chain.deviations[period + 1] === 0 || !isRandom ? (this.layers[period + 1]?.cuts ?? []) : [];
    layer.cuts = nextCuts.map((cut) => chain.levelFor(period, cut / chain.growth[period + 1]));
    const edges = (): Edges =>
      edgesOf(chain, period, layer.kinks, { kinks: nextKinks, cuts: layer.cuts }, span, refinement);
    layer.kinks = kinksOf(chain, period, nextKinks);
    if (chain.exit && period + 1 < chain.deviations.length) {
      const switches = this.switchesAmong(period, isRandom ? searchLevelsOf(edges()) : evenLevels(span));
      layer.switches = switches.map((level) => (chain.step(period, level, layer.move), layer.move.next));
      layer.kinks = kinksOf(chain, period, nextKinks, switches);
    }
    if (isRandom) this.fill(period, edges(), span[1]);
  }

  private fill(period: number, edges: Edges, high: number): void {
    const { chain } = this;
    const { values, kinks } = this.layers[period];
    const mesh = new Mesh(chain.growth[period], chain.deviations[period]);
    const here = new Float64Array(VALUED);
    const valueNewNodes = (): void => {
      for (let node = values.length / VALUED; node < mesh.levels.length; node++) {
        this.evaluate(period, mesh.levels[node], here);
        values.push(here[0], here[1], here[2], here[3], here[4]);
      }
    };
    const { panels } = edges;
    const lastKink = Math.log(kinks.findLast((kink) => kink < high) ?? 0);
    const isStraight = panels.length > 0 ? this.straightness(period, FAR * high) : undefined;
    for (let panel = 1; panel < panels.length; panel++) {
      mesh.addPanel(panels[panel - 1], panels[panel]);
      valueNewNodes();
      if (panels[panel - 1] >= lastKink - 1e-9 && isStraight?.(mesh.levels, values)) break;
    }
    if (chain.deviations[period - 1] === 0)
      this.layers[period].cuts = panels.slice(0, mesh.levels.length / PANEL_NODES + 1).map(Math.exp);
    mesh.close(edges, high);
    valueNewNodes();
    this.layers[period].mesh = mesh;
  }

  /** A test of whether the last panel lies on the line that the values follow far above it. */
  private straightness(period: number, far: number): (levels: number[], values: number[]) => boolean {
    const [near, further] = [new Float64Array(VALUED), new Float64Array(VALUED)];
    this.evaluate(period, far, near);
    this.evaluate(period, 2 * far, further);
    return (levels, values) => {
      for (let node = levels.length - PANEL_NODES; node < levels.length; node++) {
        for (let flow = 0; flow < VALUED; flow++) {
          const line = near[flow] + (further[flow] - near[flow]) * (levels[node] / far - 1);
          if (!(Math.abs(values[node * VALUED + flow] - line) < STRAIGHT * (1 + levels[node]))) return false;
        }
      }
      return true;
    };
  }

  private switchesAmong(period: number, levels: number[]): number[] {
    const { move } = this.layers[period];
    const staying = new Float64Array(VALUED);
    const gainAt = (level: number): number => (
      this.chain.step(period, level, move),
      this.gain(period, move.next, staying)
    );
    const gains = levels.map(gainAt);
    return levels.flatMap((level, at) =>
      at > 0 && gains[at] > 0 !== gains[at - 1] > 0
        ? [rootBetween(gainAt, levels[at - 1], level, 1e-12 * level)]
        : [],
    );
  }

  /** What leaving is worth more than staying, whose values it writes. Those of leaving are left in `leaving`. */
  private gain(period: number, next: number, staying: Float64Array): number {
    this.worth(period + 1, next, staying);
    if (!this.chain.exit || next === 0) return -1;
    this.chain.exit(period, next, this.leaving);
    return this.leaving[0] - staying[0] - TIE * next;
  }

  /** The values at the period's end, before its rules. */
  private evaluate(period: number, level: number, values: Float64Array): void {
    const { move } = this.layers[period];
    this.chain.step(period, level, move);
    const { carry, flows } = move;
    if (carry === 0) values.fill(0);
    const later = carry !== 0 && this.gain(period, move.next, values) > 0 ? this.leaving : values;
    for (let flow = 0; flow < VALUED; flow++) values[flow] = flows[flow] + carry * later[flow];
  }

  /** The values at the period's start. */
  private worth(period: number, start: number, result: Float64Array): void {
    const { mesh, values } = this.layers[period];
    const discount = this.chain.discounts[period];
    if (!mesh) {
      this.evaluate(period, start * this.chain.growth[period], result);
      for (let flow = 0; flow < VALUED; flow++) result[flow] *= discount;
      return;
    }
    mesh.weigh(start);
    let a = 0,
      b = 0,
      c = 0,
      d = 0,
      e = 0;
    const { count, scale, others } = ROW;
    for (let node = 0, at = ROW.first * VALUED; node < count; node++, at += VALUED) {
      const weight = weights[node];
      a += weight * values[at];
      b += weight * values[at + 1];
      c += weight * values[at + 2];
      d += weight * values[at + 3];
      e += weight * values[at + 4];
    }
    const factor = discount * scale;
    result[0] = factor * a;
    result[1] = factor * b;
    result[2] = factor * c;
    result[3] = factor * d;
    result[4] = factor * e;
    for (let other = 0; other < others; other++) {
      const weight = discount * otherWeights[other];
      const at = otherNodes[other] * VALUED;
      for (let flow = 0; flow < VALUED; flow++) result[flow] += weight * values[at + flow];
    }
  }
}

/** Four to a panel, which is one to a standard deviation. */
function searchLevelsOf({ panels }: Edges): number[] {
  return panels
    .slice(1)
    .flatMap((end, at) =>
      [0.01, 0.25, 0.5, 0.75].map((share) => Math.exp(panels[at] + share * (end - panels[at]))),
    );
}

function evenLevels([low, high]: Span): number[] {
  const lowest = Math.max(low, 1e-4 * high);
  return high > lowest
    ? tabulate(SEARCH_LEVELS + 1, (at) => lowest * (high / lowest) ** (at / SEARCH_LEVELS))
    : [];
}
