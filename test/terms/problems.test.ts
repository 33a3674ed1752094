import { badInput, cell, example, pairs, ul, value } from "../support/ul";

const linesOf = (...args) => cell(...args).message.split("\n");
const starting = (...starts) => starts.map((start) => expect.stringContaining(start));

test("a sheet typed from memory gets all its problems at once, and mending those is enough", () => {
  const typed = [
    ["model", "unit linked"],
    ["premium", 2400],
    ["frequency", "monthly"],
    ["maturity", 20],
    ["money back", "yes"],
    ["vol", 15],
    ["interest", "3%"],
    ["mortality", "Sheet2!A1:B100"],
    ["colour", "blue"],
  ];
  expect(linesOf("VALUE", "value", typed)).toEqual(
    starting(
      "There are 12 problems.",
      '"frequency" is not a term. Did you mean "periods per year"?',
      '"maturity" is not a term. Did you mean "term"?',
      '"money back" is not a term. Did you mean "maturity return of premium"?',
      '"vol" is not a term. Did you mean "volatility"?',
      '"interest" is not a term. Did you mean "rate"?',
      '"colour" is not a term. UL.TEMPLATE lists',
      'premium is not a term of unit-linked. Did you mean "saving premium"?',
      'maturity return of premium is "yes"; it must be a number. Did you mean 1?',
      'periods per year is "monthly"; it must be a number. Did you mean 12?',
      "volatility is 15; it must be between 0 and 2. Did you mean 15%?",
      '=UL.VALUE("value",A1:B12,"mortality",Sheet2!A1:B100)',
      "age is missing",
    ),
  );
  const mended = {
    model: "unit linked",
    "saving premium": 2400,
    "periods per year": 12,
    term: 20,
    "maturity return of premium": 1,
  };
  expect(
    value("value", { ...mended, volatility: 0.15, rate: "3%", mortality: "SULT", age: 40 }),
  ).toBeGreaterThan(0);
});

test("what other terms make necessary is listed too, and the model is told from the terms", () => {
  const terms = {
    term: 20,
    participation: 0.5,
    "technical rate": 0.01,
    volatility: 0.15,
    rate: 0.03,
    mortality: "US-SSA-2023",
    "surrender rule": "reserve",
  };
  expect(linesOf("REPORT", ...pairs(terms))).toEqual(
    starting(
      "4 problems",
      "The rest is checked as participating.",
      "surrender parameter is missing",
      "age is missing",
      "male and female",
    ),
  );
});

test("a choice that is missing brings no needs of its own", () => {
  const terms = {
    ...example("participating"),
    "surrender rule": "default",
    "surrender parameter": "none",
    rate: 3,
  };
  expect(linesOf("REPORT", ...pairs(terms))).toEqual(
    starting("2 problems", "surrender rule is missing", "rate is 3"),
  );
});

test.each([
  ["VALUE", ["fair guarantee"]],
  ["SOLVE", ["guarantee", "value", 1]],
  ["GRID", ["value", "guarantee", [0, 0.01], "cap", 0.5]],
])("UL.%s does not miss the term that it sets", (name, args) => {
  expect(linesOf(name, ...args, "model", "equity-linked", "volatility", 15, "rate", 3, "term", 5)).toEqual(
    starting("2 problems", "rate is 3", "volatility is 15"),
  );
});

test("a book's shared terms are not asked for what its rows give", () => {
  expect(
    linesOf("PORTFOLIO", [["age"], [40]], "value", "model", "unit-linked", "vol", 0.1, "gender", "F"),
  ).toEqual(starting("2 problems", '"vol"', '"gender"'));
});

test.each([
  ["unit-linked", "monthly", "periods per year"],
  ["equity-linked", "frequency", "participations per year"],
  ["participating", "frequency", "premium mode"],
  ["variable-annuity", "money back", "living benefit"],
  ["participating", "guaranteed rate", "technical rate"],
  ["unit-linked", "annual fee", "fee"],
  ["survivor-pool", "frequency", undefined],
  ["unit-linked", "postcode", undefined],
])("on %s, %s suggests %s", (model, name, meant) => {
  const [message] = linesOf("VALUE", "value", ...pairs(example(model)), name, 1);
  expect(/Did you mean "(.*?)"/.exec(message)?.[1]).toBe(meant);
});

test("outputs and choices are suggested by meaning, or not at all", () => {
  const terms = example("unit-linked");
  expect(value("TVOG", terms)).toEqual(badInput('Did you mean "time value of value"?'));
  expect(value("value", { ...terms, method: "Monte Carlo" })).toEqual(badInput('Did you mean "simulation"?'));
  expect(value("value", { ...terms, "maturity guarantee": "money back" })).toEqual(
    badInput("maturity return of premium to 1"),
  );
  for (const found of [value("xyzzy", terms), value("value", { ...terms, method: "banana" })])
    expect(found.message).not.toContain("Did you mean");
});

test.each(["D1:E100", "=$D$1:$E$100", "'My table'!A:B", "D1#", { code: "#SPILL!" }, "age", 0.0012])(
  "%j in the mortality cell is shown the form that works",
  (entry) => {
    const block = Object.entries({ ...example("participating"), mortality: entry });
    expect(ul("VALUE", "value", block)).toEqual([
      [badInput(/after the term sheet: =UL.VALUE\("value",A1:B12,"mortality",/)],
    ]);
  },
);
