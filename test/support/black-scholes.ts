// Textbook formulas that share no code with the engine.

export const density = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

/** Marsaglia's series, good to 1e-15 absolute. */
export function cumulative(x) {
  if (Math.abs(x) > 9) return x > 0 ? 1 : 0;
  let sum = x;
  for (let n = 3, term = x; Math.abs(term) > 1e-18 * Math.abs(sum); n += 2) sum += term *= (x * x) / n;
  return 0.5 + sum * density(x);
}

/** A European put and its Greeks. `rate` is continuous. */
export function blackScholesPut(spot, strike, rate, volatility, term) {
  const spread = volatility * Math.sqrt(term);
  const discounted = strike * Math.exp(-rate * term);
  const d1 = Math.log(spot / discounted) / spread + spread / 2;
  const d2 = d1 - spread;
  const vega = spot * density(d1) * Math.sqrt(term);
  return {
    value: discounted * cumulative(-d2) - spot * cumulative(-d1),
    delta: -cumulative(-d1),
    gamma: density(d1) / (spot * spread),
    vega,
    volga: (vega * d1 * d2) / volatility,
    rho: -term * discounted * cumulative(-d2),
  };
}

/** E[f(Z)] for a standard normal Z by Simpson's rule, in pieces that end at each kink. */
export function expectation(f, kinks = []) {
  const ends = [-12, ...kinks.filter((kink) => Math.abs(kink) < 12), 12];
  let sum = 0;
  for (let piece = 1; piece < ends.length; piece++) {
    const [low, steps] = [ends[piece - 1] + 1e-13, 4000];
    const step = (ends[piece] - 1e-13 - low) / steps;
    for (let at = 0; at <= steps; at++) {
      const z = low + at * step;
      sum += ((at === 0 || at === steps ? 1 : at % 2 ? 4 : 2) * f(z) * density(z) * step) / 3;
    }
  }
  return sum;
}
