import { CHEN } from "./published";
import { across, down, formula, single, titled, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { verdict } from "./checks";

const policy = termBlock("A5", {
  model: "participating",
  "sum insured": 100_000,
  age: 50,
  term: 5,
  mortality: "SULT",
  "technical rate": 0.02,
  participation: 0.5,
  "surrender rule": "discount",
  "surrender parameter": 0.035,
  rate: 0.05,
  volatility: 0.15,
});

export const start: SheetData = {
  name: "Start",
  widths: [150, 100, 24, 90, ...CHEN.terms.map(() => 66)],
  blocks: [
    ...titled(
      "Fair values of life insurance guarantees",
      "Change a yellow cell, or type =UL.FAIRALPHA(2%,10%,25%,10) in L24. More sheets are under Examples.",
    ),
    single("A4", "A participating policy", "heading"),
    ...policy.blocks,
    single("A18", "Output", "leftHeader"),
    single("B18", "Fair value", "header"),
    down("A19", ["basic value", "bonus option", "surrender option", "value", "actuarial premium", "margin"]),
    single("B19:B24", formula(`=UL.VALUE(A19:A24,${policy.reference})`), "result", "#,##0.00"),
    single("A25", "check: parts add up"),
    single("B25", verdict("ABS(SUM(B19:B21)-B22)<0.005"), "result"),

    single("D4", "Chen's fair participation rates, from the one formula in E10", "heading"),
    down("D5", ["rate", "volatility"]),
    down("E5", [0.1, 0.25], "input", "0.0%"),
    single("F5", " Both rates are continuous.", "note"),
    single("D8", "guarantee", "header"),
    single("E8:L8", "term", "header"),
    across("E9", CHEN.terms, "input"),
    down("D10", CHEN.guarantees, "input", "0%"),
    single("E10:L22", formula("=UL.FAIRALPHA(D10:D22,E5,E6,E9:L9)"), "result", "0.0000"),
    single("J24", "Try a formula:", "note"),
    single("L24", null, "input", "0.0000"),
  ],
};
