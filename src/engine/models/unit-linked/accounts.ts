// Every output is a sum of a few present values. The totals and the schedule add them up by the same recipes.

/** In the order of the projection's strips. */
export const PUT_ITEMS = ["maturity", "death", "uncoveredCharge"] as const;
export const SURE_ITEMS = ["riskPremium", "expense", "fullCharge", "fee"] as const;

export type Item = (typeof PUT_ITEMS | typeof SURE_ITEMS)[number];

/** Items with their weights. */
export type Recipe = [Item, number][];

function negated(recipe: Recipe): Recipe {
  return recipe.map(([item, weight]) => [item, -weight]);
}

export type Account =
  | "value"
  | `${"maturity guarantee" | "death guarantee" | "risk premium" | "expense" | "surrender charge" | "fee" | "risk and cost"} value`
  | "margin";

/** In the schedule's order. `value` is the fund more than its recipe. */
export function recipesOf(feeKept: number, chargeCappedAtFund: boolean): Record<Account, Recipe> {
  const charges: Recipe = [["fullCharge", 1]];
  if (chargeCappedAtFund) charges.push(["uncoveredCharge", -1]);
  const riskAndCost: Recipe = [
    ["death", 1],
    ["riskPremium", -1],
    ["expense", 1],
    ...negated(charges),
    ["fee", -feeKept],
  ];
  const value: Recipe = [...riskAndCost, ["maturity", 1]];
  return {
    value,
    "maturity guarantee value": [["maturity", 1]],
    "death guarantee value": [["death", 1]],
    "risk premium value": [["riskPremium", 1]],
    "expense value": [["expense", 1]],
    "surrender charge value": charges,
    "fee value": [["fee", 1]],
    "risk and cost value": riskAndCost,
    margin: negated(value),
  };
}
