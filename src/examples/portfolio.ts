import { across, down, formula, single, titled, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";

const basis = termBlock("A5", {
  model: "unit-linked",
  mortality: "US-SSA-2023",
  rate: 0.025,
  volatility: 0.12,
  fee: 0.012,
  "fee kept": 0.6,
  expenses: 120,
  lapse: 0.04,
});

const HEADER = [
  "count",
  "sex",
  "age",
  "term",
  "fund",
  "saving premium",
  "total premium",
  "maturity guarantee",
  "death guarantee",
];
const POLICIES = [
  [120, "F", 32, 30, 4000, 1800, 2100, 60_000, 60_000],
  [85, "M", 38, 25, 15_000, 2600, 3200, 85_000, 100_000],
  [60, "F", 45, 20, 32_000, 3000, 3500, 95_000, 95_000],
  [45, "M", 51, 14, 58_000, 3600, 4300, 110_000, 120_000],
  [30, "F", 57, 8, 90_000, 0, 0, 85_000, 85_000],
  [18, "M", 61, 4, 140_000, 0, 0, 125_000, 125_000],
];
const GROUPS = POLICIES.map((_, index) => `group ${index + 1}`);

/** Rate shift, mortality factor and lapse factor. */
const STRESSES = {
  base: [0, 1, 1],
  "rates down": [-0.01, 1, 1],
  "rates up": [0.01, 1, 1],
  "more deaths": [0, 1.15, 1],
  "fewer lapses": [0, 1, 0.5],
  "more lapses": [0, 1, 1.5],
};
const COLUMNS = [..."EFGHIJ"];

export const portfolio: SheetData = {
  name: "Portfolio",
  widths: [76, 104, 14, 126, 76, 88, 76, 76, 76, 76, 76, 84, 84],
  blocks: [
    ...titled(
      "A small portfolio under stress",
      "The policies and stresses are illustrative. A row overrides the shared terms, and count multiplies its results.",
    ),
    single("A4", "Shared terms", "heading"),
    ...basis.blocks,

    single("D4", "Policies", "heading"),
    single("D5", "name", "leftHeader"),
    across("E5", HEADER, "header"),
    down("D6", GROUPS),
    { at: "E6", rows: POLICIES, style: "input", format: "#,##0" },

    single("D14", "The margin under each stress", "heading"),
    single("D15", "stress", "leftHeader"),
    across("E15", Object.keys(STRESSES), "header"),
    down("D16", [
      "rate shift",
      "mortality factor",
      "lapse factor",
      null,
      ...GROUPS,
      "total",
      "change from base",
    ]),
    ...[0, 1, 2].map((row) =>
      across(
        `E${16 + row}`,
        Object.values(STRESSES).map((stress) => stress[row]),
        "input",
        "0%",
      ),
    ),
    ...COLUMNS.map((letter) => {
      const stress = [16, 17, 18].map((row) => `$D$${row},${letter}${row}`).join(",");
      return single(
        `${letter}19:${letter}25`,
        formula(`=UL.PORTFOLIO($D$5:$M$11,"margin",${basis.reference},${stress})`),
        "result",
        "#,##0",
      );
    }),
    // A sum of cells that are still empty would show 0.
    across(
      "E26",
      COLUMNS.map((letter) =>
        formula(
          `=IF(COUNT(${letter}20:${letter}25)=ROWS(${letter}20:${letter}25),SUM(${letter}20:${letter}25),NA())`,
        ),
      ),
      "total",
      "#,##0",
    ),
    across(
      "F27",
      COLUMNS.slice(1).map((letter) => formula(`=${letter}26-$E$26`)),
      "result",
      "#,##0",
    ),
  ],
};
