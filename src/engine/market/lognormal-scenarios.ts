// From normals to rows of growth and deflators.
import { fillExp } from "../math/tabled";
import { INCREMENTS, MOST_CHUNK_STEPS, pathRow, type Draws } from "../simulation/integrand";
import type { LognormalMarket } from "./lognormal";
import type { Gaussian, LognormalLaw } from "./lognormal-law";
import { stepsOf, type Step } from "./lognormal-steps";
import type { Dates, GeneratedScenarios, Scenarios } from "./market";
import { fillSureDeflators, forgetSureDeflators, ROWS } from "./rows";

const { growth, deflators, logs } = ROWS;
const increments = INCREMENTS;
const surprises = new Float64Array(MOST_CHUNK_STEPS);
const [rates, interest, exponentials] = [pathRow(), pathRow(), pathRow()];

export class LognormalScenarios implements GeneratedScenarios, LognormalLaw {
  readonly kind = "generated";
  readonly steps: number;
  readonly factors: number;
  readonly chunkRows: Float64Array[];
  readonly isCertain: boolean;
  readonly law: LognormalLaw = this;
  private readonly periods: Step[];
  /** By period, a scenario's figure times its mirror image's. */
  private readonly products: { growth: number; deflator: number }[];
  private readonly discounts: number[];
  private draws!: Draws;
  /** The chunk whose logs are in their rows. */
  private filledFor: Draws | undefined;

  constructor(
    readonly market: LognormalMarket,
    readonly dates: Dates,
  ) {
    this.factors = market.hasFixedRates ? 1 : 2;
    // One more step has the normal that settles what the dates left in doubt about the rate.
    this.steps = dates.periods + (dates.needsBonds && !market.hasFixedRates ? 1 : 0);
    this.chunkRows = market.hasFixedRates
      ? [growth, increments]
      : dates.needsBonds
        ? []
        : [growth, deflators, surprises];
    this.periods = stepsOf(market, dates);
    this.discounts = this.periods.map(({ deflatorMean }) => Math.exp(deflatorMean));
    this.isCertain = this.periods.every(({ growth1 }) => growth1 === 0);
    this.products = this.periods.map(({ growthMean, deflatorMean }) => ({
      growth: Math.exp(2 * growthMean),
      deflator: Math.exp(2 * deflatorMean),
    }));
  }

  fill(draws: Draws): Scenarios {
    this.draws = draws;
    if (draws.sign < 0) this.mirror(draws.count);
    else if (this.factors === 1) this.fillOnFixedRates(draws);
    else this.fillOnStochasticRates(draws);
    return { count: draws.count, fillLogs: this.fillLogs };
  }

  resume(draws: Draws): Scenarios {
    this.draws = draws;
    if (this.factors === 1) fillSureDeflators(this.discounts, draws.count);
    else forgetSureDeflators();
    return { count: draws.count, fillLogs: this.fillLogs };
  }

  logGrowth(weights: number[]): Gaussian {
    return {
      mean: weights.reduce((total, weight, period) => total + weight * this.periods[period].growthMean, 0),
      loadings: this.loadings(weights.length, (period) => weights[period], 0),
    };
  }

  logDeflator(period: number): Gaussian {
    return { mean: this.periods[period].deflatorMean, loadings: this.loadings(period + 1, () => 0, -1) };
  }

  surprises(): ReturnType<LognormalLaw["surprises"]> {
    const { sign } = this.draws;
    return this.factors === 1
      ? { rows: increments, scale: (period) => sign * this.periods[period].growth1 }
      : { rows: surprises, scale: () => sign };
  }

  exponential(weights: number[], level: number): () => Float64Array {
    const mean = level + this.logGrowth(weights).mean;
    const [rows, loadings] =
      this.factors === 1
        ? [increments, weights.map((weight, period) => weight * this.periods[period].growth1)]
        : [surprises, weights];
    const surprise = pathRow();
    return () => {
      const { count, sign } = this.draws;
      // A mirror image comes straight after its scenario, and its surprise is that one's, negated.
      if (sign > 0) weigh(rows, count, loadings, surprise);
      fillExp(surprise, sign, mean, exponentials, count);
      return exponentials;
    };
  }

  annuity(payments: number[]): () => Float64Array {
    const { rates: model, curve } = this.market;
    const { periods, length } = this.dates;
    const logBonds = payments.map((_, year) =>
      model.logBond(curve, periods * length, periods * length + year),
    );
    const doubt = Math.sqrt(this.periods[periods - 1].doubt);
    const [states, prices] = [pathRow(), pathRow()];
    return () => {
      const { count, sign } = this.draws;
      for (let path = 0; this.factors > 1 && path < count; path++)
        states[path] = sign * (rates[path] + doubt * increments[periods * count + path]);
      prices.fill(0, 0, count);
      payments.forEach((payment, year) => {
        if (payment === 0) return;
        fillExp(states, -model.duration(year), logBonds[year], exponentials, count);
        for (let path = 0; path < count; path++) prices[path] += payment * exponentials[path];
      });
      return prices;
    };
  }

  /** Of a sum, over the first `count` periods, of log growth and of interest with these weights. */
  private loadings(count: number, ofGrowth: (period: number) => number, ofInterest: number): number[] {
    const { periods, steps, factors } = this;
    const loadings = new Array<number>(factors * steps).fill(0);
    // What a unit of x̂ at the period's end adds to the sum.
    let later = 0;
    for (let period = count - 1; period >= 0; period--) {
      const step = periods[period];
      loadings[period] = ofGrowth(period) * step.growth1 + ofInterest * step.interest1 + later * step.rate1;
      if (factors > 1) loadings[steps + period] = ofInterest * step.interest2 + later * step.rate2;
      later = (ofGrowth(period) + ofInterest) * step.duration + later * step.decay;
    }
    return loadings;
  }

  private fillOnFixedRates({ count }: Draws): void {
    const { periods } = this;
    for (let period = 0; period < periods.length; period++)
      fillExp(increments, periods[period].growth1, periods[period].growthMean, growth, count, period * count);
    fillSureDeflators(this.discounts, count);
  }

  private fillOnStochasticRates({ count }: Draws): void {
    const { periods } = this;
    forgetSureDeflators();
    rates.fill(0, 0, count);
    interest.fill(0, 0, count);
    for (let period = 0; period < periods.length; period++) {
      const start = period * count;
      advance(periods[period], start, start + this.steps * count, count);
      fillExp(surprises, 1, periods[period].growthMean, growth, count, start);
      fillExp(logs, -1, periods[period].deflatorMean, deflators, count, start);
    }
  }

  private mirror(count: number): void {
    const { products, factors } = this;
    for (let period = 0; period < products.length; period++) {
      invert(growth, period * count, count, products[period].growth);
      if (factors > 1) invert(deflators, period * count, count, products[period].deflator);
    }
  }

  private readonly fillLogs = (): void => {
    const { draws, periods } = this;
    if (this.filledFor === draws) return;
    this.filledFor = draws;
    const { rows, scale } = this.surprises();
    periods.forEach(({ growthMean }, period) =>
      fillLine(rows, period * draws.count, draws.count, scale(period), growthMean),
    );
  };
}

/** Moves every scenario on by a period. It leaves the surprise in log growth in `surprises`, and I in `logs`. */
function advance(step: Step, first: number, second: number, count: number): void {
  const { duration, decay, growth1, interest1, interest2, rate1, rate2 } = step;
  for (let path = 0; path < count; path++) {
    const z1 = increments[first + path];
    const z2 = increments[second + path];
    const rate = rates[path];
    const expected = duration * rate;
    surprises[first + path] = expected + growth1 * z1;
    logs[first + path] = interest[path] += expected + interest1 * z1 + interest2 * z2;
    rates[path] = decay * rate + rate1 * z1 + rate2 * z2;
  }
}

function fillLine(rows: Float64Array, start: number, count: number, slope: number, level: number): void {
  for (let index = start; index < start + count; index++) logs[index] = slope * rows[index] + level;
}

/** Replaces each figure by `product` over it. Dividing is slow, so two share one: 1/a = b/(ab) and 1/b = a/(ab). */
function invert(rows: Float64Array, start: number, count: number, product: number): void {
  const last = start + count - 1;
  for (let index = start; index < last; index += 2) {
    const first = rows[index];
    const second = rows[index + 1];
    const shared = product / (first * second);
    rows[index] = shared * second;
    rows[index + 1] = shared * first;
  }
  if (count % 2) rows[last] = product / rows[last];
}

/** Σ loading·row for each path. Four rows to a pass, which saves most of the stores. */
function weigh(rows: Float64Array, count: number, loadings: number[], totals: Float64Array): void {
  totals.fill(0, 0, count);
  let row = 0;
  for (; row + 4 <= loadings.length; row += 4) {
    const [a, b, c, d] = [loadings[row], loadings[row + 1], loadings[row + 2], loadings[row + 3]];
    const [first, second, third, fourth] = [
      row * count,
      (row + 1) * count,
      (row + 2) * count,
      (row + 3) * count,
    ];
    for (let path = 0; path < count; path++) {
      totals[path] +=
        a * rows[first + path] + b * rows[second + path] + (c * rows[third + path] + d * rows[fourth + path]);
    }
  }
  for (; row < loadings.length; row++)
    for (let path = 0, loading = loadings[row]; path < count; path++)
      totals[path] += loading * rows[row * count + path];
}
