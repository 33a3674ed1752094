import fc from "fast-check";
import { badInput, between, cell, example, ul, value } from "../support/ul";

const TABLE = [
  ["age", "q"],
  [60, 0.1],
  [61, 0.2],
  [62, 0.5],
  [63, 1],
];

describe("the Standard Ultimate Life Table at 5%", () => {
  test("has the published whole-life values at 60", () => {
    expect(cell("ENDOWMENT", "SULT", 60, 75, 0.05)).toBeWithin(0.29028, 5e-6);
    expect(cell("ANNUITY", "SULT", 60, 75, 0.05)).toBeWithin(14.9041, 5e-5);
  });

  test("is Makeham's law", () => {
    const [a, b, c] = [0.00022, 2.7e-6, 1.124];
    expect(cell("SURVIVAL", "SULT", 40, 25)).toBeWithin(
      Math.exp(-25 * a - (b * c ** 40 * (c ** 25 - 1)) / Math.log(c)),
      1e-14,
    );
    expect(ul("MAKEHAM", a, b, c)).toEqual(ul("MORTALITY", "SULT"));
    expect(ul("MAKEHAM", a, b, c).at(-1)).toEqual([130, 1]);
  });
});

describe("survival", () => {
  test("spreads deaths evenly over a year of age", () => {
    expect(cell("SURVIVAL", TABLE, 60.5, 1)).toBeWithin((0.9 * 0.9) / 0.95, 1e-15);
  });

  test("falls with time and multiplies across any split, at fractional ages", () => {
    fc.assert(
      fc.property(between(20, 125), between(0, 10), between(0, 3), (age, first, second) => {
        const [near, far] = ul("SURVIVAL", "SULT", age, [[first, first + second]])[0];
        expect(far).toBeLessThanOrEqual(near);
        expect(far).toBeWithin(near * cell("SURVIVAL", "SULT", age + first, second), 1e-12);
      }),
    );
  });

  test("keeps the table's last year: an insurance at zero interest is worth 1, and the annuity counts that year", () => {
    expect(cell("ENDOWMENT", TABLE, 60, 30, 0)).toBeWithin(1, 1e-15);
    expect(cell("ANNUITY", TABLE, 60, 30, 0)).toBeWithin(1 + 0.9 + 0.72 + 0.36, 1e-15);
  });

  test("is refused beyond a table that does not close", () => {
    expect(cell("SURVIVAL", TABLE.slice(0, -1), 60, 3)).toBeWithin(0.36, 1e-15);
    expect(cell("SURVIVAL", TABLE.slice(0, -1), 60, 3.5)).toEqual(
      badInput("needed at age 63, but the table covers ages 60 to 62"),
    );
    expect(cell("SURVIVAL", TABLE, 59, 1)).toEqual(badInput("needed at age 59"));
  });

  test("gives A = 1 − d·ä", () => {
    fc.assert(
      fc.property(between(0, 90), fc.integer({ min: 1, max: 28 }), between(-0.05, 0.2), (age, term, rate) => {
        const annuity = cell("ANNUITY", "US-SSA-2023", age, term, rate, "F");
        expect(cell("ENDOWMENT", "US-SSA-2023", age, term, rate, "female")).toBeWithin(
          1 - (rate / (1 + rate)) * annuity,
          1e-12,
        );
      }),
    );
  });
});

describe("the mortality factor", () => {
  const scaled = ul("MORTALITY", "SULT").map(([age, q], row) => [age, row === 0 ? q : Math.min(1.5 * q, 1)]);

  test.each([
    ["participating", { "surrender rule": "none" }],
    ["participating", { "surrender rule": "none", method: "black-scholes" }],
    ...["quadrature", "simulation", "geometric", "comonotonic", "lognormal"].map((method) => [
      "unit-linked",
      { method, paths: 512 },
    ]),
    ["unit-linked", { "periods per year": 12, age: 45.3 }],
    ["unit-linked-surrender", {}],
    ["unit-linked-surrender", { foresight: 2 }],
    ["survivor-pool", {}],
  ])("acts as a scaled table in %s %j", (model, more) => {
    const terms = { ...example(model), ...more };
    const stressed = value("value", { ...terms, "mortality factor": 1.5 });
    expect(stressed / value("value", { ...terms, mortality: scaled })).toBeWithin(1, 1e-13);
    expect(Math.abs(stressed / value("value", terms) - 1)).toBeGreaterThan(1e-6);
  });

  test("leaves a closing q at 1", () => {
    const pool = { ...example("survivor-pool"), mortality: TABLE, age: 60, "mortality factor": 0.5 };
    expect(value("value", { ...pool, term: 4 })).toBe(0);
  });

  test("is refused where there is no table to scale but a survival probability", () => {
    expect(value("value", { ...example("survivor-pool"), survival: 0.9, "mortality factor": 2 })).toEqual(
      badInput("no table to scale"),
    );
  });
});

describe("discount factors", () => {
  const CURVE = [
    [1, 0.01],
    [5, 0.03],
  ];

  test("are log-linear from the origin and keep the last forward rate", () => {
    const forward = (1.03 ** 5 / 1.01) ** 0.25;
    const expected = [
      1,
      1.01 ** -0.5,
      1 / 1.01,
      1 / 1.01 / forward ** 2,
      1.03 ** -5,
      1.03 ** -5 / forward ** 3,
    ];
    ul("DISCOUNT", CURVE, [[0, 0.5, 1, 3, 5, 8]])[0].forEach((discount, at) =>
      expect(discount).toBeWithin(expected[at], 1e-15),
    );
  });

  test("shift in the compounding that the rate was given in", () => {
    const bond = { model: "equity-linked", guarantee: 0, term: 5, volatility: 0.1, "rate shift": 0.01 };
    expect(value("guarantee value", { ...bond, rate: CURVE })).toBeWithin(1.04 ** -5, 1e-15);
    expect(value("guarantee value", { ...bond, "continuous rate": CURVE })).toBeWithin(Math.exp(-0.2), 1e-15);
  });
});
