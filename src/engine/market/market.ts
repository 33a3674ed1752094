// What a contract may know of a market. A new market implements these, and no payoff changes.
import type { Draws } from "../simulation/integrand";
import type { Trigger } from "../simulation/triggers";
import type { Discounting } from "./curve";
import type { LognormalLaw } from "./lognormal-law";

/** A contract's dates: the ends of `periods` periods of `length` years. */
export interface Dates {
  periods: number;
  length: number;
  /** The contract needs bond prices on its last date. */
  needsBonds?: boolean;
}

export interface Market {
  /** The mean deflator. */
  readonly curve: Discounting;
  scenariosOn(dates: Dates): ScenarioSource;
}

/** The chunk of scenarios that a source has just put in `ROWS`. */
export interface Scenarios {
  count: number;
  fillLogs(): void;
}

/** Generated so that the deflators reprice the curve and the deflated fund is a martingale. */
export interface GeneratedScenarios {
  kind: "generated";
  dates: Dates;
  /** A scenario takes `factors` independent normals for each of `steps` steps. */
  steps: number;
  factors: number;
  fill(draws: Draws): Scenarios;
  /** The arrays that hold a chunk between `fill` and its payoffs; none where a chunk cannot be kept. */
  chunkRows: Float64Array[];
  /** In place of `fill`, when those arrays have been given that chunk again. */
  resume(draws: Draws): Scenarios;
  /** A function that prices these yearly payments, which start on the last date, on that date in the chunk last filled. */
  annuity(payments: number[]): () => Float64Array;
  /** Where growth and deflators are jointly lognormal. */
  law?: LognormalLaw;
}

/** Taken as they are. They promise nothing, so all that a contract pays is averaged over them. */
export interface GivenScenarios {
  kind: "given";
  dates: Dates;
  count: number;
  fill(first: number, count: number): Scenarios;
  /** The prices of the contract's life annuity in the chunk last filled, if the scenarios came with them. */
  annuities?(): Float64Array;
  /** The date on which the mean of the deflated fund is furthest from 1, in standard errors. */
  martingaleTest(): { time: number; mean: number; errors: number };
}

export type ScenarioSource = GeneratedScenarios | GivenScenarios;

/** What a contract wants averaged over scenarios. */
export interface Payoff {
  quantities: number;
  /**
   * Adds each scenario's present values to `results`, a row for each quantity.
   * Given `hits`, it adds to each how many scenarios met that trigger.
   */
  pay(scenarios: Scenarios, results: Float64Array, hits?: Float64Array): void;
  guides?(law: LognormalLaw): Guides;
}

/** What formulas say of a payoff on a market that has them. They sharpen its estimate and keep its error honest. */
export interface Guides {
  triggers: Trigger[];
  /** E[X²] / E[X]², where the payoff has no upper bound. */
  skew?: number;
  controls?: Controls;
}

export interface Controls {
  means: number[];
  /** Adds a row for each control to `results`, from the place `at` on. */
  fill(scenarios: Scenarios, results: Float64Array, at: number): void;
}
