import { Batches } from "../engine/simulation/batches";
import { PathStore } from "../engine/simulation/path-store";
import type { PathPayoff } from "../engine/simulation/payoff";
import { runBatch } from "../engine/simulation/run-batch";
import { Tally, type Estimate } from "../engine/simulation/tally";
import type { Work } from "../engine/work";
import type { Simulation } from "../terms/model";

/** One store for the thread, so that its bound holds however many calls are under way. */
export const pathStore = new PathStore();

/** A simulation in progress. */
export class SimulationRun {
  readonly batches: Batches;
  private readonly payoff: PathPayoff;
  private readonly tally: Tally;
  private latest: Estimate | undefined;

  constructor(
    simulation: Simulation,
    byPeriod: boolean,
    private readonly reusesPaths: boolean,
  ) {
    this.payoff = simulation.payoff(byPeriod);
    this.batches = new Batches(simulation.settings, this.payoff.steps);
    this.tally = new Tally(this.payoff, this.batches);
  }

  /** How many batches have been added. */
  get done(): number {
    return this.tally.done;
  }

  work(batch: number): Work<Float64Array> {
    return runBatch(this.payoff, this.batches, batch, this.reusesPaths ? pathStore : undefined);
  }

  add(sums: Float64Array): void {
    this.tally.add(sums);
    this.latest = undefined;
  }

  estimate(): Estimate {
    return (this.latest ??= this.tally.estimate());
  }
}
