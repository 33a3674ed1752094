import { tabulate } from "../../engine/math/arrays";
import { withdraws, type AnnuityValues } from "../../terms/models/variable-annuity-terms";
import { lapseRate, perPeriod } from "../lapses";
import { addDeaths, addLife, addSurvival } from "../life";
import {
  GROWTH,
  ofPeriod,
  opening,
  periodsTable,
  resultsTable,
  scenariosTable,
  total,
  type Projection,
} from "../projection";
import { SHARE, STORED, WHOLE } from "../table";

/** The formula of the price at maturity of 1 a year for life, in a row of Scenarios. */
function lifeAnnuity(projection: Projection<AnnuityValues>): string {
  const { book, paths } = projection;
  const bonds = paths.map((path) => path.bonds as number[]);
  const payments = book
    .table(
      "Annuity",
      "The life annuity that starts at maturity",
      bonds[0].length,
      "It is paid yearly in advance.",
    )
    .numbered("year", 0)
    .add("time", "{term}+[year]", { format: "0.0000" }, 70);
  addSurvival(projection, payments, "alive", "expected", "{term}");
  payments.add("chance of the payment", "IF([year]=0,1,[alive])", SHARE);
  book
    .table(
      "Bonds",
      "Each scenario's bond prices at maturity, by years to run",
      paths.length,
      "They are stored. An age so low that the annuity outlasts them gives #N/A.",
    )
    .numbered("scenario", 1)
    .block(
      "prices",
      tabulate(payments.count, (year) => year),
      bonds,
      { ...STORED, format: "0.000000" },
    )
    .add(
      "price of the annuity",
      "IF([Annuity: alive last]>0.000000001,NA(),SUMPRODUCT(MMULT(INDEX([Bonds: prices],[scenario],0),[Annuity: chance of the payment])))",
    );
  return "INDEX([Bonds: price of the annuity],[scenario])";
}

export function variableAnnuity(projection: Projection<AnnuityValues>): void {
  const { book, inputs, values, periods, paths } = projection;
  const { livingBenefit = "accumulation" } = values;
  const [isWithdrawn, hasBalance] = [withdraws(livingBenefit), livingBenefit === "withdrawal"];
  const years = Math.ceil(periods / values.periodsPerYear);
  inputs.defaultTo("benefit base", "{fund}");
  if (livingBenefit === "lifetime withdrawal")
    inputs.fix("death benefit", ...(values.term === undefined ? ["age"] : []));
  addLife(projection, years + (paths[0].bonds?.length ?? 0));
  book
    .step("fund today", "{fund}*{fund factor}")
    .step("fee of a period", perPeriod("{fee}"), SHARE)
    .step("fund of the mass lapse", "{mass lapse}*[fund today]")
    .step("its penalty", "[fund of the mass lapse]*[Periods: surrender penalty first]");

  const byPeriod = periodsTable(projection);
  addDeaths(projection, byPeriod, "[period]=1");
  if (isWithdrawn)
    byPeriod.add("is deferred", "IF([period]<=ROUND({deferral}*{periods per year},0),1,0)", WHOLE);
  const rollUp = "(1+{roll-up})^(1/{periods per year})";
  const resets =
    "IF(ISNUMBER({ratchet years}),IF(MOD([period],ROUND({ratchet years}*{periods per year},0))=0,1,0),0)";
  byPeriod
    .add("roll-up of the base", isWithdrawn ? `IF([is deferred]=1,${rollUp},1)` : rollUp, SHARE)
    .add("has a ratchet", hasBalance ? `[is deferred]*${resets}` : resets, WHOLE)
    .add("surrender penalty", inputs.byYear("surrender penalty", years), SHARE);

  const openingBase = opening("base", "{benefit base}");
  const ratcheted = `MAX([base rolled up],${ofPeriod("has a ratchet")}*[fund after the fees])`;
  const scenarios = scenariosTable(
    projection,
    "At a period's end come the fees, the roll-up, deaths, the ratchet, the withdrawal and lapses, in that order.",
  )
    .add("fund before the fees", `${opening("fund", "[fund today]")}*${GROWTH}`)
    .add(
      "fund after the fees",
      `MAX([fund before the fees]*(1-[fee of a period])-{base fee}/{periods per year}*${openingBase},0)`,
    )
    .add("base rolled up", `${openingBase}*${ofPeriod("roll-up of the base")}`);
  const allowance = (base: string): string =>
    `(1-${ofPeriod("is deferred")})*{withdrawal rate}/{periods per year}*${base}`;
  if (hasBalance)
    scenarios
      .add("base after the ratchet", ratcheted)
      .add(
        "base when the deferral ends",
        `IF(${ofPeriod("is deferred")}=1,[base after the ratchet],${opening("base when the deferral ends", "{benefit base}")})`,
      )
      .add("withdrawal", `MIN(${allowance("[base when the deferral ends]")},[base after the ratchet])`)
      // What is left of a balance that is used up is rounding.
      .add(
        "base",
        "IF([base after the ratchet]-[withdrawal]>0.000000000001*[base when the deferral ends],[base after the ratchet]-[withdrawal],0)",
      );
  else scenarios.add("base", ratcheted);
  if (isWithdrawn && !hasBalance) scenarios.add("withdrawal", allowance("[base]"));
  scenarios.add("fund", isWithdrawn ? "MAX([fund after the fees]-[withdrawal],0)" : "[fund after the fees]");

  const lapse = lapseRate(projection, years, "[fund]", "[base]");
  const floor =
    livingBenefit === "income"
      ? `{withdrawal rate}*[base]*${lifeAnnuity(projection)}`
      : hasBalance
        ? "(1-[Periods: surrender penalty last])*[base]"
        : livingBenefit === "accumulation"
          ? "[base]"
          : "0";
  const isLast = "[period]=[Periods: period last]";
  const [survivors, penalty] = ["([in force]-[deaths])", ofPeriod("surrender penalty")];
  scenarios
    .add(
      "in force",
      "IF([period]=1,IF([fund today]>0,1-{mass lapse},1),[in force above]-[deaths above]-[lapses above])",
      SHARE,
    )
    .add("deaths", `[in force]*${ofPeriod("death probability")}`, SHARE)
    .add("lapses", `IF(OR(${isLast},[fund]=0),0,${survivors}*(${lapse}))`, SHARE)
    .add("paid at maturity", `IF(${isLast},MAX([fund],${floor}),0)`)
    .add(
      "death guarantee value",
      "IF({death benefit},[deaths]*MAX([base rolled up]-[fund after the fees],0)*[deflator],0)",
    )
    .add(
      "living guarantee value",
      `${survivors}*(${isWithdrawn ? "MAX([withdrawal]-[fund after the fees],0)+" : ""}MAX([paid at maturity]-[fund],0))*[deflator]`,
    )
    .add("fee value", "[in force]*([fund before the fees]-[fund after the fees])*[deflator]")
    .add("penalty value", `[lapses]*[fund]*${penalty}*[deflator]`)
    .add(
      "value",
      `([deaths]*[fund after the fees]+${survivors}*(${isWithdrawn ? "[withdrawal]+" : ""}[paid at maturity])+[lapses]*[fund])*[deflator]+[death guarantee value]-[penalty value]`,
    );

  const results = resultsTable(projection).add(
    "value",
    `[fund of the mass lapse]-[its penalty]+${total("value")}`,
  );
  for (const output of ["death guarantee value", "living guarantee value", "fee value"])
    results.add(output, total(output));
  results
    .add("penalty value", `[its penalty]+${total("penalty value")}`)
    .add("margin", "{fee kept}*[fee value]+[penalty value]-[death guarantee value]-[living guarantee value]");
}
