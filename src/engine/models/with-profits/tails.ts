// Rough formulas for what few paths would meet, which keep the standard error honest.
import type { LognormalMarket } from "../../market/lognormal";
import { sum } from "../../math/arrays";
import { call, put } from "../../math/black";
import type { Trigger } from "../../simulation/triggers";
import { balancedSurplus, guaranteedReserve, smoothingOf, yearlyGrowth, type WithProfits } from "./policy";

/** The places of the payoff's quantities, and of the triggers on which they pay. */
export const [RESERVE, SHORTFALL, SURPLUS] = [0, 1, 2];

/** A credit above the guarantee, a shortfall, and a surplus. */
export function triggersOf(contract: WithProfits, market: LognormalMarket): Trigger[] {
  const { term, assets } = contract;
  return [
    // Twice the estimate, whose stand-in for the smoothed return has too light a tail.
    {
      quantity: RESERVE,
      pays: true,
      atStake: () => 2 * market.curve.discount(term) * roughBonus(contract, market),
    },
    // The reserve moves with the assets, so a put struck at its mean is worth more than the shortfall.
    {
      quantity: SHORTFALL,
      pays: true,
      atStake: (means) => put(assets, means[RESERVE], Math.sqrt(market.growthVariance(0, term))),
    },
    // A rare surplus lies on the rare paths that carry the assets' mean. Missing those, the balance overstates it.
    {
      quantity: SHORTFALL,
      pays: false,
      rareBelow: 0.1,
      atStake: (means) => Math.abs(balancedSurplus(contract, means[RESERVE], means[SHORTFALL])),
    },
  ];
}

/** About what the reserve is expected to gain on the guarantee, taking the smoothed returns as lognormal and independent. */
function roughBonus(contract: WithProfits, market: LognormalMarket): number {
  const { guarantee, participation, term } = contract;
  const { window } = smoothingOf(contract);
  const gains = yearlyGrowth(term, market).map((_, year, years) => {
    const recent = years.slice(Math.max(year + 1 - window, 0), year + 1);
    const forward = sum(recent.map((one) => one.forward)) / recent.length;
    const variance = sum(recent.map((one) => Math.expm1(one.deviation ** 2))) / recent.length ** 2;
    const excess = call(participation * forward, participation + guarantee, Math.sqrt(Math.log1p(variance)));
    return Math.log1p(excess / (1 + guarantee));
  });
  return guaranteedReserve(contract) * Math.expm1(sum(gains));
}

/** E[P²] / E[P]² of the reserve without smoothing, as a measure of how heavy its tail is. */
export function skewOf({ guarantee, participation, term }: WithProfits, market: LognormalMarket): number {
  const strike = participation + guarantee;
  return yearlyGrowth(term, market).reduce((product, { forward, deviation }) => {
    const mean = participation * forward;
    const excess = call(mean, strike, deviation);
    // E[((X − K)⁺)²] = E[X·(X − K)⁺] − K·E[(X − K)⁺], the first under the measure that X weights.
    const square = mean * call(mean * Math.exp(deviation ** 2), strike, deviation) - strike * excess;
    return product * (1 + (square - excess ** 2) / (1 + guarantee + excess) ** 2);
  }, 1);
}
