import { InputError } from "../engine/errors";
import { isSingle, toRange, type Range } from "../terms/cells";
import { Names, offer } from "../terms/names";
import type { Survey } from "../terms/policy-header";
import { readSheet } from "../terms/read-sheet";
import { isPacked, packRange, SCENARIO_TERM } from "../terms/scenarios/packed";
import type { Sheet } from "../terms/sheet";
import { wordIn } from "../terms/vocabulary";
import { withAllProblems } from "./all-problems";
import { endowmentPlan, makehamRows, mortalityRows, survivalPlan } from "./basis";
import { curveRows, discountPlan, smithWilsonPlan } from "./curves";
import { greeksPlan } from "./greeks";
import { gridPlan } from "./grid";
import { fundVolatilityRows, hullWhitePlan, scenariosPlan } from "./market";
import { ONE_LINE_PRICERS, oneLinePlan, type OneLinePricer } from "./one-line";
import { readyPlan, type Plan } from "./plan";
import { portfolioPlan } from "./portfolio";
import { reportPlan } from "./report";
import { simulatePlan } from "./simulate";
import { stressPlan } from "./stress";
import { template } from "./template";
import { solvePlan, tablePlan, valuePlan } from "./value";

/** What a function is called with. */
export interface Arguments {
  args: Range[];
  /** The repeating `terms…`. */
  terms: Range[];
  /** The most cells in a result. */
  limit: number;
  /** The call comes from Excel, whose older versions send a blank as 0. */
  blanksMayBeZero: boolean;
  /** For one piece of a policy file: what is known of the whole. */
  survey?: Survey;
}

/** A worksheet call as plain data: it is the cache's key, and it can go to a worker. */
export interface Request extends Arguments {
  name: FunctionName;
}

type Planner = (request: Arguments & { sheet(): Sheet }) => Plan;

function oneLine(pricer: OneLinePricer): [number, Planner] {
  return [pricer.parameters.length, ({ args, limit }) => oneLinePlan(pricer, args, limit)];
}

/** By function: how many arguments come before `terms…`, and its plan. */
const FUNCTIONS = {
  FAIRALPHA: oneLine(ONE_LINE_PRICERS.FAIRALPHA),
  FAIRCAP: oneLine(ONE_LINE_PRICERS.FAIRCAP),
  SURRENDERVALUE: oneLine(ONE_LINE_PRICERS.SURRENDERVALUE),
  GUARANTEE: oneLine(ONE_LINE_PRICERS.GUARANTEE),
  FAIRFEE: oneLine(ONE_LINE_PRICERS.FAIRFEE),
  VALUE: [1, ({ args, sheet }) => valuePlan(args[0], sheet())],
  REPORT: [0, ({ sheet }) => reportPlan(sheet())],
  SCHEDULE: [0, ({ sheet, limit }) => tablePlan("schedule", sheet(), limit)],
  CASHFLOWS: [0, ({ sheet, limit }) => tablePlan("cashFlows", sheet(), limit)],
  GRID: [5, ({ args, sheet, limit }) => gridPlan(args, sheet(), limit)],
  SOLVE: [3, ({ args, sheet }) => solvePlan(args[0], args[1], args[2], sheet())],
  GREEKS: [1, ({ args, sheet }) => greeksPlan(args[0], sheet())],
  SIMULATE: [1, ({ args, sheet }) => simulatePlan(args[0], sheet())],
  PORTFOLIO: [2, ({ args, sheet, limit, survey }) => portfolioPlan(args[0], args[1], sheet(), limit, survey)],
  STRESS: [3, ({ args, sheet, survey }) => stressPlan(args, sheet(), survey)],
  TEMPLATE: [2, ({ args }) => readyPlan(template(args[0], args[1]))],
  MORTALITY: [3, ({ args, blanksMayBeZero }) => readyPlan(mortalityRows(args, blanksMayBeZero))],
  MAKEHAM: [3, ({ args }) => readyPlan(makehamRows(args))],
  SURVIVAL: [4, survivalPlan],
  ANNUITY: [5, (request) => endowmentPlan("annuity", request)],
  ENDOWMENT: [5, (request) => endowmentPlan("endowment", request)],
  DISCOUNT: [4, discountPlan],
  CURVE: [3, (request) => readyPlan(curveRows(request))],
  SMITHWILSON: [6, smithWilsonPlan],
  SCENARIOS: [1, ({ args, sheet, limit }) => scenariosPlan(args[0], sheet(), limit)],
  HULLWHITE: [4, hullWhitePlan],
  FUNDVOLATILITY: [4, ({ args }) => readyPlan(fundVolatilityRows(args))],
} satisfies Record<string, [number, Planner]>;

export type FunctionName = keyof typeof FUNCTIONS;

/**
 * `values` are the arguments as a formula lists them, `terms…` last; each is a cell or rows of cells.
 * Only a worksheet has a `limit`, and it is taken to be Excel's unless the caller knows better.
 */
export function requestOf(
  name: FunctionName,
  values: readonly unknown[],
  limit = Infinity,
  blanksMayBeZero = limit < Infinity,
): Request {
  if (!Object.hasOwn(FUNCTIONS, name)) {
    throw new InputError(
      `"${name}" is not a function.${offer(Names.of(Object.keys(FUNCTIONS)).nearest(String(name)))}`,
    );
  }
  const [fixed] = FUNCTIONS[name];
  const ranges = Array.from({ length: Math.max(values.length, fixed) }, (_, index) => {
    const value = values[index];
    return isPacked(value) ? value : toRange(value, limit);
  });
  const terms = ranges
    .slice(fixed)
    .map((range, index, all) =>
      index > 0 &&
      !isSingle(range) &&
      isSingle(all[index - 1]) &&
      wordIn(all[index - 1][0][0])?.name === SCENARIO_TERM
        ? packRange(range)
        : range,
    );
  return { name, args: ranges.slice(0, fixed), terms, limit, blanksMayBeZero };
}

const OF_NO_ONE_CONTRACT: FunctionName[] = ["PORTFOLIO", "STRESS", "SCENARIOS"];

export function planOf(request: Request): Plan {
  const sheet = (): Sheet => readSheet(request.terms, request.blanksMayBeZero);
  const plan = (): Plan => (FUNCTIONS[request.name][1] as Planner)({ ...request, sheet });
  return request.terms.length > 0
    ? withAllProblems(plan, request, !OF_NO_ONE_CONTRACT.includes(request.name))
    : plan();
}

export function argumentsBeforeTerms(name: string): number {
  return Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name as FunctionName][0] : Infinity;
}
