import type { MarketValues } from "../../terms/models/market";
import { discountFactor, totalVariance } from "../market";
import { blackCall, type Formulas, type Rebuild } from "../rebuild";
import { SHARE } from "../table";

type Values = MarketValues & { term: number; participationsPerYear: number | undefined };

export function equityLinked(rebuild: Rebuild<Values>): Formulas {
  const { book, inputs, values } = rebuild;
  const periods = Math.round(values.term * (values.participationsPerYear ?? 0)) || 1;
  if (values.participationsPerYear) inputs.fix("term", "participations per year");
  const [discount, variance] = [discountFactor(rebuild), totalVariance(rebuild)];
  const call = (strike: string): string => blackCall("[expected growth]", strike, "[deviation of its log]");
  book
    .step("years in a period", values.participationsPerYear ? "1/{participations per year}" : "{term}", SHARE)
    .step("guaranteed growth in a period", "(1+{guarantee})^[years in a period]", SHARE)
    .step("capped growth in a period", 'IF(ISNUMBER({cap}),(1+{cap})^[years in a period],"none")', SHARE)
    .table(
      "Periods",
      "The bonus of each period",
      periods,
      "It is a call on the fund's growth in the period, less one at the cap. It grows at the guarantee until maturity.",
    )
    .numbered("period", 1)
    .add("time", "[period]*[years in a period]", SHARE)
    .add("discount factor", discount("[time]"), SHARE)
    .add("variance to then", variance("[time]"), SHARE)
    .add("expected growth", "IF([period]=1,1,[discount factor above])/[discount factor]", SHARE)
    .add(
      "deviation of its log",
      "SQRT(MAX([variance to then]-IF([period]=1,0,[variance to then above]),0))",
      SHARE,
    )
    .add("expected growth above the guarantee", call("[guaranteed growth in a period]"), SHARE)
    .add(
      "expected growth above the cap",
      `IF(ISNUMBER([capped growth in a period]),${call("[capped growth in a period]")},0)`,
      SHARE,
    )
    .add("expected fund at the start", "{premium}/IF([period]=1,1,[discount factor above])")
    .add(
      "expected bonus",
      "{participation}*[expected fund at the start]*([expected growth above the guarantee]-[expected growth above the cap])",
    )
    .add("bonus value", "[expected bonus]*(1+{guarantee})^({term}-[time])*[Periods: discount factor last]");
  book
    .step("value of the guarantee", "{premium}*(1+{guarantee})^{term}*[Periods: discount factor last]")
    .step("value of the bonuses", "SUM([Periods: bonus value])");
  return {
    value: "[value of the guarantee]+[value of the bonuses]",
    "guarantee value": "[value of the guarantee]",
    "bonus value": "[value of the bonuses]",
    margin: "{premium}-[value of the guarantee]-[value of the bonuses]",
  };
}
