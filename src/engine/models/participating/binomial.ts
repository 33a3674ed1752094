/** E[(units·R − strike)⁺] for the growth R of a Cox-Ross-Rubinstein year; nothing where no such tree exists. */
export function binomialCall(
  units: number,
  strike: number,
  discount: number,
  volatility: number,
  steps: number,
): number | undefined {
  const move = volatility / Math.sqrt(steps);
  const up = (Math.expm1(-Math.log(discount) / steps) - Math.expm1(-move)) / (2 * Math.sinh(move));
  if (!(up >= 0 && up <= 1)) return undefined;

  // Outwards from the likeliest node, with weights relative to it, so that no factorial is needed.
  const likeliest = Math.min(Math.floor(up * (steps + 1)), steps);
  const central = units * Math.exp((2 * likeliest - steps) * move);
  const ratio = Math.exp(2 * move);
  const odds = up / (1 - up);
  let mass = 1;
  let total = Math.max(central - strike, 0);
  for (let ups = likeliest, weight = 1, fund = central; ups < steps && weight > 1e-26; ups++) {
    weight *= (odds * (steps - ups)) / (ups + 1);
    fund *= ratio;
    mass += weight;
    if (fund > strike) total += weight * (fund - strike);
  }
  for (let ups = likeliest, weight = 1, fund = central; ups > 0 && weight > 1e-18; ups--) {
    weight *= ups / (odds * (steps - ups + 1));
    fund /= ratio;
    mass += weight;
    if (fund > strike) total += weight * (fund - strike);
  }
  return total / mass;
}
