import { badInput, cell, example, MODEL_NAMES, pairs, ul, value } from "../support/ul";

const TERMS = {
  model: "unit-linked",
  fund: 1000,
  "maturity guarantee": 1200,
  term: 3,
  mortality: "none",
  rate: 0.02,
  volatility: 0.1,
};
const BLOCK = Object.entries(TERMS);
const CLEAN = value("value", TERMS);
const worth = (...terms) => cell("VALUE", "value", ...terms);

describe("a term sheet gives the clean result", () => {
  test.each([
    ["as a block", [BLOCK]],
    ["along the top", [[Object.keys(TERMS), Object.values(TERMS)]]],
    ["with its values before its names", [BLOCK.map(([name, entry]) => [entry, name])]],
    ["in two blocks", [BLOCK.slice(0, 2), BLOCK.slice(2)]],
    [
      "with names in other spellings",
      [BLOCK.map(([name, entry]) => [` ${name.toUpperCase().replace(" ", "_")}: `, entry])],
    ],
    [
      "with a title, captions, headings, gaps and notes",
      [
        [
          ["My policy"],
          ["Term", "Value", "Source"],
          ["Contract"],
          ...BLOCK.map((row) => [...row, "note", 2023]),
          [null],
          ["Mortality"],
        ],
      ],
    ],
    ["with other captions", [[["Parameter", "Base case"], ...BLOCK]]],
    ["with an empty first column", [BLOCK.map((row) => [null, ...row])]],
    [
      "with blanks sent as zeros",
      [
        [
          ["Contract", 0, 0],
          ...BLOCK.map((row) => [...row, 0]),
          ["Mortality", 0, 0],
          ["lapse", 0, 0],
          [0, 0, 0],
        ],
      ],
    ],
    ["with an error among the notes", [BLOCK.map((row) => [...row, { code: "#N/A" }])]],
    ["when a later setting replaces an earlier", [BLOCK, "rate", 0.3, "continuous rate", 0.1, "rate", "2%"]],
    [
      "when a blank follows a setting",
      [
        BLOCK,
        "fund",
        null,
        "rate",
        "",
        [
          ["volatility", null],
          ["term", " "],
        ],
      ],
    ],
    [
      "when a 0 that cannot be meant follows a setting",
      [BLOCK, "periods per year", 0, "method", 0, "model", 0],
    ],
    [
      "with none and default",
      [BLOCK, "fee", 0.01, "fee", "none", "periods per year", 4, "periods per year", "Default"],
    ],
    ["with simulation terms it does not need", [BLOCK, "paths", 1000, "seed", "x"]],
    ["with an omitted argument", [BLOCK, null]],
  ])("%s", (_, terms) => expect(worth(...terms)).toBe(CLEAN));
});

describe("a vector", () => {
  const expected = worth(BLOCK, "saving premium", [[100], [0], [50]]);

  test("may be a row, a column under a caption, or a run beside its name", () => {
    expect(expected).not.toBe(worth(BLOCK, "saving premium", 100));
    expect(worth(BLOCK, "saving premium", [[100, 0, 50, 999]])).toBe(expected);
    expect(worth(BLOCK, "saving premium", [["Premium"], [100], [0], [50], [null]])).toBe(expected);
    expect(worth([...BLOCK, ["saving premium", 100, 0, "50", "a note"]])).toBe(expected);
  });

  test("is not made of blanks sent as zeros", () => {
    expect(worth([...BLOCK, ["saving premium", 100]].map((row) => [...row, 0, 0, 0]))).toBe(
      worth(BLOCK, "saving premium", 100),
    );
  });
});

test.each([
  [[BLOCK, "volatilty", 0.2], '"volatilty" is not a term. Did you mean "volatility"?'],
  [[[["volatilty", "high"], ...BLOCK]], 'Did you mean "volatility"?'],
  [[[...BLOCK, ["Fee (%)", 1]]], 'Did you mean "fee"?'],
  [[BLOCK, "premium", 100], 'premium is not a term of unit-linked. Did you mean "saving premium"?'],
  [[[...BLOCK, ["continuous rate", 0.02]]], "rate is given twice in one block"],
  [[[...BLOCK, [null, 5]]], "the value 5 with no name"],
  [[BLOCK, "fee"], '"fee" has no value after it'],
  [[BLOCK, 0.01], "The name of a term is expected, but found 0.01"],
  [[BLOCK, [[0.1], [0.2], [0.3]]], "must follow its term's name"],
  [[BLOCK.slice(1)], "model is missing"],
  [[BLOCK.slice(0, -1)], "volatility is missing"],
  [[BLOCK, "model", "unit-linkd"], 'Did you mean "unit-linked"?'],
  [[BLOCK, "method", "exact"], 'method is "exact"; it must be quadrature,'],
  [[BLOCK, "mortality", "SULT"], "age is missing"],
  [[BLOCK, "mortality factor", 0], "set mortality to none"],
  [[BLOCK, "volatility", "none"], "cannot be switched off"],
  [[BLOCK, "fee", [[0.1, 0.2]]], "it must be one cell"],
  [[BLOCK, "term", 0], "term is 0; it must be above 0. A matured policy cannot be told from a blank"],
  [[BLOCK, "term", "0"], "A matured policy cannot be told from a blank"],
  [[BLOCK, "mortality", 0], "mortality is 0"],
  [[BLOCK, "fee", 1], "fee is 1, which is 100%. Did you mean 1%?"],
  [[[...BLOCK, ["fee", "1.0"]]], "Did you mean 1%?"],
  [
    [BLOCK, "term", 25, "periods per year", 12, "lapse", new Array(300).fill(0.004)],
    "lapse has 300 entries, one for each period",
  ],
  [
    [BLOCK, "term", 31, "periods per year", 4, "expenses", new Array(124).fill(9)],
    "one yearly figure for each of the 31 years",
  ],
  [[BLOCK, "term", 121], "at most 120"],
  [[BLOCK, "term", 2.5], "whole number of periods"],
  [[BLOCK, "paths", 2e8], "between 64 and 100,000,000"],
  [[BLOCK, "lapse", [[0.1, 0.1]]], "lapse has 2 entries; it needs one for each of the 3 years"],
  [[BLOCK, "lapse", [[0.1, null, 0.1]]], "lapse, entry 2, is blank"],
  [[[...BLOCK, ["lapse", 0.1, null, 0.1, 0.1]]], "a vector has no gaps"],
  [[BLOCK, "saving premium", [[1, -1, 1]]], "saving premium, entry 2, is -1"],
])("refusal %#", (terms, message) => expect(worth(...terms)).toEqual(badInput(message)));

test.each(["__proto__", "constructor", "toString", "hasOwnProperty"])(
  "%s is just an unknown name",
  (name) => {
    expect(worth(BLOCK, name, 1)).toEqual(badInput("is not a term"));
    expect(cell("VALUE", name, BLOCK)).toEqual(badInput("is not an output"));
    expect(cell("TEMPLATE", name)).toEqual(badInput("it must be equity-linked"));
    expect(cell("MORTALITY", name)).toEqual(badInput("it must be none"));
    expect(cell("MORTALITY", "US-SSA-2023", name)).toEqual(badInput("has male and female"));
    expect(
      ul(
        "PORTFOLIO",
        [
          [name, "fund"],
          ["x", 1000],
        ],
        "value",
        BLOCK,
      )[1],
    ).toEqual([CLEAN]);
  },
);

test("a cap of 0 is a blank above a positive guarantee, and a cap above a negative one", () => {
  const terms = example("equity-linked");
  expect(value("value", { ...terms, cap: 0 })).toBe(value("value", terms));
  expect(value("value", { ...terms, guarantee: -0.01, cap: 0 })).toBeWithin(
    value("value", { ...terms, guarantee: -0.01, cap: 1e-12 }),
    1e-8,
  );
  expect(ul("GRID", "value", "cap", 0, "term", 10, ...pairs(terms))[0][0]).toEqual(
    badInput("cannot be below the guarantee"),
  );
});

test("in Excel alone, a cap of 0 on a guarantee of 0 is a blank, unless it is text", () => {
  const terms = { ...example("equity-linked"), guarantee: 0 };
  expect(value("value", { ...terms, cap: 0 })).toBe(value("value", terms));
  expect(value("value", { ...terms, cap: "0%" })).toBeWithin(100 / 1.03 ** 10, 1e-12);
});

test("a fee of 100% is reached by its text, an axis or solving, and leaves only the guarantee", () => {
  const guarantee = 1200 / 1.02 ** 3;
  const output = "maturity guarantee value";
  expect(value(output, { ...TERMS, fee: "100%" })).toBeWithin(guarantee, 1e-9);
  expect(cell("GRID", output, "fee", 1, "term", 3, BLOCK)).toBeWithin(guarantee, 1e-9);
  expect(cell("SOLVE", "fee", "fee value", 1000, BLOCK)).toBeWithin(1, 1e-4);
  expect(cell("GUARANTEE", 1000, 0, 1200, 3, 0.02, 0.1, 1)).toEqual(badInput("Did you mean 1%?"));
});

test("a policy with a term of 0 is not valued over the term sheet's", () =>
  expect(
    ul(
      "PORTFOLIO",
      [
        ["policy", "term"],
        ["A", 0],
        ["B", null],
      ],
      "value",
      BLOCK,
    ).slice(1),
  ).toEqual([[badInput("term is 0")], [CLEAN]]));

describe("the report warns", () => {
  const warnings = (...terms) =>
    ul("REPORT", ...terms).flatMap(([name, , note]) => (name === "warning" ? [note] : []));

  test.each([
    [[BLOCK, "fee", 0.15], "fee is 15%, which is unusually high"],
    [[BLOCK, "volatility", 1], "volatility is 100%"],
    [[BLOCK, "fund", "48.000"], 'fund has the text "48.000", which was read as 48. If 48000 is meant'],
    [[[...BLOCK, ["death guarantee", "48.000"], ["fee", "0.01"]]], 'death guarantee has the text "48.000"'],
    [[BLOCK, "expenses", ["900", "1.100", "1.200"]], 'expenses has the text "1.100"'],
    [[BLOCK, "periods per year", 12, "lapse", new Array(36).fill(0.004)], "only the first 3 are used"],
    [[BLOCK, "maturity guarantee", 500, "method", "simulation"], "Too few of the 65,536 paths decide value"],
  ])("%#", (terms, message) => expect(warnings(...terms)).toEqual([expect.stringContaining(message)]));

  test("of nothing in an ordinary contract", () => {
    expect(warnings(BLOCK, "fee", 0.1, "periods per year", 12, "lapse", new Array(40).fill(0.04))).toEqual(
      [],
    );
    expect(warnings([...BLOCK, ["death guarantee", "48.000"], ["fee", "0,01"]])).toEqual([]);
    for (const model of MODEL_NAMES) expect(warnings(ul("TEMPLATE", model))).toEqual([]);
  });
});

describe("limits", () => {
  test.each([null, "", 0])("a whole column that ends in a million of %j is trimmed first", (blank) => {
    const column = [...BLOCK, ...new Array(1_048_576 - BLOCK.length).fill([blank, blank])];
    expect(worth(column)).toBe(CLEAN);
  });

  test("an argument or a result past 250,000 cells is refused", () => {
    const daily = { ...example("equity-linked"), term: 120, "participations per year": 365 };
    expect(cell("SCHEDULE", ...pairs(daily))).toEqual(badInput("the limit is 250,000"));
    const numbers = (length) => new Array(length).fill(1);
    expect(cell("DISCOUNT", 0.01, numbers(250_001))).toEqual(badInput("250,001 cells; the limit is 250,000"));
    expect(cell("FAIRALPHA", 0, 0.1, numbers(501), [numbers(500)])).toEqual(
      badInput("250,500 cells; the limit is 250,000"),
    );
    expect(cell("GRID", "value", "fund", numbers(501), "term", numbers(500), BLOCK)).toEqual(
      badInput("the limit is 250,000"),
    );
  });
});

test.each(MODEL_NAMES)("the template of %s has no blank and values as it stands", (model) => {
  const template = ul("TEMPLATE", model);
  expect(template.flat()).not.toContain("");
  expect(worth(template)).toBeGreaterThan(0);
});
