import fc from "fast-check";
import { expectation } from "../support/black-scholes";
import { badInput, between, example, total, value } from "../support/ul";

const sides = fc.constantFrom("seller", "buyer");
const sign = (side) => (side === "seller" ? 1 : -1);

describe("survivor-pool", () => {
  const POOL = {
    model: "survivor-pool",
    lives: 12,
    "death covers": 3,
    benefit: 5,
    survival: 0.7,
    term: 10,
    rate: 0,
  };

  test("is the certainty equivalent of the binomial law", () => {
    const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
    fc.assert(
      fc.property(between(0.001, 1), sides, (aversion, side) => {
        const k = sign(side) * aversion;
        const moment = total(
          Array.from(
            { length: 10 },
            (_, alive) =>
              choose(9, alive) * 0.7 ** alive * 0.3 ** (9 - alive) * Math.exp(5 * k * (alive + 3)),
          ),
        );
        expect(value("value", { ...POOL, side, "risk aversion": aversion })).toBeWithin(
          Math.log(moment) / k,
          1e-10,
        );
      }),
    );
  });

  test("prices one more life or cover at the change in value", () => {
    const terms = { ...POOL, "risk aversion": 0.1, rate: 0.02 };
    expect(value("extra life price", terms)).toBeWithin(
      value("value", { ...terms, lives: 13 }) - value("value", terms),
      1e-12,
    );
    expect(value("extra death cover price", terms)).toBeWithin(
      value("value", { ...terms, "death covers": 4 }) - value("value", terms),
      1e-12,
    );
  });

  test("tends to the worst and the best case at huge aversion", () => {
    expect(value("value", { ...POOL, "risk aversion": 1e4 })).toBeWithin(
      60 + (9 * Math.log(0.7)) / 1e4,
      1e-12,
    );
    expect(value("value", { ...POOL, "risk aversion": 1e4, side: "buyer" })).toBeWithin(
      15 - (9 * Math.log(0.3)) / 1e4,
      1e-12,
    );
  });

  test("refuses more covers than lives, and no basis at all", () => {
    expect(value("value", { ...POOL, "risk aversion": 0, lives: 2 })).toEqual(
      badInput("cannot exceed the 2 lives"),
    );
    expect(value("value", { ...POOL, "risk aversion": 0, survival: "none" })).toEqual(
      badInput("survival and mortality are both missing"),
    );
  });
});

describe("insurance-index", () => {
  const INDEX = { ...example("insurance-index"), rate: 0 };
  const PAYOFFS = {
    below: (gap) => Number(gap > 0),
    put: (gap) => Math.max(gap, 0),
    call: (gap) => Math.max(-gap, 0),
  };

  test("is the integral of the payoff's utility, and of its variance", () => {
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.keys(PAYOFFS)),
        between(0.3, 1.7),
        between(0.0005, 0.1),
        sides,
        (payoff, strike, aversion, side) => {
          const [mean, deviation] = [1 + (0.005 - 0.08 * 0.3 * 0.25) * 10, 0.08 * Math.sqrt(10)];
          const expect_ = (f) =>
            expectation(
              (z) => f(100 * PAYOFFS[payoff](strike - mean - deviation * z)),
              [(strike - mean) / deviation],
            );
          const k = sign(side) * aversion * (1 - 0.3 ** 2);
          const terms = { ...INDEX, payoff, strike, side, "risk aversion": aversion };
          const best = expect_((x) => x);
          expect(value("value", terms)).toBeWithin(Math.log(expect_((x) => Math.exp(k * x))) / k, 1e-7);
          expect(value("value", { ...terms, method: "variance" })).toBeWithin(
            best + (k * expect_((x) => (x - best) ** 2)) / 2,
            1e-7,
          );
        },
      ),
    );
  });

  test("stays finite when aversion times benefit is in the thousands", () => {
    for (const payoff of Object.keys(PAYOFFS)) {
      const terms = { ...INDEX, payoff, "risk aversion": 50 };
      expect(value("risk margin", terms)).toBeGreaterThan(0);
      expect(value("value", { ...terms, side: "buyer" })).toBeWithin(0.01, 0.01);
    }
  });

  test("pays for certain when the index cannot move", () => {
    expect(value("value", { ...INDEX, "index volatility": 0, strike: 1.25, payoff: "put" })).toBeWithin(
      20,
      1e-12,
    );
    expect(value("value", { ...INDEX, "index volatility": 0, strike: 1.25 })).toBeWithin(100, 1e-12);
  });
});

test.each([
  ["survivor-pool", {}],
  ...["below", "put", "call"].map((payoff) => ["insurance-index", { payoff }]),
])(
  "as aversion vanishes, the risk margin of %s %j keeps its digits and is the variance principle's",
  (model, more) => {
    const terms = { ...example(model), ...more, "risk aversion": 1e-13 };
    expect(value("risk margin", terms) / value("risk margin", { ...terms, method: "variance" })).toBeWithin(
      1,
      1e-9,
    );
    expect(value("risk margin", { ...terms, "risk aversion": 0 })).toBe(0);
  },
);
