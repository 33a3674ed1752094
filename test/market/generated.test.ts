import fc from "fast-check";
import { Curve } from "../../src/engine/market/curve";
import { HullWhite } from "../../src/engine/market/hull-white";
import { LognormalMarket } from "../../src/engine/market/lognormal";
import { covariance } from "../../src/engine/market/lognormal-law";
import { Volatility } from "../../src/engine/market/volatility";
import { studentInterval } from "../../src/engine/math/student";
import { covarianceOf, CURVE, meanAndError, RATES, VOLATILITIES } from "../support/markets";
import {
  badInput,
  between,
  byName,
  cell,
  example,
  noAnswer,
  outsideExcel,
  pairs,
  ul,
  value,
} from "../support/ul";

const MARKET = { rate: CURVE, volatility: VOLATILITIES, ...RATES };
const scenarios = (count, terms) => outsideExcel("SCENARIOS", count, ...pairs(terms));

test("two normals a period give growth and deflators the covariances of the continuous model", () => {
  const markets = fc.record({
    eta: fc.oneof(between(0, 0.1), fc.constant(1e-9)),
    a: fc.oneof(between(0, 2), fc.constantFrom(0, 1e-12, 1e-5)),
    rho: fc.oneof(between(-1, 1), fc.constantFrom(-1, 1)),
    table: fc.constantFrom(
      VOLATILITIES,
      [[1, 0]],
      [
        [1, 0.2],
        [4, 0.1],
        [5, 0.2],
      ],
    ),
  });
  const date = fc.integer({ min: 1, max: 8 });
  fc.assert(
    fc.property(markets, fc.constantFrom(1 / 12, 1, 2), date, date, (model, length, i, j) => {
      const volatility = Volatility.of(model.table.map(([time, level]) => ({ time, volatility: level })));
      const market = new LognormalMarket(
        Curve.flat(0.02),
        volatility,
        new HullWhite(model.eta, model.a),
        model.rho,
      );
      const { law } = market.scenariosOn({ periods: 8, length });
      const fund = (at) => [law.logGrowth(new Array(at).fill(1)), [[1, 1, at * length]]];
      const deflator = (at) => [law.logDeflator(at - 1), [[-1, 0, at * length]]];
      for (const [[one, first], [other, second]] of [
        [fund(i), fund(j)],
        [fund(i), deflator(j)],
        [deflator(i), deflator(j)],
      ]) {
        const size = Math.sqrt(covarianceOf(model, first, first) * covarianceOf(model, second, second));
        expect(covariance(one, other)).toBeWithin(covarianceOf(model, first, second), 1e-5 * size + 1e-18);
      }
    }),
  );
});

test("a tiny mean reversion loses no digits", () => {
  for (const a of [1e-300, 1e-12, 1e-7]) {
    const rates = new HullWhite(0.01, a);
    expect(rates.interestVariance(30) / (1e-4 * 9000 * (1 - (3 * a * 30) / 4))).toBeWithin(1, 1e-11);
    expect(rates.totalDuration(30) / (450 * (1 - (a * 30) / 3))).toBeWithin(1, 1e-11);
  }
});

describe("UL.SCENARIOS", () => {
  test.each(["sobol", "pseudo"])(
    "%s deflators reprice the curve, and the deflated fund is a martingale",
    (sampler) => {
      const [header, ...rows] = scenarios(8192, { ...MARKET, term: 15, "periods per year": 2, sampler });
      expect(header.slice(0, 5)).toEqual(["scenario", "variable", 0, 0.5, 1]);
      const [funds, deflators] = ["fund", "deflator"].map((name) => rows.filter((row) => row[1] === name));
      // Sobol points are far more even than their plain standard error says.
      const allowance = sampler === "sobol" ? 0.5 : 3.5;
      for (const column of [3, 12, 32]) {
        const [discount, error] = meanAndError(deflators.map((row) => row[column]));
        expect(discount).toBeWithin(cell("DISCOUNT", CURVE, header[column]), allowance * error);
        const [worth, worthError] = meanAndError(funds.map((row, at) => row[column] * deflators[at][column]));
        expect(worth).toBeWithin(1, allowance * worthError);
        expect(error).toBeGreaterThan(1e-5);
      }
    },
  );

  test.each(["sobol", "pseudo"])(
    "more %s scenarios leave the first as they were, and a seed changes them",
    (sampler) => {
      const terms = { ...MARKET, term: 3, sampler };
      expect(scenarios(700, terms).slice(0, 7)).toEqual(scenarios(3, terms));
      expect(new Set(scenarios(700, terms).map((row) => row[4])).size).toBe(1401);
      expect(scenarios(3, { ...terms, seed: 2 })).not.toEqual(scenarios(3, terms));
    },
  );

  test("takes a contract's term sheet, and says what it lacks", () => {
    expect(ul("SCENARIOS", 2, ul("TEMPLATE", "unit-linked"), "term", 1, "volatility", 0)).toEqual([
      ["scenario", "variable", 0, 1],
      ...[1, 2].flatMap((at) => [
        [at, "fund", 1, expect.closeTo(1.03, 12)],
        [at, "deflator", 1, expect.closeTo(1 / 1.03, 12)],
      ]),
    ]);
    expect(cell("SCENARIOS", 2, ...pairs(MARKET))).toEqual(
      badInput("term is missing; UL.SCENARIOS needs it"),
    );
    expect(cell("SCENARIOS", 0, ...pairs(MARKET), "term", 1)).toEqual(badInput("count is 0"));
    expect(cell("SCENARIOS", 1e4, ...pairs(MARKET), "term", 50)).toEqual(badInput("the limit is 250,000"));
  });
});

describe("formulas agree with simulation", () => {
  const agree = (output, terms, exact) => {
    const simulated = { ...terms, method: "simulation", paths: 16_384 };
    const [estimate, error] = ul("VALUE", [[output, `standard error of ${output}`]], ...pairs(simulated))[0];
    expect(estimate).toBeWithin(exact, 4.5 * error);
    expect(error).toBeLessThan(0.02 * exact);
  };

  test("equity-linked, on any rates and volatilities", () => {
    const terms = fc.record({
      "rate volatility": between(0, 0.025),
      "mean reversion": between(0, 0.3),
      "rate correlation": between(-1, 1),
      volatility: fc.constantFrom(VOLATILITIES, 0.15),
      "participations per year": fc.constantFrom("none", 1, 2),
      cap: fc.constantFrom("none", 0.1),
    });
    fc.assert(
      fc.property(terms, (market) => {
        const contract = { ...example("equity-linked"), rate: CURVE, ...market };
        agree("bonus value", contract, value("bonus value", contract));
      }),
      { numRuns: 15 },
    );
  });

  test.each([
    ["rising and falling", VOLATILITIES],
    [
      "with years of no variance",
      [
        [1, 0.2],
        [4, 0.1],
        [6, 0.15],
        [24, 0.075],
      ],
    ],
    [
      "with none at first",
      [
        [2, 0],
        [5, 0.2],
      ],
    ],
    [
      "with next to none",
      [
        [1, 0.2],
        [4, 0.1000001],
        [9, 0.06667],
      ],
    ],
  ])("unit-linked by quadrature, on a table %s", (_, volatility) => {
    const terms = {
      ...example("unit-linked"),
      term: 10,
      "maturity guarantee": 50_000,
      "death guarantee": 30_000,
      volatility,
    };
    for (const output of ["maturity guarantee value", "death guarantee value"])
      agree(output, terms, value(output, terms));
  });

  test("a single premium's guarantee under stochastic rates, by put-call parity with equity-linked", () => {
    const call = value("bonus value", {
      model: "equity-linked",
      premium: 100,
      term: 15,
      guarantee: 0.02,
      ...MARKET,
    });
    const strike = 100 * 1.02 ** 15;
    const put = call - 100 + strike * cell("DISCOUNT", CURVE, 15);
    const terms = {
      model: "unit-linked",
      mortality: "none",
      fund: 100,
      "maturity guarantee": strike,
      term: 15,
      ...MARKET,
    };
    expect(value("maturity guarantee value", terms)).toBeWithin(put, 1e-8);
  });
});

describe.each(["equity-linked", "participating", "unit-linked", "with-profits"])("%s", (model) => {
  const terms = { ...example(model), rate: CURVE, paths: 16_384 };
  const lognormal = model === "participating" ? { method: "black-scholes" } : {};
  const withError = (changes) => {
    const [figure, error] = ul(
      "VALUE",
      [["value", "standard error of value"]],
      ...pairs({ ...terms, ...changes }),
    )[0];
    return [figure, typeof error === "number" ? error : 0];
  };

  test.each([1e-8, 1e-200])("a rate volatility of %d meets the figure on fixed rates", (tiny) => {
    const [[fixed, fixedError], [moving, error]] = [
      withError(lognormal),
      withError({ ...RATES, "rate volatility": tiny }),
    ];
    expect(moving).toBeWithin(fixed, 4 * Math.hypot(error, fixedError) + 2e-7 * fixed);
  });

  test("a level table, and a shift, are the number that they come to", () => {
    const flat = value("value", { ...terms, volatility: 0.2 });
    expect(
      value("value", {
        ...terms,
        volatility: [
          [0.5, 0.2],
          [3.3, 0.2],
        ],
      }) / flat,
    ).toBeWithin(1, 1e-10);
    expect(value("value", { ...terms, volatility: 0.25, "volatility shift": -0.05 }) / flat).toBeWithin(
      1,
      1e-10,
    );
  });

  test("the time value is the value less that with no volatility", () => {
    const moving = { ...terms, ...MARKET, "volatility shift": 0.01 };
    const expected = value("value", moving) - value("value", { ...terms, volatility: 0 });
    expect(value("time value of value", moving)).toBeWithin(expected, 1e-9 * Math.abs(expected));
    expect(expected).toBeGreaterThan(0);
  });

  test("the schedule adds up to the outputs", () => {
    const moving = pairs({ ...terms, ...MARKET });
    const [[header, ...rows], report] = [ul("SCHEDULE", ...moving), byName(ul("REPORT", ...moving))];
    const outputs = header.filter((name) => /value$|option$|margin/.test(name) && name in report);
    expect(outputs.length).toBeGreaterThan(2);
    for (const name of outputs)
      expect(rows.reduce((sum, row) => sum + row[header.indexOf(name)], 0)).toBeWithin(
        report[name],
        1e-9 * report.value,
      );
  });
});

test.each([
  ["equity-linked", "sobol", { "participations per year": 1, method: "simulation" }],
  ["equity-linked", "pseudo", { "participations per year": 1, method: "simulation" }],
  ["unit-linked", "sobol", { term: 10, "maturity guarantee": 45_000 }],
  ["with-profits", "pseudo", { term: 10 }],
])("intervals cover under stochastic rates: %s, %s", (model, sampler, changes) => {
  const terms = { ...example(model), ...MARKET, ...changes };
  const truth = value("value", {
    ...terms,
    ...(model === "equity-linked" ? { method: "formula" } : { paths: 2 ** 19, seed: "truth" }),
  });
  const covered = Array.from({ length: 300 }, (_, seed) =>
    byName(ul("SIMULATE", "value", ...pairs({ ...terms, sampler, paths: 1024, seed }))),
  ).filter((run) => run["lower 95%"] <= truth && truth <= run["upper 95%"]);
  expect(covered.length / 300).toBeWithin(0.95, 0.035);
});

test("a deflator whose mean rests on rare paths is refused", () =>
  expect(
    value("value", { ...example("unit-linked"), term: 60, "rate volatility": 0.03, "mean reversion": 0 }),
  ).toEqual(noAnswer("paths too rare")));

test("Student's quantiles are those of the tables", () => {
  const printed = { 1: 12.7062, 2: 4.3027, 3: 3.1824, 10: 2.2281, 24: 2.0639, 25: 2.0595 };
  for (const [freedom, quantile] of Object.entries(printed))
    expect(studentInterval(Number(freedom))).toBeWithin(quantile, 6e-5);
});
