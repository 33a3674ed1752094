// The user's own scenarios, as read.
import { InputError, show, showCount } from "../../engine/errors";
import { quote } from "../cells";
import { keyOf, listOf } from "../names";

export interface Variable {
  name: string;
  /** For each time, a row with a figure for each scenario. */
  figures?: Float64Array;
  /** Why it cannot be a fund. A set may hold variables of other kinds, such as rates, so this waits until it is used. */
  problem?: string;
}

/** Plain data, so that it can go to a worker. */
export interface ScenarioSet {
  /** In years, rising from 0. */
  times: number[];
  count: number;
  variables: Variable[];
  /** By time, if there is a deflator. */
  deflatorMeans?: number[];
  /** By scenario, the price of an income benefit's annuity. Only the scenarios of a check workbook have them. */
  annuities?: Float64Array;
  /** How the times were written. */
  readAs: string;
  /** Of all the content: it stands for the set in a cache's key. */
  digest: string;
}

export const DEFLATOR = "deflator";

export function variableOf(variables: Variable[], name: string): Variable | undefined {
  return variables.find((variable) => keyOf(variable.name) === keyOf(name));
}

export function fundOf({ variables }: ScenarioSet, name: string): Float64Array {
  const variable = variableOf(variables, name);
  if (variable?.problem) throw new InputError(variable.problem);
  if (variable?.figures && keyOf(name) !== DEFLATOR) return variable.figures;
  const others = variables.filter((other) => keyOf(other.name) !== DEFLATOR).slice(0, 12);
  throw new InputError(
    others.length === 0
      ? "economic scenarios has no variable but the deflator; it needs one for the fund."
      : `fund variable is ${quote(name)}, but the funds that economic scenarios may hold are ${listOf(
          others.map((other) => quote(other.name)),
          "and",
        )}.`,
  );
}

export function deflatorOf({
  variables,
  deflatorMeans,
}: ScenarioSet): { figures: Float64Array; means: number[] } | undefined {
  return (
    deflatorMeans && {
      figures: variableOf(variables, DEFLATOR)?.figures as Float64Array,
      means: deflatorMeans,
    }
  );
}

export function describeScenarios({ times, variables, deflatorMeans, readAs, digest }: ScenarioSet): string {
  const names = variables.slice(0, 12).map(({ name }) => quote(name));
  return [
    `${showCount(times.length)} times, 0 to ${show(times[times.length - 1], 6)} years, read as ${readAs}`,
    `variables ${names.join(", ")}${variables.length > names.length ? ", …" : ""}`,
    ...(deflatorMeans ? [] : ["no deflator, so rate discounts"]),
    `checksum ${digest.slice(0, 8)}`,
  ].join("; ");
}
