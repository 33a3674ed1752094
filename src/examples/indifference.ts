import { across, down, formula, single, titled, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { verdict } from "./checks";

const pool = termBlock("A5", {
  model: "survivor-pool",
  lives: 1000,
  benefit: 10,
  age: 65,
  mortality: "SULT",
  term: 20,
  rate: 0.02,
});

const index = termBlock("A16", {
  model: "insurance-index",
  benefit: 100,
  strike: 1,
  index: 1,
  "index drift": 0.005,
  "index volatility": 0.08,
  "market price of risk": 0.3,
  "risk aversion": 0.02,
  term: 10,
  rate: 0.02,
});

const AVERSIONS = [0, 0.01, 0.05, 0.1, 0.5, 1];

export const indifference: SheetData = {
  name: "Indifference",
  widths: [146, 116, 14, 120, 90, 90, 90, 14, 90, 100, 130],
  blocks: [
    ...titled(
      "Chen (2011): utility indifference prices",
      "The publication prints no table of these prices. The inputs here are illustrative.",
    ),
    single("A4", "A pool of pure endowments", "heading"),
    ...pool.blocks,
    single("D4", "Its price, by risk aversion", "heading"),
    across("D5", ["risk aversion", "seller", "buyer", "seller, by variance"], "header"),
    down("D6", AVERSIONS, "input"),
    single(
      "E6:F11",
      formula(`=UL.GRID("value",D5,D6:D11,"side",E5:F5,${pool.reference})`),
      "result",
      "#,##0.00",
    ),
    single(
      "G6:G11",
      formula(`=UL.GRID("value",D5,D6:D11,"method","variance",${pool.reference})`),
      "result",
      "#,##0.00",
    ),
    across("I5", ["extra life price", "extra death cover price"], "header"),
    ...AVERSIONS.map((_, row) =>
      single(
        `I${6 + row}:J${6 + row}`,
        formula(`=UL.VALUE($I$5:$J$5,${pool.reference},$D$5,D${6 + row})`),
        "result",
        "0.0000",
      ),
    ),
    single("K5", "check: buyer ≤ expected ≤ seller", "header"),
    down(
      "K6",
      AVERSIONS.map((_, row) => verdict(`AND(F${6 + row}<=$E$6,$E$6<=E${6 + row})`)),
      "result",
    ),
    single(
      "D12",
      "The variance principle is an approximation: it agrees with the seller's price only at a small risk aversion.",
      "note",
    ),

    single("A15", "Payoffs on an untraded index", "heading"),
    ...index.blocks,
    single("D15", "The seller's risk margin, by correlation with the market", "heading"),
    across("D16", ["correlation", "below", "put", "call"], "header"),
    down("D17", [-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1], "input", "0%"),
    single(
      "E17:G25",
      formula(`=UL.GRID("risk margin",D16,D17:D25,"payoff",E16:G16,${index.reference})`),
      "result",
      "0.0000",
    ),
    single("D26", "check: ends are 0"),
    across(
      "E26",
      [..."EFG"].map((column) => verdict(`ABS(${column}17)+ABS(${column}25)=0`)),
      "total",
    ),
    single(
      "D27",
      "At a correlation of 100% either way, the market hedges the index and the margin vanishes.",
      "note",
    ),
  ],
};
