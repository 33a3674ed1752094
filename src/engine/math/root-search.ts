import type { Work } from "../work";
import { brent, type Point } from "./brent";

export interface Search {
  /** NaN where the function has no value. */
  f: (x: number) => Work<number>;
  low: number;
  high: number;
  start: number;
  /** A typical size of x. */
  scale: number;
  /** How far from zero rounding alone can put f. */
  noise: number;
  /** Once f is this small, the last step is taken without evaluating it. */
  closeEnough: number;
  /** The function is known not to turn, so the search may head straight for the root. */
  monotone: boolean;
  /** About the slope of a monotone function near `start`, if that is known. */
  slope?: number;
}

export type Outcome =
  | { kind: "root"; x: number; slope?: number }
  | { kind: "jump"; x: number }
  | { kind: "none"; least: number; most: number }
  | { kind: "undefined" };

const X_TOLERANCE = 1e-13;
/** A change of sign that leaves more than this many times the noise is a jump, and no root. */
const LEAST_JUMP = 1e5;

/** The root nearest `start`; where the function is zero on an interval, that interval's edge. */
export function* nearestRoot(search: Search): Work<Outcome> {
  return yield* new RootSearch(search).run();
}

function nearestTo(x: number, points: Point[]): Point {
  return points.reduce((best, point) => (Math.abs(point.x - x) < Math.abs(best.x - x) ? point : best));
}

class RootSearch {
  private readonly seen: Point[] = [];

  constructor(private readonly search: Search) {}

  *run(): Work<Outcome> {
    const origin = yield* this.at(this.search.start);
    if (this.isZero(origin)) return yield* this.settle(origin);
    const found =
      (this.search.monotone ? yield* this.headFor(origin) : undefined) ??
      (yield* this.searchEverywhere(origin));
    if (found) return yield* this.settle(found);
    const values = this.seen.map((point) => point.y).filter((y) => !Number.isNaN(y));
    if (values.length === 0) return { kind: "undefined" };
    return { kind: "none", least: Math.min(...values), most: Math.max(...values) };
  }

  private *searchEverywhere(origin: Point): Work<Point | undefined> {
    const { monotone, low, high, noise } = this.search;
    if (
      monotone &&
      (yield* this.at(low)).y * (yield* this.at(high)).y > 0 &&
      this.seen.every(({ y }) => Math.abs(y) > noise)
    )
      return undefined;
    return (yield* this.spreadFrom(origin)) ?? (yield* this.probeTurn(1)) ?? (yield* this.probeTurn(-1));
  }

  private *at(wanted: number): Work<Point> {
    const x = Math.min(Math.max(wanted, this.search.low), this.search.high);
    let point = this.seen.find((known) => known.x === x);
    if (!point) this.seen.push((point = { x, y: yield* this.search.f(x) }));
    return point;
  }

  private isZero(point: Point, margin = 1): boolean {
    return Math.abs(point.y) <= margin * this.search.noise;
  }

  private end(direction: number): number {
    return direction < 0 ? this.search.low : this.search.high;
  }

  /** Secant steps, a little too long, until the sign changes. */
  private *headFor(origin: Point): Work<Point | undefined> {
    const { scale, high, slope } = this.search;
    let near = origin;
    const step = slope ? (-1.02 * origin.y) / slope : (origin.x + 0.1 * scale > high ? -0.1 : 0.1) * scale;
    let far = yield* this.at(origin.x + step);
    for (let round = 0; round < 6 && far !== near && !Number.isNaN(near.y + far.y); round++) {
      const root = yield* this.between(near, far);
      if (root || far.y === near.y) return root;
      if (Math.abs(far.y) > Math.abs(near.y)) [near, far] = [far, near];
      [near, far] = [far, yield* this.at(far.x - (1.2 * far.y * (far.x - near.x)) / (far.y - near.y))];
    }
    return undefined;
  }

  /** Rings of growing radius, so that the first root met is the nearest. */
  private *spreadFrom(origin: Point): Work<Point | undefined> {
    const { low, high, scale } = this.search;
    const frontier = [origin, origin];
    for (let radius = scale / 32; ; radius *= radius < 4 * scale ? 1.6 : 4) {
      const roots: Point[] = [];
      for (const side of [0, 1]) {
        const next = yield* this.at(origin.x + (side ? radius : -radius));
        const root = next === frontier[side] ? undefined : yield* this.between(frontier[side], next);
        if (root) roots.push(root);
        frontier[side] = next;
      }
      if (roots.length > 0) return nearestTo(this.search.start, roots);
      if (frontier[0].x === low && frontier[1].x === high) return undefined;
    }
  }

  private *between(one: Point, other: Point): Work<Point | undefined> {
    if (Number.isNaN(one.y) !== Number.isNaN(other.y)) {
      return yield* Number.isNaN(one.y) ? this.towardsGap(other, one) : this.towardsGap(one, other);
    }
    if (this.isZero(other)) return other;
    if (!(one.y * other.y < 0)) return undefined;
    const f = function* (this: RootSearch, x: number): Work<number> {
      const point = yield* this.at(x);
      return this.isZero(point) || Math.abs(point.y) <= this.search.closeEnough ? 0 : point.y;
    };
    const best = yield* this.at((yield* brent(f.bind(this), one, other, X_TOLERANCE * this.search.scale)).x);
    if (this.isZero(best) || !(Math.abs(best.y) <= this.search.closeEnough)) return best;
    const across = nearestTo(
      best.x,
      this.seen.filter((point) => point.y * best.y < 0),
    );
    return { x: best.x - (best.y * (across.x - best.x)) / (across.y - best.y), y: 0 };
  }

  /** A root may lie between the last good point and the edge of the function's domain. */
  private *towardsGap(good: Point, gap: Point): Work<Point | undefined> {
    for (let round = 0; round < 30 && !this.isZero(good); round++) {
      const middle = yield* this.at((good.x + gap.x) / 2);
      if (middle.y * good.y < 0) return yield* this.between(good, middle);
      if (Number.isNaN(middle.y)) gap = middle;
      else good = middle;
    }
    return this.isZero(good) ? good : undefined;
  }

  /** Closes in on the lowest (1) or highest (−1) point: two roots can hide between neighbouring probes. */
  private *probeTurn(sign: number): Work<Point | undefined> {
    const points = this.seen.filter((point) => !Number.isNaN(point.y)).sort((a, b) => a.x - b.x);
    const index = points.reduce((best, point, at) => (sign * point.y < sign * points[best].y ? at : best), 0);
    if (index === 0 || index === points.length - 1) return undefined;
    let [left, turn, right] = points.slice(index - 1, index + 2);
    for (let round = 0; round < 24; round++) {
      const leftward = turn.x - left.x > right.x - turn.x;
      const probe = yield* this.at(turn.x + 0.382 * ((leftward ? left : right).x - turn.x));
      if (probe.y * turn.y < 0) {
        const roots = [yield* this.between(left, probe), yield* this.between(probe, right)];
        return nearestTo(
          this.search.start,
          roots.map((root) => root ?? probe),
        );
      }
      if (this.isZero(probe)) return probe;
      if (sign * probe.y < sign * turn.y)
        [left, turn, right] = leftward ? [left, probe, turn] : [turn, probe, right];
      else if (leftward) left = probe;
      else right = probe;
    }
    return undefined;
  }

  /** Tells a simple root from a jump and from a flat stretch. */
  private *settle(root: Point): Work<Outcome> {
    if (!this.isZero(root, LEAST_JUMP)) return { kind: "jump", x: root.x };
    const slope = this.steadySlope(root);
    if (!this.isZero(root) || slope) return { kind: "root", x: root.x, slope };
    const nudge = 1e-6 * this.search.scale;
    const beside = [yield* this.at(root.x - nudge), yield* this.at(root.x + nudge)];
    if (!beside.some((point) => point !== root && this.isZero(point))) return { kind: "root", x: root.x };

    const edges: Point[] = [];
    const ends: number[] = [];
    for (const direction of [-1, 1]) {
      const edge = yield* this.edge(root, direction, 1);
      if (edge.x === this.end(direction)) ends.push(edge.x);
      // A function that only fades below the noise has no edge: there, the edge moves with the noise.
      else if (Math.abs((yield* this.edge(root, direction, 100)).x - edge.x) < nudge) edges.push(edge);
    }
    if (edges.length > 0) return { kind: "root", x: nearestTo(this.search.start, edges).x };
    return { kind: "root", x: ends[0] ?? root.x };
  }

  /** The slope through the root, if the nearest points seen on both sides agree on it: then no flat stretch lies between. */
  private steadySlope(root: Point): number | undefined {
    const [above, below] = [1, -1].map((sign) => {
      const side = this.seen.filter((point) => sign * point.y > this.search.noise);
      const point = side.length > 0 ? nearestTo(root.x, side) : root;
      return Math.abs(point.x - root.x) < 0.1 * this.search.scale ? point.y / (point.x - root.x) : NaN;
    });
    return Math.abs(above - below) < 0.1 * Math.abs(above) ? (above + below) / 2 : undefined;
  }

  private *edge(root: Point, direction: number, margin: number): Work<Point> {
    let inside = root;
    let outside = root;
    for (let radius = this.search.scale / 32; this.isZero(outside, margin); radius *= 2) {
      inside = outside;
      if (inside.x === this.end(direction)) return inside;
      outside = yield* this.at(root.x + direction * radius);
    }
    while (Math.abs(outside.x - inside.x) > X_TOLERANCE * Math.max(this.search.scale, Math.abs(inside.x))) {
      const middle = yield* this.at((inside.x + outside.x) / 2);
      if (this.isZero(middle, margin)) inside = middle;
      else outside = middle;
    }
    return inside;
  }
}
