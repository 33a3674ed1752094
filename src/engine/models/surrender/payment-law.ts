import type { Work } from "../../work";
import { visitExits } from "./exits";
import type { Decisions } from "./induction";
import type { SurrenderTree } from "./tree";

export interface PaymentMoments {
  standardDeviation: number;
  surrenderProbability: number;
}

export function* paymentMoments(
  tree: SurrenderTree,
  decisions: Decisions,
  mean: number,
): Work<PaymentMoments> {
  let variance = 0;
  let surrenderProbability = 0;
  yield* visitExits(tree, decisions, (exit, _step, probability, payment) => {
    variance += probability * (payment - mean) ** 2;
    if (exit === "surrender") surrenderProbability += probability;
  });
  return { standardDeviation: Math.sqrt(variance), surrenderProbability };
}

export interface PaymentTail {
  /** The least x with P(X ≤ x) ≥ confidence. */
  percentile: number;
  /** The mean payment in the tail, which takes only as much of the percentile's own probability as it needs. */
  tailMean: number;
}

const BINS = 4096;

/**
 * A fine tree has tens of millions of payments, too many to sort. Each pass bins them and narrows to the bin
 * that holds the percentile, until that bin is one value.
 */
export function* paymentTail(
  tree: SurrenderTree,
  decisions: Decisions,
  confidence: number,
): Work<PaymentTail> {
  const tail = 1 - confidence;
  let [low, high] = [Number.MIN_VALUE, Number.MAX_VALUE];
  let massAbove = 0;
  let valueAbove = 0;
  while (high > low * (1 + 1e-13)) {
    const logLow = Math.log(low);
    const scale = (BINS - 1) / (Math.log(high) - logLow);
    const [mass, value, most] = [new Float64Array(BINS), new Float64Array(BINS), new Float64Array(BINS)];
    const least = new Float64Array(BINS).fill(Infinity);
    yield* visitExits(tree, decisions, (_exit, _step, probability, payment) => {
      if (payment < low || payment > high) return;
      const bin = Math.round((Math.log(payment) - logLow) * scale);
      mass[bin] += probability;
      value[bin] += probability * payment;
      if (payment < least[bin]) least[bin] = payment;
      if (payment > most[bin]) most[bin] = payment;
    });
    const lowest = mass.findIndex((probability) => probability > 0);
    if (lowest < 0) return { percentile: NaN, tailMean: NaN };
    let bin = BINS - 1;
    for (; bin > lowest && massAbove + mass[bin] <= tail * (1 + 1e-12); bin--) {
      massAbove += mass[bin];
      valueAbove += value[bin];
    }
    [low, high] = [least[bin], most[bin]];
  }
  return { percentile: low, tailMean: (valueAbove + (tail - massAbove) * low) / tail };
}
