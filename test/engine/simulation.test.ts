import seedrandom from "seedrandom";
import { integrandOf } from "../../src/engine/market/average";
import { Curve } from "../../src/engine/market/curve";
import { HullWhite } from "../../src/engine/market/hull-white";
import { LognormalMarket } from "../../src/engine/market/lognormal";
import { Volatility } from "../../src/engine/market/volatility";
import { withProfitsPayoff } from "../../src/engine/models/with-profits/payoff";
import { Batches } from "../../src/engine/simulation/batches";
import { runBatch } from "../../src/engine/simulation/run-batch";
import { finish } from "../../src/engine/work";
import { expectation } from "../support/black-scholes";
import { byName, example, noAnswer, pairs, total, ul, value } from "../support/ul";

const WITH_PROFITS = {
  model: "with-profits",
  premium: 100,
  term: 20,
  "continuous rate": 0.06,
  guarantee: 0.04,
  participation: 0.5,
  volatility: 0.15,
};
const UNIT_LINKED = {
  ...example("unit-linked"),
  term: 12,
  "maturity guarantee": 50_000,
  "death guarantee": 60_000,
};
const simulate = (output, terms) => byName(ul("SIMULATE", output, ...pairs(terms)));

function expectAgreement(output, terms, exact) {
  const run = simulate(output, terms);
  expect(run["standard error"]).toBeGreaterThan(0);
  expect(run["standard error"]).toBeLessThan(0.01 * Math.abs(exact));
  expect(run.estimate).toBeWithin(exact, 4 * run["standard error"]);
}

describe.each(["sobol", "pseudo"])("%s", (sampler) => {
  test.each([
    {},
    { volatility: 0.5 },
    { "periods per year": 12, paths: 8192 },
    { "surrender charge": 20_000, "charge capped at fund": true },
  ])("unit-linked %j agrees with quadrature", (more) => {
    for (const output of ["maturity guarantee value", "death guarantee value", "margin"]) {
      const terms = { ...UNIT_LINKED, ...more, sampler };
      expectAgreement(output, terms, value(output, terms));
    }
  });

  test("1,500 steps agree with quadrature", () => {
    const terms = {
      ...UNIT_LINKED,
      term: 30,
      "periods per year": 50,
      "maturity guarantee": 130_000,
      paths: 4096,
      sampler,
    };
    expectAgreement("maturity guarantee value", terms, value("maturity guarantee value", terms));
  });

  test.each([{}, { "participations per year": 4, cap: 0.3 }])(
    "equity-linked %j agrees with its formula",
    (more) => {
      const terms = {
        ...example("equity-linked"),
        rate: [
          [1, 0.01],
          [10, 0.04],
        ],
        ...more,
        sampler,
      };
      expectAgreement("bonus value", terms, value("bonus value", terms));
      expectAgreement("fair participation", terms, value("fair participation", terms));
    },
  );

  test.each([
    ["maturity guarantee value", UNIT_LINKED, () => value("maturity guarantee value", UNIT_LINKED)],
    [
      "value",
      { ...WITH_PROFITS, term: 8, "terminal bonus": 0.5 },
      (terms) => value("value", { ...terms, paths: 2 ** 20, seed: "reference" }),
    ],
  ])("about 95%% of the 95%% intervals of %s cover", (output, terms, reference) => {
    const exact = reference(terms);
    const runs = Array.from({ length: 400 }, (_, seed) =>
      simulate(output, { ...terms, sampler, seed, paths: 2048 }),
    );
    // Three binomial standard deviations either side of 380.
    expect(runs.filter((run) => run["lower 95%"] <= exact && exact <= run["upper 95%"]).length).toBeWithin(
      380,
      13,
    );
  });

  test("every seed, 0 too, gives its own number, and the same one each time", () => {
    const run = (seed) => value("value", { ...WITH_PROFITS, sampler, seed, paths: 1024 });
    const seeds = [0, 1, 2, "a", "b"];
    expect(new Set(seeds.map(run)).size).toBe(seeds.length);
    expect(seeds.map(run)).toEqual(["0", "default", "2", "a", "b"].map(run));
  });

  test("a tolerance stops the run early, at the number UL.VALUE gives", () => {
    const terms = { ...WITH_PROFITS, sampler, paths: 1e8, tolerance: 0.01 };
    const run = simulate("value", terms);
    expect(run["standard error"]).toBeLessThan(0.01);
    expect(run.paths).toBeLessThan(1e6);
    expect(run.estimate).toBe(value("value", terms));
    expect(run.estimate).toBe(value("value", { ...terms, tolerance: "none", paths: run.paths }));
  });
});

describe("with-profits", () => {
  /** The plain means of the payoff's quantities and controls, with no regression. */
  function plainMeans(contract, curve = Curve.flat(0.05), rates = HullWhite.FIXED) {
    const base = {
      term: 10,
      premium: 1,
      assets: 1,
      guarantee: 0.03,
      participation: 0.6,
      smoothingYears: 3,
      smoothingWeight: 0.4,
    };
    const source = new LognormalMarket(curve, Volatility.flat(0.2), rates, -0.4).scenariosOn({
      periods: 10,
      length: 1,
    });
    const payoff = integrandOf(withProfitsPayoff({ ...base, ...contract }, source, false), source);
    const batches = new Batches({ sampler: "sobol", seed: "1", paths: 2 ** 18 }, 10, source.factors);
    const sums = Array.from({ length: batches.count }, (_, batch) => [
      ...finish(runBatch(payoff, batches, batch)).slice(0, -payoff.triggers.length),
    ]).flat();
    const width = payoff.quantities + payoff.controlMeans.length;
    return {
      payoff,
      means: Array.from(
        { length: width },
        (_, column) => total(sums.filter((_, at) => at % width === column)) / 2 ** 18,
      ),
    };
  }
  const yearly = expectation((z) => 1 + Math.max(0.03, 0.6 * (1.05 * Math.exp(0.2 * z - 0.02) - 1)), [0.1]);
  const TERMS = {
    model: "with-profits",
    term: 10,
    guarantee: 0.03,
    participation: 0.6,
    rate: 0.05,
    volatility: 0.2,
    "smoothing weight": 0.4,
  };

  test.each(["arithmetic", "geometric"])("one smoothing year has the closed form, %s", (scheme) => {
    const expected = (yearly / 1.05) ** 10;
    expect(value("reserve value", { ...TERMS, scheme, "smoothing years": 1 })).toBeWithin(expected, 1e-11);
    expect(plainMeans({ scheme, smoothingYears: 1 }).means[0]).toBeWithin(expected, 5e-4);
  });

  test("the asset share has the closed form", () => {
    const expected =
      (0.6 ** 10 +
        total(Array.from({ length: 10 }, (_, back) => 0.4 * 0.6 ** back * yearly ** (10 - back)))) /
      1.05 ** 10;
    expect(value("reserve value", { ...TERMS, scheme: "asset share" })).toBeWithin(expected, 1e-11);
    expect(plainMeans({ scheme: "asset share" }).means[0]).toBeWithin(expected, 5e-4);
  });

  test.each([
    ["arithmetic", 0],
    ["geometric", 0],
    ["arithmetic", 0.015],
  ])(
    "the controls of the %s scheme have the means claimed for them, on a curve with a rate volatility of %d",
    (scheme, rateVolatility) => {
      const { payoff, means } = plainMeans(
        { scheme },
        new Curve([
          { time: 1, rate: 0 },
          { time: 10, rate: 0.06 },
        ]),
        new HullWhite(rateVolatility, 0.05),
      );
      payoff.controlMeans.forEach((known, index) =>
        expect(means[payoff.quantities + index] / known).toBeWithin(1, 1e-3),
      );
    },
  );

  test.each(["arithmetic", "geometric", "asset share"])(
    "with no volatility the %s scheme credits the certain rate",
    (scheme) => {
      const terms = {
        ...TERMS,
        scheme,
        volatility: 0,
        participation: 0.8,
        "smoothing weight": 1,
        "terminal bonus": 0.5,
      };
      const reserve = (1.04 / 1.05) ** 10;
      const [[worth, shortfall, error]] = ul(
        "VALUE",
        [["value", "shortfall value", "standard error of value"]],
        ...pairs(terms),
      );
      expect(worth).toBeWithin(reserve + 0.5 * (1 - reserve), 1e-12);
      expect(shortfall).toBe(0);
      expect(error).toBeWithin(0, 1e-14);
    },
  );

  test("the surplus and shortfall are those of a plain simulation of their definitions", () => {
    const random = seedrandom("plain");
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const gaps = Array.from({ length: 100_000 }, () => {
      let [assets, reserve] = [110, 100];
      const returns = [];
      for (let year = 0; year < 8; year++) {
        returns.unshift(Math.expm1(0.06 - 0.15 ** 2 / 2 + 0.15 * normal()));
        assets *= 1 + returns[0];
        reserve *= 1 + Math.max(0.04, (0.5 * total(returns.slice(0, 3))) / Math.min(year + 1, 3));
      }
      return Math.exp(-0.06 * 8) * (assets - reserve);
    });
    for (const [output, sign] of [
      ["surplus value", 1],
      ["shortfall value", -1],
    ]) {
      const moment = (power) => total(gaps.map((gap) => Math.max(sign * gap, 0) ** power)) / gaps.length;
      const error = Math.sqrt((moment(2) - moment(1) ** 2) / gaps.length);
      expect(value(output, { ...WITH_PROFITS, assets: 110, term: 8 })).toBeWithin(moment(1), 4 * error);
    }
  });

  test.each([
    ["participation", {}],
    ["participation", { scheme: "geometric", sampler: "pseudo" }],
    ["guarantee", {}],
    ["terminal bonus", {}],
    ["smoothing weight", { scheme: "asset share", participation: 0.6, "terminal bonus": 0 }],
  ])("the fair %s makes the margin zero, %j", (term, more) => {
    const terms = { ...WITH_PROFITS, "terminal bonus": 0.3, paths: 16_384, ...more };
    expect(value("margin", { ...terms, [term]: value(`fair ${term}`, terms) })).toBeWithin(0, 1e-8);
  });

  test("the feasible set agrees with the paper's text", () => {
    const corner = { ...WITH_PROFITS, guarantee: 0.06, volatility: 0.1 };
    expect(value("fair participation", corner)).toBeWithin(0.45, 0.025);
    expect(value("fair terminal bonus", { ...corner, participation: 0 })).toBeWithin(0.2, 0.025);
    expect(value("fair participation", { ...corner, "terminal bonus": 0.3 })).toEqual(
      noAnswer("no feasible contract"),
    );
    expect(value("fair terminal bonus", { ...corner, participation: 0.6 })).toEqual(
      noAnswer("no feasible contract"),
    );
    expect(value("fair guarantee", { ...WITH_PROFITS, participation: 0.7, volatility: 0.2 })).toBeLessThan(0);
  });

  test("a value that rests on paths too rare to draw is refused", () => {
    expect(value("value", { ...WITH_PROFITS, volatility: 1.5 })).toEqual(noAnswer("paths too rare"));
  });
});
