import type { LifeValues } from "../../terms/models/life";
import type { MarketValues } from "../../terms/models/market";
import { addDeaths, addLife, addTariff } from "../life";
import { discountFactor, totalVariance } from "../market";
import { blackCall, type Formulas, type Rebuild } from "../rebuild";
import { SHARE, WHOLE, type Table } from "../table";

type Values = MarketValues & LifeValues & { term: number; premiumMode: string; method: string };

const LOGNORMAL = blackCall("[expected share of growth]", "[bonus strike]", "[deviation of log growth]");

/** The call on a Cox-Ross-Rubinstein year, as two binomial tails. */
function onTree(years: Table): string {
  const [steps, ups] = ["{steps per year}", "[fewest rises that pay]"];
  const step = `[discount over the year]^(1/${steps})`;
  const tail = (chance: string): string => `BINOMDIST(${steps}-${ups},${steps},MAX(1-${chance},0),TRUE)`;
  years
    .add("log of a rise in the tree", `[deviation of log growth]/SQRT(${steps})`, SHARE)
    .add(
      "probability of a rise",
      `IF([log of a rise in the tree]=0,-1,(1/${step}-EXP(-[log of a rise in the tree]))/(2*SINH([log of a rise in the tree])))`,
      SHARE,
    )
    .add(
      "fewest rises that pay",
      `IF(OR([bonus strike]<=0,{participation}=0,[log of a rise in the tree]=0),0,MAX(INT((LN([bonus strike]/{participation})/[log of a rise in the tree]+${steps})/2)+1,0))`,
      WHOLE,
    );
  const tree = `IF(${ups}>${steps},0,[expected share of growth]*${tail(`[probability of a rise]*EXP([log of a rise in the tree])*${step}`)}-[bonus strike]*${tail("[probability of a rise]")})`;
  return `IF(OR([probability of a rise]<0,[probability of a rise]>1,{participation}=0),${LOGNORMAL},${tree})`;
}

function cashValue(isAnnual: boolean): string {
  const tariff = (heading: string): string =>
    `INDEX([Tariff: ${heading}],[year]+${isAnnual ? "{elapsed}+" : ""}1)`;
  const paidUp = isAnnual ? "({elapsed}+[year])/({elapsed}+{term})*" : "";
  const reserve = isAnnual
    ? `(${tariff("endowment")}-[actuarial premium for each unit]*${tariff("annuity-due")})`
    : tariff("endowment");
  return `IF({surrender rule}="discount",${paidUp}(1+{surrender parameter})^([year]-{term}),IF({surrender rule}="reserve",{surrender parameter}*${reserve},IF({surrender rule}="none",0,NA())))`;
}

export function participating(rebuild: Rebuild<Values>): Formulas {
  const { book, inputs, values } = rebuild;
  const isAnnual = values.premiumMode === "annual";
  const start = isAnnual ? "issue" : "today";
  inputs.fix("term");
  inputs.defaultTo("premium", "{sum insured}*[actuarial premium for each unit]");
  addLife(rebuild, values.term, start);
  addTariff(rebuild, values.term, start);
  book
    .step(
      "actuarial premium for each unit",
      `[Tariff: endowment first]${isAnnual ? "/[Tariff: annuity-due first]" : ""}`,
      SHARE,
    )
    .step("bonus strike", "{participation}+{technical rate}", SHARE);

  const years = book
    .table(
      "Years",
      "The policy by year, worked backwards from maturity",
      values.term,
      "Amounts are for each unit of that year's benefit. The bonus is a call on a share of the fund's growth.",
    )
    .numbered("year", 0)
    .add("time", "[year]+1", WHOLE, 70);
  addDeaths(rebuild, years, "[year]=0");
  years
    .add("discount factor", discountFactor(rebuild)("[time]"), SHARE)
    .add("discount over the year", "[discount factor]/IF([year]=0,1,[discount factor above])", SHARE)
    .add("variance to then", totalVariance(rebuild)("[time]"), SHARE)
    .add(
      "deviation of log growth",
      "SQRT(MAX([variance to then]-IF([year]=0,0,[variance to then above]),0))",
      SHARE,
    )
    .add("expected share of growth", "{participation}/[discount over the year]", SHARE);
  const call = values.method === "binomial" ? onTree(years) : LOGNORMAL;
  const goingOn = (later: string): string =>
    `[discount over the year]*IF([time]={term},1,[death probability]+(1-[death probability])*${later})${isAnnual ? "-[premium due]" : ""}`;
  years
    .add("expected bonus rate", `${call}/(1+{technical rate})`, SHARE)
    .add("cash value", cashValue(isAnnual), SHARE);
  if (isAnnual) years.add("premium due", "IF(OR([year]=0,{sum insured}=0),0,{premium}/{sum insured})", SHARE);
  years
    .add("basic value", goingOn("[basic value below]"), SHARE)
    .add("held value", goingOn("(1+[expected bonus rate])*[held value below]"), SHARE)
    .add("value of going on", goingOn("(1+[expected bonus rate])*[value below]"), SHARE)
    .add(
      "value",
      `IF(${isAnnual ? 'OR([year]=0,{surrender rule}="none")' : '{surrender rule}="none"'},[value of going on],MAX([value of going on],[cash value]))`,
      SHARE,
    );

  const today = (heading: string): string => `{sum insured}*[Years: ${heading} first]`;
  return {
    value: today("value"),
    "held value": today("held value"),
    "basic value": today("basic value"),
    "bonus option": `${today("held value")}-${today("basic value")}`,
    "surrender option": `${today("value")}-${today("held value")}`,
    "cash value": today("cash value"),
    "actuarial premium": "{sum insured}*[actuarial premium for each unit]",
    margin: `{premium}-${today("value")}`,
  };
}
