import { GROWTH, opening, resultsTable, scenariosTable, total, type Projection } from "../projection";
import { SHARE, WHOLE } from "../table";

export function withProfits(projection: Projection<{ scheme: string }>): void {
  const { inputs, values } = projection;
  inputs.fix("term");
  inputs.defaultTo("assets", "{premium}");
  const scenarios = scenariosTable(
    projection,
    "Each year is credited the greater of the guarantee and a share of the smoothed return.",
  ).add("growth", GROWTH, SHARE);
  const credited = (heading: string, growth: string): string =>
    `${opening(heading, "{premium}")}*(1+MAX({guarantee},{participation}*(${growth}-1)))`;

  if (values.scheme === "asset share") {
    scenarios
      .add("unsmoothed reserve", credited("unsmoothed reserve", "[growth]"))
      .add(
        "reserve",
        `{smoothing weight}*[unsmoothed reserve]+(1-{smoothing weight})*${opening("reserve", "{premium}")}`,
      );
  } else {
    const before = (heading: string, atStart: number): string =>
      `IF([period]=[years averaged],${atStart},INDEX([Scenarios: ${heading}],([scenario]-1)*{term}+[period]-[years averaged]))`;
    scenarios.add("years averaged", "MIN([period],{smoothing years})", WHOLE);
    if (values.scheme === "arithmetic")
      scenarios
        .add("sum of growth so far", `${opening("sum of growth so far", "0")}+[growth]`, SHARE)
        .add(
          "smoothed growth",
          `([sum of growth so far]-${before("sum of growth so far", 0)})/[years averaged]`,
          SHARE,
        );
    else
      scenarios.add(
        "smoothed growth",
        `([fund index]/${before("fund index", 1)})^(1/[years averaged])`,
        SHARE,
      );
    scenarios.add("reserve", credited("reserve", "[smoothed growth]"));
  }
  const atMaturity = (amount: string): string => `IF([period]={term},${amount}*[deflator],0)`;
  scenarios
    .add("assets", "{assets}*[fund index]")
    .add("reserve value", atMaturity("[reserve]"))
    .add("surplus value", atMaturity("MAX([assets]-[reserve],0)"))
    .add("shortfall value", atMaturity("MAX([reserve]-[assets],0)"));

  const results = resultsTable(projection);
  for (const output of ["reserve value", "surplus value", "shortfall value"])
    results.add(output, total(output));
  results.add("value", "[reserve value]+{terminal bonus}*[surplus value]").add("margin", "{premium}-[value]");
}
