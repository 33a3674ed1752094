import { isRefusal } from "../engine/errors";
import { dot } from "../engine/math/arrays";
import { asShare, lazyWork, type Work } from "../engine/work";
import { singleCell, toCellError, type Cell, type Range } from "../terms/cells";
import { isUnused, modelOf, valueOf } from "../terms/contract";
import { readQuestion } from "../terms/outputs";
import type { Sheet } from "../terms/sheet";
import { answer, costOf } from "./answer";
import { itemsPlan, type Plan } from "./plan";
import { withUnknown } from "./unknown";
import { onFixedPaths, Valuation } from "./valuation";

/** Finite differences: the weights of f(x + offset·h) − f(x) in h·f′ and h²·f″. */
interface Stencil {
  offsets: number[];
  first: number[];
  second: number[];
}

const twelfths = (weights: number[]): number[] => weights.map((weight) => weight / 12);

/** Both ways, then one way for the edge of a range. Five points suit a smooth output, three a rough one. */
const SMOOTH: Stencil[] = [
  { offsets: [-2, -1, 1, 2], first: twelfths([1, -8, 8, -1]), second: twelfths([-1, 16, 16, -1]) },
  { offsets: [1, 2, 3, 4], first: twelfths([48, -36, 16, -3]), second: twelfths([-104, 114, -56, 11]) },
];
const ROUGH: Stencil[] = [
  { offsets: [-1, 1], first: [-0.5, 0.5], second: [1, 1] },
  { offsets: [1, 2], first: [2, -0.5], second: [-2, 1] },
];

/** Each path has kinks, which a second difference feels unless it spans many of them. */
const SIMULATED_WIDENING = 10;

export function greeksPlan(output: Range, given: Sheet): Plan {
  const model = modelOf(given);
  const question = readQuestion(singleCell("output", output), model);
  const sheet = Object.entries(model.greeks?.settings ?? {}).reduce(
    (changed, [name, value]) => changed.with(name, value),
    given,
  );
  const valuationNow = (): Valuation => new Valuation(withUnknown(sheet, question), [question.output], true);
  const unbumped = valuationNow();
  const { contract, pricing } = unbumped;
  const isSimulated = unbumped.isSimulated(question.output);
  const widen = model.greeks?.widen ?? (isSimulated ? SIMULATED_WIDENING : 1);
  const [central, oneWay] = widen > 1 ? ROUGH : SMOOTH;

  const rows = Object.values(model.terms).flatMap(({ name, bump, unit }) => {
    const level = valueOf(contract, name) ?? (unit === "money" ? pricing.derived?.()[name] : undefined);
    if (
      bump === undefined ||
      typeof level !== "number" ||
      isUnused(contract, name) ||
      name === question.fair?.name
    )
      return [];
    const step = typeof bump === "number" ? bump : bump(contract.values as Record<string, number>);
    return [{ name, level, step: Number((widen * step).toPrecision(3)) }];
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

  function* derivatives(index: number): Work<Cell[]> {
    const { name, level, step } = rows[index];
    const { fixed, base } = yield* asShare(start(), 0, 0.2);
    let refusal: unknown;
    for (const [{ offsets, first, second }, bump] of [
      [central, step],
      [oneWay, step],
      [oneWay, -step],
    ] as const) {
      try {
        const changes: number[] = [];
        for (const offset of offsets) {
          const work = answer(fixed.with(name, level + offset * bump), question);
          changes.push(
            (yield* asShare(work, 0.2 + (0.8 * changes.length) / offsets.length, 0.8 / offsets.length)) -
              base,
          );
        }
        return [name, level, dot(first, changes) / bump, dot(second, changes) / bump ** 2, step];
      } catch (thrown) {
        if (!isRefusal(thrown)) throw thrown;
        refusal = thrown;
      }
    }
    return [name, level, toCellError(refusal), toCellError(refusal), step];
  }

  return itemsPlan({
    count: rows.length,
    cost: () => (central.offsets.length + 1) * costOf(sheet, question),
    work: derivatives,
    assemble: (body) => [["term", "level", "first derivative", "second derivative", "bump"], ...body],
  });
}
