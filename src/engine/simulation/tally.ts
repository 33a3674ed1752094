import { dot, sum, tabulate } from "../math/arrays";
import { studentInterval } from "../math/student";
import type { Batches } from "./batches";
import type { Integrand } from "./integrand";

/** The estimated means of an integrand's quantities. */
export interface Estimate {
  means: number[];
  paths: number;
  /** How many paths met each trigger. */
  hits: number[];
  /** The standard error of a weighted sum of the means. */
  standardError(weights: number[]): number;
  /** How many standard errors make a 95% interval. */
  interval: number;
}

/** Adds up batches in order. Its size does not grow with the number of paths. */
export class Tally {
  done = 0;
  private readonly width: number;
  private readonly sums: Float64Array;

  constructor(
    private readonly integrand: Integrand,
    private readonly batches: Batches,
  ) {
    this.width = integrand.quantities + integrand.controlMeans.length;
    this.sums = new Float64Array(batches.replicates * this.width + integrand.triggers.length);
  }

  add(batchSums: Float64Array): void {
    for (let index = 0; index < batchSums.length; index++) this.sums[index] += batchSums[index];
    this.done++;
  }

  /**
   * Regresses the replicates' means on the controls and reads the fit off at the controls' known means. The
   * standard error is that of the fitted value, so it includes the error of the coefficients.
   */
  estimate(): Estimate {
    const { quantities, controlMeans } = this.integrand;
    const { replicates } = this.batches;
    const axes: Column[] = [];
    controlMeans.forEach((known, index) => {
      const values = this.replicateMeans(quantities + index);
      // A control that most replicates never trigger says little and can throw the fit far off.
      if (values.filter((value) => value !== 0).length < 0.9 * replicates) return;
      const rest = withoutAxes(centred(values, known), axes);
      const size = Math.sqrt(dot(rest.deviations, rest.deviations));
      if (!(size > 1e-9 * Math.sqrt(dot(values, values)))) return;
      axes.push({ level: rest.level / size, deviations: rest.deviations.map((value) => value / size) });
    });

    const fitted = tabulate(quantities, (index) => withoutAxes(centred(this.replicateMeans(index), 0), axes));
    const freedom = replicates - 1 - axes.length;
    const leverage = 1 / replicates + sum(axes.map((axis) => axis.level ** 2));
    return {
      means: fitted.map((column) => column.level),
      paths: this.batches.pathsBy(this.done),
      hits: [...this.sums.subarray(replicates * this.width)],
      interval: studentInterval(freedom),
      standardError(weights: number[]): number {
        const residuals = tabulate(replicates, (row) =>
          sum(weights.map((weight, at) => weight * fitted[at].deviations[row])),
        );
        return Math.hypot(...residuals) * Math.sqrt(leverage / freedom);
      },
    };
  }

  private replicateMeans(column: number): number[] {
    const { batches, sums, width, done } = this;
    return tabulate(
      batches.replicates,
      (replicate) =>
        sums[replicate * width + column] / (batches.drawsBy(replicate, done) * batches.pathsPerDraw),
    );
  }
}

/** Replicates' values as their mean, less a known one, and their deviations from that mean. */
interface Column {
  level: number;
  deviations: number[];
}

function centred(values: number[], known: number): Column {
  const mean = sum(values) / values.length;
  return { level: mean - known, deviations: values.map((value) => value - mean) };
}

function withoutAxes(column: Column, axes: Column[]): Column {
  return axes.reduce(({ level, deviations }, axis) => {
    const slope = dot(deviations, axis.deviations);
    return {
      level: level - slope * axis.level,
      deviations: deviations.map((value, row) => value - slope * axis.deviations[row]),
    };
  }, column);
}
