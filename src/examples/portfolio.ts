import {
  across,
  down,
  formula,
  single,
  titled,
  type Block,
  type Entry,
  type SheetData,
} from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { curveBlocks, CURVES } from "./shocked-curves";
import { verdict } from "./checks";

const basis = termBlock("A37", {
  model: "unit-linked",
  mortality: "US-SSA-2023",
  volatility: 0.15,
  fee: 0.015,
  "fee kept": 0.8,
  expenses: 120,
  lapse: 0.04,
  "curve column": "base",
});

const HEADER = [
  "model",
  "count",
  "sex",
  "age",
  "term",
  "fund",
  "saving premium",
  "total premium",
  "maturity guarantee",
  "death guarantee",
  "living benefit",
  "withdrawal rate",
];
const POLICIES: Entry[][] = [
  ["unit-linked", 120, "F", 32, 30, 4000, 1800, 2100, 50_000, 60_000, null, null],
  ["unit-linked", 85, "M", 38, 25, 15_000, 2600, 3200, 70_000, 100_000, null, null],
  ["unit-linked", 45, "M", 51, 14, 58_000, 3600, 4300, 90_000, 120_000, null, null],
  ["variable-annuity", 30, "F", 57, 10, 90_000, null, null, null, null, "GMAB", null],
  ["variable-annuity", 25, "M", 60, 15, 120_000, null, null, null, null, "GMWB", 0.07],
  ["variable-annuity", 20, "F", 66, 45, 150_000, null, null, null, null, "GLWB", 0.045],
];

/** A name, its shock, and its article. They stand from row 8. */
const SHOCKS: [string, number, string][] = [
  ["mortality", 0.15, "137"],
  ["longevity", -0.2, "138"],
  ["expenses", 0.1, "140"],
  ["expense inflation", 0.01, "140"],
  ["lapse up", 0.5, "142"],
  ["lapse down", -0.5, "142"],
  ["mass lapse", 0.4, "142"],
  ["catastrophe", 0.0015, "143"],
  ["type 1 equity", -0.39, "169"],
  ["symmetric adjustment", 0, "172"],
  ["least rise in rates", 0.01, "166"],
];

const TERMS = [
  "mortality factor",
  "expense factor",
  "expense inflation",
  "lapse factor",
  "mass lapse",
  "mortality shock",
  "fund factor",
  "curve column",
];
/** In the order of the result's rows, from row 9. */
const STRESSES: Record<string, Record<string, Entry>> = {
  mortality: { "mortality factor": formula("=1+B8") },
  longevity: { "mortality factor": formula("=1+B9") },
  expenses: { "expense factor": formula("=1+B10"), "expense inflation": formula("=B11") },
  "lapse up": { "lapse factor": formula("=1+B12") },
  "lapse down": { "lapse factor": formula("=1+B13") },
  "mass lapse": { "mass lapse": formula("=B14") },
  catastrophe: { "mortality shock": formula("=B15") },
  equity: { "fund factor": formula("=1+B16-B17") },
  "rates up": { "curve column": "up" },
  "rates down": { "curve column": "down" },
};
/** The life stresses count only on the policies that they hurt; the others, on the whole book. */
const ON_WHOLE_BOOK = ["expenses", "equity", "rates up", "rates down"];

/** Risks, with each one's loss and its row of the correlation matrix, and the square root of the quadratic form. */
function aggregation(title: string, row: number, risks: [string, string, ...Entry[]][]): Block[] {
  const [last, end] = ["FGHIJ"[risks.length - 1], row + 2 + risks.length];
  const losses = `$F$${row + 2}:$${last}$${row + 2}`;
  return [
    single(`E${row}`, title, "heading"),
    across(`E${row + 1}`, ["", ...risks.map(([name]) => name)], "header"),
    single(`K${row + 1}`, "share of the square", "header"),
    down(`E${row + 2}`, ["loss", ...risks.map(([name]) => name), "capital"]),
    across(
      `F${row + 2}`,
      risks.map(([, loss]) => formula(loss)),
      "result",
      "#,##0",
    ),
    {
      at: `F${row + 3}`,
      rows: risks.map(([, , ...correlations]) => correlations),
      style: "input",
      format: "0.00",
    },
    down(
      `K${row + 3}`,
      risks.map((_, at) =>
        formula(`=${"FGHIJ"[at]}${row + 2}*SUMPRODUCT(F${row + 3 + at}:${last}${row + 3 + at},${losses})`),
      ),
      "result",
      "0.00E+00",
    ),
    single(`F${end + 1}`, formula(`=SQRT(SUM(K${row + 3}:K${end}))`), "total", "#,##0"),
  ];
}

const interestWithEquity = formula("=IF(J17>J18,0,0.5)");

export const portfolio: SheetData = {
  name: "Solvency II",
  widths: [150, 104, 56, 14, 120, 116, 90, 90, 90, 90, 96, 84, 84, 84, 84, 84, 84],
  blocks: [
    ...titled(
      "Solvency II's life, equity and interest stresses on a small book",
      "An illustration, and not a regulatory return. It follows Delegated Regulation (EU) 2015/35 as first enacted; later texts change some figures.",
      "The policies and the curve are made up. Every fund counts as type 1 equity, and the insurer has no other assets, reinsurance or risk margin.",
      "The loss is the fall in the book's margin. Yellow cells may be changed; the policies and the stresses that follow from the shocks are further down.",
    ),
    single("A6", "The shocks", "heading"),
    single("A7", "shock", "leftHeader"),
    across("B7", ["size", "article"], "header"),
    down(
      "A8",
      SHOCKS.map(([name]) => name),
    ),
    down(
      "B8",
      SHOCKS.map(([, size]) => size),
      "input",
      "0.00%",
    ),
    down(
      "C8",
      SHOCKS.map(([, , article]) => Number(article)),
      "result",
    ),

    single("E6", "The book's margin under each stress", "heading"),
    single(
      "E7:I18",
      formula(`=UL.STRESS(E48:Q54,E57:M67,"margin",${basis.reference},"rate",${CURVES})`),
      "result",
      "#,##0",
    ),
    { at: "E7:K7", rows: [], style: "header" },
    across("J7", ["loss", "check"]),
    single(
      "K8",
      verdict(`ABS(F8-SUM(UL.PORTFOLIO(E48:Q54,"margin",${basis.reference},"rate",${CURVES})))<0.005`),
      "result",
    ),
    down(
      "K9",
      Object.keys(STRESSES).map((_, at) => verdict(`ABS(F$8+H${9 + at}+I${9 + at}-F${9 + at})<0.005`)),
      "result",
    ),
    single("L8", " the policies' own figures add up to the base", "note"),
    single("L9", " increases and decreases add up to the change", "note"),
    // Until the stream ends, there is no figure to take for a loss of 0.
    down(
      "J9",
      Object.keys(STRESSES).map((name, at) =>
        formula(
          `=IF(ISNUMBER(F${9 + at}),MAX(-${ON_WHOLE_BOOK.includes(name) ? "G" : "I"}${9 + at},0),NA())`,
        ),
      ),
      "result",
      "#,##0",
    ),

    single("A20", "The capital", "heading"),
    down("A21", ["life", "market", "less diversification", "basic requirement"]),
    down("B21", [formula("=F28"), formula("=F35"), formula("=B24-B21-B22")], "result", "#,##0"),
    single("B24", formula("=F42"), "total", "#,##0"),

    ...aggregation("Life underwriting risk (article 136)", 20, [
      ["mortality", "=J9", 1, -0.25, 0.25, 0, 0.25],
      ["longevity", "=J10", -0.25, 1, 0.25, 0.25, 0],
      ["expenses", "=J11", 0.25, 0.25, 1, 0.5, 0.25],
      ["lapse", "=MAX(J12:J14)", 0, 0.25, 0.5, 1, 0.25],
      ["catastrophe", "=J15", 0.25, 0, 0.25, 0.25, 1],
    ]),
    ...aggregation("Market risk (article 164): the correlation is 0 if the rise in rates is the worse", 30, [
      ["interest", "=MAX(J17:J18)", 1, interestWithEquity],
      ["equity", "=J16", interestWithEquity, 1],
    ]),
    ...aggregation("Both (annex IV of Directive 2009/138/EC)", 37, [
      ["market", "=F35", 1, 0.25],
      ["life", "=F28", 0.25, 1],
    ]),

    single("A36", "Shared terms", "heading"),
    ...basis.blocks,

    single("E47", "The policies", "heading"),
    single("E48", "name", "leftHeader"),
    across("F48", HEADER, "header"),
    down(
      "E49",
      POLICIES.map((_, index) => `group ${index + 1}`),
    ),
    { at: "F49", rows: POLICIES, style: "input", format: "#,##0" },
    { at: "Q49:Q54", rows: [], format: "0.0%" },

    single("E56", "The stresses", "heading"),
    single("E57", "stress", "leftHeader"),
    across("F57", TERMS, "header"),
    down("E58", Object.keys(STRESSES)),
    {
      at: "F58",
      rows: Object.values(STRESSES).map((stress) => TERMS.map((term) => stress[term] ?? null)),
      style: "result",
      format: "0.00%",
    },

    ...curveBlocks("$B$18"),
  ],
};
