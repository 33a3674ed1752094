import { VANNUCCI_INFORMATION, VANNUCCI_WINDOWS } from "./published";
import { across, down, formula, single, titled, type Block, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { verdict } from "./checks";

const policy = termBlock("A6", {
  model: "unit-linked-surrender",
  age: 50,
  term: 20,
  mortality: "US-SSA-2023",
  sex: "male",
  "surrender guarantee rate": 0.03,
  "death guarantee rate": 0.1,
  "steps per year": 2,
  rate: 0.04,
  drift: 0.04,
  volatility: 0.25,
});

/** Four columns of inputs from D, of which the first `plain` are not percentages. */
function cases(row: number, table: number[][], plain: number): Block[] {
  return [..."DEFG"].map((letter, column) =>
    down(
      `${letter}${row}`,
      table.map((entries) => entries[column]),
      "input",
      column < plain ? undefined : "0%",
    ),
  );
}

const valueOf = (headerRow: number, row: number, more = ""): string =>
  `=UL.VALUE("value",${policy.reference},${[..."DEFG"].map((letter) => `$${letter}$${headerRow},$${letter}${row}`).join(",")}${more})`;

export const vannucci: SheetData = {
  name: "Vannucci",
  widths: [172, 150, 14, 76, 76, 76, 86, 90, 90, 14, 90, 90, 120],
  blocks: [
    ...titled(
      "Vannucci (2003): what it is worth to see death coming",
      "Values are per unit of premium, with the paper's real-world drift. Grey figures are the paper's.",
      "The paper uses the annuitants' table RG48; this sheet uses the built-in US males of 2023, who die sooner, so the figures cannot agree.",
    ),
    ...policy.blocks,

    single("D5", "Information", "heading"),
    single("K5", "As published", "heading"),
    across("D6", ["age", "drift", "volatility", "death guarantee rate", "symmetric", "asymmetric"], "header"),
    ...cases(7, VANNUCCI_INFORMATION, 1),
    {
      at: "H7",
      rows: VANNUCCI_INFORMATION.map((_, index) =>
        ["H", "I"].map((letter) => formula(valueOf(6, 7 + index, `,"information",${letter}$6`))),
      ),
      style: "result",
      format: "0.0000",
    },
    across("K6", ["symmetric", "asymmetric"], "header"),
    {
      at: "K7",
      rows: VANNUCCI_INFORMATION.map((entries) => entries.slice(4)),
      style: "published",
      format: "0.0000",
    },
    single("M6", "check: knowing is worth more", "header"),
    down(
      "M7",
      VANNUCCI_INFORMATION.map((_, index) => verdict(`I${7 + index}>=H${7 + index}`)),
      "result",
    ),

    single("D19", "Surrender windows", "heading"),
    single("K19", "As published", "heading"),
    across(
      "D20",
      ["earliest surrender", "latest surrender", "volatility", "death guarantee rate", "value"],
      "header",
    ),
    ...cases(21, VANNUCCI_WINDOWS, 2),
    down(
      "H21",
      VANNUCCI_WINDOWS.map((_, index) => formula(valueOf(20, 21 + index))),
      "result",
      "0.0000",
    ),
    single("K20", "value", "header"),
    down(
      "K21",
      VANNUCCI_WINDOWS.map((entries) => entries[4]),
      "published",
      "0.0000",
    ),

    single("A19", "Partial information, beyond the paper", "heading"),
    across("A20", ["foresight", "value"], "header"),
    down("A21", [0, 0.5, 1, 2, 5, 10, 20], "input"),
    down(
      "B21",
      [21, 22, 23, 24, 25, 26, 27].map((row) =>
        formula(`=UL.VALUE("value",${policy.reference},$A$20,A${row})`),
      ),
      "result",
      "0.0000",
    ),
    down("A28", ["check: none is symmetric", "check: all is asymmetric"]),
    down(
      "B28",
      ["B21-H8", "B27-I8"].map((difference) => verdict(`ABS(${difference})<0.000000001`)),
      "result",
    ),
  ],
};
