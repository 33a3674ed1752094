// Haberman, Ballotta and Wang (2003): a reserve credited with smoothed returns, never less than the guarantee.
import { NoAnswer, show } from "../../errors";
import type { LognormalMarket } from "../../market/lognormal";
import { tabulate } from "../../math/arrays";
import { call } from "../../math/black";

export interface WithProfits {
  term: number;
  premium: number;
  assets: number;
  guarantee: number;
  participation: number;
  terminalBonus: number;
  scheme: "arithmetic" | "geometric" | "asset share";
  smoothingYears: number;
  smoothingWeight: number;
}

/** The three schemes as one: returns are averaged over a window, and the reserve follows the result with a weight. */
export function smoothingOf({ scheme, smoothingYears, smoothingWeight, term }: WithProfits): {
  window: number;
  weight: number;
} {
  return scheme === "asset share"
    ? { window: 1, weight: smoothingWeight }
    : { window: Math.min(smoothingYears, term), weight: 1 };
}

/** The unsmoothed reserve at maturity if only the guarantee is ever credited. */
export function guaranteedReserve({ premium, guarantee, term }: WithProfits): number {
  return premium * (1 + guarantee) ** term;
}

/** The mean of each year's growth of the assets, and the deviation of its log. */
export function yearlyGrowth(
  term: number,
  market: LognormalMarket,
): { forward: number; deviation: number }[] {
  return tabulate(term, (year) => ({
    forward: 1 / market.curve.forwardDiscount(year, year + 1),
    deviation: Math.sqrt(market.growthVariance(year, 1)),
  }));
}

/** E[P(t)] at the end of each year, where the years' credits are independent and so it has a closed form. */
export function exactReserves(contract: WithProfits, market: LognormalMarket): number[] | undefined {
  const { window, weight } = smoothingOf(contract);
  if (window > 1 || !market.hasFixedRates) return undefined;
  const { premium, guarantee, participation } = contract;
  let unsmoothed = premium;
  let reserve = premium;
  return yearlyGrowth(contract.term, market).map(({ forward, deviation }) => {
    unsmoothed *= 1 + guarantee + call(participation * forward, participation + guarantee, deviation);
    return (reserve += weight * (unsmoothed - reserve));
  });
}

/** Present values at maturity. */
export interface Balance {
  reserve: number;
  shortfall: number;
  surplus: number;
}

/** Where the deflated assets are a martingale, the surplus follows from the others. Its own variance is far larger. */
export function balancedSurplus({ assets }: WithProfits, reserve: number, shortfall: number): number {
  return assets - reserve + shortfall;
}

export function contractValue({ terminalBonus }: WithProfits, { reserve, surplus }: Balance): number {
  return reserve + (terminalBonus > 0 ? terminalBonus * surplus : 0);
}

export function fairTerminalBonus({ premium }: WithProfits, reserve: number, surplus: number): number {
  const [unspent, rounding] = [premium - reserve, 1e-12 * premium];
  if (Math.abs(unspent) <= rounding) return 0;
  if (unspent > 0 && unspent <= surplus + rounding) return Math.min(unspent / surplus, 1);
  if (unspent < 0) {
    throw new NoAnswer(
      `There is no feasible contract: even with no terminal bonus it loses ${show(-unspent, 6)}. Lower the guarantee or the participation.`,
    );
  }
  throw new NoAnswer(
    `No terminal bonus is fair: the contract is profitable at any, and keeps a margin of ${show(unspent - surplus, 6)} at 100%.`,
  );
}
