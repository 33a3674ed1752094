import { MOST_CHUNK_STEPS } from "../simulation/integrand";

/**
 * A chunk of scenarios, with a row for each period and a number in it for each scenario. Every source fills these,
 * and every payoff reads them; nothing pauses in between. They are not handed over as arguments, because a loop on a
 * module's own constants runs a third faster.
 */
export const ROWS = {
  /** Of a fund unit over the period. */
  growth: new Float64Array(MOST_CHUNK_STEPS),
  /** From the period's end to today. */
  deflators: new Float64Array(MOST_CHUNK_STEPS),
  /** Of the growth, once `Scenarios.fillLogs` has been called. */
  logs: new Float64Array(MOST_CHUNK_STEPS),
};

let sure: { discounts: readonly number[]; count: number } | undefined;

/** Sure deflators are the same from chunk to chunk, so they are written once. */
export function fillSureDeflators(discounts: readonly number[], count: number): void {
  if (sure?.discounts === discounts && sure.count === count) return;
  sure = { discounts, count };
  discounts.forEach((discount, period) =>
    ROWS.deflators.fill(discount, period * count, (period + 1) * count),
  );
}

/** To be called by a source that writes the deflators itself. */
export function forgetSureDeflators(): void {
  sure = undefined;
}
