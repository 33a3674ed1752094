// Marsaglia and Tsang's ziggurat: standard normals from pseudo-random bits, faster than inversion.
import { INVERSE_ROOT_TWO_PI, normal } from "../math/normal";
import { fillBits } from "./random";

const LAYER_BITS = 10;
const LAYERS = 1 << LAYER_BITS;
const bell = (x: number): number => Math.exp(-0.5 * x * x);

/** Where the tail begins if 1,024 layers of equal area are to end at the top of the bell. */
const TAIL = 4.038849846109505;
const AREA = TAIL * bell(TAIL) + normal(-TAIL) / INVERSE_ROOT_TWO_PI;

/** The half-width of each layer, from the base up. The base is as wide as a rectangle of its area would be. */
export const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([AREA / bell(TAIL), TAIL]);
for (let layer = 2; layer < LAYERS; layer++)
  WIDTHS[layer] = Math.sqrt(-2 * Math.log(AREA / WIDTHS[layer - 1] + bell(WIDTHS[layer - 1])));
const HEIGHTS = WIDTHS.map(bell);

const PLACE_UNIT = 1 / (1 << (32 - LAYER_BITS));

/** A draw's low bits pick the layer; the others the place across it, from −1 to 1. */
const across = (bits: number): number => ((bits >> (LAYER_BITS - 1)) | 1) * PLACE_UNIT;

const spare = new Int32Array(2);
const uniform = (index: number): number => ((spare[index] >>> 0) + 0.5) / 2 ** 32;

/** `misses` is working space for `count` integers. */
export function fillNormals(
  state: Int32Array,
  misses: Int32Array,
  normals: Float64Array,
  count: number,
): void {
  for (let miss = fillCores(state, misses, normals, count, WIDTHS) - 1; miss >= 0; miss--) {
    const index = misses[miss] >>> LAYER_BITS;
    normals[index] = outsideCore(state, misses[miss] & (LAYERS - 1), normals[index]);
  }
}

/**
 * Takes every draw as it comes, and lists the 0.4% that are not surely under the curve, with their layers.
 * The generator's step is that of `fillBits`; a separate pass for it would cost a third more.
 */
function fillCores(
  state: Int32Array,
  misses: Int32Array,
  normals: Float64Array,
  count: number,
  widths: Float64Array,
): number {
  let x = state[0];
  let y = state[1];
  let z = state[2];
  let w = state[3];
  let missed = 0;
  for (let index = 0; index < count; index++) {
    const mixed = x ^ (x << 11);
    x = y;
    y = z;
    z = w;
    w ^= (w >>> 19) ^ mixed ^ (mixed >>> 8);
    const layer = w & (LAYERS - 1);
    const normal = across(w) * widths[layer];
    normals[index] = normal;
    if (Math.abs(normal) >= widths[layer + 1]) misses[missed++] = (index << LAYER_BITS) | layer;
  }
  state[0] = x;
  state[1] = y;
  state[2] = z;
  state[3] = w;
  return missed;
}

function outsideCore(state: Int32Array, layer: number, x: number): number {
  while (Math.abs(x) >= WIDTHS[layer + 1]) {
    fillBits(state, spare, 2);
    if (layer === 0) {
      const beyond = -Math.log(uniform(0)) / TAIL;
      if (-2 * Math.log(uniform(1)) > beyond * beyond) return Math.sign(x) * (TAIL + beyond);
    } else {
      if (HEIGHTS[layer] + uniform(0) * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < bell(x)) break;
      layer = spare[1] & (LAYERS - 1);
      x = across(spare[1]) * WIDTHS[layer];
    }
  }
  return x;
}
