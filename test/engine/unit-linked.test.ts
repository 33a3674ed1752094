import fc from "fast-check";
import { quadraturePuts } from "../../src/engine/models/unit-linked/quadrature";
import { finish } from "../../src/engine/work";
import { blackScholesPut, expectation } from "../support/black-scholes";
import { badInput, between, byName, cell, example, noAnswer, pairs, ul, value } from "../support/ul";

const POLICY = example("unit-linked");
const GUARANTEE = "maturity guarantee value";

/** Undiscounted puts at a strike of 1, for every period. */
function puts(fund, refinement) {
  const ones = fund.premiums.map(() => 1);
  return finish(quadraturePuts(fund, [{ strikes: ones, weights: ones }], refinement))[0];
}

describe("quadrature", () => {
  test("is Black-Scholes with no premiums", () => {
    fc.assert(
      fc.property(
        between(20, 300),
        fc.integer({ min: 1, max: 120 }),
        between(-0.02, 0.08),
        between(0.001, 1),
        (fund, term, rate, volatility) => {
          const expected = blackScholesPut(fund, 100, Math.log1p(rate), volatility, term).value;
          expect(cell("GUARANTEE", fund, 0, 100, term, rate, volatility)).toBeWithin(expected, 1e-10);
          // A premium too small to matter takes the same contract through the grid.
          expect(cell("GUARANTEE", fund, 1e-30, 100, term, rate, volatility)).toBeWithin(
            expected,
            1e-8 * 100,
          );
        },
      ),
    );
  });

  test("is the direct integral over two periods", () => {
    const afterFirst = (z) => 50 * 1.03 * Math.exp(0.4 * z - 0.08);
    const expected =
      expectation((z) => blackScholesPut(afterFirst(z) + 30, 100, Math.log(1.03), 0.4, 1).value) / 1.03;
    expect(cell("GUARANTEE", 20, 30, 100, 2, 0.03, 0.4)).toBeWithin(expected, 1e-9);
  });

  test("agrees with a grid three times finer, over its whole promised range", () => {
    const funds = fc.record({
      initial: fc.constantFrom(0, 0.01, 0.3, 2),
      term: fc.integer({ min: 2, max: 120 }),
      growth: between(0.96, 1.08),
      deviation: fc.oneof(between(0, 1), fc.constantFrom(1e-9, 1e-5, 0.003, 1, 2)),
      holidays: fc.array(fc.boolean(), { minLength: 7, maxLength: 7 }),
    });
    fc.assert(
      fc.property(funds, ({ initial, term, growth, deviation, holidays }) => {
        const premiums = Array.from({ length: term }, (_, year) => (holidays[year % 7] ? 0 : 1 / term));
        const fund = {
          initial,
          premiums,
          growth: premiums.map(() => growth),
          deviations: premiums.map(() => deviation),
        };
        const fine = puts(fund, 3);
        puts(fund).forEach((put, period) => expect(put).toBeWithin(fine[period], 1e-10));
      }),
    );
  });

  test("lies between the intrinsic value and both upper bounds", () => {
    fc.assert(
      fc.property(
        between(0, 60),
        between(0, 5),
        fc.integer({ min: 1, max: 60 }),
        between(-0.02, 0.06),
        between(0, 1),
        (fund, premium, term, rate, volatility) => {
          const [exact, geometric, comonotonic] = ul(
            "GUARANTEE",
            fund,
            premium,
            100,
            term,
            rate,
            volatility,
            0.01,
            [["quadrature", "geometric", "comonotonic"]],
          )[0];
          expect(exact).toBeLessThanOrEqual(Math.min(geometric, comonotonic) + 1e-8);
          expect(exact).toBeGreaterThanOrEqual(
            cell("GUARANTEE", fund, premium, 100, term, rate, 0, 0.01) - 1e-8,
          );
        },
      ),
    );
  });

  test("with no volatility is the shortfall of the accumulated premiums", () => {
    const accumulated = (10 * 1.02 * (1.02 ** 5 - 1)) / 0.02;
    for (const volatility of [0, 1e-12, 1e-8])
      expect(cell("GUARANTEE", 0, 10, 100, 5, 0.02, volatility)).toBeWithin(
        (100 - accumulated) / 1.02 ** 5,
        1e-9,
      );
  });

  test("values an empty fund at the discounted guarantee", () => {
    expect(cell("GUARANTEE", 0, 0, 100, 10, 0.03, 0.2)).toBeWithin(100 / 1.03 ** 10, 1e-12);
    expect(cell("GUARANTEE", 50, 5, 100, 10, 0.03, 0.2, "100%")).toBeWithin(100 / 1.03 ** 10, 1e-12);
  });
});

test("every method is Black-Scholes for a single premium", () => {
  const methods = [["geometric", "comonotonic", "lognormal", "edgeworth3", "edgeworth4", "simulation"]];
  for (const figure of ul("GUARANTEE", 90, 0, 100, 10, 0.02, 0.15, 0, methods)[0]) {
    expect(figure).toBeWithin(blackScholesPut(90, 100, Math.log(1.02), 0.15, 10).value, 1e-9);
  }
});

test("a diverging Edgeworth expansion gives no figure, and says why", () => {
  expect(value(GUARANTEE, { ...POLICY, method: "edgeworth4", volatility: 0.35 })).toEqual(
    noAnswer(/diverges.*(intrinsic value|upper bound)/),
  );
});

test("the fee and what is left of the fund add up to what was paid in", () => {
  const terms = {
    model: "unit-linked",
    mortality: "none",
    fund: 100,
    "maturity guarantee": 0,
    term: 8,
    fee: 0.02,
    rate: 0.03,
    volatility: 0.2,
  };
  expect(value("fee value", { ...terms, "periods per year": 12 })).toBeWithin(100 * (1 - 0.98 ** 8), 1e-11);
});

describe("a surrender charge above the fund", () => {
  const terms = {
    model: "unit-linked",
    mortality: "none",
    fund: 100,
    "maturity guarantee": 0,
    term: 1,
    lapse: 0.1,
    "surrender charge": 120,
    rate: 0,
    volatility: 0.3,
  };

  test("is taken whole, with a warning", () => {
    expect(value("surrender charge value", terms)).toBeWithin(12, 1e-13);
    expect(ul("REPORT", ...pairs(terms)).find(([name]) => name === "warning")[2]).toContain(
      "exceeds the expected fund in period 1",
    );
  });

  test("loses a put when capped", () => {
    const capped = { ...terms, "charge capped at fund": true };
    expect(value("surrender charge value", capped)).toBeWithin(
      0.1 * (120 - blackScholesPut(100, 120, 0, 0.3, 1).value),
      1e-12,
    );
    expect(byName(ul("REPORT", ...pairs(capped)))).not.toHaveProperty("warning");
  });
});

describe("the tariff", () => {
  const TARIFF = {
    ...POLICY,
    "saving premium": "none",
    "total premium": "none",
    "technical rate": 0.02,
    fund: 0,
    fee: 0,
  };

  test("saves exactly the guarantee if the fund earns the technical rate", () => {
    expect(ul("SCHEDULE", ...pairs({ ...TARIFF, rate: 0.02 })).at(-1)[7]).toBeWithin(100_000, 1e-8);
  });

  test("refuses what it derives, a negative saving premium, and costs without a rate", () => {
    expect(value("value", { ...TARIFF, "saving premium": 5 })).toEqual(
      badInput("saving premium is given as well as a technical rate"),
    );
    expect(
      value("value", { ...TARIFF, age: 0, mortality: "US-SSA-2023 male", term: 90, "technical rate": 0.05 }),
    ).toEqual(badInput("in year 1 from now"));
    expect(value("value", { ...POLICY, "acquisition cost": 0.04 })).toEqual(
      badInput("without a technical rate"),
    );
  });
});

test("a fair fee needs a fee kept", () => {
  expect(value("fair fee", POLICY)).toEqual(noAnswer("fee kept is 0"));
});

test("too many periods are refused with the limit", () => {
  expect(value("value", { ...POLICY, term: 30, "periods per year": 52 })).toEqual(
    badInput("1,560 periods; the limit is 1,500"),
  );
});
