import { sum } from "./arrays";
import { rootBetween } from "./brent";

/** From here on, the expansion in 1/ν is good to 1e-5. */
const MANY = 25;

/** Student's 97.5% quantile: how many standard errors make a 95% interval. */
export function studentInterval(freedom: number): number {
  if (freedom < MANY) return rootBetween((t) => centralProbability(t, freedom) - 0.95, 1, 13);
  const z = 1.959963984540054;
  const terms = [
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
  ];
  return z + sum(terms.map((term, power) => term / freedom ** (power + 1)));
}

/** P(|T| < t), which is a finite series for whole degrees of freedom. */
function centralProbability(t: number, freedom: number): number {
  const angle = Math.atan(t / Math.sqrt(freedom));
  const cosine = Math.cos(angle);
  let series = 0;
  for (let power = freedom % 2, term = cosine ** power; power < freedom - 1; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return freedom % 2 ? ((angle + Math.sin(angle) * series) * 2) / Math.PI : Math.sin(angle) * series;
}
