import type { Contract } from "../terms/contract";
import type { Book } from "./book";
import type { Inputs } from "./inputs";

/** What a model's formulas are written with. */
export interface Rebuild<Values = Record<string, unknown>> {
  book: Book;
  inputs: Inputs;
  contract: Contract;
  values: Values;
}

/** By output, its formula. */
export type Formulas = Record<string, string>;

/** E[(X − strike)⁺] for a lognormal X. Each argument is one reference. */
export function blackCall(forward: string, strike: string, deviation: string): string {
  const d = (sign: string): string => `NORMSDIST(LN(${forward}/${strike})/${deviation}${sign}${deviation}/2)`;
  return `IF(OR(${deviation}=0,${forward}<=0,${strike}<=0),MAX(${forward}-${strike},0),${forward}*${d("+")}-${strike}*${d("-")})`;
}

/** The line through a sheet's points at `x`, from its columns of places, heights and onward slopes. */
export function onLine(sheet: string, [place, height, slope]: string[], x: string): string {
  const at = (heading?: string): string =>
    `LOOKUP(${x},[${sheet}: ${place}]${heading ? `,[${sheet}: ${heading}]` : ""})`;
  return `(${at(height)}+${at(slope)}*(${x}-${at()}))`;
}
