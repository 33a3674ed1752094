import { deflatedPut, type LognormalLaw } from "../../market/lognormal-law";
import type { Guides, Payoff, ScenarioSource } from "../../market/market";
import { ROWS } from "../../market/rows";
import { sum, tabulate } from "../../math/arrays";
import { positivePart } from "../../math/black";
import { ValueFunction } from "../../math/chain/backward";
import { pathRow } from "../../simulation/integrand";
import { countPaying } from "../../simulation/triggers";
import { finish, lazy } from "../../work";
import { forwardAnnuity } from "./income";
import { bandOf, chainOf } from "./quadrature";
import { DEATH_GUARANTEE, FEE, FLOWS, LIVING_GUARANTEE, PENALTY, Policy, VALUE, type Rules } from "./rules";

const { growth, deflators } = ROWS;
const [funds, bases, units, inForce] = [pathRow(), pathRow(), pathRow(), pathRow()];
const OUTPUTS = PENALTY + 1;

/** The policy today. */
export interface Holding {
  fund: number;
  base: number;
  /** Under `income`: the annuity's expected payments, by year from maturity. */
  payments?: number[];
}

/** The five outputs; or by period, every flow, with a quantity for each flow and period. */
export function annuityPayoff(
  rules: Rules,
  holding: Holding,
  source: ScenarioSource,
  byPeriod: boolean,
): Payoff {
  const { periods } = source.dates;
  const [policy, flows] = [new Policy(), new Float64Array(FLOWS)];
  const width = byPeriod ? FLOWS : OUTPUTS;
  const rowsEach = byPeriod ? periods : 1;
  const { deathBenefit, livingBenefit } = rules.contract;
  const paying = [
    ...(deathBenefit ? [DEATH_GUARANTEE] : []),
    ...(livingBenefit === "none" ? [] : [LIVING_GUARANTEE]),
  ];
  const annuitiesOn =
    holding.payments && (source.kind === "generated" ? source.annuity(holding.payments) : source.annuities);

  return {
    quantities: width * rowsEach,
    pay({ count }, results, hits): void {
      funds.fill(holding.fund, 0, count);
      for (const row of [bases, units]) row.fill(holding.base, 0, count);
      inForce.fill(1, 0, count);
      const annuities = annuitiesOn?.();
      for (let period = 0; period < periods; period++) {
        const first = byPeriod ? period * count : 0;
        for (let path = 0; path < count; path++) {
          policy.fund = funds[path] * growth[period * count + path];
          policy.base = bases[path];
          policy.unit = units[path];
          rules.apply(period, policy, annuities ? annuities[path] : 0, flows);
          const price = inForce[path] * deflators[period * count + path];
          for (let flow = 0; flow < width; flow++)
            results[first + flow * rowsEach * count + path] += price * flows[flow];
          funds[path] = policy.fund;
          bases[path] = policy.base;
          units[path] = policy.unit;
          inForce[path] *= policy.staying;
        }
      }
      if (hits) countPaying(paying, results, count, hits);
    },
    guides: (law) => guidesOf(rules, holding, law, byPeriod ? [] : paying, rowsEach),
  };
}

/** The fixed-rate value with the same variance of growth is near enough to a rare guarantee's, once this much is added. */
const STAKE_MARGIN = 1.5;

function guidesOf(
  rules: Rules,
  holding: Holding,
  law: LognormalLaw,
  paying: number[],
  rowsEach: number,
): Guides {
  const { periods } = law.dates;
  const { fund, base } = holding;
  const rough = lazy(() => roughValues(rules, holding, law));
  // The fund that neither deaths nor withdrawals touch, against the base that is never reset.
  const logFund = law.logGrowth(tabulate(periods, () => 1));
  const grown = law.exponential(
    tabulate(periods, () => 1),
    0,
  );
  const strike =
    ((base / fund) * (1 + rules.contract.rollUp) ** (periods * law.dates.length)) /
    (1 - rules.fee) ** periods;
  const hasPut = strike > 0 && strike < Infinity;
  const balance = [
    [VALUE, 1],
    [FEE, 1],
    [PENALTY, 1],
    [DEATH_GUARANTEE, -1],
    [LIVING_GUARANTEE, -1],
  ];
  return {
    triggers: paying.map((quantity) => ({
      quantity,
      pays: true,
      atStake: () => STAKE_MARGIN * rough()[quantity],
    })),
    skew: skewOf(rules, law),
    controls: {
      // All that leaves the fund is worth the fund.
      means: [fund, ...(hasPut ? [deflatedPut(logFund, strike, law.logDeflator(periods - 1))] : [])],
      fill({ count }, results, at): void {
        for (const [flow, sign] of balance)
          for (let row = flow * rowsEach; row < (flow + 1) * rowsEach; row++)
            for (let path = 0; path < count; path++) results[at + path] += sign * results[row * count + path];
        const levels = grown();
        for (let path = 0; hasPut && path < count; path++)
          results[at + count + path] =
            deflators[(periods - 1) * count + path] * positivePart(strike - levels[path]);
      },
    },
  };
}

function roughValues(
  rules: Rules,
  { fund, base, payments }: Holding,
  { market, dates }: LognormalLaw,
): number[] {
  const { periods, length } = dates;
  const variances = tabulate(periods + 1, (date) => market.growthVariance(0, date * length));
  const returns = {
    discounts: tabulate(periods, (period) =>
      market.curve.forwardDiscount(period * length, (period + 1) * length),
    ),
    deviations: tabulate(periods, (period) =>
      Math.sqrt(Math.max(variances[period + 1] - variances[period], 0)),
    ),
    annuity: payments ? forwardAnnuity(payments, market.curve, periods * length) : 0,
  };
  const chain = chainOf(rules, returns, false);
  const values = finish(ValueFunction.of(chain, { start: bandOf(chain, fund / base) })).at(fund / base);
  return values.map((value) => Math.max(base * value, 0));
}

/** E[X²]/E[X]² of the deflated fund at the time that it leaves, by death, lapse, fee or maturity. */
function skewOf(rules: Rules, { market, dates }: LognormalLaw): number {
  let kept = 1;
  return sum(
    rules.death.map((death, period) => {
      const opening = kept;
      kept *=
        period === dates.periods - 1 ? 0 : (1 - death) * (1 - rules.staticLapse(period)) * (1 - rules.fee);
      return (
        (opening ** 2 - kept ** 2) * Math.exp(market.volatility.variance(0, (period + 1) * dates.length))
      );
    }),
  );
}
