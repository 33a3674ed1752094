// The balances that an optimal withdrawal can leave, as shares of today's.
import { InputError, show } from "../../errors";
import { tabulate } from "../../math/arrays";

const MOST_ALLOWANCES = 500;

/**
 * Between whole numbers of allowances the value is convex in fund and balance. So the best withdrawal is nothing, the
 * allowance, or one that leaves a whole number of them, and these balances lose nothing to the continuous choice.
 */
export function balancesOf(allowance: number): number[] {
  if (allowance > 0 && allowance * MOST_ALLOWANCES < 1)
    throw new InputError(
      `withdrawal rate takes ${show(1 / allowance, 4)} periods to use up the base; with optimal withdrawal the limit is ${MOST_ALLOWANCES}.`,
    );
  const step = allowance > 0 && allowance < 1 ? allowance : 1;
  const steps = Math.floor(1 / step + 1e-9);
  const rest = 1 - steps * step;
  return tabulate(steps + 1, (at) => (rest > 1e-9 ? [at * step, at * step + rest] : [at * step])).flat();
}
