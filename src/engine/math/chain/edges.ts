// Where a period's integral is cut.
import type { Chain } from "./chain";
import type { Span } from "./reach";

/** Eight nodes integrate a bell over four of its standard deviations to 2e-7. The errors of many periods add up. */
const PANEL_DEVIATIONS = 4;
const [MANY_PERIODS, PANEL_DEVIATIONS_IF_MANY] = [200, 3.5];
/** In the log of the level: adding an amount bends a function on this scale, whatever the volatility. */
const WIDEST_PANEL = 2;
/** A later kink that is rounded off within less than this share of a deviation gets a panel of its own, this many of its widths each way. */
const [NARROW, AROUND_NARROW] = [0.7, 2.5];
/** Levels closer than this share are one. */
const SAME = 1e-8;

function distinct(levels: number[]): number[] {
  return levels
    .filter((level) => level > 0 && level < Infinity)
    .sort((a, b) => a - b)
    .filter((level, at, all) => at === 0 || level > all[at - 1] * (1 + SAME));
}

/** A period's own kinks, and the next one's where no variance rounds those off. */
export function kinksOf(chain: Chain, period: number, nextKinks: number[], more: number[] = []): number[] {
  const inherited = chain.deviations[period + 1] === 0 ? nextKinks : [];
  return distinct([
    ...chain.kinks(period),
    ...more,
    ...inherited.map((kink) => chain.levelFor(period, kink / chain.growth[period + 1])),
  ]);
}

export interface Edges {
  /** Rising levels from 0, between which the integrand is taken as linear. */
  pieces: number[];
  /** The logs of the panels' edges, which follow. Above the last, it is linear again. */
  panels: number[];
}

/** Panels run from each kink, so they move smoothly with the terms, and do not depend on the span that they cover. */
export function edgesOf(
  chain: Chain,
  period: number,
  kinks: number[],
  next: { kinks: number[]; cuts: number[] },
  [low, high]: Span,
  refinement: number,
): Edges {
  const { deviations } = chain;
  const linear = chain.linearBelow(period);
  const pieces = [0, ...distinct([...kinks.filter((kink) => kink < linear), linear])];
  if (!(high > linear)) return { pieces, panels: [] };

  let later = period + 1;
  while (deviations[later] === 0) later++;
  const deviation = Math.min(deviations[period], deviations[later] ?? Infinity);
  const perPanel = deviations.length > MANY_PERIODS ? PANEL_DEVIATIONS_IF_MANY : PANEL_DEVIATIONS;
  const width = Math.min(perPanel * deviation, WIDEST_PANEL) / refinement;
  const cuts = distinct([
    linear,
    ...kinks,
    ...(later === period + 1 ? narrowBends(chain, period, next.kinks, deviation) : next.cuts),
  ])
    .filter((level) => level >= linear * (1 - SAME))
    .map(Math.log);
  const [bottom, top] = [Math.log(Math.max(low, linear, Number.MIN_VALUE)), Math.log(high)];
  const anchor = cuts.findLast((cut) => cut <= bottom + SAME) ?? cuts[0] ?? 0;
  const panels = [anchor + width * Math.floor((bottom + SAME - anchor) / width)];
  for (let edge = panels[0], cut = 0; edge < top || panels.length < 2; panels.push(edge)) {
    while (cuts[cut] <= edge + width * SAME) cut++;
    edge = Math.min(edge + width, cuts[cut] ?? Infinity);
  }
  return { pieces, panels };
}

/** Taking out an amount squeezes what lies just above it into a narrow stretch. */
function narrowBends(chain: Chain, period: number, nextKinks: number[], deviation: number): number[] {
  const spread = Math.exp(AROUND_NARROW * chain.deviations[period + 1]);
  return nextKinks.flatMap((kink) => {
    const next = kink / chain.growth[period + 1];
    const ends = [chain.levelFor(period, next / spread), chain.levelFor(period, next * spread)];
    return ends[0] > 0 && ends[1] < ends[0] * Math.exp(2 * AROUND_NARROW * NARROW * deviation) ? ends : [];
  });
}
