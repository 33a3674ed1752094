/**
 * Turns independent normals, most important first, into the unit-variance increments of Brownian paths.
 * They are rounded to single precision, so that stored paths take half the room. Both arrays hold a row of `paths` numbers for each dimension or step.
 */
export type Construction = (draws: Float64Array, increments: Float64Array, paths: number) => void;

/**
 * The whole rise first; then each stretch's rise is split between its halves, coarse to fine. The factors take turns.
 * With these models' control variates it gives smaller errors than principal components, for less work.
 */
export function brownianBridge(steps: number, factors = 1): Construction {
  const stretches = [[0, steps]];
  const splits: { left: number; middle: number; share: number; deviation: number }[] = [];
  for (const [left, right] of stretches) {
    if (right - left < 2) continue;
    const middle = (left + right) >> 1;
    const share = (middle - left) / (right - left);
    splits.push({ left, middle, share, deviation: Math.sqrt(share * (right - middle)) });
    stretches.push([left, middle], [middle, right]);
  }
  return (draws, increments, paths) => {
    for (let factor = 0; factor < factors; factor++) {
      const start = factor * steps * paths;
      for (let path = 0; path < paths; path++)
        increments[start + path] = Math.fround(Math.sqrt(steps) * draws[factor * paths + path]);
      splits.forEach(({ left, middle, share, deviation }, index) => {
        const from = ((index + 1) * factors + factor) * paths;
        split(draws, from, increments, start + left * paths, start + middle * paths, paths, share, deviation);
      });
    }
  };
}

function split(
  draws: Float64Array,
  from: number,
  rises: Float64Array,
  left: number,
  middle: number,
  paths: number,
  share: number,
  deviation: number,
): void {
  for (let path = 0; path < paths; path++) {
    const rise = rises[left + path];
    const firstHalf = share * rise + deviation * draws[from + path];
    rises[left + path] = Math.fround(firstHalf);
    rises[middle + path] = Math.fround(rise - firstHalf);
  }
}
