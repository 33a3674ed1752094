// A curve under the interest shocks of Delegated Regulation (EU) 2015/35 as first enacted, articles 166 and 167.
import { tabulate } from "../engine/math/arrays";
import { across, down, formula, single, type Block, type Entry } from "../sheets/sheet-data";

/** In percent of the rate, for 1 to 20 years. At 90 years both are 20, and between they are linear. */
const UP = [70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26];
const DOWN = [75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29];
const MATURITIES = [...tabulate(20, (year) => year + 1), 30, 40, 60, 90];
const FIRST_ROW = 71;
const [AT_20, AT_90] = [FIRST_ROW + 19, FIRST_ROW + MATURITIES.length - 1];

export const CURVES = `$E$${FIRST_ROW - 1}:$H$${AT_90}`;

function shocksIn(column: string, percents: number[]): Entry[] {
  return MATURITIES.map((years, at) => {
    if (years <= 20 || years === 90) return (percents[at] ?? 20) / 100;
    return formula(`=${column}${AT_20}+(${column}${AT_90}-${column}${AT_20})*(E${FIRST_ROW + at}-20)/70`);
  });
}

/** `leastRise` is the cell of the least upward shock. */
export function curveBlocks(leastRise: string): Block[] {
  const rows = MATURITIES.map((_, at) => FIRST_ROW + at);
  return [
    single(`E${FIRST_ROW - 2}`, "The curves (articles 166 and 167)", "heading"),
    across(`E${FIRST_ROW - 1}`, ["years", "base", "up", "down", "shock up", "shock down"], "header"),
    down(`E${FIRST_ROW}`, MATURITIES, "result"),
    down(
      `F${FIRST_ROW}`,
      MATURITIES.map((years) => Number((0.032 - 0.012 * Math.exp(-years / 8)).toFixed(4))),
      "input",
      "0.00%",
    ),
    {
      at: `G${FIRST_ROW}`,
      rows: rows.map((row) => [
        formula(`=F${row}+MAX(F${row}*I${row},${leastRise})`),
        formula(`=F${row}-MAX(F${row},0)*J${row}`),
      ]),
      style: "result",
      format: "0.00%",
    },
    down(`I${FIRST_ROW}`, shocksIn("I", UP), "input", "0.0%"),
    down(`J${FIRST_ROW}`, shocksIn("J", DOWN), "input", "0.0%"),
  ];
}
