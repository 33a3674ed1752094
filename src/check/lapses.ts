// The lapse rate of a period, in native formulas.
import type { DynamicLapse } from "../engine/life/lapses";
import { formula } from "../sheets/sheet-data";
import { ofPeriod } from "./projection";
import { onLine, type Rebuild } from "./rebuild";
import { INPUT, SHARE, type Table } from "./table";

export interface LapseValues {
  dynamicLapse: DynamicLapse | undefined;
}

export const perPeriod = (yearly: string): string => `1-(1-${yearly})^(1/{periods per year})`;

/** Adds `yearly lapse` to the periods, and what else is needed to the scenarios. Returns the formula of the rate there. */
export function lapseRate(
  { book, inputs, values }: Rebuild<LapseValues>,
  years: number,
  fund: string,
  guarantee: string,
): string {
  const [periods, scenarios] = [book.find("Periods"), book.find("Scenarios")] as Table[];
  periods.add("yearly lapse", `${inputs.byYear("lapse", years)}*{lapse factor}`, SHARE);
  const { dynamicLapse } = values;
  if (!dynamicLapse) {
    periods.add("lapse probability", perPeriod("MIN([yearly lapse],1)"), SHARE);
    return ofPeriod("lapse probability");
  }
  const { ratio, ratios, factors } = dynamicLapse;
  const onward = formula(`([factor below]-[factor])/([${ratio} below]-[${ratio}])`);
  const { name } = book
    .table(
      "Dynamic lapse",
      "The factor on the lapse rate",
      ratios.length,
      "It is linear between the rows, and flat beyond them.",
    )
    .add(ratio, ratios, INPUT)
    .add("factor", factors, INPUT)
    .add("slope from there", [...ratios.slice(1).map(() => onward), 0], SHARE);
  inputs.standsOn("dynamic lapse", name);
  const [top, bottom] = ratio === "fund / guarantee" ? [fund, guarantee] : [guarantee, fund];
  scenarios
    .add(
      ratio,
      `IF(${bottom}=0,[${name}: ${ratio} last],MAX(${top}/${bottom},[${name}: ${ratio} first]))`,
      SHARE,
    )
    .add(
      "factor on the lapse rate",
      onLine(name, [ratio, "factor", "slope from there"], `[${ratio}]`),
      SHARE,
    );
  return perPeriod(`MIN(${ofPeriod("yearly lapse")}*[factor on the lapse rate],1)`);
}
