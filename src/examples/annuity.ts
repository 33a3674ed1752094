import { across, down, formula, single, titled, type Block, type SheetData } from "../sheets/sheet-data";
import { termBlock } from "../sheets/term-block";
import { verdict } from "./checks";

const contract = termBlock("A6", {
  model: "variable-annuity",
  fund: 100_000,
  age: 60,
  mortality: "SULT",
  term: 15,
  "living benefit": "withdrawal",
  "withdrawal rate": 0.07,
  "surrender penalty": 0.05,
  rate: 0.04,
});

const VOLATILITIES = [0.1, 0.15, 0.2, 0.25];

/** A name, and the terms that differ from the contract's. */
const BENEFITS = [
  ["death benefit alone", '"living benefit","none","death benefit",TRUE'],
  ["money back at maturity", '"living benefit","accumulation"'],
  ["with a ratchet every 5 years", '"living benefit","accumulation","ratchet years",5'],
  ["withdrawals of 7%", '"living benefit","withdrawal"'],
  ["5% for life", '"living benefit","lifetime withdrawal","withdrawal rate",5%,"term","default"'],
  ["an income of 7% from 75", '"living benefit","income"'],
];
const BEHAVIOURS = ["static", "optimal surrender", "optimal withdrawal"];

const fees = (row: number, more: string): Block =>
  single(
    `E${row}:H${row}`,
    formula(`=UL.GRID("fair fee","fee kept",1,"volatility",$E$6:$H$6,${contract.reference},${more})`),
    "result",
    "0.00%",
  );

export const annuity: SheetData = {
  name: "Variable annuity",
  widths: [130, 120, 14, 200, 76, 76, 76, 76],
  blocks: [
    ...titled(
      "Fair fees of a variable annuity",
      "The yearly share of the fund at which fees and penalties just pay for the guarantee. The contract is illustrative.",
      "A holder who acts optimally can only cost more, so the fee never falls from static to optimal behaviour.",
    ),
    single("A5", "The contract", "heading"),
    ...contract.blocks,

    single("D5", "By benefit and volatility", "heading"),
    single("D6", "volatility", "leftHeader"),
    across("E6", VOLATILITIES, "input", "0%"),
    down(
      "D7",
      BENEFITS.map(([name]) => name),
    ),
    ...BENEFITS.map(([, terms], index) => fees(7 + index, terms)),

    single("D14", "The withdrawal benefit, by behaviour", "heading"),
    down("D15", BEHAVIOURS),
    single(
      "E15:H17",
      formula(`=UL.GRID("fair fee","behaviour",D15:D17,"volatility",$E$6:$H$6,${contract.reference})`),
      "result",
      "0.00%",
    ),
    single("D18", "check: static is the least"),
    across(
      "E18",
      [..."EFGH"].map((column) => verdict(`${column}15<=MIN(${column}16:${column}17)+0.00001`)),
      "result",
    ),

    single("D20", "With no deaths or penalty, so these cannot agree with the fees above", "heading"),
    down("D21", ["withdrawals of 7%, in one line", "the same from the term sheet", "check: they agree"]),
    single("E21:H21", formula('=UL.FAIRFEE("GMWB",B11,B15,E6:H6,B13)'), "result", "0.00%"),
    fees(22, '"mortality","none","surrender penalty",0'),
    across(
      "E23",
      [..."EFGH"].map((column) => verdict(`ABS(${column}21-${column}22)<0.000001`)),
      "result",
    ),
  ],
};
