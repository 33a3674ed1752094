import { BACINELLO } from "./published";
import { across, down, formula, single, titled, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { DIFFERENCE, largestDifference, verdict } from "./checks";

const policy = termBlock("A6", {
  model: "participating",
  age: 50,
  term: 5,
  mortality: "US-SSA-2023",
  sex: "female",
  "technical rate": 0.02,
  participation: 0.5,
  "surrender rule": "discount",
  "surrender parameter": 0.035,
  volatility: 0.15,
  "steps per year": 250,
});

const OUTPUTS = ["basic value", "bonus option", "held value", "surrender option", "value"];
const OUTPUT_WIDTHS = [66, 66, 66, 84, 66];

export const bacinello: SheetData = {
  name: "Bacinello",
  widths: [146, 104, 14, 56, ...OUTPUT_WIDTHS, 14, ...OUTPUT_WIDTHS, 84, 70],
  blocks: [
    ...titled(
      "Bacinello (2001): basic contract, bonus option and surrender option",
      "Values are per unit sum insured. Grey figures are the paper's table 2.",
      "The paper uses Italian females of 1991; this sheet uses the built-in US females of 2023, so the figures cannot agree in the fourth decimal.",
    ),
    ...policy.blocks,
    single("D5", "By interest rate", "heading"),
    single("K5", "As published", "heading"),
    across("D6", ["rate", ...OUTPUTS], "header"),
    down(
      "D7",
      BACINELLO.map(([rate]) => rate),
      "input",
      "0.0%",
    ),
    ...BACINELLO.map((_, index) =>
      single(
        `E${7 + index}:I${7 + index}`,
        formula(`=UL.VALUE($E$6:$I$6,${policy.reference},$D$6,D${7 + index})`),
        "result",
        "0.0000",
      ),
    ),
    across("K6", OUTPUTS, "header"),
    { at: "K7", rows: BACINELLO.map(([, ...figures]) => figures), style: "published", format: "0.0000" },
    across("P6", ["largest difference", "parts add up"], "header"),
    {
      at: "P7",
      rows: BACINELLO.map((_, index) => 7 + index).map((row) => [
        largestDifference(`E${row}:I${row}`, `K${row}:O${row}`),
        verdict(`ABS(E${row}+F${row}+H${row}-I${row})<0.000000001`),
      ]),
      style: "result",
      format: DIFFERENCE,
    },
  ],
};
