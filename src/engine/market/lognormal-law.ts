// The joint law of growth and deflators on a contract's dates, from which control variates get their prices.
import { dot } from "../math/arrays";
import { put } from "../math/black";
import type { LognormalMarket } from "./lognormal";
import type { Dates } from "./market";

/** A normal variable of the scenario: its mean, and its weight on each of the scenario's independent normals. */
export interface Gaussian {
  mean: number;
  loadings: number[];
}

export interface LognormalLaw {
  readonly market: LognormalMarket;
  readonly dates: Dates;
  /** Nothing is random. */
  readonly isCertain: boolean;
  /** Σ weight·ln(growth) over the first periods. */
  logGrowth(weights: number[]): Gaussian;
  /** At the end of a period. */
  logDeflator(period: number): Gaussian;
  /** In the chunk last filled, a period's log growth less its mean is its row times its scale. */
  surprises(): { rows: Float64Array; scale(period: number): number };
  /** A function that gives exp(`level` + Σ weight·ln(growth)) in each scenario of the chunk last filled. Call it for every chunk. */
  exponential(weights: number[], level: number): () => Float64Array;
}

export function covariance(one: Gaussian, other: Gaussian): number {
  return dot(one.loadings, other.loadings);
}

export function deviationOf(variable: Gaussian): number {
  return Math.sqrt(covariance(variable, variable));
}

/** `factor` times one variable, plus another. */
export function combined(factor: number, one: Gaussian, other: Gaussian): Gaussian {
  return {
    mean: factor * one.mean + other.mean,
    loadings: one.loadings.map((loading, at) => factor * loading + other.loadings[at]),
  };
}

export function meanOfExp(variable: Gaussian): number {
  return Math.exp(variable.mean + covariance(variable, variable) / 2);
}

/** Today's price of (strike − exp(variable))⁺, paid where the log of the deflator is `logDeflator`. */
export function deflatedPut(variable: Gaussian, strike: number, logDeflator: Gaussian): number {
  const forward = meanOfExp(variable) * Math.exp(covariance(variable, logDeflator));
  return meanOfExp(logDeflator) * put(forward, strike, deviationOf(variable));
}
