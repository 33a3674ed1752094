import type { LifeValues } from "../../terms/models/life";
import { lapseRate, perPeriod, type LapseValues } from "../lapses";
import { addDeaths, addLife, addTariff } from "../life";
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
import { SHARE } from "../table";

type Values = LifeValues &
  LapseValues & { periodsPerYear: number; technicalRate?: number; totalPremium?: unknown };

/** The yearly amounts, in a row of Periods. */
function yearlyFlows(
  projection: Projection<Values>,
  years: number,
): Record<"saving" | "total" | "charge", string> {
  const { book, inputs, values } = projection;
  const byYear = (name: string): string => inputs.byYear(name, years);
  if (values.technicalRate === undefined) {
    for (const name of ["saving premium", "surrender charge"]) inputs.defaultTo(name, "0");
    const total = byYear(values.totalPremium === undefined ? "saving premium" : "total premium");
    return { saving: byYear("saving premium"), total, charge: byYear("surrender charge") };
  }
  const left = "[annuity-due]/[Tariff: annuity-due first]";
  addTariff(projection, years, "issue")
    .add("reserve", `{maturity guarantee}*(1-${left})`)
    .add("saving premium", "IF([time]={term},0,[reserve below]/(1+{technical rate})-[reserve])")
    .add("acquisition cost not yet recovered", `{acquisition cost}*{maturity guarantee}*${left}`);
  book.step(
    "the tariff's yearly premium",
    "{maturity guarantee}*(([Tariff: endowment first]+{acquisition cost})/[Tariff: annuity-due first]+{administration cost})",
  );
  return {
    saving: "INDEX([Tariff: saving premium],{elapsed}+[year])",
    total: "[the tariff's yearly premium]",
    charge: "INDEX([Tariff: acquisition cost not yet recovered],{elapsed}+[year]+1)",
  };
}

export function unitLinked(projection: Projection<Values>): void {
  const { book, inputs, values, periods } = projection;
  const years = Math.ceil(periods / values.periodsPerYear);
  const byYear = (name: string): string => inputs.byYear(name, years);
  addLife(projection, years, values.technicalRate === undefined ? undefined : "issue");
  const flows = yearlyFlows(projection, years);
  const kept = (charge: string, fund: string): string =>
    `IF({charge capped at fund},MIN(${charge},${fund}),${charge})`;
  inputs.defaultTo("maturity guarantee", "0");
  book
    .step("fund today", "{fund}*{fund factor}")
    .step("fee of a period", perPeriod("{fee}"), SHARE)
    .step(
      "charges of the mass lapse",
      `{mass lapse}*${kept("[Periods: surrender charge first]", "[fund today]")}`,
    );

  const byPeriod = periodsTable(projection);
  addDeaths(projection, byPeriod, "[period]=1");
  byPeriod
    .add("saving premium", `${flows.saving}/{periods per year}`)
    .add("total premium", `${flows.total}/{periods per year}`)
    .add("commission", `${byYear("commission share")}*[total premium]`)
    .add(
      "expenses",
      `${byYear("expenses")}*{expense factor}*(1+{expense inflation})^([year]-1)/{periods per year}`,
    )
    .add("surrender charge", flows.charge)
    .add(
      "premiums paid",
      `(${opening("premiums paid", "{past premiums}")}+[total premium])*(1+{roll-up})^(1/{periods per year})`,
    )
    .add("death guarantee", `MAX(${byYear("death guarantee")},{death return of premium}*[premiums paid])`)
    .add("maturity guarantee", "MAX({maturity guarantee},{maturity return of premium}*[premiums paid])");

  const scenarios = scenariosTable(
    projection,
    "Premiums and commission fall at a period's start. The fee, deaths, lapses and expenses fall at its end, in that order.",
  )
    .add(
      "fund before the fee",
      `(${opening("fund", "[fund today]")}+${ofPeriod("saving premium")})*${GROWTH}`,
    )
    .add("fund", "[fund before the fee]*(1-[fee of a period])");
  const lapse = lapseRate(projection, years, "[fund]", ofPeriod("maturity guarantee"));
  const atStart = `[in force]*${opening("deflator", "1")}`;
  scenarios
    .add("in force", "IF([period]=1,1-{mass lapse},[in force above]-[deaths above]-[lapses above])", SHARE)
    .add("deaths", `[in force]*${ofPeriod("death probability")}`, SHARE)
    .add("lapses", `([in force]-[deaths])*(${lapse})`, SHARE)
    .add(
      "maturity guarantee value",
      "IF([period]=[Periods: period last],([in force]-[deaths]-[lapses])*MAX([Periods: maturity guarantee last]-[fund],0)*[deflator],0)",
    )
    .add("death guarantee value", `[deaths]*MAX(${ofPeriod("death guarantee")}-[fund],0)*[deflator]`)
    .add("risk premium value", `${atStart}*(${ofPeriod("total premium")}-${ofPeriod("saving premium")})`)
    .add(
      "expense value",
      `${atStart}*${ofPeriod("commission")}+[in force]*${ofPeriod("expenses")}*[deflator]`,
    )
    .add("surrender charge value", `[lapses]*${kept(ofPeriod("surrender charge"), "[fund]")}*[deflator]`)
    .add("fee value", "[in force]*([fund before the fee]-[fund])*[deflator]");

  const results = resultsTable(projection);
  for (const output of ["maturity guarantee", "death guarantee", "risk premium", "expense", "fee"])
    results.add(`${output} value`, total(`${output} value`));
  results
    .add("surrender charge value", `[charges of the mass lapse]+${total("surrender charge value")}`)
    .add(
      "risk and cost value",
      "[death guarantee value]+[expense value]-[risk premium value]-[surrender charge value]-{fee kept}*[fee value]",
    )
    .add("value", "[fund today]+[maturity guarantee value]+[risk and cost value]")
    .add("margin", "[fund today]-[value]")
    .add("annual premium", "[Periods: total premium first]*{periods per year}");
}
