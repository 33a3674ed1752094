// The formulas of the self-test, and the cells that they refer to. No expected figure comes from UL itself.
import { across, down, formula, single, type Block } from "../../sheets/sheet-data";

export interface FormulaCheck {
  name: string;
  formula: string;
  /** The result's top left corner; null stands for anything. */
  expected: (number | string | null)[][];
  tolerance?: number;
  source?: string;
  /** Excel on the web is known not to do this. */
  notOnWeb?: true;
}

/** Black and Scholes' put on 100 at 100, for a year at 5%, by volatility. */
export const PUT = { at20: 5.573526, at30: 9.354197, tolerance: 1e-6 };

const TERMS = "$K$5:$L$12";
const GUARANTEE = '"maturity guarantee value"';
export const VOLATILITY_CELL = "L11";
export const TEXT_CELL = { at: "L14", text: "=1+1" };
export const BLANK_CELL = "$L$12";

export const INPUTS: Block[] = [
  single("K4", "Inputs of the checks", "heading"),
  down("K5", [
    "model",
    "mortality",
    "fund",
    "maturity guarantee",
    "term",
    "continuous rate",
    "volatility",
    "fee",
  ]),
  down("L5", ["unit-linked", "none", 100, 100, 1], "result"),
  down("L10", [0.05, 0.2], "result", "0%"),
  across("K14", ["text", TEXT_CELL.text]),
  {
    at: "K15",
    rows: [
      ["a guarantee", 0.02],
      ["an error", formula("=1/0")],
    ],
  },
  {
    at: "N1",
    rows: [
      ["age", "q"],
      [60, 0.01],
      [61, 0.02],
      [62, 0.03],
    ],
  },
];

const chen = { tolerance: 1.3e-4, source: "Chen 2011" };
const put = { tolerance: PUT.tolerance, source: "Black-Scholes" };
const sult = { tolerance: 5e-5, source: "SULT" };

export const BAD_INPUT: FormulaCheck = {
  name: "Bad input gives #VALUE!",
  formula: "=UL.FAIRALPHA(2%,10%,25,10)",
  expected: [["#VALUE!"]],
};

export const ON_TERM_SHEET: FormulaCheck = {
  name: "A blank in a term sheet is not given",
  formula: `=UL.VALUE(${GUARANTEE},${TERMS})`,
  expected: [[PUT.at20]],
  ...put,
};

export const FORMULA_CHECKS: FormulaCheck[] = [
  {
    name: "A fair participation rate",
    formula: "=UL.FAIRALPHA(2%,10%,25%,10)",
    expected: [[0.93055]],
    ...chen,
  },
  { name: "A life annuity", formula: '=UL.ANNUITY("SULT",60,75,5%)', expected: [[14.9041]], ...sult },
  {
    name: "A maturity guarantee",
    formula: "=UL.GUARANTEE(100,0,100,1,EXP(0.05)-1,20%)",
    expected: [[PUT.at20]],
    ...put,
  },
  {
    name: "An argument may be omitted",
    formula: '=UL.FAIRALPHA(2%,10%,25%,10,,"continuous")',
    expected: [[0.93055]],
    ...chen,
  },
  { name: "A number may be text", formula: '=UL.DISCOUNT("25,0 %",2)', expected: [[0.64]], tolerance: 1e-12 },
  ON_TERM_SHEET,
  BAD_INPUT,
  { name: "No answer gives #N/A", formula: "=UL.FAIRCAP(6%,5%,25%)", expected: [["#N/A"]] },
  {
    name: "An error in an argument spoils one row",
    formula: "=UL.FAIRALPHA($L$15:$L$16,10%,25%,10)",
    expected: [[0.93055], ["#VALUE!"]],
    ...chen,
  },
  {
    name: "A column against a row spills",
    formula: "=UL.FAIRALPHA({0;0.02},10%,25%,{5,10})",
    expected: [
      [0.90111, 0.96596],
      [0.84096, 0.93055],
    ],
    ...chen,
  },
  {
    name: "A grid spills",
    formula: `=UL.GRID(${GUARANTEE},"volatility",{0.2;0.3},"term",1,${TERMS})`,
    expected: [[PUT.at20], [PUT.at30]],
    ...put,
  },
  {
    name: "A spill can be an argument",
    formula: "=UL.ENDOWMENT(UL.MAKEHAM(0.00022,0.0000027,1.124),60,75,5%)",
    expected: [[0.29028]],
    ...sult,
  },
  {
    name: "A table in a range",
    formula: "=UL.SURVIVAL($N$1:$O$4,60,2)",
    expected: [[0.9702]],
    tolerance: 1e-12,
  },
  {
    name: "A table in whole columns",
    formula: "=UL.SURVIVAL($N:$O,60,2)",
    expected: [[0.9702]],
    tolerance: 1e-12,
    notOnWeb: true,
  },
  {
    name: "Solving",
    formula: `=UL.SOLVE("volatility",${GUARANTEE},${PUT.at30},${TERMS})`,
    expected: [[0.3]],
    ...put,
  },
  {
    name: "A simulation streams to its end",
    formula: `=UL.SIMULATE(${GUARANTEE},${TERMS},"volatility",20%,"paths",1000000)`,
    expected: [["estimate", PUT.at20], [null], [null], [null], ["paths", 1_000_000], ["status", "done"]],
    ...put,
  },
  {
    name: "A portfolio streams to its end",
    formula: `=UL.PORTFOLIO({"volatility","count";0.2,1;0.3,1},${GUARANTEE},${TERMS})`,
    expected: [[null], [PUT.at20], [PUT.at30]],
    ...put,
  },
];

/** Minutes of work on any machine. */
export const ENDLESS = '=UL.SIMULATE("value",UL.TEMPLATE("with-profits"),"paths",100000000,"term",100)';
