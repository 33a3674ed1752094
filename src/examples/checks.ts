import { formula, type Formula } from "../sheets/sheet-data";

export const DIFFERENCE = "0.00000";

export function verdict(condition: string): Formula {
  return formula(`=IF(${condition},"OK","differs")`);
}

/** SUMPRODUCT makes any Excel take the ranges whole. */
export function largestDifference(one: string, other: string): Formula {
  return formula(`=SUMPRODUCT(MAX(ABS(${one}-${other})))`);
}
