import { CHEN } from "./published";
import { across, down, formula, single, titled, type Block, type SheetData } from "../sheets/sheet-data";
import { DIFFERENCE, largestDifference, verdict } from "./checks";

/** By row, how far ours is from the publication's. */
function compared(top: number, ours: string, published: string): Block[] {
  const rows = CHEN.guarantees.map((_, at) => top + 1 + at);
  const inRow = (columns: string, row: number): string => columns.replace(/[A-Z]/g, `$&${row}`);
  return [
    across(`S${top}`, ["largest difference", "check"], "header"),
    {
      at: `S${top + 1}`,
      rows: rows.map((row) => [
        largestDifference(inRow(ours, row), inRow(published, row)),
        verdict(`S${row}<0.00015`),
      ]),
      style: "result",
      format: DIFFERENCE,
    },
  ];
}

export const chen: SheetData = {
  name: "Chen",
  widths: [84, ...CHEN.terms.map(() => 58), 14, ...CHEN.terms.map(() => 58), 84, 60],
  blocks: [
    ...titled(
      "Chen (2011): fair participation and the fair cap",
      "Rates are continuous. Grey figures are the publication's, for a rate of 10% and a volatility of 25%; they are off the formula by up to 0.00013.",
    ),
    down("A4", ["rate", "volatility"]),
    down("B4", [0.1, 0.25], "input", "0.0%"),

    single("A7", "Participation at maturity, by term", "heading"),
    single("K7", "As published", "heading"),
    single("A8", "guarantee", "header"),
    across("B8", CHEN.terms, "input"),
    down("A9", CHEN.guarantees, "input", "0%"),
    single("B9:I21", formula("=UL.FAIRALPHA(A9:A21,B4,B5,B8:I8)"), "result", "0.0000"),
    across("K8", CHEN.terms, "header"),
    { at: "K9", rows: CHEN.atMaturity, style: "published", format: "0.0000" },
    ...compared(8, "B:I", "K:R"),

    single("A23", "Direct participation, by participations a year", "heading"),
    single("H23", "Fair cap, yearly", "heading"),
    single("K23", "As published", "heading"),
    single("A24", "guarantee", "header"),
    across("B24", CHEN.participationsPerYear, "input"),
    down("A25", CHEN.guarantees, "input", "0%"),
    single("B25:F37", formula("=UL.FAIRALPHA(A25:A37,B4,B5,5,B24:F24)"), "result", "0.0000"),
    single("H24", "cap", "header"),
    single("H25:H37", formula('=IFNA(UL.FAIRCAP(A25:A37,B4,B5),"none")'), "result", "0.00%"),
    across("K24", CHEN.participationsPerYear, "header"),
    { at: "K25", rows: CHEN.direct, style: "published", format: "0.0000" },
    ...compared(24, "B:F", "K:O"),
    single(
      "A38",
      "Above the rate, the guarantee alone costs more than the premium: the fair participation is negative, and no cap is fair.",
      "note",
    ),
  ],
};
