import { across, down, formula, single, titled, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { verdict } from "./checks";

const policy = termBlock("A6", {
  model: "with-profits",
  premium: 100,
  term: 20,
  guarantee: 0.04,
  participation: 0.5,
  "terminal bonus": 0.3,
  scheme: "arithmetic",
  "smoothing years": 3,
  "continuous rate": 0.06,
  volatility: 0.1,
  paths: 16_384,
});

export const withProfits: SheetData = {
  name: "With-profits",
  widths: [140, 104, 14, 90, 80, 80, 80, 80, 80, 80],
  blocks: [
    ...titled(
      "Haberman, Ballotta and Wang (2003): the feasible with-profits contracts",
      "The paper shows these sets as charts. Its text says that at a guarantee of 6% and a volatility of 10%,",
      "the largest feasible participation is near 45% and the largest terminal bonus near 20%. With no printed figures, no closer check is possible.",
    ),
    ...policy.blocks,

    single("D5", "Fair participation, by guarantee and terminal bonus", "heading"),
    single("D6", "guarantee", "header"),
    across("E6", [0, 0.1, 0.2, 0.4, 0.6, 0.8], "input", "0%"),
    down("D7", [0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07], "input", "0%"),
    single(
      "E7:J14",
      formula(
        `=IFNA(UL.GRID("fair participation",D6,D7:D14,"terminal bonus",E6:J6,${policy.reference}),"infeasible")`,
      ),
      "result",
      "0.0%",
    ),

    single("A19", "A streaming simulation of the value", "heading"),
    single("A20", "paths to run"),
    single("B20", 10_000_000, "input", "#,##0"),
    single("A21", formula(`=UL.SIMULATE("value",${policy.reference},"paths",B20)`)),
    { at: "B21:B24", rows: [], style: "result", format: "0.00000" },
    { at: "B25:B26", rows: [], style: "result", format: "#,##0" },

    single("D19", "The same on the term sheet's paths", "heading"),
    down("D21", ["value", "standard error of value", "difference", "check: within four errors"]),
    single("G21:G22", formula(`=UL.VALUE(D21:D22,${policy.reference})`), "result", "0.00000"),
    down("G23", [formula("=G21-B21"), verdict("ABS(G23)<=4*SQRT(G22^2+B22^2)")], "total", "0.00000"),
  ],
};
