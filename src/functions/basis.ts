// Life tables and curves. The comments are Excel's help text.
import { compute } from "./invoke";

/**
 * Shows how a mortality table was understood, as columns of age and q under a header. Select rates follow in further columns.
 * @customfunction MORTALITY MORTALITY
 * @param mortality "SULT", "US-SSA-2023", or a range of whole ages with q, q per mille or survivors.
 * @param column Which of several tables, by header or by number from 1, such as "female".
 * @param reading What the table does not say of itself, such as "per mille" or "select by attained age".
 * @cancelable
 * @requiresAddress
 */
export function mortality(
  mortality: any[][],
  column?: any[][],
  reading?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("MORTALITY", ...arguments);
}

/**
 * Spills a table of age and q, from 0 to 130, for the force of mortality a + b·c^x.
 * @customfunction MAKEHAM MAKEHAM
 * @param a The force of mortality a year that does not depend on age, such as 0.00022.
 * @param b The part that grows with age, at age 0, such as 0.0000027.
 * @param c The factor by which that part grows each year, such as 1.124.
 * @cancelable
 * @requiresAddress
 */
export function makeham(
  a: any[][],
  b: any[][],
  c: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("MAKEHAM", ...arguments);
}

/**
 * The probability of surviving. Between whole ages, deaths are spread evenly.
 * @customfunction SURVIVAL SURVIVAL
 * @param mortality "none", "SULT", "US-SSA-2023", or a range of whole ages and one-year death probabilities q.
 * @param age Age today in years; may be fractional. A select table selects at this age.
 * @param years Years to survive; may be fractional.
 * @param column Which of several tables, by header or by number from 1, such as "female".
 * @cancelable
 * @requiresAddress
 */
export function survival(
  mortality: any[][],
  age: any[][],
  years: any[][],
  column?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("SURVIVAL", ...arguments);
}

/**
 * The present value of a temporary life annuity-due of 1 a year.
 * @customfunction ANNUITY ANNUITY
 * @param mortality "none", "SULT", "US-SSA-2023", or a range of whole ages and one-year death probabilities q.
 * @param age Age today in years; may be fractional. A select table selects at this age.
 * @param term The most payments, in whole years; the first is today.
 * @param rate The interest rate, annual effective, as a fraction.
 * @param column Which of several tables, by header or by number from 1, such as "female".
 * @cancelable
 * @requiresAddress
 */
export function annuity(
  mortality: any[][],
  age: any[][],
  term: any[][],
  rate: any[][],
  column?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("ANNUITY", ...arguments);
}

/**
 * The present value of an endowment insurance of 1, paid at the end of the year of death or at maturity.
 * @customfunction ENDOWMENT ENDOWMENT
 * @param mortality "none", "SULT", "US-SSA-2023", or a range of whole ages and one-year death probabilities q.
 * @param age Age today in years; may be fractional. A select table selects at this age.
 * @param term Whole years to maturity.
 * @param rate The interest rate, annual effective, as a fraction.
 * @param column Which of several tables, by header or by number from 1, such as "female".
 * @cancelable
 * @requiresAddress
 */
export function endowment(
  mortality: any[][],
  age: any[][],
  term: any[][],
  rate: any[][],
  column?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("ENDOWMENT", ...arguments);
}

/**
 * Discount factors, as the curve was read: log-linear between its points, with the last forward rate beyond them.
 * @customfunction DISCOUNT DISCOUNT
 * @param curve An annual effective rate, or a range of times with spot, par or forward rates or discount factors.
 * @param times Years from today: a number or a range.
 * @param column Which of several curves: a header such as "Euro", a number from 1, a date, or "latest".
 * @param reading What the curve does not say of itself, such as "percent, par, half-yearly".
 * @cancelable
 * @requiresAddress
 */
export function discount(
  curve: any[][],
  times: any[][],
  column?: any[][],
  reading?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("DISCOUNT", ...arguments);
}

/**
 * Shows how a curve was understood, as columns of time in years and annual effective spot rate under a header.
 * @customfunction CURVE CURVE
 * @param curve An annual effective rate, or a range of times with spot, par or forward rates or discount factors.
 * @param column Which of several curves: a header such as "Euro", a number from 1, a date, or "latest".
 * @param reading What the curve does not say of itself, such as "percent, par, half-yearly".
 * @cancelable
 * @requiresAddress
 */
export function curve(
  curve: any[][],
  column?: any[][],
  reading?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("CURVE", ...arguments);
}

/**
 * Extrapolates a curve by the Smith-Wilson method, as Solvency II does. Spills a header, then annual spot rates for years 1 to 150.
 * @customfunction SMITHWILSON SMITHWILSON
 * @param curve An annual effective rate, or a range of times with spot, par or forward rates or discount factors.
 * @param ultimateRate The ultimate forward rate, annual effective, as a fraction.
 * @param lastLiquidPoint The last time, in years, whose rate is fitted; the curve's last if omitted.
 * @param alpha The speed of convergence. If omitted, the least from 0.05 that brings the forward rate within 1 bp of the ultimate one 40 years after the last liquid point, or at 60 if later.
 * @param column Which of several curves: a header such as "Euro", a number from 1, a date, or "latest".
 * @param reading What the curve does not say of itself, such as "percent, par, half-yearly".
 * @cancelable
 * @requiresAddress
 */
export function smithWilson(
  curve: any[][],
  ultimateRate: any[][],
  lastLiquidPoint?: any[][],
  alpha?: any[][],
  column?: any[][],
  reading?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("SMITHWILSON", ...arguments);
}
