import { atOnce, finish, type Work } from "../work";

export interface Point {
  x: number;
  y: number;
}

/**
 * Brent's method between two points of opposite sign. It is written here because the function may be
 * a long valuation that has to pause, which no library's solver allows.
 */
export function* brent(
  f: (x: number) => Work<number>,
  one: Point,
  other: Point,
  tolerance: number,
): Work<Point> {
  let previous = one;
  let best = other;
  let opposite = one;
  let step = best.x - previous.x;
  let stepBefore = step;
  for (let round = 0; round < 300; round++) {
    if (Math.abs(opposite.y) < Math.abs(best.y)) [previous, best, opposite] = [best, opposite, best];
    const least = 2 * Number.EPSILON * Math.abs(best.x) + tolerance / 2;
    const half = (opposite.x - best.x) / 2;
    if (best.y === 0 || Math.abs(half) <= least) break;

    const guess = Math.abs(previous.y) > Math.abs(best.y) ? interpolate(previous, best, opposite) : NaN;
    const trusted =
      Math.abs(stepBefore) >= least &&
      guess * half > 0 &&
      Math.abs(guess) < Math.min(1.5 * Math.abs(half), Math.abs(stepBefore) / 2);
    stepBefore = trusted ? step : half;
    step = trusted ? guess : half;

    const x = best.x + (Math.abs(step) > least ? step : Math.sign(half) * least);
    previous = best;
    best = { x, y: yield* f(x) };
    if (best.y > 0 === opposite.y > 0) {
      opposite = previous;
      step = stepBefore = best.x - previous.x;
    }
  }
  return best;
}

/** The step from `b` to the root of the inverse parabola through three points, or of the secant through two. */
function interpolate(a: Point, b: Point, c: Point): number {
  if (a === c) return ((a.x - b.x) * b.y) / (b.y - a.y);
  return (
    (a.x - b.x) * (b.y / (a.y - b.y)) * (c.y / (a.y - c.y)) +
    (c.x - b.x) * (a.y / (c.y - a.y)) * (b.y / (c.y - b.y))
  );
}

/** The root of a quick function that changes sign between `low` and `high`. */
export function rootBetween(f: (x: number) => number, low: number, high: number, tolerance = 1e-15): number {
  const pausing = (x: number): Work<number> => atOnce(() => f(x));
  return finish(brent(pausing, { x: low, y: f(low) }, { x: high, y: f(high) }, tolerance)).x;
}
