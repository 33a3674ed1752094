import type { Payoff, ScenarioSource } from "../engine/market/market";
import type { SimulationSettings } from "../engine/simulation/batches";
import type { Work } from "../engine/work";
import type { Cell } from "./cells";
import type { Methods } from "./methods";
import type { Term, Values } from "./term";

/** Computed only when asked for. */
export type Figure = () => number | Work<number>;

/** A schedule's columns by name. One that is named after an output adds up to it. */
export type Schedule = Record<string, Cell[]>;

export interface Simulation<Output extends string = string> {
  source: ScenarioSource;
  settings: SimulationSettings;
  /** The outputs that depend on the paths. */
  outputs: readonly Output[];
  /** With `byPeriod`, also what the schedule needs. */
  payoff(byPeriod: boolean): Payoff;
  /** Moves estimated means that cannot be, such as a put below 0, to the nearest that can. */
  possible?(means: number[]): number[];
}

/** A checked contract, ready to be valued. Making one is cheap; the work is in its functions. */
export interface Pricing<Output extends string = string> {
  /** How the figures are reached, for the report. */
  method(): string;
  /** Rough milliseconds of work, which decide where it runs. */
  cost: number;
  /** The same for a policy of a book, once another has done the work that they share. */
  sharedCost?: number;
  simulation?: Simulation<Output>;
  /** `means` are those of the simulation's quantities, if there is one. The figures must be linear in them. */
  figures(means: number[]): Record<Output, Figure>;
  schedule?(means: number[]): Schedule | Work<Schedule>;
  /** By term, a direct way to its fair value. It must not depend on the term's own value. */
  fair?: Record<string, ((figure: (output: Output) => Work<number>) => number | Work<number>) | undefined>;
  cashFlows?(means: number[]): Schedule | Work<Schedule>;
  /** A share of the contract's size so far inside the method's accuracy that the search in a monotone term need not get nearer. */
  closeEnough?: number;
  /** Terms in which the margin never turns. */
  monotone?: string[];
  /** By term, what a derived default came to. */
  derived?(): Record<string, number | number[] | string>;
  warnings?(): string[];
}

export interface Output {
  description: string;
  /** Money, unless it is this. */
  probability?: true;
  /** The figure of several policies is not the sum of theirs, although `count` scales it. */
  addsUp?: false;
}

/** All that is known of a model. Checks, templates, reports, solving, Greeks, forms and the reference derive from it. */
export interface Declaration<Terms extends Record<string, Term>, Name extends string> {
  name: string;
  summary: string;
  /** It came after the first release, so the names that it brings count as later ones. */
  later?: true;
  terms: Terms;
  outputs: Record<Name, Output>;
  /** The terms that an actuary sets to make the contract fair. The pane offers these; a formula may solve for any. */
  levers?: string[];
  /** For a model with a fund. `unused` and `price` see the method that is used, which may not be the one given. */
  methods?: Methods;
  /** The terms that have no effect, given the others. They are told by name. */
  unused(values: Values<Terms>): Term[];
  /** With a `refinement`, a tree takes more steps between the contract's dates, in proportion to it. */
  price(values: Values<Terms>, refinement?: number): Pricing<NoInfer<Name>>;
  /**
   * A tree's value has kinks. Its Greeks come from smoother settings, or from bumps this many times wider,
   * with second derivatives checked on trees of these refinements. `held` are terms whose default follows another
   * term, but which stay where they are when that is bumped.
   */
  greeks?: { settings?: Record<string, Cell>; widen?: number; refinements?: number[]; held?: string[] };
}

export type Model = Declaration<Record<string, Term>, string>;

export function declareModel<Terms extends Record<string, Term>, Name extends string>(
  declaration: Declaration<Terms, Name>,
): Model {
  return declaration as unknown as Model;
}
