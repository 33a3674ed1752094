// A method finds a few present values for each period, the measures. An item is a measure times one policy's amounts,
// and every output and cash flow is a sum of items. The totals and the schedule add them up by the same recipes.
import type { Projection } from "./projection";

/** In the order of the projection's strips. */
export const PUTS = ["maturity", "death", "uncoveredCharge"] as const;

/**
 * For the policies in force at a period's start: 1 paid then; 1 and the fund before the fee, at its end.
 * For those that lapse: 1 and the fund.
 */
export type SureMeasure = "opening" | "closing" | "grownFund" | "lapsing" | "lapsedFund";
export const MEASURES = [...PUTS, "opening", "closing", "grownFund", "lapsing", "lapsedFund"] as const;
export type Measure = (typeof MEASURES)[number];

type Weights = (projection: Projection) => number[];

/** The fund after the fee, for this share of the policies. */
const fundOf =
  (share: (death: number, isLast: boolean) => number): Weights =>
  ({ death, fund }) =>
    death.map((q, period) => fund.afterFee * share(q, period === death.length - 1));

/** Without weights, an item is its measure. */
export const ITEMS = {
  maturity: ["maturity"],
  death: ["death"],
  uncoveredCharge: ["uncoveredCharge"],
  riskPremium: [
    "opening",
    ({ amounts }) => amounts.totalPremium.map((total, period) => total - amounts.savingPremium[period]),
  ],
  commission: ["opening", ({ amounts }) => amounts.commission],
  expense: ["closing", ({ amounts }) => amounts.expense],
  fullCharge: ["lapsing", ({ amounts }) => amounts.charge],
  fee: ["grownFund", ({ amounts }) => amounts.charge.map(() => amounts.fee)],
  // For cash flows only.
  premium: ["opening", ({ amounts }) => amounts.totalPremium],
  deadFund: ["grownFund", fundOf((death) => death)],
  lapsedFund: ["lapsedFund"],
  survivingFund: ["grownFund", fundOf((death, isLast) => (isLast ? 1 - death : 0))],
} satisfies Record<string, [Measure, Weights?]>;

export type Item = keyof typeof ITEMS;
/** Those that make up the outputs. */
export const OUTPUT_ITEMS: readonly Item[] = [
  ...PUTS,
  "riskPremium",
  "commission",
  "expense",
  "fullCharge",
  "fee",
];

/** Items with their weights. The charges of a mass lapse are sure, and belong to no period's measure. */
export type Recipe = [Item | "chargeToday", number][];

function negated(recipe: Recipe): Recipe {
  return recipe.map(([item, weight]) => [item, -weight]);
}

export type Account =
  | "value"
  | `${"maturity guarantee" | "death guarantee" | "risk premium" | "expense" | "surrender charge" | "fee" | "risk and cost"} value`
  | "margin";

/** In the schedule's order. `value` is the fund more than its recipe. */
export function recipesOf(feeKept: number, chargeCappedAtFund: boolean): Record<Account, Recipe> {
  const charges: Recipe = [
    ["fullCharge", 1],
    ["chargeToday", 1],
  ];
  if (chargeCappedAtFund) charges.push(["uncoveredCharge", -1]);
  const expenses: Recipe = [
    ["expense", 1],
    ["commission", 1],
  ];
  const riskAndCost: Recipe = [
    ["death", 1],
    ["riskPremium", -1],
    ...expenses,
    ...negated(charges),
    ["fee", -feeKept],
  ];
  const value: Recipe = [...riskAndCost, ["maturity", 1]];
  return {
    value,
    "maturity guarantee value": [["maturity", 1]],
    "death guarantee value": [["death", 1]],
    "risk premium value": [["riskPremium", 1]],
    "expense value": expenses,
    "surrender charge value": charges,
    "fee value": [["fee", 1]],
    "risk and cost value": riskAndCost,
    margin: negated(value),
  };
}
