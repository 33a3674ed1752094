// The holder withdraws what makes the contract worth most. The state is the fund and the balance, per unit of today's base.
import { dot, sum, tabulate } from "../../math/arrays";
import { put } from "../../math/black";
import type { Work } from "../../work";
import { balancesOf } from "./balances";
import { convolve, LogGrid, readOff } from "./log-grid";
import type { Returns } from "./quadrature";
import { FEE, LIVING_GUARANTEE, PENALTY, VALUE, type Rules } from "./rules";
import { WithdrawalChoice, type Table } from "./withdrawal-choice";

/** The outputs' parts jump where the choice changes, and need a fine grid. Over many periods, their errors average out. */
const [NODES_PER_DEVIATION, UP_TO_PERIODS, FEWEST_NODES_PER_DEVIATION] = [12, 20, 5];
/** In the log of the fund. A period with less variance than the finest spacing resolves is interpolated. */
const [FINEST_SPACING, WIDEST_SPACING] = [1e-3, 0.03];
/** No period's kernel spans more than so many nodes to a deviation. */
const MOST_NODES_PER_DEVIATION = 30;
/** Of the step between balances: a fund below this is as good as empty. */
const LEAST_FUND = 1 / 30;
const REACH = 5;
const FIRST_PERIOD_REFINEMENT = 3;

/**
 * The outputs, by their places among the flows. Without `withParts`, only the value is found, in half the time.
 * `refinement` divides the grid's spacing, to check convergence.
 */
export function* optimalWithdrawal(
  rules: Rules,
  returns: Returns,
  start: number,
  withParts: boolean,
  refinement = 1,
): Work<number[]> {
  const { discounts, deviations } = returns;
  const last = discounts.length - 1;
  const flows = withParts ? [VALUE, LIVING_GUARANTEE, FEE, PENALTY] : [VALUE];
  const outputs = (figure: (flow: number, table: number) => number): number[] =>
    tabulate(PENALTY + 1, (flow) => (flows.includes(flow) ? figure(flow, flows.indexOf(flow)) : 0));
  if (last === 0) return outputs((flow) => lastPeriod(rules, returns, start, 1, flow));

  const balances = balancesOf(rules.allowance);
  const grid = gridFor(returns, start, LEAST_FUND / balances.length, refinement);
  const size = grid.funds.length;
  const choice = new WithdrawalChoice(rules, grid, grid.funds, balances, flows);
  // A row for each balance: the values at a period's start, and those at the end of the one before.
  const opening: Table[] = flows.map((flow) => {
    const table = new Float64Array(balances.length * size);
    balances.forEach((balance, row) =>
      grid.funds.forEach(
        (fund, node) => (table[row * size + node] = lastPeriod(rules, returns, fund, balance, flow)),
      ),
    );
    return table;
  });
  const closing = opening.map((table) => new Float64Array(table.length));

  const rows = [...balances.keys()];
  for (let period = last - 1; period > 0; period--) {
    const [discount, deviation] = [discounts[period], deviations[period]];
    yield* choice.choose(period, opening, closing, rows, deviation >= grid.spacing);
    const { first, weights } = grid.kernel(1 / discount, deviation);
    const discounted = weights.map((weight) => discount * weight);
    const padded = new Float64Array(size - 2 + weights.length);
    const beyond = grid.readings(tabulate(padded.length, (at) => grid.fundAt(1 + first + at)));
    for (const row of rows) {
      flows.forEach((_, table) => {
        for (let at = 0; at < padded.length; at++) {
          const node = 1 + first + at;
          padded[at] =
            node >= 1 && node < size
              ? closing[table][row * size + node]
              : readOff(closing[table], row * size, beyond, at);
        }
        opening[table][row * size] = discount * closing[table][row * size];
        convolve(padded, discounted, size - 1, opening[table], row * size + 1);
      });
      if (row % 16 === 15) yield;
    }
    yield 1 - period / last;
  }

  // The first period has one balance, so its errors do not average out, and it can afford a finer grid.
  const [growth, deviation] = [1 / discounts[0], deviations[0]];
  const [centre, reach] = [
    (start || 1) * growth,
    Math.exp((REACH + 1 + deviation) * deviation + grid.spacing),
  ];
  const fine = new LogGrid(centre / reach, centre * reach, grid.spacing / FIRST_PERIOD_REFINEMENT);
  const first = flows.map(() => new Float64Array(fine.funds.length));
  const firstChoice = new WithdrawalChoice(rules, grid, fine.funds, balances, flows);
  yield* firstChoice.choose(0, opening, first, rows.slice(-1), deviation >= fine.spacing);
  return outputs((_, table) => meanFrom(fine, first[table], start, growth, deviation) / growth);
}

function gridFor(
  { discounts, deviations }: Returns,
  start: number,
  lowest: number,
  refinement: number,
): LogGrid {
  const random = deviations.slice(0, -1);
  const density = Math.max(
    NODES_PER_DEVIATION * Math.min(Math.sqrt(UP_TO_PERIODS / deviations.length), 1),
    FEWEST_NODES_PER_DEVIATION,
  );
  const wanted = Math.max(Math.min(...deviations) / density, Math.max(...random) / MOST_NODES_PER_DEVIATION);
  const drift = sum(discounts.map((discount) => Math.max(-Math.log(discount), 0)));
  const highest = Math.max(start, 1) * Math.exp(drift + REACH * Math.hypot(...deviations));
  return new LogGrid(
    lowest,
    highest,
    Math.min(Math.max(wanted, FINEST_SPACING), WIDEST_SPACING) / refinement,
  );
}

/** The kernel is centred on the very start, which keeps the value smooth in the fund. */
function meanFrom(grid: LogGrid, table: Table, start: number, growth: number, deviation: number): number {
  if (start === 0) return table[0];
  const node = grid.nodeBelow(start);
  const { first, weights } = grid.kernel((growth * start) / grid.fundAt(node), deviation);
  const readings = grid.readings(tabulate(weights.length, (at) => grid.fundAt(node + first + at)));
  return dot(
    weights,
    tabulate(weights.length, (at) => readOff(table, 0, readings, at)),
  );
}

/** In the last period nothing beats taking the allowance, so the guarantee is a put. */
function lastPeriod(
  rules: Rules,
  { discounts, deviations }: Returns,
  fund: number,
  balance: number,
  flow: number,
): number {
  if (flow === FEE || flow === PENALTY) return flow === FEE ? rules.fee * fund : 0;
  const last = discounts.length - 1;
  const withdrawal = Math.min(rules.allowance, balance);
  const strike = discounts[last] * (withdrawal + rules.floorOf(balance - withdrawal, 0));
  const left = (1 - rules.fee) * fund;
  return (flow === VALUE ? left : 0) + (1 - rules.death[last]) * put(left, strike, deviations[last]);
}
