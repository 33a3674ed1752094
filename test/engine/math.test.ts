import fc from "fast-check";
import { call, put } from "../../src/engine/math/black";
import { logProbabilityBelow, normal, normalQuantile } from "../../src/engine/math/normal";
import { nearestRoot } from "../../src/engine/math/root-search";
import { fillExp, quickNormal } from "../../src/engine/math/tabled";
import { atOnce, finish } from "../../src/engine/work";
import { blackScholesPut, cumulative } from "../support/black-scholes";
import { between } from "../support/ul";

describe("the normal law", () => {
  test("matches an independent series, directly and from the table", () => {
    for (let x = -9; x <= 9; x += 0.0137) {
      expect(normal(x)).toBeWithin(cumulative(x), 2e-15);
      expect(quickNormal(x)).toBeWithin(cumulative(x), 2e-15);
    }
  });

  test("has the tabled 97.5% point", () =>
    expect(normalQuantile(0.975)).toBeWithin(1.959963984540054, 1e-14));

  test("has a logarithm beyond underflow that follows Mills' ratio", () => {
    expect(logProbabilityBelow(-100)).toBeWithin(
      -5000 - Math.log(100 * Math.sqrt(2 * Math.PI)) + Math.log(1 - 1e-4 + 3e-8),
      1e-9,
    );
  });
});

test("the tabled exponential is Math.exp, inside and outside its table", () => {
  const xs = Float64Array.from({ length: 999 }, (_, index) => (index - 500) / 71);
  const results = new Float64Array(xs.length);
  for (const [slope, level] of [
    [0.1, -0.005],
    [2, -2],
    [9, 0],
    [1, -40],
  ]) {
    fillExp(xs, slope, level, results, xs.length);
    xs.forEach((x, index) => expect(results[index] / Math.exp(slope * x + level)).toBeWithin(1, 1e-14));
  }
});

test("calls and puts are Black-Scholes and keep parity", () => {
  fc.assert(
    fc.property(between(0.1, 5), between(0.1, 5), between(0.01, 3), (forward, strike, deviation) => {
      expect(put(forward, strike, deviation)).toBeWithin(
        blackScholesPut(forward, strike, 0, deviation, 1).value,
        1e-13,
      );
      expect(call(forward, strike, deviation) - put(forward, strike, deviation)).toBeWithin(
        forward - strike,
        1e-13,
      );
    }),
  );
});

describe("the root search", () => {
  const search = (f, start, more = {}) =>
    finish(
      nearestRoot({
        f: (x) => atOnce(() => f(x)),
        low: -10,
        high: 10,
        start,
        scale: 1,
        noise: 1e-14,
        closeEnough: 0,
        monotone: false,
        ...more,
      }),
    );

  test("takes the root nearest its start", () => {
    fc.assert(
      fc.property(between(-9, 9), (start) => {
        fc.pre(Math.abs((Math.abs(start / Math.PI) % 1) - 0.5) > 0.01);
        expect(search(Math.sin, start).x).toBeWithin(Math.PI * Math.round(start / Math.PI), 1e-12);
      }),
    );
  });

  test("finds two close roots that no probe falls between", () =>
    expect(search((x) => (x - 5) ** 2 - 1e-4, 0).x).toBeWithin(4.99, 1e-11));

  test.each([-3, 1.9, 6])("gives the edge of a stretch of zeros, from %d", (start) => {
    for (const monotone of [false, true])
      expect(search((x) => Math.max(x - 2, 0), start, { monotone }).x).toBeWithin(2, 1e-11);
  });

  test("gives the end of the range where the function only fades", () => {
    expect(search((x) => Math.exp(-1 / (x * x)), 1, { low: 0 }).x).toBe(0);
  });

  test("finds a root just inside the function's domain", () =>
    expect(search((x) => Math.log(x + 3) + 9, 0).x).toBeWithin(Math.exp(-9) - 3, 1e-12));

  test("tells a jump from a root", () =>
    expect(search((x) => (x < 1 ? -1 : 1), 0)).toEqual({ kind: "jump", x: expect.closeTo(1, 9) }));

  test("reports the range reached where there is no root", () => {
    expect(search((x) => 1 + (x - 3) ** 2, 0)).toEqual({
      kind: "none",
      least: expect.closeTo(1, 6),
      most: 170,
    });
  });
});
