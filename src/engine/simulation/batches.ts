export type SamplerName = "sobol" | "pseudo";

export interface SimulationSettings {
  paths: number;
  seed: string;
  sampler: SamplerName;
  /** Stop once the standard errors asked for are below this. */
  tolerance: number | undefined;
}

/** Each replicate needs enough Sobol points to be even, and there must be enough replicates to judge their spread. */
const REPLICATES = { sobol: 32, pseudo: 64 };
const FIRST_BATCH_PATHS = 2048;
const STEPS_IN_FULL_BATCH = 2 ** 20;

/**
 * How a run is cut up. It consists of independent replicates, and a batch takes the next draws of every one.
 * The cut depends on the settings alone, so no result depends on who works which batch.
 */
export class Batches {
  readonly replicates: number;
  readonly count: number;
  /** An antithetic draw is a pair of paths. */
  readonly pathsPerDraw: number;
  /** The normals of one draw. */
  readonly dimensions: number;
  private readonly draws: number;
  private readonly firstSize: number;
  private readonly doublings: number;

  constructor(
    readonly settings: SimulationSettings,
    readonly steps: number,
    readonly factors = 1,
  ) {
    this.dimensions = steps * factors;
    this.pathsPerDraw = settings.sampler === "pseudo" ? 2 : 1;
    this.draws = Math.ceil(settings.paths / this.pathsPerDraw);
    this.replicates = Math.min(REPLICATES[settings.sampler], this.draws);
    this.firstSize = Math.ceil(FIRST_BATCH_PATHS / this.pathsPerDraw / this.replicates);
    this.doublings = Math.max(
      Math.floor(Math.log2(STEPS_IN_FULL_BATCH / FIRST_BATCH_PATHS / this.dimensions)),
      0,
    );
    const longest = this.drawsIn(0);
    let count = 1;
    while (count <= this.doublings && this.start(count) < longest) count++;
    this.count =
      count + Math.max(Math.ceil((longest - this.start(count)) / this.start(this.doublings + 1)), 0);
  }

  /** The index, within each replicate, of a batch's first draw. Early batches double, for a quick first estimate. */
  start(batch: number): number {
    if (batch === 0) return 0;
    const doubled = Math.min(batch - 1, this.doublings);
    return this.firstSize * 2 ** doubled * (batch - doubled);
  }

  /** The draws of a replicate in the first `batches` batches. */
  drawsBy(replicate: number, batches: number): number {
    return Math.min(this.start(batches), this.drawsIn(replicate));
  }

  pathsBy(batches: number): number {
    return Math.min(this.start(batches) * this.replicates, this.draws) * this.pathsPerDraw;
  }

  /** How many normals a batch draws. */
  stepsIn(batch: number): number {
    return ((this.pathsBy(batch + 1) - this.pathsBy(batch)) / this.pathsPerDraw) * this.dimensions;
  }

  private drawsIn(replicate: number): number {
    return Math.ceil((this.draws - replicate) / this.replicates);
  }
}
