// The table of dynamic lapse: a ratio, and a factor on the lapse rate.
import { InputError, show } from "../../engine/errors";
import type { DynamicLapse } from "../../engine/life/lapses";
import { isBlankOrZero, quote, transpose, type Cell, type Range } from "../cells";
import { looksNumeric, settleColumn } from "../numbers";
import { readNumber } from "../read-value";
import { plain } from "./reading";
import { inUnit } from "./units";
import { resplit } from "./unsplit";
import { refuseFractionsInUnit } from "./volatility";

const MOST_ROWS = 100;
const [FUND, GUARANTEE] = ["(?:fund(?: value)?|account value|av)", "(?:guarantee|benefit base|base)"];
const over = (top: string, bottom: string): RegExp =>
  new RegExp(`\\b${top} ?(?:/|÷|:| to | over ) ?${bottom}\\b`);
const RATIOS = [
  ["fund / guarantee", over(FUND, GUARANTEE)],
  ["guarantee / fund", over(GUARANTEE, FUND)],
] as const;

function ratioIn(cell: Cell): DynamicLapse["ratio"] | undefined {
  return typeof cell === "string" ? RATIOS.find(([, pattern]) => pattern.test(plain(cell)))?.[0] : undefined;
}

export function readLapseTable(name: string, cells: Range): DynamicLapse {
  const given = resplit(cells);
  const top = given.findLastIndex((row, at) => row.some(ratioIn) && at + 1 < given.length);
  if (top < 0)
    throw new InputError(
      `${name} must be a range whose first header says which ratio it has: "fund / guarantee" or "guarantee / fund". The factors stand beside the ratios.`,
    );
  const left = given[top].findIndex(ratioIn);
  const table = given.slice(top).map((row) => row.slice(left));
  const [header, ...body] =
    looksNumeric(table[0][1]) && !looksNumeric(table[1][0]) ? transpose(table) : table;
  // Blank rows, which may arrive as zeros, and remarks end the table. A first row of zeros is one of its own.
  const rows = body.filter(
    (row, at) =>
      (at === 0 && row[0] === 0) || (!row.every(isBlankOrZero) && row.slice(0, 2).some(looksNumeric)),
  );
  if (rows.length === 0 || header.length < 2)
    throw new InputError(`${name} has no rows of a ratio and a factor.`);
  if (rows.length > MOST_ROWS)
    throw new InputError(`${name} has ${rows.length} rows; the limit is ${MOST_ROWS}.`);
  if (rows.some((row) => row.slice(2).some((cell) => cell !== 0 && looksNumeric(cell))))
    throw new InputError(`${name} has more than one column of factors. Give the ratios with one of them.`);

  const [ratios, factors] = (["ratio", "factor"] as const).map((what, column) => {
    const unit = /%|percent/i.test(String(header[column])) ? "percent" : "decimal";
    const where = (at: number): string => `${name}, ${what} ${at + 1},`;
    const figures = settleColumn(rows.map((row) => row[column])).map((cell, at): [number, Cell] => [
      readNumber(where(at), cell),
      cell,
    ]);
    refuseFractionsInUnit(name, unit, figures, 20);
    return figures.map((figure, at) =>
      readNumber(where(at), inUnit(...figure, unit), { unit: "fraction", bounds: { low: 0, high: 20 } }),
    );
  });
  if (ratios[0] > ratios[ratios.length - 1]) for (const column of [ratios, factors]) column.reverse();
  const turn = ratios.findIndex((ratio, at) => ratio <= ratios[at - 1]);
  if (turn > 0)
    throw new InputError(
      `${name} has the ratios ${quote(ratios[turn - 1])} and ${quote(ratios[turn])} side by side; they must rise from row to row.`,
    );
  return { ratio: ratioIn(header[0]) as DynamicLapse["ratio"], ratios, factors };
}

export function describeLapseTable({ ratio, ratios, factors }: DynamicLapse): string {
  return `by ${ratio}: ${ratios.map((at, row) => `${show(factors[row])} at ${show(at)}`).join("; ")}`;
}
