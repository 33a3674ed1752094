// From the mortality table to the probabilities of each period, in native formulas.
import { tableRows } from "../analysis/basis";
import type { Improvement } from "../engine/life/improvement";
import { lastAge, type LifeTable } from "../engine/life/life-table";
import { lifeOf, scaleOf, type LifeValues } from "../terms/models/life";
import { scaleRows } from "../terms/tables/improvement";
import type { Value } from "./native-functions";
import type { Rebuild } from "./rebuild";
import { INPUT, SHARE, STORED, WHOLE, type Table } from "./table";

type LifeRebuild = Rebuild<LifeValues>;

/** Keeps rounding in a sum such as 40.1 + 0.9 from asking for the wrong year of age. */
const ROUNDING = "0.000000001";
const NO_RATE = '"no rate"';

/** Puts the table and its improvement scale on sheets of their own. */
export function recordLife({ book, inputs, values }: LifeRebuild, isLive: boolean): void {
  const { table, improvement } = lifeOf(values);
  if (!table) return;
  const style = isLive ? INPUT : STORED;
  const [[, , ...years], ...rows] = tableRows(table).map((row) =>
    row.map((cell) => (cell === "" ? "no rate" : cell)),
  ) as Value[][];
  const mortality = book
    .table(
      "Mortality",
      "The mortality table, as UL read it",
      rows.length,
      ...(years.length > 0 ? ["Select rates stand at the age of selection."] : []),
    )
    .numbered("age", rows[0][0] as number)
    .add(
      "q",
      rows.map(([, q]) => q),
      style,
    );
  if (years.length > 0)
    mortality.block(
      "select",
      years,
      rows.map((row) => row.slice(2)),
      style,
    );
  inputs.standsOn("mortality", mortality.name);

  const scale = improvement && values.improvement?.flat === undefined && scaleOf(values);
  if (!scale) return;
  const [[, ...headings], ...rates] = scaleRows(scale) as Value[][];
  book
    .table(
      "Improvement",
      "The improvement scale, as UL read it",
      rates.length,
      "Beyond its ages or years, the nearest holds.",
    )
    .numbered("age", rates[0][0] as number)
    .block(
      "rates",
      headings,
      rates.map((row) => row.slice(1)),
      style,
    );
  inputs.standsOn("mortality improvement", "Improvement");
}

function tabledRate({ values }: LifeRebuild): string {
  const table = lifeOf(values).table as LifeTable;
  const age = table.q[table.q.length - 1] === 1 ? `MIN([age],${lastAge(table)})` : "[age]";
  const ultimate = `INDEX([Mortality: q],MATCH(${age},[Mortality: age],0))`;
  if (!table.select) return ultimate;
  const since = "[age]-[age at issue]";
  return `IF(${since}<${table.select.period},INDEX([Mortality: select],MATCH([age at issue],[Mortality: age],0),${since}+1),${ultimate})`;
}

/** The formula of what improvement leaves of q. It adds the columns that this needs. */
function improvedShare({ values }: LifeRebuild, life: Table, improvement: Improvement): string {
  life.add("calendar year", "{valuation year}+[age]-[whole age today]", WHOLE);
  const { rates, firstYear } = improvement.scale;
  const { length } = rates[0];
  const all = "([calendar year]-{table year})";
  if (values.improvement?.flat !== undefined) return `(1-{mortality improvement})^${all}`;
  life.add("row of the scale", "MATCH(MAX([age],[Improvement: age first]),[Improvement: age],1)", WHOLE);
  const rate = (column: number): string => `(1-INDEX([Improvement: rates],[row of the scale],${column}))`;
  const years = "[Improvement: rates headings]";
  const before = `${rate(1)}^MAX(MIN([calendar year],${firstYear - 1})-{table year},0)`;
  const within = `EXP(SUMPRODUCT((${years}>{table year})*(${years}<=[calendar year])*LN${rate(0)}))`;
  const after = `${rate(length)}^MAX([calendar year]-MAX({table year},${firstYear + length - 1}),0)`;
  return length === 1 ? `${rate(1)}^${all}` : `${before}*${within}*${after}`;
}

/**
 * The sheet of the life by year of age, for `years` from today. With a `tariff`, it also has the table as it stands,
 * from today or from issue, which is the basis of premiums and surrender values.
 */
export function addLife(rebuild: LifeRebuild, years: number, tariff?: "today" | "issue"): void {
  const { book, inputs, values } = rebuild;
  if (tariff === "issue") inputs.fix("elapsed");
  if (!lifeOf(values).table) return;
  recordLife(rebuild, true);
  book.step("whole age today", `INT({age}+${ROUNDING})`, WHOLE);
  if (tariff === "issue" || lifeOf(values).table?.select)
    book.step("age at issue", "[whole age today]-{elapsed}", WHOLE);
  const life = book
    .table(
      "Life",
      "The life, by year of age",
      Math.ceil(years) + 1 + (tariff === "issue" ? values.elapsed : 0),
      "Deaths are spread evenly over a year of age.",
    )
    .numbered("row", 1)
    .add("age", `${tariff === "issue" ? "[age at issue]" : "[whole age today]"}+[row]-1`, WHOLE, 70)
    .add(
      "q in the table",
      `IF(IF([row]=1,FALSE,[q in the table above]=1),1,IFERROR(${tabledRate(rebuild)}+0,${NO_RATE}))`,
      SHARE,
    );
  const { improvement } = lifeOf(values);
  if (improvement)
    life.add("share of q left by improvement", improvedShare(rebuild, life, improvement), SHARE);
  const improved = improvement ? "*[share of q left by improvement]" : "";
  const stressed = `IF([q in the table]=1,1,MIN([q in the table]${improved}*{mortality factor},1))`;
  life.add("q expected", `IF([age]<[whole age today],0,IFERROR(${stressed},${NO_RATE}))`, SHARE);
  for (const basis of tariff ? ["expected", "in the table"] : ["expected"])
    life.add(
      `survivors ${basis}`,
      `IF([row]=1,1,IFERROR([survivors ${basis} above]*(1-[q ${basis} above]),${NO_RATE}))`,
      SHARE,
    );
}

/** Adds to a table the share alive at its column `time`, of those alive at `start`, both in years from today. */
export function addSurvival(
  { book, values }: LifeRebuild,
  table: Table,
  heading: string,
  basis: "expected" | "in the table",
  start = "0",
): void {
  if (!lifeOf(values).table) return void table.add(heading, "1", SHARE);
  const since = (time: string): string => `{age}${time === "0" ? "" : `+${time}`}-[Life: age first]`;
  const rowAt = (time: string): string => `MAX(ROUNDUP(${since(time)}-${ROUNDING},0),1)`;
  const alive = (time: string, row: string): string =>
    `INDEX([Life: survivors ${basis}],${row})*(1-MIN(${since(time)}-${row}+1,1)*INDEX([Life: q ${basis}],${row}))`;
  const [row, opening] = [
    `row of Life at the start of ${table.name}`,
    `survivors at the start of ${table.name}`,
  ];
  book.step(row, rowAt(start), WHOLE).step(opening, alive(start, `[${row}]`), SHARE);
  table
    .add("row of Life", rowAt("[time]"), WHOLE, 70)
    .add(heading, `IF([${opening}]=0,0,${alive("[time]", "[row of Life]")}/[${opening}])`, SHARE);
}

/** Adds `alive` and `death probability` to a table of periods. `isFirst` tests for its first row. */
export function addDeaths(rebuild: LifeRebuild, table: Table, isFirst: string): void {
  addSurvival(rebuild, table, "alive without the shock", "expected");
  const later =
    "IF([alive above]=0,0,[alive above]*[alive without the shock]/[alive without the shock above])";
  table
    .add("alive", `IF([time]<=1,MAX([alive without the shock]-{mortality shock}*[time],0),${later})`, SHARE)
    .add(
      "death probability",
      `IF(${isFirst},1-[alive],IF([alive above]=0,1,1-[alive]/[alive above]))`,
      SHARE,
    );
}

/** The sheet Tariff: the annuity-due and the endowment of each year from `start`, at the technical rate. */
export function addTariff(rebuild: LifeRebuild, years: number, start: "today" | "issue"): Table {
  const past = start === "issue" ? rebuild.values.elapsed : 0;
  const tariff = rebuild.book
    .table(
      "Tariff",
      `The tariff, by year from ${start}`,
      past + years + 1,
      "On the mortality table as it stands, and the technical rate.",
    )
    .numbered("year", 0)
    .add("time", start === "issue" ? "[year]-{elapsed}" : "[year]", WHOLE, 70);
  addSurvival(rebuild, tariff, "alive", "in the table", start === "issue" ? "-{elapsed}" : "0");
  const isEnd = "[time]={term}";
  return tariff
    .add("survives the year", `IF(OR(${isEnd},[alive]=0),0,[alive below]/[alive])`, SHARE)
    .add(
      "annuity-due",
      `IF(${isEnd},0,1+[survives the year]*[annuity-due below]/(1+{technical rate}))`,
      SHARE,
    )
    .add(
      "endowment",
      `IF(${isEnd},1,(1-[survives the year]+[survives the year]*[endowment below])/(1+{technical rate}))`,
      SHARE,
    );
}
