import { LRUCache } from "lru-cache";
import type { Batches } from "./batches";
import { brownianBridge } from "./brownian";
import { directionNumbers, INDEX_BITS } from "./direction-numbers";
import { toNormals } from "./inversion";
import { MOST_CHUNK_PATHS, MOST_CHUNK_STEPS } from "./integrand";
import { fillBits, randomState } from "./random";
import { fillNormals } from "./ziggurat";

/** Writes the Brownian increments of `count` draws of one replicate, from draw `first` on: a row for each step of each factor. */
export type Sampler = (replicate: number, first: number, count: number, increments: Float64Array) => void;

// Shared by all runs of a thread: nothing pauses between filling and reading them.
const bits = new Int32Array(MOST_CHUNK_STEPS);
const draws = new Float64Array(MOST_CHUNK_STEPS);
const flips = new Int32Array(MOST_CHUNK_PATHS);

const sobolSamplers = new LRUCache<string, Sampler>({ max: 16 });

/** The sampler of one batch. Its draws must be taken in order. */
export function batchSampler(batches: Batches, batch: number): Sampler {
  const { settings, steps, factors, dimensions } = batches;
  if (settings.sampler === "pseudo") return pseudoSampler(`${settings.seed}|pseudo|${batch}`, dimensions);
  const key = `${settings.seed}|sobol|${steps}|${factors}`;
  let sampler = sobolSamplers.get(key);
  if (!sampler) sobolSamplers.set(key, (sampler = sobolSampler(batches)));
  return sampler;
}

function pseudoSampler(name: string, dimensions: number): Sampler {
  const state = randomState(name);
  return (_replicate, _first, count, increments) => fillNormals(state, bits, increments, count * dimensions);
}

function sobolSampler({ settings: { seed }, steps, factors, dimensions, replicates }: Batches): Sampler {
  const construct = brownianBridge(steps, factors);
  // Kept with the bits reversed, which is how the scramble wants them.
  const directions = Array.from({ length: dimensions }, (_, dimension) =>
    directionNumbers(dimension).map(reverseBits),
  );
  const keys = new Int32Array(2 * dimensions * replicates);
  fillBits(randomState(`${seed}|sobol`), keys, keys.length);

  return (replicate, first, count, increments) => {
    // In Gray-code order, each point differs from the last by one direction number.
    for (let draw = 0, next = first + 1; draw < count; draw++, next++)
      flips[draw] = 31 - Math.clz32(next & -next);
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const key = 2 * (replicate * dimensions + dimension);
      scrambledRow(directions[dimension], keys[key], keys[key + 1], first, count, dimension * count);
    }
    toNormals(bits, draws, count * dimensions);
    construct(draws, increments, count);
  };
}

function scrambledRow(
  directions: Int32Array,
  shift: number,
  multiplier: number,
  first: number,
  count: number,
  start: number,
): void {
  const gray = first ^ (first >> 1);
  let point = 0;
  for (let bit = 0; bit < INDEX_BITS && gray >> bit; bit++) if ((gray >> bit) & 1) point ^= directions[bit];
  for (let draw = 0; draw < count; draw++) {
    bits[start + draw] = reverseBits(scramble(point, shift, multiplier));
    point ^= directions[flips[draw]];
  }
}

/**
 * Owen's nested scramble by hashing. Adding, multiplying by an odd number and xor-ing an even multiple each
 * flip a bit by the bits below it alone, which, reversed, are the coarser digits. The first addition makes
 * the point uniform, so every replicate is unbiased.
 */
function scramble(reversed: number, shift: number, multiplier: number): number {
  let x = (reversed + shift) | 0;
  x ^= Math.imul(x, 0x9e3779b6);
  x = Math.imul(x, multiplier | 1);
  x ^= Math.imul(x, 0x6a09e666);
  x = (x + (multiplier >>> 11)) | 0;
  return x ^ Math.imul(x, 0xbb67ae86);
}

function reverseBits(value: number): number {
  let x = ((value >>> 1) & 0x55555555) | ((value & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}
