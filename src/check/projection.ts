// The sheets that every projection along stored scenarios has.
import type { ScenarioPath } from "../engine/market/scenario-paths";
import { tabulate } from "../engine/math/arrays";
import type { Book } from "./book";
import type { Rebuild } from "./rebuild";
import { SHARE, STORED, WHOLE, type Table } from "./table";

export interface Projection<Values> extends Rebuild<Values> {
  periods: number;
  paths: ScenarioPath[];
}

/** Each date that is tested goes through all the scenarios' rows. */
const MOST_TESTED_DATES = 30;
/** Stored figures may be rounded, so a departure is never judged against a smaller error than this. */
const LEAST_ERROR = "0.000001";

export const GROWTH = "[fund index]/IF([period]=1,1,[fund index above])";

/** That column of Periods, in a row of Scenarios. */
export const ofPeriod = (heading: string): string => `INDEX([Periods: ${heading}],[period])`;
/** The cell above, or at a scenario's start what holds today. */
export const opening = (heading: string, today: string): string =>
  `IF([period]=1,${today},[${heading} above])`;
/** That column of Scenarios, in a row of Results. */
export const total = (heading: string): string => `SUM([Scenarios: ${heading} each])`;

export function periodsTable({ book, inputs, periods }: Projection<unknown>): Table {
  inputs.fix("term", "periods per year");
  return book
    .table(
      "Periods",
      "What is the same in every scenario, by period",
      periods,
      "Amounts are those of one policy, and times are at the period's end.",
    )
    .numbered("period", 1)
    .add("time", "[period]/{periods per year}", { format: "0.0000" }, 70)
    .add("year", "INT(([period]-1)/{periods per year})+1", WHOLE, 70);
}

export function scenariosTable({ book, periods, paths }: Projection<unknown>, note: string): Table {
  const column = (entry: (path: number, period: number) => number): number[] =>
    tabulate(paths.length * periods, (row) => entry(Math.floor(row / periods), (row % periods) + 1));
  const stored = { ...STORED, ...SHARE };
  return book
    .table(
      "Scenarios",
      "The contract along each stored scenario",
      paths.length * periods,
      "The fund index and the deflator are stored, and start at 1. All else is a formula. A value is a present value.",
      note,
    )
    .add(
      "scenario",
      column((path) => path + 1),
      WHOLE,
      70,
    )
    .add(
      "period",
      column((_, period) => period),
      WHOLE,
      70,
    )
    .add(
      "fund index",
      column((path, period) => paths[path].fund[period]),
      stored,
    )
    .add(
      "deflator",
      column((path, period) => paths[path].deflator[period]),
      stored,
    );
}

/** A model adds a column for each output. */
export function resultsTable({ book, paths }: Projection<unknown>): Table {
  return book
    .table(
      "Results",
      "Each scenario's present values",
      paths.length,
      "The workbook's figures are the means of these columns.",
    )
    .numbered("scenario", 1);
}

export function addMartingaleTest(book: Book, periods: number, count: number): void {
  const dates = Math.min(periods, MOST_TESTED_DATES);
  const [isDate, deflated] = [
    "([Scenarios: period]=[period])",
    "[Scenarios: fund index]*[Scenarios: deflator]",
  ];
  book
    .table(
      "Martingale",
      "The martingale test of the stored scenarios",
      dates,
      "Without arbitrage, the deflated fund's mean is 1 on every date.",
    )
    .add(
      "period",
      tabulate(dates, (date) => Math.round(((date + 1) * periods) / dates)),
      WHOLE,
      70,
    )
    .add("mean of the deflated fund", `SUMPRODUCT(${isDate}*${deflated})/${count}`, SHARE)
    .add(
      "standard error",
      `MAX(SQRT(SUMPRODUCT(${isDate}*(${deflated}-[mean of the deflated fund])^2)/${count * Math.max(count - 1, 1)}),${LEAST_ERROR})`,
      SHARE,
    )
    .add("departure in standard errors", "ABS([mean of the deflated fund]-1)/[standard error]", {
      format: "0.00",
    });
}
