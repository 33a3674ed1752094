import { InputError, isRefusal, NoAnswer, show } from "../engine/errors";
import { nearestRoot } from "../engine/math/root-search";
import { asShare, type Work } from "../engine/work";
import { BrokenPeriod } from "../terms/models/periods";
import type { Sheet } from "../terms/sheet";
import { toContinuous } from "../terms/term";
import { spelling, type Word } from "../terms/vocabulary";
import { orError } from "./plan";
import { largestAmount, readUnknown, switchedOn, type Unknown } from "./unknown";
import { awaited, onFixedPaths, Valuation } from "./valuation";

/** What a solver aims at. */
export interface Goal {
  name: string;
  target: number;
  isMoney: boolean;
  /** The declared output, if that is all it is; such a goal has a standard error. */
  output?: string;
  /** A fair value is asked for, which a model may refuse although the margin has a root. */
  isFairValue?: boolean;
  measure(sheet: Sheet): Work<number>;
}

export function outputGoal(output: string, target: number, isMoney: boolean): Goal {
  return {
    name: output,
    target,
    isMoney,
    output,
    measure: (sheet) => new Valuation(sheet, [output], "draws").figure(output),
  };
}

export interface Solution {
  value: number;
  /** Nothing where the valuation is not simulated, or it was not asked for. */
  standardError?: number;
  paths: number;
  /** How many standard errors make a 95% interval. */
  interval: number;
  /** There were enough paths to judge the standard error. */
  isJudged?: boolean;
}

interface Root {
  x: number;
  slope?: number;
}

const FIRST_STAGE_PATHS = 2048;

/** Finds the value of one term that meets a goal. */
export class Solver {
  /** Growing numbers of paths, up to the sheet's. A root is always sought on fixed paths, where the output is smooth. */
  readonly stages: number[] = [];
  readonly simulated: boolean;
  readonly cost: number;
  /** Given scenarios cannot be thinned. */
  private readonly drawsPaths: boolean;
  private readonly unknown: Unknown;
  private readonly first: Valuation;
  /** The model has its own way to the answer. */
  private readonly direct: boolean;
  private readonly tolerance: number | undefined;
  private readonly monotone: boolean;
  private readonly size: number;

  constructor(
    sheet: Sheet,
    word: Word,
    private readonly goal: Goal,
  ) {
    [this.unknown, this.first] = firstValuation(readUnknown(sheet, word));
    const { pricing, contract } = this.first;
    const settings = pricing.simulation?.settings;
    this.simulated = settings !== undefined;
    this.tolerance = goal.output === undefined ? undefined : settings?.tolerance;
    this.monotone = goal.output === "margin" && (pricing.monotone?.includes(word.name) ?? false);
    this.size = Math.max(Math.abs(goal.target), goal.isMoney ? largestAmount(contract) : 1);
    this.direct = this.isFair() && pricing.fair?.[word.name] !== undefined;
    this.cost = pricing.cost * (this.direct ? 2 : 20);
    this.drawsPaths = pricing.simulation?.source.kind === "generated";
    for (let paths = FIRST_STAGE_PATHS; this.drawsPaths && paths < (settings?.paths ?? 0); paths *= 4)
      this.stages.push(paths);
    this.stages.push(settings?.paths ?? 0);
  }

  *solve(withError: boolean): Work<Solution> {
    const last = this.stages.length - 1;
    for (let stage = this.tolerance === undefined ? last : 0; ; stage++) {
      const solution = yield* this.solveStage(stage, withError || stage < last);
      if (solution && this.isFinal(stage, solution)) return solution;
    }
  }

  isFinal(stage: number, { standardError = Infinity, isJudged = true }: Solution): boolean {
    return stage === this.stages.length - 1 || (isJudged && standardError < (this.tolerance ?? 0));
  }

  /** Too few paths may find no root where enough would, so only the last stage refuses. */
  *solveStage(stage: number, withError: boolean): Work<Solution | undefined> {
    const paths = this.stages[stage];
    const at = this.onPaths(paths);
    try {
      const value = (yield* this.root(at, yield* this.pilot(paths))).x;
      return withError && this.simulated ? yield* this.withError(value, at) : { value, paths, interval: 0 };
    } catch (thrown) {
      if (thrown instanceof NoAnswer && stage < this.stages.length - 1) return undefined;
      throw thrown;
    }
  }

  private onPaths(paths: number): (value: number) => Sheet {
    const { at } = this.unknown;
    return this.drawsPaths ? (value) => onFixedPaths(at(value), paths) : at;
  }

  /** Where the root is unique, a search on a few of the paths says cheaply where to start on all of them. */
  private *pilot(paths: number): Work<Root | undefined> {
    if (!this.monotone || this.direct || !this.drawsPaths || paths < 8 * FIRST_STAGE_PATHS) return undefined;
    const root = yield* asShare(
      orError(() => this.root(this.onPaths(FIRST_STAGE_PATHS))),
      0,
      0,
    );
    return "x" in root ? root : undefined;
  }

  private isFair(): boolean {
    return this.goal.output === "margin" && this.goal.target === 0;
  }

  private *root(at: (value: number) => Sheet, near?: Root): Work<Root> {
    const { word, term, low, high, scale } = this.unknown;
    const start = near?.x ?? this.unknown.start;
    const { goal } = this;
    if (this.direct) {
      const valuation = this.simulated ? new Valuation(at(start), undefined, "draws") : this.first;
      try {
        const value = yield* awaited(
          valuation.pricing.fair?.[term.name]?.((output) => valuation.figure(output)) ?? NaN,
        );
        return { x: word.continuous ? toContinuous(term, value) : value };
      } catch (thrown) {
        if (goal.isFairValue || !(thrown instanceof NoAnswer)) throw thrown;
      }
    }

    let refusal: Error | undefined;
    let rounds = 0;
    function* miss(value: number): Work<number> {
      // The number of rounds is not known, so progress creeps towards 1.
      const [done, next] = [1 - 0.8 ** rounds, 1 - 0.8 ** ++rounds];
      try {
        const figure = yield* asShare(goal.measure(at(value)), done, next - done);
        yield next;
        return figure - goal.target;
      } catch (thrown) {
        if (thrown instanceof BrokenPeriod) {
          throw new InputError(
            `${term.name} cannot be solved for: it moves in whole periods here. Use UL.GRID to see the ${goal.name} for each.`,
          );
        }
        if (!isRefusal(thrown)) throw thrown;
        refusal ??= thrown;
        return NaN;
      }
    }

    // Each round of a simulation is dear, and this is already far inside its standard error.
    const closeEnough =
      (this.simulated ? 1e-8 : this.monotone ? (this.first.pricing.closeEnough ?? 0) : 0) * this.size;
    const outcome = yield* nearestRoot({
      f: miss,
      low,
      high,
      start,
      scale,
      noise: 2e-14 * this.size,
      closeEnough,
      monotone: this.monotone,
      slope: near?.slope,
    });
    if (outcome.kind === "root") return outcome;
    if (outcome.kind === "undefined") throw refusal;
    const aim = `gives ${goal.name} ${show(goal.target)}`;
    if (outcome.kind === "jump")
      throw new NoAnswer(
        `No ${spelling(word)} ${this.isFair() ? "is fair; the margin jumps past 0" : `${aim}; it jumps past that`} at ${show(outcome.x, 6)}.`,
      );
    const range = `${spelling(word)} between ${show(low, 6)} and ${show(high, 6)}`;
    const reach = `only reaches from ${show(outcome.least + goal.target, 6)} to ${show(outcome.most + goal.target, 6)}`;
    if (!this.isFair()) throw new NoAnswer(`No ${range} ${aim}; it ${reach}.`);
    throw new NoAnswer(
      outcome.least > 0
        ? `No ${spelling(word)} is fair: the contract is profitable at any ${range}. Its margin ${reach}.`
        : `There is no feasible contract: it loses money at any ${range}. Its margin ${reach}.`,
    );
  }

  /** The output's standard error at the root, over its slope there. */
  private *withError(value: number, at: (value: number) => Sheet): Work<Solution> {
    const output = this.goal.output as string;
    const here = new Valuation(at(value), [output], "draws");
    const error = yield* here.standardError(output);
    if (!here.isSimulated(output)) return { value, standardError: 0, paths: 0, interval: 0 };
    const step = 1e-4 * this.unknown.scale * (value + 1e-4 * this.unknown.scale > this.unknown.high ? -1 : 1);
    const slope = ((yield* this.goal.measure(at(value + step))) - (yield* here.figure(output))) / step;
    const { paths, interval } = here.run.estimate();
    const standardError = error === 0 ? 0 : error / Math.abs(slope);
    if (standardError === Infinity) {
      throw new NoAnswer(
        `No path feels a change in ${this.unknown.term.name} near ${show(value, 6)}, so the error cannot be judged. Use more paths.`,
      );
    }
    return { value, standardError, paths, interval, isJudged: here.isWithin(Infinity) };
  }
}

/** The term need not be given, and a start that was made up may clash with other terms: then try others. */
function firstValuation(unknown: Unknown): [Unknown, Valuation] {
  const { start, low, high } = unknown;
  let refusal: unknown;
  for (const value of [start, Math.min(high, Math.max(start, 0.5)), low]) {
    try {
      return [{ ...unknown, start: value }, new Valuation(unknown.at(switchedOn(unknown.term, value)))];
    } catch (thrown) {
      if (!isRefusal(thrown)) throw thrown;
      refusal ??= thrown;
    }
  }
  throw refusal;
}
