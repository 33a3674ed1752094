// Table-driven twins of two functions, for inner loops where the library's are most of the cost.
import { normal, normalDensity } from "./normal";

const EXP_CELLS_PER_UNIT = 256;
const EXP_CELLS = 8192;
const EXP_TABLE = new Float64Array(EXP_CELLS).map((_, cell) =>
  Math.exp((cell - EXP_CELLS / 2) / EXP_CELLS_PER_UNIT),
);

/** Writes exp(slope·x + level) for `count` of `xs` from `start` on, at the same places, to a relative error of 1e-14. */
export function fillExp(
  xs: Float64Array,
  slope: number,
  level: number,
  results: Float64Array,
  count: number,
  start = 0,
): void {
  const end = start + count;
  const table = EXP_TABLE;
  const scale = slope * EXP_CELLS_PER_UNIT;
  const shift = level * EXP_CELLS_PER_UNIT + EXP_CELLS / 2;
  let allCells = 0;
  for (let index = start; index < end; index++) {
    const place = scale * xs[index] + shift;
    const cell = (place + 0.5) | 0;
    const rest = (place - cell) * (1 / EXP_CELLS_PER_UNIT);
    const square = rest * rest;
    results[index] =
      table[cell & (EXP_CELLS - 1)] * (1 + rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24)));
    allCells |= cell;
  }
  // Arguments beyond the table are rare, and a call in the loop above would slow every turn of it.
  if (allCells >>> 0 < EXP_CELLS && Math.abs(level) < 8) return;
  for (let index = start; index < end; index++) results[index] = Math.exp(slope * xs[index] + level);
}

const NORMAL_CELLS_PER_UNIT = 16;
const NORMAL_REACH = 8.5;
const TAYLOR_TERMS = 8;
const NORMAL_TAYLOR = new Float64Array(2 * NORMAL_REACH * NORMAL_CELLS_PER_UNIT * TAYLOR_TERMS);
for (let at = 0; at < NORMAL_TAYLOR.length; at += TAYLOR_TERMS) {
  const x = (at / TAYLOR_TERMS + 0.5) / NORMAL_CELLS_PER_UNIT - NORMAL_REACH;
  NORMAL_TAYLOR[at] = normal(x);
  // The density's derivatives follow Hermite's recurrence.
  let [before, derivative, factorial] = [0, normalDensity(x), 1];
  for (let order = 1; order < TAYLOR_TERMS; order++) {
    NORMAL_TAYLOR[at + order] = derivative / (factorial *= order);
    [before, derivative] = [derivative, -x * derivative - (order - 1) * before];
  }
}

/** P(Z ≤ x) to an absolute error of 1e-15. Its far tail has no relative accuracy. */
export function quickNormal(x: number): number {
  if (!(Math.abs(x) < NORMAL_REACH - 0.1)) return x > 0 ? 1 : 0;
  const table = NORMAL_TAYLOR;
  const cell = ((x + NORMAL_REACH) * NORMAL_CELLS_PER_UNIT) | 0;
  const rest = x - ((cell + 0.5) * (1 / NORMAL_CELLS_PER_UNIT) - NORMAL_REACH);
  const square = rest * rest;
  const at = cell * TAYLOR_TERMS;
  const low = table[at] + rest * table[at + 1] + square * (table[at + 2] + rest * table[at + 3]);
  const high = table[at + 4] + rest * table[at + 5] + square * (table[at + 6] + rest * table[at + 7]);
  return low + square * square * high;
}

const BELL_CELLS_PER_UNIT = 64;
const BELL_REACH = 9;
const BELL_TAYLOR = new Float64Array(2 * BELL_REACH * BELL_CELLS_PER_UNIT * 4);
for (let at = 0; at < BELL_TAYLOR.length; at += 4) {
  const x = (at / 4 + 0.5) / BELL_CELLS_PER_UNIT - BELL_REACH;
  const factors = [1, -x, (x * x - 1) / 2, (x * (3 - x * x)) / 6];
  factors.forEach(
    (factor, power) =>
      (BELL_TAYLOR[at + power] = (Math.exp(-0.5 * x * x) * factor) / BELL_CELLS_PER_UNIT ** power),
  );
}

/** exp(−x²/2) to an absolute error of 5e-10, for x between −9 and 9. */
export function quickBell(x: number): number {
  const table = BELL_TAYLOR;
  const place = (x + BELL_REACH) * BELL_CELLS_PER_UNIT;
  const cell = place | 0;
  const rest = place - cell - 0.5;
  const at = cell << 2;
  return table[at] + rest * (table[at + 1] + rest * (table[at + 2] + rest * table[at + 3]));
}

/** exp(x) for |x| below 0.34, by the rational form of fdlibm, which is V8's own to the last bit. A loop can inline it. */
export function expNearZero(x: number): number {
  if (Math.abs(x) < 2 ** -28) return 1 + x;
  const t = x * x;
  const c =
    x -
    t *
      (0.16666666666666602 +
        t *
          (-0.0027777777777015593 +
            t * (6.613756321437934e-5 + t * (-1.6533902205465252e-6 + t * 4.1381367970572385e-8))));
  return 1 - ((x * c) / (c - 2) - x);
}
