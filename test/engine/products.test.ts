// Dynamic lapse, returns of premium, expenses, policies in force, and cash flows.
import fc from "fast-check";
import { expectation } from "../support/black-scholes";
import { CURVE, RATES, VOLATILITIES } from "../support/markets";
import { file } from "../support/pasted";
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

const POLICY = {
  ...example("unit-linked"),
  term: 6,
  "maturity guarantee": 35_000,
  "death guarantee": 40_000,
  "surrender charge": 18_000,
  "charge capped at fund": true,
  "fee kept": 0.6,
  lapse: 0.1,
  rate: CURVE,
  paths: 4096,
};
const OUTPUTS = [
  "maturity guarantee value",
  "death guarantee value",
  "risk premium value",
  "expense value",
  "surrender charge value",
  "fee value",
  "margin",
];
const figures = (terms, names = OUTPUTS) => ul("VALUE", [names], ...pairs(terms))[0];
const VM21 = [
  ["guarantee / fund", "factor"],
  [1.1, 1],
  [1.5, 0.5],
];
const STEEP = [
  ["fund / guarantee", "factor"],
  [0.5, 0.2],
  [1.2, 12],
];

describe("dynamic lapse in unit-linked", () => {
  const markets = fc.record({
    volatility: fc.oneof(
      between(0, 0.5),
      fc.constantFrom(0, 0.001, VOLATILITIES, [
        [1, 0.2],
        [4, 0.1],
        [6, 0.15],
      ]),
    ),
    "periods per year": fc.constantFrom(1, 4),
    fund: fc.constantFrom(0, 15_000),
    "saving premium": fc.constantFrom(0, 2600, [[0, 0, 9000, 0, 100, 3000]]),
  });

  test("with one factor is static lapse", () =>
    fc.assert(
      fc.property(markets, (market) => {
        const dynamic = figures({
          ...POLICY,
          ...market,
          "dynamic lapse": [
            ["fund / guarantee", "factor"],
            [1, 1.5],
          ],
        });
        figures({ ...POLICY, ...market, "lapse factor": 1.5 }).forEach((figure, at) =>
          expect(dynamic[at]).toBeWithin(figure, 0.02),
        );
      }),
      { numRuns: 30 },
    ));

  test("agrees with its simulation, and its schedule re-adds", () =>
    fc.assert(
      fc.property(markets, fc.constantFrom(VM21, STEEP), (market, table) => {
        const terms = { ...POLICY, ...market, "dynamic lapse": table };
        const simulated = figures({ ...terms, method: "simulation" }, [
          ...OUTPUTS,
          ...OUTPUTS.map((name) => `standard error of ${name}`),
        ]);
        const schedule = columns(ul("SCHEDULE", ...pairs(terms)));
        figures(terms).forEach((exact, at) => {
          expect(simulated[at]).toBeWithin(exact, 5 * simulated[7 + at] + 0.3);
          expect(total(schedule[OUTPUTS[at]])).toBeWithin(exact, 1e-6);
        });
      }),
      { numRuns: 20 },
    ));

  test.each([1, 12])(
    "over one of %d periods a year is a plain integral, also where the rate reaches its cap",
    (perYear) => {
      const terms = {
        ...POLICY,
        term: 1 / perYear,
        "periods per year": perYear,
        fund: 100,
        "saving premium": 0,
        "maturity guarantee": 98,
        fee: 0,
        mortality: "none",
        rate: 0,
      };
      const deviation = 0.15 / Math.sqrt(perYear);
      const fundAt = (z) => 100 * Math.exp(deviation * z - deviation ** 2 / 2);
      const lapse = (z) =>
        1 -
        (1 - Math.min(0.1 * Math.min(Math.max(0.2 + (11.8 * (fundAt(z) / 98 - 0.5)) / 0.7, 0.2), 12), 1)) **
          (1 / perYear);
      const cap = (Math.log(0.98 * (0.5 + (0.7 * 9.8) / 11.8)) + deviation ** 2 / 2) / deviation;
      const charges = value("surrender charge value", {
        ...terms,
        "surrender charge": 10,
        "dynamic lapse": STEEP,
      });
      expect(charges).toBeWithin(10 * expectation(lapse, [cap - 0.01, cap]), 1e-4);
    },
  );

  test.each([
    "VM-21/ Guarantee/Fund,factor/ 110%,100%/ 150%,50%/ Source: the rule",
    "guarantee to fund;factor (%)/ 1,5;50/ 1,1;100",
    "guarantee/fund,1.1,1.5/ factor,1,0.5",
  ])("is read from %s", (text) =>
    expect(value("margin", { ...POLICY, "dynamic lapse": file(text) })).toBe(
      value("margin", { ...POLICY, "dynamic lapse": VM21 }),
    ),
  );

  test.each([
    [
      { "dynamic lapse": file("moneyness,factor/ 1,1") },
      "must be a range whose first header says which ratio",
    ],
    [{ "dynamic lapse": file("fund/guarantee,factor/ 1,1/ 2,2/ 1.5,3") }, "they must rise"],
    [{ "dynamic lapse": file("fund/guarantee,factor/ 1,1/ 2,") }, "factor 2, is blank"],
    [{ "dynamic lapse": file("fund/guarantee,factor/ 1,50") }, "Did you mean 50%?"],
    [{ "dynamic lapse": VM21, method: "lognormal" }, "cannot take dynamic lapse"],
  ])("is refused: %#", (changes, message) =>
    expect(value("margin", { ...POLICY, ...changes })).toEqual(badInput(message)),
  );

  test("is unused without lapses", () =>
    expect(
      byName(ul("REPORT", ...pairs({ ...POLICY, lapse: 0, "dynamic lapse": VM21 })))["unused terms"],
    ).toContain("dynamic lapse"));
});

describe("more of unit-linked", () => {
  test("money back is a guarantee of the premiums with their roll-up, and needs no amount", () => {
    const paid = (years) =>
      9000 * 1.02 ** years + 3300 * total(Array.from({ length: years }, (_, back) => 1.02 ** (back + 1)));
    const back = {
      ...POLICY,
      "maturity guarantee": "none",
      "death guarantee": 0,
      "past premiums": 9000,
      "roll-up": 0.02,
      "maturity return of premium": 1,
      "death return of premium": 1.1,
    };
    const amounts = {
      ...POLICY,
      "maturity guarantee": paid(6),
      "death guarantee": [[1, 2, 3, 4, 5, 6].map((year) => 1.1 * paid(year))],
    };
    figures(back).forEach((figure, at) => expect(figure).toBeWithin(figures(amounts)[at], 1e-7));
    expect(value("value", { ...back, "maturity return of premium": "0%" })).toEqual(
      badInput("maturity guarantee is missing"),
    );
  });

  test("commission is paid with the premium, and inflation starts in the second year", () => {
    const terms = {
      ...POLICY,
      term: 2,
      mortality: "none",
      rate: 0.05,
      "commission share": [[0.5, 0.02]],
      "expense inflation": 0.03,
      "expense factor": 2,
    };
    expect(value("expense value", terms)).toBeWithin(
      1650 + (0.9 * 66) / 1.05 + 600 / 1.05 + (0.9 * 618) / 1.05 ** 2,
      1e-9,
    );
  });

  test("in a block, a run of death guarantees shorter than the term means its first", () => {
    const withRow = (...run) =>
      cell("VALUE", "margin", ...pairs({ ...POLICY, term: 3 }), [
        ["death guarantee", ...run],
        ["fee", 0.01],
      ]);
    const plain = (guarantee) => value("margin", { ...POLICY, term: 3, "death guarantee": guarantee });
    expect([withRow(9e4, -5), withRow(9e4, null, 1, 2), withRow(9e4, 8e4, 0)]).toEqual([
      plain(9e4),
      plain(9e4),
      plain([[9e4, 8e4, 0]]),
    ]);
    expect(plain([[9e4, 8e4]])).toEqual(badInput("needs one for each of the 3 years"));
  });
});

describe("participating in force", () => {
  const ISSUED = {
    ...example("participating"),
    term: 12,
    age: 40,
    "premium mode": "annual",
    "surrender parameter": 0.95,
    "surrender rule": "reserve",
  };
  const later = (terms) => ({ ...terms, term: 7, age: 45, elapsed: 5 });

  test.each([
    ISSUED,
    { ...ISSUED, "surrender rule": "discount", "surrender parameter": 0.02 },
    { ...ISSUED, "premium mode": "single" },
  ])("is the tail of the same policy at issue: %#", (terms) => {
    const [whole, tail] = [terms, later(terms)].map((sheet) => columns(ul("SCHEDULE", ...pairs(sheet))));
    for (const name of ["surrender value R", "continuation value W"])
      expect(tail[name]).toEqual(whole[name].slice(5).map((figure) => expect.closeTo(figure, 7)));
  });

  test("with a single premium needs no table before today", () => {
    const terms = {
      ...later(ISSUED),
      "premium mode": "single",
      mortality: ul("MORTALITY", "SULT").slice(46, 60),
    };
    expect(value("value", terms)).toBe(value("value", { ...terms, elapsed: 0 }));
  });
});

describe("UL.CASHFLOWS", () => {
  const ANNUITY = {
    ...example("variable-annuity"),
    "fee kept": 0.7,
    "death benefit": true,
    term: 6,
    paths: 4096,
  };

  test.each([
    ["unit-linked", POLICY],
    [
      "with dynamic lapse and commission",
      { ...POLICY, "dynamic lapse": STEEP, "commission share": 0.05, "periods per year": 2 },
    ],
    ["after a mass lapse", { ...POLICY, "mass lapse": 0.4, "fund factor": 0.6 }],
    ["by an approximation", { ...POLICY, method: "lognormal" }],
    ["under stochastic rates", { ...POLICY, ...RATES }],
    ["under those with dynamic lapse", { ...POLICY, ...RATES, "dynamic lapse": VM21 }],
    ["a variable annuity", { ...ANNUITY, "mass lapse": 0.2, "dynamic lapse": VM21 }],
    ["one under stochastic rates", { ...ANNUITY, ...RATES }],
  ])("discounts to the fund less the margin: %s", (_, terms) => {
    const flows = columns(ul("CASHFLOWS", ...pairs(terms)));
    const fund = terms.fund * (terms["fund factor"] ?? 1);
    expect(total(flows["net outgo"].map((outgo, date) => outgo * flows["discount factor"][date]))).toBeWithin(
      fund - value("margin", terms),
      2e-7 * fund,
    );
  });

  test("has each flow on its date", () => {
    const terms = {
      model: "unit-linked",
      term: 1,
      fund: 100,
      "saving premium": 10,
      "total premium": 12,
      "maturity guarantee": 120,
      "death guarantee": 200,
      fee: 0.1,
      "fee kept": 0.25,
      expenses: 3,
      "commission share": 0.5,
      lapse: 0.2,
      "surrender charge": 9,
      age: 50,
      mortality: [
        [50, 0.01],
        [51, 0.011],
      ],
      rate: 0.05,
      volatility: 0,
    };
    const fund = 110 * 1.05 * 0.9;
    const last = [0, 0.01 * 200, 0.99 * 0.2 * (fund - 9), 0, 0.99 * 0.8 * 120, 3, 0.75 * 11.55];
    expect(ul("CASHFLOWS", ...pairs(terms))).toEqual([
      [
        "time",
        "premiums",
        "death benefits",
        "surrenders",
        "withdrawals",
        "maturities",
        "expenses",
        "fees paid out",
        "net outgo",
        "discount factor",
      ],
      [0, 12, 0, 0, 0, 0, 6, 0, -6, 1],
      [1, ...last, total(last), 1 / 1.05].map((figure) => expect.closeTo(figure, 10)),
    ]);
  });

  test("says what it does not take", () => {
    expect(cell("CASHFLOWS", ...pairs(example("with-profits")))).toEqual(
      badInput("takes unit-linked and variable-annuity"),
    );
    expect(cell("CASHFLOWS", ...pairs({ ...ANNUITY, behaviour: "optimal surrender" }))).toEqual(
      noAnswer("for static behaviour"),
    );
  });
});
