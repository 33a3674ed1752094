// One-line pricers. Every argument but a table broadcasts. The comments are Excel's help text.
import { compute } from "./invoke";

/**
 * The fair participation rate of an equity-linked contract with a guaranteed rate, as a fraction. Ranges spill a grid.
 * @customfunction FAIRALPHA FAIRALPHA
 * @param guarantee The guaranteed rate a year, as a fraction; continuously compounded unless compounding is "annual".
 * @param rate The risk-free rate a year, as a fraction; continuously compounded unless compounding is "annual".
 * @param volatility The fund's volatility a year, as a fraction: 25%, not 25.
 * @param term Years to maturity.
 * @param participationsPerYear How many times a year surplus is credited. Omit it for once, at maturity.
 * @param compounding "continuous" (the default, as published) or "annual": how both rates are compounded.
 * @param rateVolatility The Hull-White volatility of the short rate, as a fraction, such as 1%; 0 if omitted, for fixed rates.
 * @param meanReversion The yearly speed at which the short rate reverts; 0.05 if omitted.
 * @param rateCorrelation The correlation of the fund with the short rate; 0 if omitted.
 * @cancelable
 * @requiresAddress
 */
export function fairAlpha(
  guarantee: any[][],
  rate: any[][],
  volatility: any[][],
  term: any[][],
  participationsPerYear?: any[][],
  compounding?: any[][],
  rateVolatility?: any[][],
  meanReversion?: any[][],
  rateCorrelation?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("FAIRALPHA", ...arguments);
}

/**
 * The fair cap on the yearly return under full participation, compounded like the rates given. Ranges spill a grid.
 * @customfunction FAIRCAP FAIRCAP
 * @param guarantee The guaranteed rate a year, as a fraction; continuously compounded unless compounding is "annual".
 * @param rate The risk-free rate a year, as a fraction; continuously compounded unless compounding is "annual".
 * @param volatility The fund's volatility a year, as a fraction: 25%, not 25.
 * @param participationsPerYear How many times a year surplus is credited; 1 if omitted.
 * @param compounding "continuous" (the default, as published) or "annual": how both rates and the result are compounded.
 * @cancelable
 * @requiresAddress
 */
export function fairCap(
  guarantee: any[][],
  rate: any[][],
  volatility: any[][],
  participationsPerYear?: any[][],
  compounding?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("FAIRCAP", ...arguments);
}

/**
 * The fair value of the option to surrender a participating endowment, per unit sum insured. For the amount paid on surrender, set output to "cash value".
 * @customfunction SURRENDERVALUE SURRENDERVALUE
 * @param age Age at issue in years; may be fractional.
 * @param term Whole years to maturity.
 * @param rate The risk-free rate, annual effective, as a fraction.
 * @param technicalRate The guaranteed rate in the premium, annual effective, as a fraction.
 * @param participation The share of the fund's return that counts towards the bonus, from 0 to 100%.
 * @param volatility The fund's volatility a year, as a fraction: 25%, not 25.
 * @param surrenderRule What surrender pays: "discount" (the benefit, discounted), "reserve" (a share of the reserve) or "none".
 * @param surrenderParameter The annual effective discount rate for "discount", or the share of the reserve for "reserve", as a fraction.
 * @param mortality "none", "SULT", "US-SSA-2023 male", "US-SSA-2023 female", or a range of whole ages and one-year death probabilities q.
 * @param output "surrender option" if omitted; "value" for the whole contract; "cash value" for the amount paid on surrender; or another output of participating.
 * @param rateVolatility The Hull-White volatility of the short rate, as a fraction, such as 1%; 0 if omitted, for fixed rates.
 * @param meanReversion The yearly speed at which the short rate reverts; 0.05 if omitted.
 * @param rateCorrelation The correlation of the fund with the short rate; 0 if omitted.
 * @cancelable
 * @requiresAddress
 */
export function surrenderValue(
  age: any[][],
  term: any[][],
  rate: any[][],
  technicalRate: any[][],
  participation: any[][],
  volatility: any[][],
  surrenderRule: any[][],
  surrenderParameter: any[][],
  mortality: any[][],
  output?: any[][],
  rateVolatility?: any[][],
  meanReversion?: any[][],
  rateCorrelation?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("SURRENDERVALUE", ...arguments);
}

/**
 * The present value of a maturity guarantee on a fund with regular premiums, with no deaths or lapses. Ranges spill a grid.
 * @customfunction GUARANTEE GUARANTEE
 * @param fund The fund today, in money.
 * @param savingPremium The money paid into the fund at the start of each year, the first today.
 * @param guaranteed The least amount paid at maturity, in money.
 * @param term Whole years to maturity.
 * @param rate The risk-free rate, annual effective, as a fraction.
 * @param volatility The fund's volatility a year, as a fraction: 25%, not 25.
 * @param fee The fraction of the fund taken each year; 0 if omitted.
 * @param method "quadrature" (exact; the default, which a rate volatility turns into simulation), "simulation", "geometric", "comonotonic", "lognormal", "edgeworth3" or "edgeworth4".
 * @param rateVolatility The Hull-White volatility of the short rate, as a fraction, such as 1%; 0 if omitted, for fixed rates.
 * @param meanReversion The yearly speed at which the short rate reverts; 0.05 if omitted.
 * @param rateCorrelation The correlation of the fund with the short rate; 0 if omitted.
 * @cancelable
 * @requiresAddress
 */
export function guarantee(
  fund: any[][],
  savingPremium: any[][],
  guaranteed: any[][],
  term: any[][],
  rate: any[][],
  volatility: any[][],
  fee?: any[][],
  method?: any[][],
  rateVolatility?: any[][],
  meanReversion?: any[][],
  rateCorrelation?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("GUARANTEE", ...arguments);
}

/**
 * The fair yearly fee of a new variable annuity with no deaths or lapses, as a fraction of the fund. Ranges spill a grid.
 * @customfunction FAIRFEE FAIRFEE
 * @param livingBenefit "accumulation" (GMAB), "withdrawal" (GMWB) or "lifetime withdrawal" (GLWB), which here runs for the term.
 * @param term Years to maturity.
 * @param rate The risk-free rate, annual effective, as a fraction.
 * @param volatility The fund's volatility a year, as a fraction: 25%, not 25.
 * @param withdrawalRate The yearly withdrawal as a fraction of the base; needed for both withdrawal benefits.
 * @param ratchetYears The years between resets of the base to a higher fund; none if omitted.
 * @param rollUp The base's yearly growth, as a fraction; 0 if omitted.
 * @param periodsPerYear How often the fee and withdrawals fall; 1 if omitted.
 * @cancelable
 * @requiresAddress
 */
export function fairFee(
  livingBenefit: any[][],
  term: any[][],
  rate: any[][],
  volatility: any[][],
  withdrawalRate?: any[][],
  ratchetYears?: any[][],
  rollUp?: any[][],
  periodsPerYear?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("FAIRFEE", ...arguments);
}
