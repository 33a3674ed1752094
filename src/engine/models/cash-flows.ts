import type { Discounting } from "../market/curve";
import { sum } from "../math/arrays";

const OUTGO = [
  "death benefits",
  "surrenders",
  "withdrawals",
  "maturities",
  "expenses",
  "fees paid out",
] as const;

/** By date from today, the present value of what is paid on it. */
export type PresentFlows = Record<"premiums" | (typeof OUTGO)[number], number[]>;

/** Each flow is its present value over the discount factor, so that discounting it is right under stochastic rates too. */
export function cashFlowsOf(
  present: PresentFlows,
  periodsPerYear: number,
  curve: Discounting,
): Record<string, number[]> {
  const time = present.premiums.map((_, date) => date / periodsPerYear);
  const discounts = time.map((years) => curve.discount(years));
  const expected = (values: number[]): number[] => values.map((value, date) => value / discounts[date]);
  return {
    time,
    premiums: expected(present.premiums),
    ...Object.fromEntries(OUTGO.map((name) => [name, expected(present[name])])),
    "net outgo": expected(
      present.premiums.map((premium, date) => sum(OUTGO.map((name) => present[name][date])) - premium),
    ),
    "discount factor": discounts,
  };
}
