import { asShare, type Work } from "../../work";
import { Induction, type Decisions } from "./induction";
import type { SurrenderTree } from "./tree";

export type Exit = "death" | "surrender" | "maturity";

/** Receives each way to leave the contract, with its probability and its discounted payment. */
export type ExitVisitor = (exit: Exit, step: number, probability: number, payment: number) => void;

/** Carries probabilities forward through the tree under the insured's decisions, in place of 2ⁿ paths. */
export function* visitExits(tree: SurrenderTree, decisions: Decisions, visit: ExitVisitor): Work<void> {
  const { steps, death } = tree;
  const induction = new Induction(tree);
  const { foresight } = induction;
  const funds = new Float64Array(steps + 2);

  /** Pays those who surrender at `step` and takes them out of `mass`. */
  function surrender(mass: Float64Array, step: number, chosen: Uint8Array | undefined): void {
    tree.fillFunds(step, funds);
    const top = tree.top[step];
    for (let node = top; node <= tree.bottom[step]; node++) {
      if (mass[node] === 0 || !(step === steps || chosen?.[node - top])) continue;
      visit(
        step === steps ? "maturity" : "surrender",
        step,
        mass[node],
        Math.max(funds[node], tree.surrenderFloor[step]),
      );
      mass[node] = 0;
    }
  }

  /** Pays the deaths of the period after `step` and moves the rest on. */
  function advance(mass: Float64Array, step: number, chance: number): void {
    let fromAbove = 0;
    for (let node = tree.top[step]; node <= tree.bottom[step]; node++) {
      const dying = chance * mass[node];
      if (dying > 0)
        visit("death", step, dying, Math.max(funds[node] * tree.deathDelay[step], tree.deathFloor[step]));
      const half = (mass[node] - dying) / 2;
      mass[node] = half + fromAbove;
      fromAbove = half;
    }
    mass[tree.bottom[step] + 1] = fromAbove;
  }

  /** Follows those who learn at step `from` that they die in the period after step `last`. */
  function* follow(mass: Float64Array, from: number, last: number): Work<void> {
    if (death[last] === 0) return;
    const doomed = mass.map((probability) => probability * death[last]);
    for (let node = tree.top[from]; node <= tree.bottom[from]; node++) mass[node] -= doomed[node];
    const choices: Decisions = [];
    yield* induction.doomed(last, from, choices);
    for (let step = from; step <= last; step++) {
      surrender(doomed, step, choices[step]);
      advance(doomed, step, step === last ? 1 : 0);
    }
    yield;
  }

  const mass = new Float64Array(steps + 2);
  mass[0] = 1;
  for (let period = 0; period < foresight; period++)
    yield* asShare(follow(mass, 0, period), period / steps, 0);
  for (let step = 0; step < steps; step++) {
    surrender(mass, step, decisions[step]);
    advance(mass, step, foresight > 0 ? 0 : death[step]);
    if (foresight > 0 && step + foresight < steps) yield* follow(mass, step + 1, step + foresight);
    if (step % 32 === 31) yield step / steps;
  }
  surrender(mass, steps, undefined);
}

/** The funds, per unit of premium, that bound surrender at a step. */
export interface Boundary {
  /** The highest fund under the guarantee at which the insured surrenders. */
  below?: number;
  /** The lowest fund above the guarantee at which the insured surrenders. */
  above?: number;
}

/** Decisions near the edge of the kept band feel that edge, so only nodes this many deviations out are reported. */
const REPORTED_REACH = 6;

export function surrenderBoundary(tree: SurrenderTree, decisions: Decisions, step: number): Boundary {
  const chosen = decisions[step];
  if (!chosen) return {};
  const top = tree.top[step];
  const funds = new Float64Array(tree.bottom[step] + 1);
  tree.fillFunds(step, funds);
  const boundary: Boundary = {};
  for (let node = top; node <= tree.bottom[step]; node++) {
    if (!chosen[node - top] || Math.abs(2 * node - step) > REPORTED_REACH * Math.sqrt(step)) continue;
    const fund = funds[node] / tree.discount[step];
    if (tree.contract.threshold || funds[node] <= tree.surrenderFloor[step]) boundary.below ??= fund;
    else boundary.above = fund;
  }
  return boundary;
}
