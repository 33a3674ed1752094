import { normalDensity, normalQuantile } from "../math/normal";
import { lazy } from "../work";

const CELL_BITS = 11;
const CELLS = 1 << CELL_BITS;
const WITHIN_CELL = 1 << (32 - CELL_BITS);
/** The quantile bends too sharply for a cubic in the outermost cells. */
const TAIL_CELLS = 6;

/** Cubic Hermite coefficients of the normal quantile on each cell. The error is 3e-6 at the tails and falls fast. */
const quantileTable = lazy((): Float64Array => {
  const table = new Float64Array(4 * CELLS);
  let right = normalQuantile(TAIL_CELLS / CELLS);
  for (let cell = TAIL_CELLS; cell < CELLS - TAIL_CELLS; cell++) {
    const left = right;
    right = normalQuantile((cell + 1) / CELLS);
    const [leftSlope, rightSlope] = [1 / (CELLS * normalDensity(left)), 1 / (CELLS * normalDensity(right))];
    const rise = right - left;
    table.set(
      [left, leftSlope, 3 * rise - 2 * leftSlope - rightSlope, leftSlope + rightSlope - 2 * rise],
      4 * cell,
    );
  }
  return table;
});

const inTail: number[] = [];

/** Turns the first `count` uniform 32-bit integers into standard normals, by inversion, which keeps Sobol points even. */
export function toNormals(bits: Int32Array, normals: Float64Array, count: number): void {
  const table = quantileTable();
  // The tails wait for a loop of their own: a call in this one would slow every turn of it.
  let tails = 0;
  for (let index = 0; index < count; index++) {
    const uniform = bits[index];
    const cell = uniform >>> (32 - CELL_BITS);
    const t = ((uniform & (WITHIN_CELL - 1)) + 0.5) * (1 / WITHIN_CELL);
    const at = cell << 2;
    normals[index] = table[at] + t * (table[at + 1] + t * (table[at + 2] + t * table[at + 3]));
    if (((cell + TAIL_CELLS) & (CELLS - 1)) < 2 * TAIL_CELLS) inTail[tails++] = index;
  }
  for (let tail = 0; tail < tails; tail++)
    normals[inTail[tail]] = normalQuantile(((bits[inTail[tail]] >>> 0) + 0.5) / 2 ** 32);
}
