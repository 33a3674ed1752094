import { sum, tabulate } from "../../math/arrays";
import { normalCall, put } from "../../math/black";
import { normal } from "../../math/normal";
import type { WithProfitsPolicy } from "./policy";

/**
 * Control variates that mimic the reserve. With W the sum of a path's increments and C the sum, over the years,
 * of (smoothed increment − kink)⁺, they are exp(tilt·W), C·exp(tilt·W), C, and a put on the assets.
 */
export interface Controls {
  /** By year, the smoothed increment at which the credited return passes the guarantee. */
  kinks: number[];
  tilt: number;
  /** Near the discounted assets at which a shortfall begins. */
  strike: number;
  means: number[];
}

/** Beyond this many standard deviations a kink is as good as never or always passed. */
const FURTHEST_KINK = 6;

export function controlsOf({ contract, market, window }: WithProfitsPolicy): Controls {
  const { term, premium, assets, guarantee, participation, scheme } = contract;
  const { volatility, curve } = market;
  const counts = tabulate(term, (year) => Math.min(year + 1, window));
  const kinks = counts.map((count, year) => {
    const drag = volatility ** 2 / 2 / (scheme === "geometric" ? 1 : count);
    const trend = (curve.logDiscount(year + 1 - count) - curve.logDiscount(year + 1)) / count - drag;
    const kink = (Math.log1p(Math.max(guarantee / participation, -1)) - trend) / volatility;
    return Number.isNaN(kink) ? 0 : Math.min(Math.max(kink, -FURTHEST_KINK), FURTHEST_KINK);
  });
  // Weighting by exp(tilt·W) shifts every increment by the tilt.
  const credits = (shift: number): number =>
    sum(kinks.map((kink, year) => normalCall(shift - kink, 1 / Math.sqrt(counts[year]))));
  const passed = sum(kinks.map((kink, year) => normal(-kink * Math.sqrt(counts[year])))) / term;

  const tilt = participation * volatility * passed;
  const tilted = Math.exp((tilt * tilt * term) / 2);
  const strike =
    premium *
    curve.discount(term) *
    (1 + guarantee + (0.7 * participation * volatility * credits(0)) / term) ** term;
  return {
    kinks,
    tilt,
    strike,
    means: [tilted, tilted * credits(tilt), credits(0), put(assets, strike, volatility * Math.sqrt(term))],
  };
}
