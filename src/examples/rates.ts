import { across, down, formula, single, titled, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { verdict } from "./checks";

const policy = termBlock("A6", {
  model: "participating",
  age: 45,
  term: 15,
  mortality: "SULT",
  "technical rate": 0.015,
  participation: 0.4,
  "surrender rule": "reserve",
  "surrender parameter": 0.92,
  volatility: 0.05,
  method: "black-scholes",
});

const CURVE = [
  [1, 0.021],
  [3, 0.023],
  [5, 0.025],
  [10, 0.029],
  [20, 0.032],
];
const TENORS = [1, 2, 5, 10, 20];
const SWAPTIONS = [
  [1, 84, 83, 80, 74, 66],
  [2, 85, 83, 78, 73, 64],
  [5, 81, 79, 75, 70, 61],
  [10, 75, 74, 70, 65, 56],
];
const RATE_VOLATILITIES = [0, 0.0025, 0.005, 0.0075, 0.01, 0.0125, 0.015];
const OUTPUTS = ["held value", "surrender option", "value", "time value of value"];

const market = `${policy.reference},"rate",$D$6:$E$11`;
const rowOf = (index: number): number => 20 + index;
const last = rowOf(RATE_VOLATILITIES.length - 1);

export const rates: SheetData = {
  name: "Rates",
  widths: [146, 104, 14, 116, 90, 116, 70, 80, 60, 60, 60, 60],
  blocks: [
    ...titled(
      "The surrender option under Hull-White rates",
      "A policyholder surrenders when rates have risen, so the option grows with their volatility.",
      "The curve and the swaptions are illustrative. Two parameters cannot fit every swaption exactly. Values are per unit sum insured.",
    ),
    single("A5", "The policy", "heading"),
    ...policy.blocks,

    single("D5", "The curve", "heading"),
    across("D6", ["years", "spot rate"], "header"),
    down(
      "D7",
      CURVE.map(([years]) => years),
      "input",
    ),
    down(
      "E7",
      CURVE.map(([, rate]) => rate),
      "input",
      "0.00%",
    ),

    single("G5", "Swaptions: normal volatilities, by expiry and tenor", "heading"),
    across("G6", ["in bp", ...TENORS], "header"),
    { at: "G7", rows: SWAPTIONS, style: "input" },

    single("D13", "The fit", "heading"),
    single("D14:F15", formula("=UL.HULLWHITE(G6:L10,D6:E11)")),
    { at: "E14:E15", rows: [], style: "total", format: "0.000%" },

    single("D18", "The policy, by rate volatility", "heading"),
    across("D19", ["rate volatility", ...OUTPUTS], "header"),
    down("D20", RATE_VOLATILITIES, "input", "0.00%"),
    ...RATE_VOLATILITIES.map((_, index) =>
      single(
        `E${rowOf(index)}:H${rowOf(index)}`,
        formula(`=UL.VALUE($E$19:$H$19,${market},$D$14:$E$15,$D$19,D${rowOf(index)})`),
        "result",
        "0.0000",
      ),
    ),
    single("I19", "parts add up", "header"),
    down(
      "I20",
      [...RATE_VOLATILITIES, "as fitted"].map((_, index) =>
        verdict(`ABS(E${rowOf(index)}+F${rowOf(index)}-G${rowOf(index)})<0.000000001`),
      ),
      "result",
    ),
    single(`D${last + 1}`, "as fitted", "total"),
    single(
      `E${last + 1}:H${last + 1}`,
      formula(`=UL.VALUE($E$19:$H$19,${market},$D$14:$E$15)`),
      "total",
      "0.0000",
    ),
  ],
  chart: {
    title: "The surrender option",
    xTitle: "rate volatility",
    yTitle: "per unit sum insured",
    x: `D20:D${last}`,
    series: [{ name: "surrender option", y: `F20:F${last}` }],
    at: "K18:R34",
  },
};
