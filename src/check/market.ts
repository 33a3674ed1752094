// The curve and the fund's volatility, in native formulas.
import { TIMES_A_YEAR } from "../engine/market/curve";
import { formula } from "../sheets/sheet-data";
import { isUnused } from "../terms/contract";
import { spotCurveOf, type MarketValues } from "../terms/models/market";
import { onLine, type Rebuild } from "./rebuild";
import { INPUT, SHARE, STORED, type Table } from "./table";

type MarketRebuild = Rebuild<MarketValues>;

function pointsTable(
  { book, inputs }: MarketRebuild,
  term: string,
  name: string,
  heading: string,
  points: number[][],
  isLive: boolean,
): Table {
  const style = isLive ? INPUT : STORED;
  inputs.standsOn(term, name);
  return book
    .table(
      name,
      `The ${name.toLowerCase()}, as UL read it`,
      points.length + 1,
      isLive
        ? "Its first row is today. Past its last, the last slope goes on."
        : "For the record: no formula follows it.",
    )
    .add("time", [0, ...points.map(([time]) => time)], style, 80)
    .add(heading, [0, ...points.map(([, figure]) => figure)], { ...style, format: "0.0000%" }, 130);
}

function curveTable(rebuild: MarketRebuild, isLive: boolean): Table {
  const { points, compounding } = spotCurveOf(rebuild.values);
  const rows = points.map(({ time, rate }) => [time, rate]);
  return pointsTable(rebuild, "rate", "Curve", `${compounding} spot rate`, rows, isLive);
}

function volatilityTable(rebuild: MarketRebuild, isLive: boolean): Table | undefined {
  const { volatility } = rebuild.values;
  if (typeof volatility !== "object") return undefined;
  const rows = volatility.points.map((point) => [point.time, point.volatility]);
  return pointsTable(rebuild, "volatility", "Volatility", "volatility to then", rows, isLive);
}

/** A function of time that is linear between the table's rows. */
function interpolated(table: Table, height: string, text: string, slope: string): (time: string) => string {
  const onward = formula(`([${height} below]-[${height}])/([time below]-[time])`);
  const slopes = [...new Array(table.count - 1).fill(onward), formula(`[${slope} above]`)];
  table.add(height, text, SHARE).add(slope, slopes, SHARE);
  return (time) => onLine(table.name, ["time", height, slope], time);
}

/** The formula of the discount factor at a time. Forward rates are constant between the curve's points. */
export function discountFactor(rebuild: MarketRebuild): (time: string) => string {
  const { compounding } = spotCurveOf(rebuild.values);
  const times = TIMES_A_YEAR[compounding];
  const force = (rate: string): string =>
    times === Infinity
      ? `(${rate}+{rate shift})`
      : times === 1
        ? `LN(1+${rate}+{rate shift})`
        : `${times}*LN(1+(${rate}+{rate shift})/${times})`;
  if (rebuild.values.rate?.flat !== undefined) return (time) => `EXP(-${time}*${force("{rate}")})`;
  const text = `[time]*${force(`[${compounding} spot rate]`)}`;
  const interest = interpolated(
    curveTable(rebuild, true),
    "force of interest, summed to then",
    text,
    "forward force from then",
  );
  return (time) => `EXP(-${interest(time)})`;
}

/** The formula of the variance of the fund's log growth up to a time. */
export function totalVariance(rebuild: MarketRebuild): (time: string) => string {
  const table = volatilityTable(rebuild, true);
  if (!table) return (time) => `({volatility}+{volatility shift})^2*${time}`;
  return interpolated(
    table,
    "variance to then",
    "[time]*([volatility to then]+{volatility shift})^2",
    "yearly variance from then",
  );
}

/** The market's tables that no formula has asked for. */
export function recordMarket(rebuild: MarketRebuild): void {
  const { book, contract, values } = rebuild;
  if (!book.find("Curve") && !isUnused(contract, "rate") && values.rate?.flat === undefined)
    curveTable(rebuild, false);
  if (!book.find("Volatility") && !isUnused(contract, "volatility")) volatilityTable(rebuild, false);
}
