import { Batches } from "../../src/engine/simulation/batches";
import { brownianBridge } from "../../src/engine/simulation/brownian";
import { directionNumbers, isPrimitive } from "../../src/engine/simulation/direction-numbers";
import { INCREMENTS } from "../../src/engine/simulation/integrand";
import { toNormals } from "../../src/engine/simulation/inversion";
import { PathStore } from "../../src/engine/simulation/path-store";
import { fillBits, randomState, randomStream } from "../../src/engine/simulation/random";
import { runBatch } from "../../src/engine/simulation/run-batch";
import { batchSampler } from "../../src/engine/simulation/samplers";
import { fillNormals } from "../../src/engine/simulation/ziggurat";
import { finish } from "../../src/engine/work";
import { cumulative } from "../support/black-scholes";
import { total } from "../support/ul";

const settings = (sampler, paths) => ({ sampler, paths, seed: "1", tolerance: undefined });

test("bulk bits are seedrandom's own stream, and the ziggurat steps the same generator", () => {
  const [state, bits, stream] = [randomState("name"), new Int32Array(50), randomStream("name")];
  fillBits(state, bits, 50);
  expect([...bits]).toEqual(Array.from(bits, () => stream.int32()));
  // Few enough that none falls outside a layer's core, which would take further draws.
  const [forBits, forNormals] = [randomState("name"), randomState("name")];
  fillBits(forBits, bits, 4);
  fillNormals(forNormals, bits, new Float64Array(4), 4);
  expect(forNormals).toEqual(forBits);
});

test("the ziggurat's draws fill the normal law's bins, the far tails too", () => {
  const edges = [-4.3, -4, -3, -2, -1, -0.3, -0.1, 0, 0.1, 0.3, 1, 2, 3, 4, 4.3];
  const counts = new Array(edges.length + 1).fill(0);
  const [state, work, normals] = [randomState("bins"), new Int32Array(50_000), new Float64Array(50_000)];
  for (let round = 0; round < 100; round++) {
    fillNormals(state, work, normals, normals.length);
    for (const normal of normals) {
      let bin = 0;
      while (normal > edges[bin]) bin++;
      counts[bin]++;
    }
  }
  const expected = counts.map(
    (_, bin) => 5e6 * (cumulative(edges[bin] ?? 99) - cumulative(edges[bin - 1] ?? -99)),
  );
  // The 99.9% point of chi-squared with 15 degrees of freedom.
  expect(total(counts.map((count, bin) => (count - expected[bin]) ** 2 / expected[bin]))).toBeLessThan(37.7);
});

test("inversion maps a uniform to its quantile", () => {
  const bits = Int32Array.from({ length: 20_000 }, (_, index) => index * 214_748);
  const normals = new Float64Array(bits.length);
  toNormals(bits, normals, bits.length);
  bits.forEach((uniform, index) =>
    expect(cumulative(normals[index])).toBeWithin(((uniform >>> 0) + 0.5) / 2 ** 32, 5e-8),
  );
});

test("the number of primitive polynomials of each degree is φ(2^d − 1)/d", () => {
  const count = (degree) =>
    Array.from({ length: 2 ** (degree - 1) }, (_, index) => 2 ** degree + 2 * index + 1).filter(isPrimitive)
      .length;
  expect([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map(count)).toEqual([
    1, 1, 2, 2, 6, 6, 18, 16, 48, 60, 176, 144,
  ]);
});

test("each of 1,500 Sobol dimensions is its own, and has one point in every 1,024th of the line", () => {
  const all = Array.from({ length: 1500 }, (_, dimension) => directionNumbers(dimension));
  expect(new Set(all.map(String)).size).toBe(1500);
  for (const numbers of all) {
    const points = [0];
    for (let bit = 0; bit < 10; bit++) points.push(...points.map((point) => point ^ numbers[bit]));
    expect(new Set(points.map((point) => point >>> 22)).size).toBe(1024);
  }
});

test("scrambling keeps the points stratified, and differs between replicates", () => {
  const sample = batchSampler(new Batches(settings("sobol", 65_536), 1), 0);
  const [first, second] = [new Float64Array(256), new Float64Array(256)];
  sample(0, 0, 256, first);
  sample(1, 0, 256, second);
  for (const normals of [first, second])
    expect(new Set(Array.from(normals, (z) => Math.floor(256 * cumulative(z)))).size).toBe(256);
  expect(first.filter((z, index) => z === second[index])).toHaveLength(0);
});

test.each([1, 2, 7, 25])(
  "the bridge over %d steps is a rotation, so increments stay independent",
  (steps) => {
    const identity = Float64Array.from({ length: steps * steps }, (_, at) => Number(at % (steps + 1) === 0));
    const rows = new Float64Array(steps * steps);
    brownianBridge(steps)(identity, rows, steps);
    for (let a = 0; a < steps; a++) {
      for (let b = 0; b < steps; b++) {
        expect(
          total(Array.from({ length: steps }, (_, path) => rows[a * steps + path] * rows[b * steps + path])),
        ).toBeWithin(Number(a === b), 1e-6);
      }
    }
  },
);

describe.each(["sobol", "pseudo"])("%s batches", (sampler) => {
  const payoff = {
    steps: 20,
    factors: 1,
    quantities: 2,
    controlMeans: [],
    triggers: [],
    evaluate({ count, sign }, results) {
      results.fill(1, 0, count);
      results[count] = total(
        [...INCREMENTS.subarray(0, 20 * count)].map((normal) => Math.exp(sign * normal)),
      );
    },
  };
  const runAll = (batches, store) =>
    Array.from({ length: batches.count }, (_, batch) => finish(runBatch(payoff, batches, batch, store)));

  test.each([64, 100, 2050, 70_000])("cover exactly %d paths", (paths) => {
    const batches = new Batches(settings(sampler, paths), 20);
    expect(total(runAll(batches).flatMap((sums) => [...sums].filter((_, at) => at % 2 === 0)))).toBe(paths);
    expect(batches.pathsBy(batches.count)).toBe(paths);
  });

  test("give the same sums drawn, stored and reused, within the store's bound", () => {
    const [batches, store] = [new Batches(settings(sampler, 20_000), 20), new PathStore(700_000)];
    const drawn = runAll(batches);
    expect(runAll(batches, store)).toEqual(drawn);
    expect(store.get(batches, 0)).toBeDefined();
    expect(store.get(batches, batches.count - 1)).toBeUndefined();
    expect(store.bytes).toBeLessThanOrEqual(700_000);
    expect(runAll(batches, store)).toEqual(drawn);
    // Paths that are spoilt in the store show in the sums, so they are not drawn again.
    store.get(batches, 0).fill(0);
    expect(runAll(batches, store)[0]).not.toEqual(drawn[0]);
  });
});
