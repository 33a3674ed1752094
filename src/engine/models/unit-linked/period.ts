// One period of one policy, for the methods that follow the fund and the share in force together.
import { dynamicFactor, lapseKinks, periodLapse } from "../../life/lapses";
import { chainDeviations, type Chain } from "../../math/chain/chain";
import { flowsByPeriod } from "../../math/chain/forward";
import type { Work } from "../../work";
import { MEASURES, type Measure } from "./accounts";
import { carriedShares, nextFund } from "./fund";
import type { Projection } from "./projection";

const placeOf = (measure: Measure): number => MEASURES.indexOf(measure);
const [MATURITY, DEATH, UNCOVERED] = [placeOf("maturity"), placeOf("death"), placeOf("uncoveredCharge")];
const [CLOSING, GROWN, LAPSING, LAPSED] = [
  placeOf("closing"),
  placeOf("grownFund"),
  placeOf("lapsing"),
  placeOf("lapsedFund"),
];
export const OPENING = placeOf("opening");

/**
 * Writes what the measures pay at a period's end, for one policy in force at its start whose fund has grown to this.
 * In the place of `opening` stands the share that goes on, which opens the next period.
 */
export function endPeriod(projection: Projection, period: number, grown: number, flows: Float64Array): void {
  const { contract, amounts, strips } = projection;
  const { dynamicLapse, periodsPerYear } = contract;
  const fund = grown * projection.fund.afterFee;
  const death = projection.death[period];
  const guarantee = amounts.maturityGuarantee[period];
  const lapse = dynamicLapse
    ? periodLapse(
        contract.lapse[(period / periodsPerYear) | 0],
        contract.lapseFactor * dynamicFactor(dynamicLapse, fund, guarantee),
        periodsPerYear,
      )
    : projection.lapse[period];
  const lapsing = (1 - death) * lapse;
  const staying = 1 - death - lapsing;
  flows[MATURITY] = period === contract.periods - 1 ? staying * Math.max(guarantee - fund, 0) : 0;
  flows[DEATH] = death * Math.max(amounts.deathGuarantee[period] - fund, 0);
  flows[UNCOVERED] = lapsing * Math.max(strips[UNCOVERED].strikes[period] - fund, 0);
  flows[OPENING] = staying;
  flows[CLOSING] = 1;
  flows[GROWN] = grown;
  flows[LAPSING] = lapsing;
  flows[LAPSED] = lapsing * fund;
}

/** Every measure by period, under dynamic lapse on fixed rates. `refinement` divides the panels, to check convergence. */
export function* dynamicMeasures(
  projection: Projection,
  deviations: number[],
  refinement = 1,
): Work<number[][]> {
  const { contract, amounts, strips, discount, fund } = projection;
  const { dynamicLapse, periodsPerYear, periods } = contract;
  const premiumAfter = (period: number): number => fund.premiums[period + 1] ?? 0;
  const discounts = discount.map((closing, period) => closing / (discount[period - 1] ?? 1));
  const chain: Chain = {
    width: MEASURES.length,
    growth: discounts.map((each) => 1 / each),
    deviations: chainDeviations(deviations, carriedShares(fund)),
    discounts,
    step(period, level, move): void {
      endPeriod(projection, period, level, move.flows);
      move.next = nextFund(level * fund.afterFee, premiumAfter(period), 1);
      move.carry = period === periods - 1 ? 0 : move.flows[OPENING];
    },
    kinks(period) {
      const yearly = contract.lapse[Math.floor(period / periodsPerYear)] * contract.lapseFactor;
      const ofLapse = dynamicLapse
        ? lapseKinks(dynamicLapse, yearly, amounts.maturityGuarantee[period], periodsPerYear)
        : [];
      const strikes = strips
        .slice(period === periods - 1 ? MATURITY : DEATH)
        .map((strip) => strip.strikes[period]);
      return [...strikes, ...ofLapse].map((kink) => kink / fund.afterFee);
    },
    levelFor: (period, next) => (next - premiumAfter(period)) / fund.afterFee,
    linearBelow: () => 0,
  };
  const measures = yield* flowsByPeriod(chain, fund.initial + fund.premiums[0], undefined, refinement);
  measures[OPENING] = [1, ...measures[OPENING].slice(0, -1)];
  return measures.map((values) => values.map((value) => projection.inForce[0] * value));
}
