import { read, utils } from "@e965/xlsx";
import { runPlan } from "../../src/analysis/plan";
import { planOf } from "../../src/analysis/request";
import { checkWorkbook } from "../../src/check/check-workbook";
import { finish } from "../../src/engine/work";
import { pairs } from "./ul";

export const checkOf = (terms) =>
  checkWorkbook(pairs(terms), async (request) => finish(runPlan(planOf(request))));

/** A sheet's cached values. */
export const rowsOf = (bytes, sheet) =>
  utils.sheet_to_json(read(bytes, { sheets: sheet }).Sheets[sheet], { header: 1 });

/** The first sheet's rows under its header, by the name in column A. */
export function verdictsIn(rows) {
  const body = rows.slice(rows.findIndex(([name]) => name === "output") + 1).filter(([name]) => name);
  return Object.fromEntries(
    body.map(([name, figure, own, difference, allowance, verdict, same, , , sameVerdict]) => [
      name,
      { figure, own, difference, allowance, verdict, same, sameVerdict },
    ]),
  );
}
