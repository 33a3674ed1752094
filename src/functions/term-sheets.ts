// Functions of a term sheet. The comments are Excel's help text.
import { compute, computeOnTerms, stream } from "./invoke";

/**
 * An output of the contract in a term sheet. A range of names gives a range of figures from one valuation.
 * @customfunction VALUE VALUE
 * @param output The name of an output, such as "value", "margin" or "fair participation". A range of names gives several.
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @cancelable
 * @requiresAddress
 */
export function value(
  output: any[][],
  terms: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return computeOnTerms("VALUE", ...arguments);
}

/**
 * Spills name, value and note: every output, every input as understood, the method and the engine version.
 * @customfunction REPORT REPORT
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @cancelable
 * @requiresAddress
 */
export function report(terms: any[][][], invocation: CustomFunctions.CancelableInvocation): Promise<any[][]> {
  return computeOnTerms("REPORT", ...arguments);
}

/**
 * Spills a header and a row for each period. A column named after an output adds up to it.
 * @customfunction SCHEDULE SCHEDULE
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @cancelable
 * @requiresAddress
 */
export function schedule(
  terms: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return computeOnTerms("SCHEDULE", ...arguments);
}

/**
 * Spills a header and the expected cash flows on each date from today, undiscounted, with their discount factors. For unit-linked and a static variable-annuity.
 * @customfunction CASHFLOWS CASHFLOWS
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @cancelable
 * @requiresAddress
 */
export function cashFlows(
  terms: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return computeOnTerms("CASHFLOWS", ...arguments);
}

/**
 * Spills an output for every pair of values of two terms, in place of a Data Table.
 * @customfunction GRID GRID
 * @param output The name of an output, such as "value", "margin" or "fair participation".
 * @param rowTerm The name of the term that changes down the rows.
 * @param rowValues One row or column of that term's values, in its own unit; they may be text.
 * @param columnTerm The name of the term that changes across the columns.
 * @param columnValues One row or column of that term's values, in its own unit; they may be text.
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @cancelable
 * @requiresAddress
 */
export function grid(
  output: any[][],
  rowTerm: any[][],
  rowValues: any[][],
  columnTerm: any[][],
  columnValues: any[][],
  terms: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return computeOnTerms("GRID", ...arguments);
}

/**
 * Moves one term until an output equals the target, in place of Goal Seek. Of several answers, gives the one nearest the term's given value.
 * @customfunction SOLVE SOLVE
 * @param unknown The name of the numeric term to solve for.
 * @param output The name of an output, such as "value", "margin" or "fair participation".
 * @param target The figure that the output should reach, in the output's unit.
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @cancelable
 * @requiresAddress
 */
export function solve(
  unknown: any[][],
  output: any[][],
  target: any[][],
  terms: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return computeOnTerms("SOLVE", ...arguments);
}

/**
 * Spills an output's first and second derivatives, per unit of each market and basis term.
 * @customfunction GREEKS GREEKS
 * @param output The name of an output, such as "value", "margin" or "fair participation".
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @cancelable
 * @requiresAddress
 */
export function greeks(
  output: any[][],
  terms: any[][][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return computeOnTerms("GREEKS", ...arguments);
}

/**
 * Streams a Monte Carlo estimate: spills estimate, standard error, lower 95%, upper 95%, paths and status.
 * @customfunction SIMULATE SIMULATE
 * @param output The name of an output, such as "value", "margin" or "fair participation".
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @streaming
 * @requiresStreamAddress
 */
export function simulate(
  output: any[][],
  terms: any[][][],
  invocation: CustomFunctions.StreamingInvocation<any[][]>,
): void {
  stream("SIMULATE", ...arguments);
}

/**
 * Values a table of policies or scenarios: shows progress, then spills a header and a row for each.
 * @customfunction PORTFOLIO PORTFOLIO
 * @param policies A header of term names and a row for each policy. A row overrides the term sheet; a count column multiplies money outputs.
 * @param outputs One row or column of output names.
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @streaming
 * @requiresStreamAddress
 */
export function portfolio(
  policies: any[][],
  outputs: any[][],
  terms: any[][][],
  invocation: CustomFunctions.StreamingInvocation<any[][]>,
): void {
  stream("PORTFOLIO", ...arguments);
}

/**
 * Totals an output over a table of policies, as it stands and under each stress: shows progress, then spills total, change, increases and decreases.
 * @customfunction STRESS STRESS
 * @param policies A header of term names and a row for each policy. A row overrides the term sheet; a count column multiplies money outputs.
 * @param stresses A first column of names, a header of terms, and a row for each stress. A factor multiplies the policy's own; a shift, mortality shock or expense inflation adds to it; any other term replaces it.
 * @param output The name of an output that adds up over policies, such as "value" or "margin".
 * @param terms The term sheet: blocks of names beside values, and pairs of a name and its value. A later setting replaces an earlier one. Rates are annual effective fractions; times are in years.
 * @streaming
 * @requiresStreamAddress
 */
export function stress(
  policies: any[][],
  stresses: any[][],
  output: any[][],
  terms: any[][][],
  invocation: CustomFunctions.StreamingInvocation<any[][]>,
): void {
  stream("STRESS", ...arguments);
}

/**
 * Spills a term sheet to start from: name, example value and description. With no model, lists the models.
 * @customfunction TEMPLATE TEMPLATE
 * @param model The name of a model, such as "unit-linked".
 * @param terms "all" to add the further terms, such as mortality improvement, which are otherwise left out.
 * @cancelable
 * @requiresAddress
 */
export function template(
  model?: any[][],
  terms?: any[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return compute("TEMPLATE", ...arguments);
}
