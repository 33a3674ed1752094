import { isRefusal, NoAnswer, show } from "../engine/errors";
import { dot, sum } from "../engine/math/arrays";
import { ROUGH, ROUGH_CURVATURE, SMOOTH, type Stencil } from "../engine/math/stencils";
import { asShare, lazyWork, type Work } from "../engine/work";
import { singleCell, type Cell, type Range } from "../terms/cells";
import { isUnused, modelOf, valueOf } from "../terms/contract";
import { readQuestion, type Question } from "../terms/outputs";
import type { Sheet } from "../terms/sheet";
import type { Scales } from "../terms/tables/improvement";
import { answer, costOf } from "./answer";
import { itemsPlan, orError, type Plan } from "./plan";
import { withUnknown } from "./unknown";
import { onFixedPaths, Valuation } from "./valuation";

interface Row {
  name: string;
  level: number;
  step: number;
}

/** Each path has kinks, which a second difference feels unless it spans many of them. */
const SIMULATED_WIDENING = 10;

/** Estimates of a second derivative that are this close to their mean, as a share of it, are taken to be right. */
const AGREEMENT = 0.06;

function heldTerms(sheet: Sheet, question: Question): Record<string, Cell> {
  const held = (modelOf(sheet).greeks?.held ?? []).filter((name) => name !== question.fair?.name);
  if (held.length === 0) return {};
  const derived = new Valuation(withUnknown(sheet, question)).pricing.derived?.() ?? {};
  return Object.fromEntries(held.map((name) => [name, derived[name] as Cell]));
}

export function greeksPlan(output: Range, given: Sheet): Plan {
  const model = modelOf(given);
  const question = readQuestion(singleCell("output", output), model);
  const sheet = Object.entries({ ...model.greeks?.settings, ...heldTerms(given, question) }).reduce(
    (changed, [name, value]) => changed.with(name, value),
    given,
  );
  const valuationNow = (): Valuation =>
    new Valuation(withUnknown(sheet, question), [question.output], "draws");
  const unbumped = valuationNow();
  const { contract, pricing } = unbumped;
  const isSimulated = unbumped.isSimulated(question.output);
  const widen = model.greeks?.widen ?? (isSimulated ? SIMULATED_WIDENING : 1);
  const stencils = widen > 1 ? ROUGH : SMOOTH;

  const rows: Row[] = Object.values(model.terms).flatMap(({ name, kind, bump, unit }) => {
    const value = valueOf(contract, name);
    const level =
      (kind === "scale" ? (value as Scales | undefined)?.flat : value) ??
      (unit === "money" ? pricing.derived?.()[name] : undefined);
    if (
      bump === undefined ||
      typeof level !== "number" ||
      isUnused(contract, name) ||
      name === question.fair?.name
    )
      return [];
    const step = typeof bump === "number" ? bump : bump(contract.values as Record<string, number>);
    return step > 0 ? [{ name, level, step: Number((widen * step).toPrecision(3)) }] : [];
  });

  // Every bump must see the same paths, so a tolerance is turned into a number of paths first.
  const start = lazyWork(function* () {
    let fixed = sheet;
    if (pricing.simulation?.settings.tolerance !== undefined && isSimulated) {
      // A valuation of its own: two rows may be at this point at once, and must not add to one run.
      const valuation = valuationNow();
      yield* valuation.figure(question.output);
      fixed = onFixedPaths(sheet, valuation.run.estimate().paths);
    }
    return { fixed, base: yield* answer(fixed, question) };
  });

  /** The derivatives on one sheet, both ways if the term can move so. */
  function* differences(
    on: Sheet,
    base: number,
    { name, level }: Row,
    step: number,
    [central, oneWay]: Stencil[],
  ): Work<{ first: number; second: number }> {
    let refusal: unknown;
    for (const [{ offsets, first, second }, bump] of [
      [central, step],
      [oneWay, step],
      [oneWay, -step],
    ] as const) {
      try {
        const changes: number[] = [];
        for (const offset of offsets) {
          const work = answer(on.with(name, level + offset * bump), question);
          changes.push((yield* asShare(work, changes.length / offsets.length, 1 / offsets.length)) - base);
        }
        return { first: dot(first, changes) / bump, second: dot(second, changes) / bump ** 2 };
      } catch (thrown) {
        if (!isRefusal(thrown)) throw thrown;
        refusal = thrown;
      }
    }
    throw refusal;
  }

  const finer = (model.greeks?.refinements ?? []).map((refinement) => {
    const fine = sheet.refined(refinement);
    return { fine, base: lazyWork(() => answer(fine, question)) };
  });

  /**
   * A bump moves a tree's nodes past the guarantee, and second differences magnify that. Finer trees feel it
   * less and each in its own way, so where they agree at two bumps, the figure is the contract's and not the tree's.
   */
  function* confirmed(second: number, row: Row): Work<number> {
    const estimates: number[] = [];
    const share = 1 / (2 * finer.length);
    let [mean, rounding] = [0, 0];
    const isNear = (figure: number, within: number): boolean =>
      Math.abs(figure - mean) <= within * Math.abs(mean) + rounding;
    for (const { fine, base } of finer) {
      rounding = (1e-11 * Math.abs(yield* base())) / row.step ** 2;
      for (const step of [row.step, row.step / 2]) {
        const work = differences(fine, yield* base(), row, step, ROUGH_CURVATURE);
        estimates.push((yield* asShare(work, estimates.length * share, share)).second);
        mean = sum(estimates) / estimates.length;
        if (estimates.every((estimate) => isNear(estimate, AGREEMENT))) continue;
        throw new NoAnswer(
          `The tree cannot settle the second derivative in ${row.name}: finer trees and other bumps give from ${show(Math.min(...estimates), 3)} to ${show(Math.max(...estimates), 3)}. Use UL.GRID to see the curve.`,
        );
      }
    }
    return isNear(second, 2 * AGREEMENT) ? second : mean;
  }

  function* derivatives(index: number): Work<Cell[]> {
    const row = rows[index];
    const { name, level, step } = row;
    const { fixed, base } = yield* asShare(start(), 0, 0.2);
    const share = finer.length > 0 ? 0.1 : 0.8;
    const found = yield* asShare(
      orError(() => differences(fixed, base, row, step, stencils)),
      0.2,
      share,
    );
    if ("error" in found) return [name, level, found, found, step];
    const second =
      finer.length > 0
        ? yield* asShare(
            orError(() => confirmed(found.second, row)),
            0.3,
            0.7,
          )
        : found.second;
    return [name, level, found.first, second, step];
  }

  return itemsPlan({
    count: rows.length,
    cost: () =>
      (stencils[0].offsets.length + 1) * costOf(sheet, question) +
      sum(finer.map(({ fine }) => 4 * costOf(fine, question))),
    work: derivatives,
    assemble: (body) => [["term", "level", "first derivative", "second derivative", "bump"], ...body],
  });
}
