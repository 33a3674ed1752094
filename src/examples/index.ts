import { annuity } from "./annuity";
import { bacinello } from "./bacinello";
import { chen } from "./chen";
import { indifference } from "./indifference";
import { jori } from "./jori";
import { portfolio } from "./portfolio";
import type { SheetData } from "../sheets/sheet-data";
import { rates } from "./rates";
import { start } from "./start";
import { vannucci } from "./vannucci";
import { withProfits } from "./with-profits";

export interface Example {
  sheet: SheetData;
  summary: string;
}

export const EXAMPLES: readonly Example[] = [
  { sheet: start, summary: "A term sheet, and a grid from one formula." },
  { sheet: chen, summary: "Fair participation at maturity and direct, and the fair cap." },
  {
    sheet: bacinello,
    summary: "A participating policy, split into basic contract, bonus and surrender option.",
  },
  {
    sheet: vannucci,
    summary: "Surrender under symmetric and asymmetric information, and surrender windows.",
  },
  { sheet: jori, summary: "A unit-linked endowment taken apart, and the methods compared." },
  { sheet: withProfits, summary: "The feasible contracts, and a simulation that streams." },
  { sheet: indifference, summary: "Indifference prices of a pool of lives and of index payoffs." },
  {
    sheet: rates,
    summary: "Hull-White rates fitted to swaptions, and the surrender option that they bring.",
  },
  { sheet: annuity, summary: "Fair fees by benefit, volatility and behaviour." },
  {
    sheet: portfolio,
    summary: "A mixed book under the life, equity and interest stresses of the standard formula.",
  },
];
