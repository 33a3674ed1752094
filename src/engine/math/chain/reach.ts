// Where a chain's level can be. Grids cover no more, so their size does not depend on how small the volatility is.
import { Move, type Chain } from "./chain";

export type Span = [low: number, high: number];

/** Standard deviations. */
export const REACH = 5.5;
const NUDGE = 1e-6;

/** A path that stays so many standard deviations out, with the deviation of its log so far. */
interface Outlier {
  level: number;
  deviation: number;
}

/** By period, the levels at its end, for a chain that starts within `start`. */
export function reachOf(chain: Chain, start: Span, reach = REACH): Span[] {
  const move = new Move(chain.width);
  const nextOf = (period: number, level: number): number => (chain.step(period, level, move), move.next);
  const highest: Outlier = { level: start[1], deviation: 0 };
  let lowest: Outlier[] = [{ level: start[0], deviation: 0 }];

  return chain.deviations.map((deviation, period) => {
    /** Returns the level at the period's end, and leaves the path at the next one's start. */
    const follow = (path: Outlier, side: number): number => {
      const wider = Math.sqrt(path.deviation ** 2 + deviation ** 2);
      // Upwards, the paths that carry the mean are half a variance above it, as the median is below.
      const level =
        path.level *
        chain.growth[period] *
        Math.exp(side * (deviation ** 2 / 2 + reach * (wider - path.deviation)));
      path.level = nextOf(period, level);
      // Taking money out stretches the spread, paying in narrows it, and a reset ends it.
      path.deviation =
        path.level > 0
          ? (wider * Math.max(nextOf(period, level * (1 + NUDGE)) / path.level - 1, 0)) / NUDGE
          : 0;
      return level;
    };
    const high = follow(highest, 1);
    const low = lowest.reduce((least, path) => Math.min(least, follow(path, -1)), high);
    // A path that has just been reset may fall further than one that has been falling all along.
    const isReset = highest.deviation < NUDGE * deviation;
    const emptied = lowest.find(({ level }) => level === 0);
    lowest = emptied ? [emptied] : isReset ? [...lowest, { ...highest }] : lowest;
    return [low, high];
  });
}
