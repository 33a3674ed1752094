// From the ways in which a curve is quoted to spot rates.
import { NoAnswer, show } from "../errors";
import { sum, tabulate } from "../math/arrays";
import { rootBetween } from "../math/brent";
import { Curve, forceOf, rateOf, TIMES_A_YEAR, type Compounding, type SpotRate } from "./curve";

/** Cash flows and their price today. */
export interface Instrument {
  price: number;
  flows: { time: number; amount: number }[];
}

export function zeroBond({ time, rate }: SpotRate, compounding: Compounding): Instrument {
  return { price: Math.exp(-time * forceOf(rate, compounding)), flows: [{ time, amount: 1 }] };
}

/** Coupons are counted back from maturity, so only the first period can be short. It earns simple interest. */
export function parBond({ time: maturity, rate }: SpotRate, coupons: Compounding): Instrument {
  const period = 1 / TIMES_A_YEAR[coupons];
  const count = Math.max(Math.ceil(maturity / period - 1e-9), 1);
  const flows = tabulate(count, (coupon) => {
    const time = maturity - (count - 1 - coupon) * period;
    return { time, amount: rate * Math.min(time, period) + (coupon === count - 1 ? 1 : 0) };
  });
  return { price: 1, flows };
}

/** No market has a forward rate beyond this, continuously compounded. */
const WIDEST_FORWARD = 2;

/** Annual spot rates that reprice each instrument, with constant forward rates between their maturities. */
export function bootstrap(instruments: Instrument[]): SpotRate[] {
  const points: SpotRate[] = [];
  let [start, logDiscount] = [0, 0];
  for (const { price, flows } of instruments) {
    const { time: maturity } = flows[flows.length - 1];
    const curve = new Curve(points);
    const known = sum(flows.map(({ time, amount }) => (time <= start ? amount * curve.discount(time) : 0)));
    const later = flows.filter(({ time }) => time > start);
    const excess = (forward: number): number =>
      known -
      price +
      sum(later.map(({ time, amount }) => amount * Math.exp(logDiscount - forward * (time - start))));
    if (!(excess(-WIDEST_FORWARD) > 0 && excess(WIDEST_FORWARD) < 0))
      throw new NoAnswer(
        `No forward rate after ${show(start)} years reprices the par rate at ${show(maturity)}. Check that rate.`,
      );
    logDiscount -= rootBetween(excess, -WIDEST_FORWARD, WIDEST_FORWARD) * (maturity - start);
    start = maturity;
    points.push({ time: maturity, rate: Math.expm1(-logDiscount / maturity) });
  }
  return points;
}

/** Each forward rate holds from the time before to its own. The spot rates keep their compounding. */
export function fromForwards(forwards: SpotRate[], compounding: Compounding): SpotRate[] {
  let growth = 0;
  return forwards.map(({ time, rate }, at) => {
    growth += forceOf(rate, compounding) * (time - (forwards[at - 1]?.time ?? 0));
    return { time, rate: rateOf(growth / time, compounding) };
  });
}
