// Every item on every path: on given scenarios, which promise nothing, and under dynamic lapse.
import type { Guides, Payoff } from "../../market/market";
import { ROWS } from "../../market/rows";
import { MOST_CHUNK_PATHS, pathRow } from "../../simulation/integrand";
import { countPaying } from "../../simulation/triggers";
import { ITEMS, MEASURES, OUTPUT_ITEMS, type Measure } from "./accounts";
import { nextFund, payingStrips } from "./fund";
import { guidesOf } from "./guides";
import { endPeriod, OPENING } from "./period";
import type { Projection } from "./projection";

const { growth, deflators } = ROWS;
/** By path: the fund, the share in force, and the present value of 1 for those; and what has left the fund, less what went in. */
const [levels, inForce, opening, paidOut] = [pathRow(), pathRow(), pathRow(), pathRow()];
const measures = new Float64Array(MEASURES.length * MOST_CHUNK_PATHS);
const flows = new Float64Array(MEASURES.length);

/** The totals of the outputs' items; or by period, a quantity for each measure and period. */
export function wholePayoff(projection: Projection, byPeriod: boolean): Payoff {
  const { fund, contract } = projection;
  const { periods } = contract;
  const paying = payingStrips(projection.strips);
  const columns = byPeriod
    ? MEASURES.map((_, measure) => ({ measure, weights: undefined }))
    : OUTPUT_ITEMS.map((item) => {
        const [measure, weightsOf] = ITEMS[item] as [Measure, ((projection: Projection) => number[])?];
        return { measure: MEASURES.indexOf(measure), weights: weightsOf?.(projection) };
      });

  function measurePeriod(period: number, count: number): void {
    const [premium, isLast] = [fund.premiums[period], period === periods - 1];
    for (let path = 0; path < count; path++) {
      const grown = nextFund(levels[path], premium, growth[period * count + path]);
      const price = inForce[path] * deflators[period * count + path];
      endPeriod(projection, period, grown, flows);
      for (let measure = 0; measure < flows.length; measure++)
        measures[measure * count + path] = price * flows[measure];
      measures[OPENING * count + path] = opening[path];
      const staying = flows[OPENING];
      levels[path] = grown * fund.afterFee;
      paidOut[path] += price * (grown - (isLast ? 0 : staying * levels[path])) - opening[path] * premium;
      inForce[path] *= staying;
      opening[path] = price * staying;
    }
  }

  return {
    quantities: columns.length * (byPeriod ? periods : 1),
    pay({ count }, results, hits): void {
      levels.fill(fund.initial, 0, count);
      paidOut.fill(0, 0, count);
      for (const row of [inForce, opening]) row.fill(projection.inForce[0], 0, count);
      for (let period = 0; period < periods; period++) {
        measurePeriod(period, count);
        for (let column = 0; column < columns.length; column++) {
          const { measure, weights } = columns[column];
          const [weight, at] = [
            weights?.[period] ?? 1,
            (byPeriod ? column * periods + period : column) * count,
          ];
          for (let path = 0; weight !== 0 && path < count; path++)
            results[at + path] += weight * measures[measure * count + path];
        }
      }
      if (hits) countPaying(paying, results, count, hits);
    },
    guides: (law) =>
      withBalance(guidesOf(projection, law, byPeriod ? [] : paying), projection.inForce[0] * fund.initial),
  };
}

/** One more control: all that leaves the fund is worth what went into it. */
function withBalance({ triggers, controls }: Guides, fund: number): Guides {
  return {
    triggers,
    controls: {
      means: [fund, ...(controls?.means ?? [])],
      fill(scenarios, results, at): void {
        results.set(paidOut.subarray(0, scenarios.count), at);
        controls?.fill(scenarios, results, at + scenarios.count);
      },
    },
  };
}
