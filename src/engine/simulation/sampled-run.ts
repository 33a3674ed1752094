import type { Work } from "../work";
import { Batches, type SimulationSettings } from "./batches";
import { fewestPaths, requireEnoughPaths, type Integrand } from "./integrand";
import { PathStore } from "./path-store";
import type { Run } from "./run";
import { runBatch } from "./run-batch";
import { Tally, type Estimate } from "./tally";
import { errorBarOf, type ErrorBar } from "./triggers";

/** One store for the thread, so that its bound holds however many calls are under way. */
const pathStore = new PathStore();

/** An average over paths that are drawn here. */
export class SampledRun implements Run {
  readonly batchCount: number;
  readonly paths: number;
  private readonly batches: Batches;
  private readonly tally: Tally;
  private latest: Estimate | undefined;

  /** With `reusesPaths`, the draws are kept for the next run. */
  constructor(
    private readonly integrand: Integrand,
    settings: SimulationSettings,
    private readonly reusesPaths: boolean,
  ) {
    requireEnoughPaths(integrand, settings.paths);
    this.batches = new Batches(settings, integrand.steps, integrand.factors);
    this.tally = new Tally(integrand, this.batches);
    this.batchCount = this.batches.count;
    this.paths = settings.paths;
  }

  get done(): number {
    return this.tally.done;
  }

  get readiness(): number {
    return Math.min(this.batches.pathsBy(this.done) / fewestPaths(this.integrand), 1);
  }

  work(batch: number): Work<Float64Array> {
    return runBatch(this.integrand, this.batches, batch, this.reusesPaths ? pathStore : undefined);
  }

  add(sums: Float64Array): void {
    this.tally.add(sums);
    this.latest = undefined;
  }

  estimate(): Estimate {
    return (this.latest ??= this.tally.estimate());
  }

  errorBar(weights: number[]): ErrorBar {
    return errorBarOf(this.integrand.triggers, this.estimate(), weights);
  }
}
