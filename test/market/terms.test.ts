// The market's terms as a user meets them: tables, methods, refusals, reports and the market's own functions.
import fc from "fast-check";
import { expectation } from "../support/black-scholes";
import { covarianceOf, CURVE, RATES, VOLATILITIES } from "../support/markets";
import { file } from "../support/pasted";
import { badInput, between, byName, cell, example, noAnswer, pairs, total, ul, value } from "../support/ul";

const EQUITY = { ...example("equity-linked"), "participations per year": 1 };
const UNIT = { ...example("unit-linked"), paths: 4096 };
const OWN = ul("SCENARIOS", 8, "rate", 0.02, "volatility", 0.1, "term", 25);
const reportRow = (name, terms) => ul("REPORT", ...pairs(terms)).find((row) => row[0] === name);

describe("a volatility table", () => {
  const plain = value("value", {
    ...EQUITY,
    volatility: [
      [0.5, 0.25],
      [2, 0.18],
      [10, 0.2],
    ],
  });

  test.each([
    "Implied volatilities/ maturity,volatility (%)/ 0.5,25/ 2,18/ 10,20/ Source: a bank",
    "Laufzeit (Monate);Volatilität/ 6;25,0 %/ 24;18,0 %/ 120;20,0 %",
    "tenor,6M,2Y,10Y/ vol,0.25,0.18,0.2",
    "years,spot rate,volatility/ 10,0.03,0.2/ 2,0.02,0.18/ 0.5,0.01,0.25/ 0,0.01,0.3",
  ])("is read with a curve's leeway: %s", (text) =>
    expect(value("value", { ...EQUITY, volatility: file(text) })).toBe(plain),
  );

  test.each([
    [
      "1,0.2/ 5,0.08",
      "at maturity 5, so the total variance falls from that at 1. It must be at least 8.94427%",
    ],
    ["1,20/ 5,18", "volatility at maturity 1 is 20; it must be between 0 and 2. Did you mean 20%?"],
    ["years,vol in %/ 1,0.2/ 5,0.18", "could be 20% or 0.2%"],
    ["years,A,B/ 1,0.2,0.1/ 5,0.18,0.1", 'has 2 columns of figures, such as "A" and "B"'],
    ["years,spot rate/ 1,0.02/ 5,0.03", 'describes itself as "spot rate"'],
    ["years,forward vol/ 1,0.2/ 5,0.3", 'describes itself as "forward vol"'],
    ["years,vol/ 1,0.2/ 2,/ 5,0.2", "volatility at maturity 2 is blank"],
    ["3,0.2/ 6,0.2/ 12,0.2/ 60,0.2", /The volatility table's times.*months or years.*in its header/],
  ])("is refused: %s", (text, message) =>
    expect(value("value", { ...EQUITY, volatility: file(text) })).toEqual(badInput(message)),
  );

  test("cannot be shifted below 0", () =>
    expect(value("value", { ...EQUITY, volatility: VOLATILITIES, "volatility shift": -0.19 })).toEqual(
      badInput("at maturity 2.5"),
    ));

  test("has its vega in the row of the shift", () => {
    const [flat, table] = [
      0.15,
      [
        [1, 0.15],
        [5, 0.15],
      ],
    ].map((volatility) => ul("GREEKS", "value", ...pairs({ ...EQUITY, volatility })));
    expect([flat, table].map((rows) => rows.map(([name]) => name))).toEqual([
      ["term", "rate shift", "volatility"],
      ["term", "rate shift", "volatility shift"],
    ]);
    expect(table[2][2]).toBeWithin(flat[2][2], 1e-7);
  });
});

describe("methods", () => {
  test.each([
    ["unit-linked", RATES, "simulation", "in place of quadrature, which cannot take a rate volatility"],
    ["unit-linked", { volatility: VOLATILITIES }, "quadrature", "Quadrature"],
    ["participating", RATES, "black-scholes", "in place of binomial"],
    ["equity-linked", RATES, "formula", "Hull-White"],
    [
      "equity-linked",
      { "economic scenarios": OWN },
      "simulation",
      "in place of formula, which cannot take economic scenarios",
    ],
  ])("the default of %s gives way where it must, and the report says so", (model, market, method, note) =>
    expect(reportRow("method", { ...example(model), paths: 256, ...market })).toEqual([
      "method",
      method,
      expect.stringContaining(note),
    ]),
  );

  test.each([
    [
      "unit-linked",
      { method: "geometric", volatility: VOLATILITIES },
      "method is geometric, which cannot take a volatility table. Use quadrature or simulation.",
    ],
    ["unit-linked", { method: "edgeworth3", ...RATES }, "cannot take a rate volatility. Use simulation."],
    [
      "participating",
      { "economic scenarios": OWN },
      /cannot take economic scenarios: .* The nearest model that can is with-profits/,
    ],
    ["unit-linked-surrender", RATES, /cannot take a rate volatility: .* The nearest model that can is/],
    ["unit-linked-surrender", { volatility: VOLATILITIES }, "cannot take a volatility table"],
    ["unit-linked-surrender", { "economic scenarios": OWN }, "cannot take economic scenarios"],
  ])("%s refuses what it cannot value: %#", (model, market, message) =>
    expect(value("value", { ...example(model), ...market })).toEqual(badInput(message)),
  );

  test("a model without a fund passes the market over, and lists it", () => {
    const terms = { ...example("survivor-pool"), ...RATES, "economic scenarios": [["not", "scenarios"]] };
    expect(value("value", terms)).toBe(value("value", example("survivor-pool")));
    expect(reportRow("unused terms", terms)[1]).toBe(
      "rate volatility, mean reversion, rate correlation, economic scenarios",
    );
    expect(value("time value of value", terms)).toEqual(badInput("is not an output"));
  });
});

test("the report shows the defaults that a rate volatility brings into use", () => {
  expect(reportRow("mean reversion", { ...EQUITY, "rate volatility": 0.01 })).toEqual([
    "mean reversion",
    0.05,
    "default",
  ]);
  expect(reportRow("mean reversion", EQUITY)).toBeUndefined();
  expect(reportRow("unused terms", { ...EQUITY, "mean reversion": 0.1 })[1]).toContain("mean reversion");
  expect(value("value", { ...EQUITY, "rate volatility": 1 })).toEqual(badInput("Did you mean 1%?"));
});

test("grids, solving, streams and portfolios take the rate's terms", () => {
  const at = (eta) =>
    value("maturity guarantee value", { ...UNIT, "rate volatility": eta, "mean reversion": 0.1 });
  const terms = pairs({ ...UNIT, "mean reversion": 0.1 });
  expect(
    ul("GRID", "maturity guarantee value", "rate volatility", [0, 0.01], "mean reversion", 0.1, ...terms),
  ).toEqual([[at(0)], [at(0.01)]]);
  expect(ul("PORTFOLIO", [["rate volatility"], [0.01]], "maturity guarantee value", ...terms)[1]).toEqual([
    at(0.01),
  ]);
  expect(cell("SOLVE", "rate volatility", "maturity guarantee value", at(0.01), ...terms)).toBeWithin(
    0.01,
    1e-7,
  );
  expect(cell("GRID", "value", "mean reversion", [0, 0.1], "fee", 0, ...terms)).toEqual(
    badInput("mean reversion is not used"),
  );
  const moving = { ...UNIT, ...RATES };
  const stream = byName(ul("SIMULATE", "time value of margin", ...pairs(moving)));
  expect([stream.estimate, stream["standard error"]]).toEqual([
    value("time value of margin", moving),
    value("standard error of margin", moving),
  ]);
});

test("the one-line pricers take the rate's terms last", () => {
  const rates = Object.values(RATES);
  const contract = {
    model: "equity-linked",
    "continuous guarantee": 0.02,
    "continuous rate": 0.04,
    volatility: 0.2,
    term: 10,
    ...RATES,
  };
  const alpha = cell("FAIRALPHA", 0.02, 0.04, 0.2, 10, null, null, ...rates);
  expect(value("margin", { ...contract, participation: alpha })).toBeWithin(0, 1e-14);
  const capped = { ...contract, "participations per year": 1 };
  expect(value("margin", { ...capped, cap: value("fair cap", capped) })).toBeWithin(0, 1e-12);
  const policy = {
    model: "unit-linked",
    mortality: "none",
    fund: 5,
    "saving premium": 10,
    "maturity guarantee": 60,
    term: 5,
    rate: 0.02,
    volatility: 0.1,
    ...RATES,
  };
  expect(cell("GUARANTEE", 5, 10, 60, 5, 0.02, 0.1, null, null, ...rates)).toBe(
    value("maturity guarantee value", policy),
  );
});

describe("UL.HULLWHITE", () => {
  /** The payer's payoff integrated over x, with no decomposition. */
  function normalVolatility(eta, a, rate, expiry, tenor) {
    const B = (t) => (a === 0 ? t : -Math.expm1(-a * t) / a);
    const deviation = eta * Math.sqrt(a === 0 ? expiry : -Math.expm1(-2 * a * expiry) / (2 * a));
    const years = Array.from({ length: tenor }, (_, year) => year + 1);
    const bond = (t, z) => (1 + rate) ** -t * Math.exp(-B(t) * deviation * z - (B(t) * deviation) ** 2 / 2);
    const swap = (z) => 1 - bond(tenor, z) - rate * total(years.map((t) => bond(t, z)));
    let [low, high] = [-8, 8];
    while (high - low > 1e-12)
      [low, high] = swap((low + high) / 2) > 0 ? [low, (low + high) / 2] : [(low + high) / 2, high];
    return (
      expectation((z) => Math.max(swap(z), 0), [low]) /
      total(years.map((t) => (1 + rate) ** -t)) /
      Math.sqrt(expiry / (2 * Math.PI))
    );
  }
  const surface = (eta, a, rate) => [
    ["", 1, 6],
    ...[0.5, 10].map((expiry) => [
      expiry,
      ...[1, 6].map((tenor) => normalVolatility(eta, a, rate, expiry, tenor)),
    ]),
  ];

  test.each([
    [0.008, 0.05, 0.03],
    [0.02, 0, -0.005],
    [0.015, 0.6, 0.06],
  ])("finds η = %d and a = %d again, at a rate of %d", (eta, a, rate) => {
    const quotes = surface(eta, a, rate);
    const fitted = byName(ul("HULLWHITE", quotes, rate));
    expect([fitted["rate volatility"], fitted["mean reversion"]]).toEqual([
      expect.closeTo(eta, 8),
      expect.closeTo(a, 6),
    ]);
    expect(ul("HULLWHITE", quotes, rate, a)[1]).toEqual([
      "rate volatility",
      expect.closeTo(eta, 9),
      "root-mean-square error 0 bp, over 4 swaptions",
    ]);
  });

  const PLAIN = [
    ["expiry", 2, 10],
    [0.5, 0.009, 0.008],
    [5, 0.0085, null],
    [10, 0.008, 0.007],
  ];

  test.each([
    "EUR swaptions, normal volatilities in bp/ ,2Y,10Y/ 6M,90,80/ 5Y,85,/ 10Y,80,70/ Source: a broker",
    "expiry \\ tenor (basis points),2,10/ 0.5,90,80/ 5,85,n/a/ 10,80,70",
    "Normal vol (%);2;10/ 0,5;0,9;0,8/ 5;0,85;/ 10;0,8;0,7",
    ",,tenor,/ ,,2,10/ expiry,0.5,0.90%,0.80%/ ,5,0.85%,/ ,10,0.80%,0.70%",
  ])("reads %s", (text) => expect(ul("HULLWHITE", file(text), CURVE)).toEqual(ul("HULLWHITE", PLAIN, CURVE)));

  test("spills a part of a term sheet, and stops at the end of a's range", () => {
    const block = ul("HULLWHITE", PLAIN, CURVE);
    expect(cell("VALUE", "value", ...pairs(EQUITY), block)).toBe(
      value("value", { ...EQUITY, ...byName(block) }),
    );
    expect(
      ul(
        "HULLWHITE",
        [
          ["", 5],
          [1, 0.006],
          [10, 0.009],
        ],
        0.02,
      )[0],
    ).toEqual(["mean reversion", 0, expect.stringContaining("at the end")]);
  });

  test.each([
    ["expiry,2,10/ 1,90,80", "For basis points or percent, say so"],
    ["bp,2,10/ 1,0.009,0.008", "says basis points, but its largest figure is 0.009"],
    ["Black volatilities,2,10/ 1,0.05,0.04", "it must hold normal volatilities"],
    ["bp,18M,10/ 1,90,80", 'the tenor "18M"; it must be whole years'],
    ["bp,2,10/ 1,90,80/ 1,91,81", "is given twice"],
    ["bp,2,10/ 1,90,80/ soon,91,81", 'the expiry "soon"'],
    ["bp,2,10/ 1,90,x", 'tenor 10 is "x"'],
    ["bp,2/ 1,90", "one figure, which cannot settle two parameters"],
    ["1,0.009,0.008/ 2,0.009,0.008", "in its corner"],
  ])("refuses %s", (text, message) => expect(cell("HULLWHITE", file(text), 0.02)).toEqual(badInput(message)));
});

describe("UL.FUNDVOLATILITY", () => {
  test("gives back the table whose total variances were quoted", () =>
    fc.assert(
      fc.property(between(0, 0.015), between(0, 0.5), between(-1, 1), (eta, a, rho) => {
        const model = { table: VOLATILITIES, eta, a, rho };
        const implied = VOLATILITIES.map(([time]) => [
          time,
          Math.sqrt(covarianceOf(model, [[1, 1, time]], [[1, 1, time]]) / time),
        ]);
        expect(ul("FUNDVOLATILITY", implied, eta, a, rho)).toEqual([
          ["maturity", "volatility"],
          ...VOLATILITIES.map(([time, own]) => [time, expect.closeTo(own, 7)]),
        ]);
      }),
      { numRuns: 20 },
    ));

  test("names the maturity that no fund volatility can meet", () => {
    expect(
      cell(
        "FUNDVOLATILITY",
        [
          [1, 0.1],
          [30, 0.05],
        ],
        0.02,
        0,
      ),
    ).toEqual(noAnswer("at maturity 30"));
    expect(cell("FUNDVOLATILITY", 0.2, 0.01)).toEqual(badInput("it must be a range"));
    expect(cell("FUNDVOLATILITY", VOLATILITIES, null)).toEqual(badInput("rate volatility is blank"));
  });
});
