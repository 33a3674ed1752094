// The market on its own. The comments are Excel's help text.
import { compute, computeOnTerms } from "./invoke";

/**
 * Spills risk-neutral scenarios for your own formulas: a header of times, then a row of the fund and one of the deflator for each.
 * @customfunction SCENARIOS SCENARIOS
 * @param count How many scenarios.
 * @param terms The market terms and term, and perhaps periods per year, seed and sampler. The rest of a contract's term sheet is passed over.
 * @cancelable
 * @requiresAddress
 */
export function scenarios(
  count: any[][],
  terms: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return computeOnTerms("SCENARIOS", ...arguments);
}

/**
 * Fits Hull-White rates to at-the-money swaptions. Spills mean reversion and rate volatility as a block of terms, with the error of the fit.
 * @customfunction HULLWHITE HULLWHITE
 * @param swaptions Normal volatilities, with expiries down the side and tenors along the top; blanks are allowed. For basis points, write "bp" in the corner.
 * @param rate An annual effective rate, or a curve.
 * @param meanReversion Fixes the mean reversion. If omitted, it is fitted between 0 and 1.
 * @param column Which of several curves: a header such as "Euro", a number from 1, a date, or "latest".
 * @cancelable
 * @requiresAddress
 */
export function hullWhite(
  swaptions: any[][],
  rate: any[][],
  meanReversion?: any[][],
  column?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("HULLWHITE", ...arguments);
}

/**
 * Takes the rates' part out of quoted option volatilities. Spills a header, then the table of the fund's own, to give as volatility.
 * @customfunction FUNDVOLATILITY FUNDVOLATILITY
 * @param implied A range of maturities with the quoted volatilities of options on the fund.
 * @param rateVolatility The Hull-White volatility of the short rate, as a fraction, such as 1%.
 * @param meanReversion The yearly speed at which the short rate reverts; 0.05 if omitted.
 * @param rateCorrelation The correlation of the fund with the short rate; 0 if omitted.
 * @cancelable
 * @requiresAddress
 */
export function fundVolatility(
  implied: any[][],
  rateVolatility: any[][],
  meanReversion?: any[][],
  rateCorrelation?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("FUNDVOLATILITY", ...arguments);
}
