// What a reviewer should look at twice: input that is legal but may be a slip, and figures that rest on few paths.
import { show, showCount, showPercent } from "../engine/errors";
import { quote } from "../terms/cells";
import { givenFor, isUnused, type Contract } from "../terms/contract";
import { spotCurveOf, type InterestValues } from "../terms/models/market";
import { scaleOf, tableOf, type LifeValues } from "../terms/models/life";
import { listOf } from "../terms/names";
import { ambiguityOf, numberIn } from "../terms/numbers";
import type { Valuation } from "./valuation";
import { needsPaths } from "./value";

export function warningsOf(valuation: Valuation): string[] {
  const { contract, pricing } = valuation;
  return [
    ...inputWarnings(contract),
    ...tableWarnings(contract),
    ...(pricing.warnings?.() ?? []),
    ...pathWarnings(valuation),
    ...scenarioWarnings(valuation),
  ];
}

function inputWarnings(contract: Contract): string[] {
  const warnings: string[] = [];
  for (const [key, { name, unit, usuallyAtMost = Infinity }] of Object.entries(contract.model.terms)) {
    const [value, setting] = [contract.values[key], givenFor(contract, name)];
    if (!setting || isUnused(contract, name)) continue;
    if (typeof value === "number" && value > usuallyAtMost)
      warnings.push(`${name} is ${showPercent(value)}, which is unusually high. Check that it is meant.`);
    const twoWays = setting.cells.flat().find((cell) => ambiguityOf(cell) && numberIn(cell) !== undefined);
    if (unit === "money" && twoWays !== undefined) {
      const read = numberIn(twoWays) as number;
      warnings.push(
        `${name} has the text ${quote(twoWays)}, which was read as ${show(read)}. If ${Math.round(1000 * read)} is meant, write it without the point.`,
      );
    }
  }
  return warnings;
}

function tableWarnings(contract: Contract): string[] {
  const warnings = isUnused(contract, "rate")
    ? []
    : [...spotCurveOf(contract.values as InterestValues).warnings];
  if (!givenFor(contract, "mortality improvement") || isUnused(contract, "mortality improvement"))
    return warnings;
  const [ofTable, ofScale] = [tableOf, scaleOf].map((read) => read(contract.values as LifeValues)?.sex);
  if (ofTable && ofScale && ofTable !== ofScale)
    warnings.push(`mortality is for ${ofTable}s, but mortality improvement is for ${ofScale}s.`);
  return warnings;
}

function pathWarnings(valuation: Valuation): string[] {
  const outputs = valuation.pricing.simulation?.outputs ?? [];
  if (valuation.pricing.simulation?.source.kind === "given" || !needsPaths(valuation, [...outputs]))
    return [];
  const widened = outputs.filter((output) => valuation.errorBar(output).isWidened);
  if (widened.length === 0) return [];
  return [
    `Too few of the ${showCount(valuation.run.estimate().paths)} paths decide ${listOf(widened, "and")}. ` +
      `The standard error is widened to allow for paths that were not drawn; use more paths to narrow it.`,
  ];
}

/** Chance alone takes a sound set this far on some date about once in a few hundred. */
const MOST_STANDARD_ERRORS = 3.5;

function scenarioWarnings({ pricing }: Valuation): string[] {
  const source = pricing.simulation?.source;
  const test = source?.kind === "given" ? source.martingaleTest() : undefined;
  if (!test || test.errors <= MOST_STANDARD_ERRORS) return [];
  return [
    `The economic scenarios fail the martingale test: the deflated fund's mean at time ${show(test.time, 6)} is ${show(test.mean, 6)}, ${show(test.errors, 3)} standard errors from 1. ` +
      `Check that they are risk-neutral, that the fund is a total-return index, and the unit of their times.`,
  ];
}
