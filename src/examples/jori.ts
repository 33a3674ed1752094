import { across, down, formula, single, titled, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { verdict } from "./checks";

const policy = termBlock("A6", {
  model: "unit-linked",
  fund: 15_668,
  "maturity guarantee": 100_000,
  "death guarantee": 100_000,
  age: 40,
  elapsed: 5,
  term: 25,
  mortality: "US-SSA-2023",
  sex: "male",
  "mortality factor": 0.6,
  "technical rate": 0.02,
  "acquisition cost": 0.04,
  "administration cost": 0.005,
  expenses: 300,
  fee: 0.01,
  lapse: 0.04,
  rate: 0.025,
  volatility: 0.1,
});

const OUTPUTS = [
  "annual premium",
  "maturity guarantee value",
  "death guarantee value",
  "risk premium value",
  "expense value",
  "surrender charge value",
  "risk and cost value",
  "margin",
];

export const jori: SheetData = {
  name: "Jori",
  widths: [140, 104, 14, 176, 84, 84, 84, 84, 84, 140],
  blocks: [
    ...titled(
      "Jori (2008): a unit-linked endowment, taken apart",
      "The paper uses the Swiss table EKM 95 and a curve that it does not print; this sheet uses the built-in US males of 2023 and a flat rate.",
      "So the grey figures, which are the paper's, cannot agree with ours. Its risk and cost value does not follow even from its own inputs.",
    ),
    ...policy.blocks,

    single("D5", "Decomposition", "heading"),
    single("D6", "Output", "leftHeader"),
    across("E6", ["Fair value", "Published"], "header"),
    down("D7", OUTPUTS),
    single("E7:E14", formula(`=UL.VALUE(D7:D14,${policy.reference})`), "result", "#,##0"),
    down("F7", [3271, 2591, null, null, null, null, -6462, 3871], "published", "#,##0"),
    single("G6", "Parts add up", "header"),
    down(
      "G13",
      ["E9+E11-E10-E12-E13", "E8+E13+E14"].map((difference) => verdict(`ABS(${difference})<0.005`)),
      "result",
    ),

    single("D16", "The margin by method and volatility", "heading"),
    single("D17", "method", "leftHeader"),
    across("E17", [0.05, 0.1, 0.15, 0.25, 0.35], "input", "0%"),
    single("J17", "Published, at 10%", "header"),
    down("D18", [
      "quadrature",
      "simulation",
      "geometric",
      "comonotonic",
      "lognormal",
      "edgeworth3",
      "edgeworth4",
    ]),
    single(
      "E18:I24",
      formula(`=IFNA(UL.GRID("margin",D17,D18:D24,"volatility",E17:I17,${policy.reference}),"diverges")`),
      "result",
      "#,##0",
    ),
    down("J18", [null, 3870, 3680, 3580, 3830, 3790, 4690], "published", "#,##0"),
    down("D25", ["simulation less quadrature", "check: the bounds hold"]),
    across(
      "E25",
      [..."EFGHI"].map((column) => formula(`=${column}19-${column}18`)),
      "total",
      "0.0",
    ),
    across(
      "E26",
      [..."EFGHI"].map((column) => verdict(`MAX(${column}20:${column}21)<=${column}18`)),
      "total",
    ),
    down(
      "D27",
      [
        "Quadrature is exact, and simulation differs by its sampling error. The other methods cannot agree with it:",
        "the two bounds overstate the guarantees, and so understate the margin, and the last three are approximations.",
      ],
      "note",
    ),
  ],
};
