import fc from "fast-check";
import { Curve } from "../../src/engine/market/curve";
import { LognormalMarket } from "../../src/engine/market/lognormal";
import { Volatility } from "../../src/engine/market/volatility";
import { AnnuityPricer } from "../../src/engine/models/variable-annuity/pricer";
import { Rules } from "../../src/engine/models/variable-annuity/rules";
import { finish } from "../../src/engine/work";
import { blackScholesPut, expectation } from "../support/black-scholes";
import { CURVE, RATES, VOLATILITIES } from "../support/markets";
import {
  badInput,
  between,
  byName,
  cell,
  columns,
  example,
  noAnswer,
  pairs,
  total,
  ul,
  value,
} from "../support/ul";

const PLAIN = {
  model: "variable-annuity",
  fund: 100,
  term: 10,
  fee: 0.015,
  mortality: "none",
  "continuous rate": 0.03,
  volatility: 0.2,
};
const OUTPUTS = ["value", "death guarantee value", "living guarantee value", "fee value", "penalty value"];
const figures = (terms, names = OUTPUTS) => ul("VALUE", [names], ...pairs(terms))[0];
const VM21 = [
  ["guarantee / fund", "factor"],
  [1.1, 1],
  [1.5, 0.5],
];

const contracts = fc
  .record({
    fund: fc.oneof(between(20, 200), fc.constantFrom(0, 100)),
    term: fc.constantFrom(1, 3, 8),
    "periods per year": fc.constantFrom(1, 1, 4),
    "living benefit": fc.constantFrom("accumulation", "none", "withdrawal", "lifetime withdrawal", "income"),
    "withdrawal rate": between(0.03, 0.3),
    deferral: fc.constantFrom(0, 1),
    "death benefit": fc.boolean(),
    "roll-up": between(0, 0.05),
    "ratchet years": fc.constantFrom("none", 1, 2),
    fee: between(0, 0.04),
    "base fee": fc.constantFrom(0, 0.01),
    lapse: between(0, 0.2),
    "dynamic lapse": fc.constantFrom("none", VM21, [
      ["fund / guarantee", "factor"],
      [0.5, 0.2],
      [1.5, 8],
    ]),
    "surrender penalty": between(0, 0.1),
    volatility: fc.oneof(
      between(0.05, 0.4),
      fc.constantFrom(0, 0.002, VOLATILITIES, [
        [1, 0.2],
        [4, 0.1],
        [6, 0.15],
      ]),
    ),
  })
  .map((terms) => ({
    model: "variable-annuity",
    "benefit base": 100,
    age: 75,
    mortality: "SULT",
    rate: CURVE,
    ...terms,
    ...(terms["living benefit"] === "lifetime withdrawal" && { "death benefit": false }),
    ...(terms["living benefit"] === "withdrawal" &&
      terms.deferral === 0 && { "roll-up": 0, "ratchet years": "none" }),
  }));
const sizeOf = (terms) => Math.max(terms.fund, 100);

describe("against independent figures", () => {
  test("an accumulation benefit is a Black-Scholes put, with its Greeks on a base that stays", () => {
    const kept = 0.985 ** 10;
    const put = blackScholesPut(100 * kept, 100 * 1.02 ** 10, 0.03, 0.2, 10);
    const terms = { ...PLAIN, "roll-up": 0.02, "periods per year": 4 };
    expect(value("living guarantee value", terms)).toBeWithin(put.value, 1e-4);
    const greeks = Object.fromEntries(
      ul("GREEKS", "living guarantee value", ...pairs(terms)).map(([name, , ...rest]) => [name, rest]),
    );
    expect(greeks.fund[0]).toBeWithin(kept * put.delta, 1e-5);
    expect(greeks.fund[1] / (kept ** 2 * put.gamma)).toBeWithin(1, 1e-3);
    expect(greeks.volatility[0] / put.vega).toBeWithin(1, 1e-4);
    expect(greeks.volatility[1] / put.volga).toBeWithin(1, 0.02);
  });

  test.each([0.02, 0.2, 0.6])(
    "an annual ratchet is the mean of a discrete maximum, by Spitzer's recursion, at a volatility of %d",
    (volatility) => {
      const growth = (years) => (0.985 * Math.exp(0.03)) ** years;
      const atLeastOne = (years) =>
        growth(years) +
        Math.exp(0.03 * years) * blackScholesPut(0.985 ** years, 1, 0.03, volatility, years).value;
      const maxima = [1];
      for (let years = 1; years <= 10; years++)
        maxima.push(total(maxima.map((maximum, earlier) => maximum * atLeastOne(years - earlier))) / years);
      expect(value("value", { ...PLAIN, volatility, "ratchet years": 1 })).toBeWithin(
        100 * Math.exp(-0.3) * maxima[10],
        2e-4,
      );
    },
  );

  test("with no volatility, the fund runs out on its one path", () => {
    let [fund, expected] = [100, 0];
    for (let year = 1; year <= 12; year++) {
      fund *= 1.01 * 0.96;
      const withdrawal = year <= 11 ? 9 : 1;
      expected += Math.max(withdrawal - fund, 0) / 1.01 ** year;
      fund = Math.max(fund - withdrawal, 0);
    }
    const terms = {
      ...PLAIN,
      term: 12,
      fee: 0.04,
      rate: 0.01,
      "living benefit": "GMWB",
      "withdrawal rate": 0.09,
    };
    for (const volatility of [0, 1e-6])
      expect(value("living guarantee value", { ...terms, volatility })).toBeWithin(expected, 1e-4);
    expect(expected).toBeGreaterThan(10);
  });

  test("with an empty fund, lifetime withdrawals are a life annuity, which nobody leaves", () => {
    const terms = {
      ...PLAIN,
      term: "default",
      fund: 0,
      "benefit base": 100,
      "living benefit": "GLWB",
      "withdrawal rate": 0.05,
      age: 60,
      mortality: "SULT",
      rate: 0.05,
    };
    // The SULT's published ä(60) is 14.9041.
    expect(value("value", { ...terms, lapse: 0.3, "mass lapse": 0.4 })).toBeWithin(5 * 13.9041, 3e-4);
    expect(byName(ul("REPORT", ...pairs(terms))).term).toBe(71);
  });

  test("an income benefit is an accumulation benefit on the annuity's price", () => {
    const life = { ...PLAIN, age: 50, mortality: "SULT", rate: 0.05 };
    expect(value("value", { ...life, "living benefit": "income", "withdrawal rate": 0.08 })).toBeWithin(
      value("value", { ...life, "benefit base": 8 * 14.9041 }),
      5e-4,
    );
  });

  test("under stochastic rates, an income on an empty fund is worth the curve's annuity", () => {
    const terms = {
      ...PLAIN,
      fund: 0,
      "benefit base": 100,
      age: 55,
      mortality: "SULT",
      "living benefit": "income",
      "withdrawal rate": 0.06,
      term: 2,
    };
    const [estimate, error] = figures({ ...terms, ...RATES, "rate volatility": 0.02 }, [
      "value",
      "standard error of value",
    ]);
    expect(estimate).toBeWithin(value("value", terms), 4 * error);
    expect(error).toBeLessThan(2e-3);
  });

  test.each(["optimal surrender", "optimal withdrawal"])(
    "%s over two years is one integral over the best choice",
    (behaviour) => {
      const terms = {
        ...PLAIN,
        term: 2,
        fee: 0.05,
        "living benefit": "withdrawal",
        "withdrawal rate": 0.3,
        "surrender penalty": 0.02,
        behaviour,
      };
      const goingOn = (fund, balance) => {
        const owed = Math.min(30, balance) + 0.98 * Math.max(balance - 30, 0);
        return (
          0.95 * fund + (owed === 0 ? 0 : blackScholesPut(0.95 * fund + 1e-300, owed, 0.03, 0.2, 1).value)
        );
      };
      const best = (z) => {
        const fund = 95 * Math.exp(0.01 + 0.2 * z);
        if (behaviour === "optimal surrender")
          return 30 + Math.max(goingOn(Math.max(fund - 30, 0), 70), 0.98 * (fund - 30));
        const amounts = [0, 10, 20, 30, 45, 60, 70, 85, 100];
        return Math.max(
          ...amounts.map(
            (amount) =>
              amount - 0.02 * Math.max(amount - 30, 0) + goingOn(Math.max(fund - amount, 0), 100 - amount),
          ),
        );
      };
      expect(value("value", terms)).toBeWithin(Math.exp(-0.03) * expectation(best), 1e-3);
    },
  );

  test("every static contract agrees with its simulation", () =>
    fc.assert(
      fc.property(contracts, (terms) => {
        const simulated = figures({ ...terms, method: "simulation", paths: 4096 }, [
          ...OUTPUTS,
          ...OUTPUTS.map((name) => `standard error of ${name}`),
        ]);
        figures(terms).forEach((exact, at) =>
          expect(simulated[at]).toBeWithin(exact, 5 * simulated[5 + at] + 1e-5 * sizeOf(terms)),
        );
      }),
    ));
});

describe("properties", () => {
  const behaviours = fc.constantFrom("static", "optimal surrender");

  test("value, fees and penalties are the fund and both guarantees", () =>
    fc.assert(
      fc.property(contracts, behaviours, fc.constantFrom(0, 0.4), (terms, behaviour, mass) => {
        const [worth, death, living, fee, penalty] = figures({ ...terms, behaviour, "mass lapse": mass });
        expect(worth + fee + penalty).toBeWithin(terms.fund + death + living, 2e-6 * sizeOf(terms));
      }),
    ));

  test("the schedule re-adds to each output", () =>
    fc.assert(
      fc.property(contracts, behaviours, fc.constantFrom(0, 0.4), (terms, behaviour, mass) => {
        const sheet = { ...terms, behaviour, "mass lapse": mass, "fee kept": 0.7 };
        const schedule = columns(ul("SCHEDULE", ...pairs(sheet)));
        for (const name of [...OUTPUTS, "margin"])
          expect(total(schedule[name])).toBeWithin(value(name, sheet), 1e-8);
      }),
      { numRuns: 25 },
    ));

  test("optimal surrender is worth at least static behaviour", () =>
    fc.assert(
      fc.property(contracts, (terms) =>
        expect(value("value", { ...terms, behaviour: "optimal surrender" })).toBeGreaterThan(
          value("value", terms) - 1e-3,
        ),
      ),
      { numRuns: 30 },
    ));

  test("so is optimal withdrawal, whose parts keep the balance", () =>
    fc.assert(
      fc.property(
        between(50, 150),
        between(0.08, 0.4),
        between(0, 0.1),
        between(0.1, 0.4),
        (fund, rate, penalty, volatility) => {
          const terms = {
            ...PLAIN,
            term: 5,
            fund,
            "benefit base": 100,
            "living benefit": "withdrawal",
            "withdrawal rate": rate,
            "surrender penalty": penalty,
            volatility,
          };
          const [worth, , living, fee, kept, margin] = figures(
            { ...terms, behaviour: "optimal withdrawal" },
            [...OUTPUTS, "margin"],
          );
          expect(worth).toBeGreaterThan(value("value", terms) - 0.01);
          expect([worth + fee + kept - living, margin + worth]).toEqual([
            expect.closeTo(fund, 2),
            expect.closeTo(fund, 9),
          ]);
          expect(margin).toBeWithin(fee + kept - living, 2e-3);
        },
      ),
      { numRuns: 8 },
    ));

  test("a ratchet never lowers the value, where no fee or lapse hangs on the base", () =>
    fc.assert(
      fc.property(contracts, (drawn) => {
        const terms = { ...drawn, deferral: 1, "base fee": 0, "dynamic lapse": "none" };
        expect(value("value", { ...terms, "ratchet years": 1 })).toBeGreaterThan(
          value("value", { ...terms, "ratchet years": "none" }) - 1e-4,
        );
      }),
    ));

  test("scaling fund and base scales every output", () =>
    fc.assert(
      fc.property(contracts, behaviours, between(0.001, 1e4), (terms, behaviour, scale) => {
        const scaled = figures({
          ...terms,
          behaviour,
          fund: scale * terms.fund,
          "benefit base": scale * 100,
        });
        figures({ ...terms, behaviour }).forEach((figure, at) =>
          expect(scaled[at] / scale).toBeWithin(figure, 1e-8),
        );
      }),
      { numRuns: 25 },
    ));

  test.each([
    [
      "static",
      { ratchet: 2, deferral: 4, baseFee: 0.01, deathBenefit: true, lapse: new Array(6).fill(0.05) },
      1e-6,
    ],
    ["optimal surrender", {}, 1e-6],
    ["optimal withdrawal", {}, 1e-4],
  ])("%s has converged, in every output", (behaviour, changes, accuracy) => {
    const contract = {
      periods: 12,
      periodsPerYear: 2,
      fee: 0.03,
      baseFee: 0,
      rollUp: 0,
      ratchet: Infinity,
      deathBenefit: false,
      livingBenefit: "withdrawal",
      withdrawalRate: 0.19,
      deferral: 0,
      lapse: new Array(6).fill(0),
      lapseFactor: 1,
      penalty: new Array(6).fill(0.04),
      ...changes,
    };
    const market = new LognormalMarket(Curve.flat(0.03), Volatility.flat(0.22));
    const [plain, fine] = [1, 2].map((refinement) =>
      finish(
        new AnnuityPricer(
          new Rules(contract, { age: 0, elapsed: 0, factor: 1 }),
          behaviour,
          market,
          undefined,
          refinement,
        ).values({ fund: 1, base: 1 }, true),
      ),
    );
    plain.forEach((figure, at) => expect(figure).toBeWithin(fine[at], accuracy));
    expect(plain).not.toEqual(fine);
  });
});

test("at the surrender boundary, staying is worth the fund less the penalty", () => {
  const terms = { ...PLAIN, fee: 0.04, "surrender penalty": 0.02, behaviour: "optimal surrender" };
  const boundary = columns(ul("SCHEDULE", ...pairs(terms)))["surrender boundary"];
  for (const year of [1, 6]) {
    const fund = 100 * boundary[year - 1];
    expect(value("value", { ...terms, term: 10 - year, fund, "benefit base": 100 })).toBeWithin(
      0.98 * fund,
      1e-3,
    );
  }
  expect(columns(ul("SCHEDULE", ...pairs({ ...terms, fee: 0 })))["surrender boundary"]).toEqual(
    new Array(10).fill(""),
  );
});

describe("fair terms", () => {
  const template = example("variable-annuity");

  test.each(["fee", "base fee", "withdrawal rate"])("the template's fair %s closes the margin", (term) => {
    const terms = { ...template, fee: term === "base fee" ? 0 : 0.003 };
    const fair = value(`fair ${term}`, terms);
    expect([fair > 0, value("margin", { ...terms, [term]: fair })]).toEqual([true, expect.closeTo(0, 3)]);
  });

  test("a continuous fee is the force at which the fund wears down", () => {
    expect(value("fee value", { ...PLAIN, "continuous fee": 0.02 })).toBeWithin(
      100 * -Math.expm1(-0.2),
      1e-5,
    );
    expect(value("fair continuous fee", PLAIN)).toBeWithin(-Math.log1p(-value("fair fee", PLAIN)), 1e-8);
  });

  test("UL.FAIRFEE broadcasts, and its accumulation fee pays for the put", () => {
    const fees = ul("FAIRFEE", ["GMAB", "withdrawal"], 10, 0.04, [[0.15, 0.25]], 0.1);
    const kept = (1 - fees[0][1]) ** 10;
    expect(kept + blackScholesPut(kept, 1, Math.log(1.04), 0.25, 10).value).toBeWithin(1, 1e-6);
    expect(fees[1][0]).toBeWithin(
      value("fair fee", {
        ...PLAIN,
        rate: 0.04,
        volatility: 0.15,
        "living benefit": "withdrawal",
        "withdrawal rate": 0.1,
      }),
      1e-8,
    );
    expect(cell("FAIRFEE", "GMAB", 10, 0.02, 0.2, null, null, 0.03)).toEqual(
      noAnswer("no feasible contract"),
    );
  });
});

const GMWB = { "living benefit": "withdrawal", "withdrawal rate": 0.1 };
const OPTIMAL = { ...GMWB, behaviour: "optimal withdrawal" };
const OPEN_TABLE = {
  age: 60,
  mortality: [
    [60, 0.01],
    [61, 0.011],
    [62, 0.012],
  ],
};

test.each([
  [{ term: "default" }, "term is missing; only lifetime withdrawal"],
  [{ ...GMWB, "living benefit": "GLWB", term: "default" }, "would never end"],
  [{ ...GMWB, "living benefit": "GLWB", term: "default", ...OPEN_TABLE }, "does not close with q = 1"],
  [{ ...GMWB, "living benefit": "income", term: 1, ...OPEN_TABLE }, "does not close with q = 1"],
  [{ ...GMWB, "living benefit": "income" }, "income is a life annuity"],
  [
    { ...GMWB, "living benefit": "GLWB", "death benefit": true },
    "death benefit cannot go with lifetime withdrawal",
  ],
  [{ "living benefit": "withdrawal" }, "withdrawal rate is missing"],
  [{ "withdrawal rate": 0.05 }, "living benefit is missing, but withdrawal rate is given"],
  [{ ...GMWB, "roll-up": 0.02 }, "roll-up would do nothing"],
  [{ ...GMWB, "ratchet years": 1 }, "ratchet years would do nothing"],
  [{ ...GMWB, deferral: 11 }, "cannot exceed the term"],
  [{ "ratchet years": 0.5 }, "whole number of periods"],
  [{ behaviour: "optimal withdrawal" }, "needs withdrawal as the living benefit"],
  [{ ...OPTIMAL, deferral: 1 }, "cannot go with a deferral"],
  [{ ...OPTIMAL, lapse: 0.01 }, "cannot go with lapses"],
  [{ ...OPTIMAL, "base fee": 0.01 }, "cannot go with a base fee"],
  [{ ...OPTIMAL, "death benefit": true }, "cannot go with a death benefit"],
  [{ ...OPTIMAL, "periods per year": 52 }, "the limit is 480"],
  [{ ...OPTIMAL, "withdrawal rate": 0.001 }, "the limit is 500"],
  [{ behaviour: "optimal surrender", ...RATES }, "cannot go with a rate volatility"],
  [{ behaviour: "optimal surrender", method: "simulation" }, "cannot go with simulation"],
  [{ "surrender penalty": [[0.07, 0.05]] }, "needs one for each of the 10 years"],
])("terms that clash say why: %j", (changes, message) =>
  expect(value("value", { ...PLAIN, ...changes })).toEqual(badInput(message)),
);
