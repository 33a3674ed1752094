import fc from "fast-check";
import { expectation } from "../support/black-scholes";
import { badInput, between, cell, noAnswer, value } from "../support/ul";

const CONTRACT = { model: "equity-linked", term: 6, guarantee: 0.01, rate: 0.04, volatility: 0.2 };

test("Chen's table has 0.9306 for a guarantee of 2% over ten years", () => {
  expect(cell("FAIRALPHA", 0.02, 0.1, 0.25, 10)).toBeWithin(0.9306, 5e-5);
});

test("the capped bonus at maturity is the integral of its payoff", () => {
  const [floor, ceiling, spread, growth] = [1.01 ** 6, 1.08 ** 6, 0.2 * Math.sqrt(6), 1.04 ** 6];
  const fund = (z) => growth * Math.exp(spread * z - spread ** 2 / 2);
  const kinks = [floor, ceiling].map((strike) => Math.log(strike / growth) / spread + spread / 2);
  const expected = expectation((z) => Math.min(Math.max(fund(z), floor), ceiling) - floor, kinks) / growth;
  expect(value("bonus value", { ...CONTRACT, cap: 0.08 })).toBeWithin(expected, 1e-11);
});

test("periodic fair participation on a flat rate does not depend on the term", () => {
  fc.assert(
    fc.property(
      between(-0.02, 0.08),
      between(0, 0.1),
      fc.integer({ min: 2, max: 120 }),
      (guarantee, rate, term) => {
        expect(cell("FAIRALPHA", guarantee, rate, 0.2, term, 4)).toBeWithin(
          cell("FAIRALPHA", guarantee, rate, 0.2, 1, 4),
          1e-9,
        );
      },
    ),
  );
});

test("annual and continuous rates are the same contract", () => {
  expect(cell("FAIRALPHA", Math.expm1(0.02), Math.expm1(0.1), 0.25, 10, null, "Annual")).toBeWithin(
    cell("FAIRALPHA", 0.02, 0.1, 0.25, 10),
    1e-14,
  );
  expect(cell("FAIRCAP", Math.expm1(0.02), Math.expm1(0.1), 0.25, 1, "annual")).toBeWithin(
    Math.expm1(cell("FAIRCAP", 0.02, 0.1, 0.25)),
    1e-13,
  );
});

describe("the fair cap", () => {
  test("makes the margin zero", () => {
    fc.assert(
      fc.property(
        between(-0.03, 0.03),
        between(0.02, 0.8),
        between(0.9, 1.5),
        (guarantee, volatility, participation) => {
          const terms = {
            ...CONTRACT,
            guarantee,
            volatility,
            participation: Math.max(participation, 1),
            "participations per year": 2,
          };
          expect(value("margin", { ...terms, cap: value("fair cap", terms) })).toBeWithin(0, 1e-12);
        },
      ),
    );
  });

  test("is the guarantee when that is the rate, and does not exist above it", () => {
    expect(cell("FAIRCAP", 0.05, 0.05, 0.25)).toBeWithin(0.05, 1e-15);
    expect(cell("FAIRCAP", 0.06, 0.05, 0.25)).toEqual(noAnswer("No cap is fair"));
  });

  test("is the rate with no volatility, and mirrors the guarantee in the rate with little", () => {
    expect(cell("FAIRCAP", 0.02, 0.05, 0)).toBeWithin(0.05, 1e-13);
    // Put-call symmetry: the put at 2% and the call at 8% differ only by the factor e^0.03.
    expect(cell("FAIRCAP", 0.02, 0.05, 0.002)).toBeWithin(0.08, 1e-5);
  });

  test("does not exist where even no cap leaves a margin", () => {
    expect(value("fair cap", { ...CONTRACT, participation: 0.1 })).toEqual(noAnswer("even uncapped"));
  });
});

test("no volatility gives the limit", () => {
  expect(cell("FAIRALPHA", 0.02, 0.05, 0, 10)).toBeWithin(1, 1e-14);
  expect(cell("FAIRALPHA", 0.06, 0.05, 0, 10)).toEqual(noAnswer("the bonus is worth nothing"));
});

test("a cap below the guarantee and a broken period are refused", () => {
  expect(value("value", { ...CONTRACT, cap: 0.005 })).toEqual(
    badInput("cap is 0.5% a year; it cannot be below the guarantee of 1%"),
  );
  expect(value("value", { ...CONTRACT, term: 6.1, "participations per year": 4 })).toEqual(
    badInput("whole number of periods"),
  );
});
