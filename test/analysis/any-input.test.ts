import fc from "fast-check";
import metadata from "../../dist/functions.json";
import { MODELS } from "../../src/terms/models";
import { example, MODEL_NAMES, pairs, ul } from "../support/ul";

/** Finite numbers, text, or one of the two errors that show a message, in a rectangle. */
function expectSound(range) {
  expect(range.length).toBeGreaterThan(0);
  expect(range.every((row) => row.length === range[0].length && row.length > 0)).toBe(true);
  const isSound = (entry) =>
    typeof entry === "object"
      ? ["#VALUE!", "#N/A"].includes(entry?.error) &&
        entry.message.length > 10 &&
        !/unexpectedly|undefined|NaN|\[object/.test(entry.message)
      : Number.isFinite(entry) ||
        typeof entry === "boolean" ||
        (typeof entry === "string" && !/undefined|NaN|\[object/.test(entry));
  expect(range.flat().filter((entry) => !isSound(entry))).toEqual([]);
}

const TERM_NAMES = [
  ...new Set(MODELS.flatMap((model) => Object.values(model.terms).map((term) => term.name))),
];
const OUTPUTS = [...new Set(MODELS.flatMap((model) => Object.keys(model.outputs)))];
const WORDS = [
  ...MODEL_NAMES,
  ...MODELS.flatMap((model) => Object.values(model.terms).flatMap((term) => term.choices ?? [])),
];

const termName = fc.constantFrom(...TERM_NAMES, "model", "continuous rate", "sex");
const anyCell = fc.oneof(
  fc.constantFrom(
    0,
    0,
    1,
    2,
    3,
    5,
    40,
    0.01,
    0.2,
    0.5,
    0.999,
    -0.3,
    -1,
    1e-300,
    1e15,
    null,
    null,
    "",
    true,
    false,
  ),
  fc.double(),
  fc.constantFrom(
    "none",
    "default",
    "SULT",
    "US-SSA-2023",
    "age",
    "qx",
    "lx",
    "%",
    "1,234",
    "5%",
    "110+",
    "1;2",
    "<XTbML>",
    "Table # ",
    "__proto__",
    { code: "#REF!" },
    {},
  ),
  fc.constantFrom(...WORDS, ...OUTPUTS),
  termName,
  fc.string({ unit: "binary", maxLength: 8 }),
);
const anyRange = fc.array(fc.array(anyCell, { maxLength: 4 }), { maxLength: 5 });
const keyed = fc
  .tuple(
    fc.constantFrom(0, 1, 44),
    fc.array(fc.array(anyCell, { minLength: 1, maxLength: 3 }), { maxLength: 6 }),
  )
  .map(([first, rows]) => rows.map((row, at) => [first + at, ...row]));
const anyArgument = fc.oneof(anyCell, anyCell, anyRange, keyed);
const anyOutput = fc.oneof(
  fc.constantFrom("value", ...OUTPUTS),
  termName.map((name) => `fair ${name}`),
  fc.constant("standard error of value"),
);

/** Good arguments, so that spoiling a few reaches deep into each function. */
const GOOD = {
  FAIRALPHA: [0.02, 0.1, 0.25, 10, 1, "annual"],
  FAIRCAP: [0.02, 0.1, 0.25, 1, "annual"],
  SURRENDERVALUE: [50, 5, 0.05, 0.02, 0.5, 0.15, "discount", 0.035, "SULT", "value"],
  GUARANTEE: [100, 10, 150, 5, 0.02, 0.1, 0.01, "quadrature"],
  VALUE: [anyOutput],
  REPORT: [],
  SCHEDULE: [],
  GRID: [anyOutput, termName, anyArgument, "rate shift", [[0, 0.01]]],
  SOLVE: [termName, anyOutput, anyCell],
  GREEKS: [anyOutput],
  SIMULATE: [anyOutput],
  PORTFOLIO: [
    fc.tuple(fc.array(termName, { maxLength: 3 }), anyRange).map(([header, rows]) => [header, ...rows]),
    anyOutput,
  ],
  TEMPLATE: ["unit-linked"],
  MORTALITY: [keyed, null, null],
  MAKEHAM: [0.00022, 2.7e-6, 1.124],
  SURVIVAL: ["SULT", 40, 10, null],
  ANNUITY: ["SULT", 40, 10, 0.05, null],
  ENDOWMENT: ["SULT", 40, 10, 0.05, null],
  DISCOUNT: [keyed, 5, null, null],
  CURVE: [keyed, null, "percent, par"],
  SMITHWILSON: [keyed, 0.03, null, null, null, "percent"],
  SCENARIOS: [3],
  CASHFLOWS: [],
  STRESS: [
    [["age"], [40]],
    fc.tuple(termName, anyCell).map(([name, entry]) => [
      ["stress", name],
      ["one", entry],
    ]),
    anyOutput,
  ],
  FAIRFEE: ["GMWB", 3, 0.03, 0.2, 0.3, null, null, 1],
  HULLWHITE: [
    fc.oneof(
      keyed,
      fc.constant([
        ["bp", 2, 10],
        [1, 90, 80],
        [5, 85, 70],
      ]),
    ),
    0.02,
    null,
    null,
  ],
  FUNDVOLATILITY: [keyed, 0.01, 0.05, 0],
};

describe.each(metadata.functions)("UL.$id", ({ id, parameters }) => {
  test("takes any cells at all", () => {
    fc.assert(
      fc.property(fc.array(anyArgument, { maxLength: parameters.length + 2 }), (args) =>
        expectSound(ul(id, ...args)),
      ),
      { numRuns: 150 },
    );
  });

  test("takes a good call with some of it spoilt", () => {
    const fixed = GOOD[id].map((good) =>
      fc.oneof(
        { weight: 5, arbitrary: good instanceof fc.Arbitrary ? good : fc.constant(good) },
        { weight: 1, arbitrary: anyArgument },
      ),
    );
    const sheets = fc.constantFrom(...MODELS).chain((model) => {
      const ownName = fc.constantFrom(...Object.values(model.terms).map((term) => term.name));
      const changes = fc.array(fc.tuple(ownName, fc.oneof(anyCell, anyArgument)), { maxLength: 3 });
      // A later `paths` keeps the runs short.
      return changes.map((changed) => [
        ...pairs({ ...example(model.name), term: 3 }),
        ...changed.flatMap((pair) => pair),
        "paths",
        128,
      ]);
    });
    const terms = parameters.at(-1).repeating ? sheets : fc.constant([]);
    fc.assert(
      fc.property(fc.tuple(...fixed), terms, (args, sheet) => expectSound(ul(id, ...args, ...sheet))),
      { numRuns: 300 },
    );
  });
});

describe.each(MODELS)("$name", (model) => {
  const numeric = Object.values(model.terms).filter((term) => term.bounds && term.name !== "paths");
  const ends = ({ bounds: { low, high, openLow, openHigh }, refusesPlainOne }) => [
    openLow ? low + 1e-9 : low,
    openHigh ? high - 1e-9 : refusesPlainOne ? "100%" : high,
  ];
  const variants = [
    {},
    ...Object.values(model.terms).flatMap(({ name, choices = [] }) =>
      choices.slice(1).map((choice) => ({ [name]: choice })),
    ),
  ];
  const main = Object.keys(model.outputs).slice(0, 4);
  const figures = (changes) =>
    ul("VALUE", [main], ...pairs({ ...example(model.name), term: 4, paths: 256, ...changes }))[0];

  /** A corner may clash with another term, or be beyond what an approximate method can answer; it must then say so. */
  const EXPLAINED =
    /whole number of periods|the limit is|cannot (be below|be after|exceed)|would do nothing|cannot go with|The lifetime is|as well as a technical rate|without a technical rate|surrender parameter is|must be above 0|too high for|no table to scale|no table to (improve|shock)|year (is|are) missing|cannot be before|which makes a volatility|cannot take a rate volatility|diverges|paths too rare/;

  test("prices at both ends of every term's range, under every choice", () => {
    let priced = 0;
    for (const variant of variants) {
      for (const term of numeric) {
        for (const end of ends(term)) {
          const results = figures({ ...variant, [term.name]: end });
          const unexplained = results.filter(
            (entry) => !Number.isFinite(entry) && !EXPLAINED.test(entry.message),
          );
          expect([variant, term.name, end, unexplained]).toEqual([variant, term.name, end, []]);
          if (results.every(Number.isFinite)) priced++;
        }
      }
    }
    expect(priced).toBeGreaterThan(0.7 * variants.length * numeric.length * 2);
  });

  test("prices with several terms at their ends at once", () => {
    const corner = fc
      .constantFrom(...numeric.filter((term) => !/steps|periods/.test(term.name)))
      .chain((term) => fc.tuple(fc.constant(term.name), fc.constantFrom(...ends(term))));
    fc.assert(
      fc.property(
        fc.constantFrom(...variants),
        fc.array(corner, { minLength: 2, maxLength: 5 }),
        (variant, corners) => {
          const results = figures({ ...variant, ...Object.fromEntries(corners) });
          expect(
            results.filter(
              (entry) =>
                !Number.isFinite(entry) &&
                !EXPLAINED.test(entry.message) &&
                !/too large to compute/.test(entry.message),
            ),
          ).toEqual([]);
        },
      ),
      { numRuns: 200 },
    );
  });
});
