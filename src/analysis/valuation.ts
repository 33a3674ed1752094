import { InputError, NoAnswer } from "../engine/errors";
import { averageOf, type Reuse } from "../engine/market/average";
import type { Run } from "../engine/simulation/run";
import { ENOUGH_PAID, type ErrorBar } from "../engine/simulation/triggers";
import { asShare, finish, type Work } from "../engine/work";
import { OVERFLOW } from "../terms/cells";
import { readContract, type Contract } from "../terms/contract";
import type { Figure, Pricing, Schedule } from "../terms/model";
import type { Sheet } from "../terms/sheet";

export function* awaited<T extends number | Schedule>(result: T | Work<T>): Work<T> {
  return typeof result === "object" && Symbol.iterator in result ? yield* result as Work<T> : (result as T);
}

/** The sheet on exactly this many paths, so that valuations which are compared see the same ones. */
export function onFixedPaths(sheet: Sheet, paths: number): Sheet {
  return sheet.with("paths", paths).with("tolerance", "none");
}

/** One contract, valued on demand. Its outputs share their work. */
export class Valuation {
  readonly contract: Contract;
  readonly pricing: Pricing;
  private exact: Record<string, Figure> | undefined;
  private started: Run | undefined;
  private stopped = false;

  /**
   * `wanted` are the outputs whose standard errors must meet the tolerance: all simulated ones if not given.
   */
  constructor(
    sheet: Sheet,
    private readonly wanted?: readonly string[],
    private readonly reuse: Reuse = "nothing",
  ) {
    this.contract = readContract(sheet);
    this.pricing = this.contract.model.price(this.contract.values, sheet.circumstances.refinement);
  }

  isSimulated(output: string): boolean {
    return this.pricing.simulation?.outputs.includes(output) ?? false;
  }

  get run(): Run {
    return (this.started ??= this.start(false));
  }

  private start(byPeriod: boolean): Run {
    if (!this.pricing.simulation) throw new Error("the valuation is not simulated");
    const { payoff, source, settings } = this.pricing.simulation;
    return averageOf(payoff(byPeriod), source, {
      settings,
      reuse: byPeriod ? "nothing" : this.reuse,
      needsErrors: !byPeriod,
    });
  }

  /** Adds the next batch, wherever it was worked. True once the run is complete. */
  collect(sums: Float64Array): boolean {
    const { run } = this;
    const tolerance = this.pricing.simulation?.settings.tolerance;
    run.add(sums);
    this.stopped = run.done === run.batchCount || (tolerance !== undefined && this.isWithin(tolerance));
    return this.stopped;
  }

  /** Whether the wanted outputs' errors are below `tolerance`, on enough paths to judge that. */
  isWithin(tolerance: number): boolean {
    if (this.run.readiness < 1) return false;
    const outputs = (this.wanted ?? this.pricing.simulation?.outputs ?? []).filter((output) =>
      this.isSimulated(output),
    );
    const bars = outputs.map((output) => this.errorBar(output));
    return (
      bars.every(({ standardError }) => standardError < tolerance) &&
      (bars.some(({ paid }) => paid >= ENOUGH_PAID) || bars.every(({ nothingAtStake }) => nothingAtStake))
    );
  }

  *figure(output: string): Work<number> {
    const simulated = this.isSimulated(output);
    if (simulated) yield* this.simulate();
    const value = simulated
      ? this.current(output)
      : yield* awaited((this.exact ??= this.pricing.figures([]))[output]());
    if (!Number.isFinite(value)) throw new NoAnswer(OVERFLOW);
    return value;
  }

  *standardError(output: string): Work<number> {
    if (!this.pricing.simulation)
      throw new NoAnswer(`${output} has no standard error here, because the valuation is not simulated.`);
    if (!this.isSimulated(output)) return 0;
    yield* this.simulate();
    return this.errorBar(output).standardError;
  }

  /** A simulated output on the batches so far. */
  current(output: string): number {
    const { means } = this.run.estimate();
    return this.onMeans(output, this.pricing.simulation?.possible?.(means) ?? means);
  }

  /** Outputs are linear in the simulated means, so a nudge to each mean gives its weight. */
  errorBar(output: string): ErrorBar {
    const { means } = this.run.estimate();
    const base = this.onMeans(output, means);
    return this.run.errorBar(
      means.map((mean, index) => {
        const nudge = 1e-4 * Math.abs(mean) + 1e-6 * Math.abs(base) || 1;
        return (this.onMeans(output, means.with(index, mean + nudge)) - base) / nudge;
      }),
    );
  }

  private onMeans(output: string, means: number[]): number {
    return finish(awaited(this.pricing.figures(means)[output]()));
  }

  *table(kind: "schedule" | "cashFlows"): Work<Schedule> {
    const { pricing, contract } = this;
    const table = pricing[kind];
    if (!table && kind === "cashFlows")
      throw new InputError(
        `${contract.model.name} has no cash flows; UL.CASHFLOWS takes unit-linked and variable-annuity. Use UL.SCHEDULE.`,
      );
    if (!table)
      throw new NoAnswer(`${contract.model.name} has no schedule: all its payments fall on one date.`);
    if (!pricing.simulation) return yield* awaited(table([]));
    // The tolerance is judged on the outputs, so the plain run decides how far the detailed one goes.
    const detailed = this.start(true);
    const stopsEarly = pricing.simulation.settings.tolerance !== undefined;
    if (stopsEarly) yield* asShare(this.simulate(), 0, 0);
    const batches = stopsEarly ? this.run.done : detailed.batchCount;
    for (let batch = 0; batch < batches; batch++)
      detailed.add(yield* asShare(detailed.work(batch), batch / batches, 1 / batches));
    return yield* awaited(table(detailed.estimate().means));
  }

  private *simulate(): Work<void> {
    const { run } = this;
    while (!this.stopped)
      this.collect(yield* asShare(run.work(run.done), run.done / run.batchCount, 1 / run.batchCount));
  }
}
