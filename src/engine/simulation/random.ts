import alea from "seedrandom/lib/alea";
import xor128 from "seedrandom/lib/xor128";

/**
 * A generator fixed by its name. xor128 is the fastest of seedrandom's but linear in its seed, so names that
 * differ by one character are first spread out by alea.
 */
export function randomStream(name: string): ReturnType<typeof xor128> {
  const mixer = alea(name);
  let seed = "";
  for (let letter = 0; letter < 16; letter++) seed += String.fromCharCode(mixer.int32() & 0xffff);
  return xor128(seed, { state: true });
}

/** The state of `randomStream(name)`, for `fillBits`. */
export function randomState(name: string): Int32Array {
  const { x, y, z, w } = randomStream(name).state();
  return Int32Array.of(x, y, z, w);
}

/** The stream's next 32-bit integers. They are seedrandom's very numbers, without a call for each. */
export function fillBits(state: Int32Array, bits: Int32Array, count: number): void {
  let x = state[0];
  let y = state[1];
  let z = state[2];
  let w = state[3];
  for (let index = 0; index < count; index++) {
    const mixed = x ^ (x << 11);
    x = y;
    y = z;
    z = w;
    bits[index] = w ^= (w >>> 19) ^ mixed ^ (mixed >>> 8);
  }
  state[0] = x;
  state[1] = y;
  state[2] = z;
  state[3] = w;
}
