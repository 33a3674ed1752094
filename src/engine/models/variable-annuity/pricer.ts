// A variable annuity's figures in money, by whichever method, with those who leave today.
import { LRUCache } from "lru-cache";
import type { LognormalMarket } from "../../market/lognormal";
import { tabulate } from "../../math/arrays";
import { ValueFunction } from "../../math/chain/backward";
import { lazy, type Work } from "../../work";
import type { PresentFlows } from "../cash-flows";
import { forwardAnnuity } from "./income";
import { optimalWithdrawal } from "./optimal-withdrawal";
import type { Holding } from "./payoff";
import { annuityFlows, bandOf, chainOf, surrenderStretches, type Returns } from "./quadrature";
import {
  DEATH_GUARANTEE,
  DEATHS,
  FEE,
  FLOWS,
  LIVING_GUARANTEE,
  MATURITIES,
  PENALTY,
  SURRENDERS,
  WITHDRAWALS,
  type Rules,
} from "./rules";

export type Behaviour = "static" | "optimal surrender" | "optimal withdrawal";

/** Stands for a base of 0, which a ratchet can still raise, but which the fund cannot be divided by. */
const LEAST_BASE = 1e-14;

export function holdingOf(fund: number, base: number, payments?: number[]): Holding {
  return { fund, base: Math.max(base, LEAST_BASE * fund, 1e-280), payments };
}

export function marginOf(flows: ArrayLike<number>, feeKept: number): number {
  return feeKept * flows[FEE] + flows[PENALTY] - flows[DEATH_GUARANTEE] - flows[LIVING_GUARANTEE];
}

/** `flows` are present values, by flow and date from today. */
export function presentFlowsOf(flows: number[][], feeKept: number): PresentFlows {
  const none = flows[FEE].map(() => 0);
  return {
    premiums: none,
    "death benefits": flows[DEATHS],
    surrenders: flows[SURRENDERS],
    withdrawals: flows[WITHDRAWALS],
    maturities: flows[MATURITIES],
    expenses: none,
    "fees paid out": flows[FEE].map((fee) => (1 - feeKept) * fee),
  };
}

/** The share that goes on after a mass lapse, and the flows of those who leave. Nobody leaves an empty fund. */
export function massLapseOf(
  rules: Rules,
  fund: number,
  share: number,
): { staying: number; flows: Float64Array } {
  const flows = new Float64Array(FLOWS);
  if (share > 0) rules.surrender(0, share * fund, flows);
  return { staying: fund > 0 ? 1 - share : 1, flows };
}

/** Bands of starting levels for which one contract keeps its value functions. */
const MOST_BANDS = 12;

/** Quadrature for one contract on one market, for any fund and base. */
export class AnnuityPricer {
  private readonly returns: Returns;
  private readonly chain = lazy(() =>
    chainOf(this.rules, this.returns, this.behaviour === "optimal surrender"),
  );
  private readonly functions = new LRUCache<number, ValueFunction>({ max: MOST_BANDS });

  constructor(
    private readonly rules: Rules,
    private readonly behaviour: Behaviour,
    { curve, volatility }: LognormalMarket,
    payments: number[] | undefined,
    private readonly refinement = 1,
  ) {
    const { periods, periodsPerYear } = rules.contract;
    const length = 1 / periodsPerYear;
    this.returns = {
      discounts: tabulate(periods, (period) => curve.forwardDiscount(period * length, (period + 1) * length)),
      deviations: volatility.deviations(periods, periodsPerYear),
      annuity: payments ? forwardAnnuity(payments, curve, periods * length) : 0,
    };
  }

  /** The outputs, by their places among the flows. Without `withParts`, only the value need be there. */
  *values({ fund, base }: Holding, withParts: boolean): Work<number[]> {
    const start = fund / base;
    const unit =
      this.behaviour === "optimal withdrawal"
        ? yield* optimalWithdrawal(this.rules, this.returns, start, withParts, this.refinement)
        : (yield* this.functionFor(start)).at(start);
    // A guarantee that is worth next to nothing may round to just under 0.
    return unit.map((value) => base * Math.max(value, 0));
  }

  /** By flow and period. */
  *flows({ fund, base }: Holding): Work<number[][]> {
    return (yield* annuityFlows(this.chain(), fund / base)).map((flow) => flow.map((value) => base * value));
  }

  boundaries({ fund, base }: Holding): ReturnType<typeof surrenderStretches> {
    return surrenderStretches(this.chain(), fund / base);
  }

  private *functionFor(start: number): Work<ValueFunction> {
    const band = bandOf(this.chain(), start);
    let valued = this.functions.get(band[0]);
    if (!valued)
      this.functions.set(
        band[0],
        (valued = yield* ValueFunction.of(this.chain(), { start: band, refinement: this.refinement })),
      );
    return valued;
  }
}
