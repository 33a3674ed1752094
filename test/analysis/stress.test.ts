import { readFileSync } from "node:fs";
import { join } from "node:path";
import { call, startWorkers, termArguments } from "../../lib";
import { scratch } from "../support/command-line";
import { RATES } from "../support/markets";
import { badInput, cell, example, pairs, total, ul, value } from "../support/ul";

const BASIS = {
  mortality: "SULT",
  term: 8,
  fee: 0.015,
  "fee kept": 0.9,
  lapse: 0.05,
  volatility: 0.15,
  "curve column": "base",
  expenses: 100,
  "maturity guarantee": 30_000,
};
const CURVES = [
  ["years", "base", "down"],
  [1, 0.02, 0.005],
  [10, 0.03, 0.02],
];
const BOOK = [
  ["name", "model", "count", "age", "fund", "mortality factor", "rate shift"],
  ["a", "unit-linked", 3, 40, 20_000, null, null],
  ["b", "unit-linked", 2, 70, 60_000, 2, 0.005],
  [],
  ["c", "variable-annuity", 5, 60, 50_000, 1.5, null],
];
const STRESSES = [
  ["stress", "mortality factor", "rate shift", "expense factor", "mass lapse", "curve column"],
  ["deaths", 1.15, null, null, null, null],
  ["shift", null, -0.01, null, null, null],
  ["expenses", null, null, 1.1, null, null],
  ["mass", null, null, null, 0.4, null],
  ["curve", null, null, null, null, "down"],
];
const TERMS = pairs({ ...BASIS, rate: CURVES });
const stress = (book = BOOK, stresses = STRESSES, output = "margin", ...more) =>
  ul("STRESS", book, stresses, output, ...TERMS, ...more);

test("factors multiply a policy's own, shifts add to it, and other terms replace it", () => {
  const margins = (changes) =>
    BOOK.slice(1)
      .filter((row) => row.length > 0)
      .map(([, model, count, age, fund, factor, shift]) => {
        const terms = { ...BASIS, rate: CURVES, model, age, fund, ...changes(factor ?? 1, shift ?? 0) };
        if (model === "variable-annuity")
          for (const name of ["expenses", "maturity guarantee", "expense factor"]) delete terms[name];
        return count * value("margin", { "mortality factor": factor, "rate shift": shift, ...terms });
      });
  const base = margins(() => ({}));
  const stressed = [
    (factor) => ({ "mortality factor": 1.15 * factor }),
    (_, shift) => ({ "rate shift": shift - 0.01 }),
    () => ({ "expense factor": 1.1 }),
    () => ({ "mass lapse": 0.4 }),
    () => ({ "curve column": "down" }),
  ].map(margins);
  const rows = stressed.map((figures, at) => {
    const changes = figures.map((figure, policy) => figure - base[policy]);
    const sums = [
      total(figures),
      total(changes),
      total(changes.filter((change) => change > 0)),
      total(changes.filter((change) => change < 0)),
    ];
    return [STRESSES[at + 1][0], ...sums.map((sum) => expect.closeTo(sum, 7))];
  });
  expect(stress()).toEqual([
    ["stress", "total", "change", "increases", "decreases"],
    ["base", total(base), 0, 0, 0],
    ...rows,
  ]);
  expect(stress()[5].slice(3).map(Math.sign)).toEqual([1, -1]);
});

test("blanks that arrive as 0 are blanks, and a 0 beside true blanks is meant", () => {
  expect(
    stress(
      BOOK,
      STRESSES.map((row) => row.map((entry) => entry ?? 0)),
    ),
  ).toEqual(stress());
  const [, , [, noLapses]] = stress(BOOK, [
    ["stress", "lapse factor", "mass lapse"],
    ["none", 0, null],
    ["mass", null, 0.4],
  ]);
  expect(noLapses).toBe(stress(BOOK, STRESSES.slice(0, 2), "margin", "lapse", 0)[1][1]);
});

test("a simulated policy has the same paths in every stress, also under a tolerance", () => {
  const terms = {
    ...example("unit-linked"),
    ...RATES,
    term: 10,
    "maturity guarantee": 50_000,
    tolerance: 1.5,
  };
  const [, , [, , change]] = ul(
    "STRESS",
    [["age"], [40]],
    [
      ["stress", "volatility shift", "fund factor"],
      ["tiny", 1e-7, 1],
    ],
    "margin",
    ...pairs(terms),
  );
  expect(Math.abs(change)).toBeWithin(0.005, 0.0049);
});

test("a mortality shock takes its share of today's lives evenly over the first year", () => {
  const survival = (term, shock) =>
    value("best estimate", {
      model: "survivor-pool",
      lives: 1,
      benefit: 1,
      "risk aversion": 0,
      rate: 0,
      age: 60.3,
      mortality: "SULT",
      term,
      "mortality shock": shock,
    });
  expect(survival(0.5, 0.01)).toBeWithin(survival(0.5, 0) - 0.005, 1e-15);
  expect(survival(7.5, 0.01)).toBeWithin(survival(7.5, 0) * (1 - 0.01 / survival(1, 0)), 1e-15);
  expect(survival(3, 1)).toBe(0);
  const policy = example("participating");
  for (const output of ["cash value", "actuarial premium"])
    expect(value(output, { ...policy, "mortality shock": 0.1 })).toBe(value(output, policy));
});

test.each([
  [[BOOK.with(2, BOOK[2].with(4, -1))], "Row 3 of policies: fund is -1"],
  [
    [
      BOOK,
      [
        ["stress", "fund factor"],
        ["equity", 61],
      ],
    ],
    'Row 2 of policies: Under the stress "equity": fund factor is 61',
  ],
  [
    [BOOK.filter((row) => row[1] !== "unit-linked"), STRESSES, "margin", "model", "unit-linked"],
    /is not a term of variable-annuity/,
  ],
  [
    [
      BOOK,
      [
        ["stress", "participation"],
        ["bonus", 0.5],
      ],
    ],
    'No policy can take the stress "bonus": none uses participation',
  ],
  [
    [
      BOOK,
      [
        ["stress", "mean reversion"],
        ["speed", 0.5],
      ],
    ],
    "No policy can take",
  ],
  [
    [
      BOOK,
      [
        ["stress", "fund factr"],
        ["equity", 0.61],
      ],
    ],
    'Did you mean "fund factor"?',
  ],
  [
    [
      BOOK,
      [
        ["stress", "fund factor", "lapse factr"],
        ["equity", 0.61, null],
      ],
    ],
    'Did you mean "lapse factor"?',
  ],
  [
    [
      BOOK,
      [
        ["fund factor", "lapse factor"],
        [0.61, 1],
      ],
    ],
    "its first column is for the stresses' names",
  ],
  [
    [
      BOOK,
      [
        ["stress", "fund factor"],
        ["equity", null],
      ],
    ],
    'The stress "equity" changes no term',
  ],
  [
    [
      BOOK,
      [
        ["stress", "fund factor"],
        ["equity", "less"],
      ],
    ],
    'fund factor of the stress "equity" is "less"',
  ],
  [[BOOK, STRESSES, "fair fee"], "does not add up"],
  [[BOOK, STRESSES, "standard error of margin"], "does not add up"],
  [[BOOK, STRESSES, "penalty value"], "Row 2 of policies"],
  [[BOOK.slice(0, 1)], "no rows under it"],
])("refuses: %#", (args, message) => expect(stress(...args)[0][0]).toEqual(badInput(message)));

test("a percentile has no total", () =>
  expect(
    cell(
      "STRESS",
      [["age"], [40]],
      STRESSES.slice(0, 2),
      "percentile",
      ...pairs(example("unit-linked-surrender")),
    ),
  ).toEqual(badInput("does not add up")));

test.each([
  ["shared scenarios", { ...example("unit-linked"), ...RATES, paths: 3000, "maturity guarantee": 30_000 }],
  [
    "shared antithetic ones",
    {
      ...example("unit-linked"),
      method: "simulation",
      sampler: "pseudo",
      paths: 3001,
      "maturity guarantee": 30_000,
    },
  ],
  ["a shared value function", example("variable-annuity")],
])("a policy's figure is its own, whatever the book and the workers: %s", async (_, terms) => {
  const rows = Array.from({ length: 40 }, (_, row) => [3 + (row % 3), 4000 * (1 + row) ** 1.3]);
  const args = (book) => ["PORTFOLIO", [["term", "fund"], ...book], "margin", ...termArguments(terms)];
  const workers = startWorkers(2);
  const reversed = await workers.call(...args(rows.toReversed()));
  workers.close();
  const alone = rows.map(([term, fund]) => [value("margin", { ...terms, term, fund })]);
  expect([call(...args(rows)).slice(1), reversed.slice(1).reverse()]).toEqual([alone, alone]);
});

describe("ul-excel stress", () => {
  const { folder, write, run } = scratch();
  const csv = (range) => range.map((row) => row.join(",")).join("\n");
  const book = [
    BOOK[0],
    ...Array.from({ length: 2500 }, (_, row) => BOOK[row % 2 ? 1 : 4].with(4, 10_000 + 37 * row)),
  ];
  const options = [
    "--stresses",
    write("stresses.csv", csv(STRESSES)),
    "--terms",
    write("terms.csv", csv(Object.entries(BASIS))),
    "--curve",
    write("curves.csv", csv(CURVES)),
    "--output",
    "margin",
  ];
  write("book.csv", csv(book));

  test("gives the worksheet's numbers, as CSV and as JSON, on any number of threads", () => {
    const expected = call("STRESS", book, STRESSES, "margin", ...TERMS);
    expect(run(["stress", "book.csv", ...options, "--threads", "1", "--out", "totals.csv"]).status).toBe(0);
    expect(readFileSync(join(folder, "totals.csv"), "utf8")).toBe(`\ufeff${csv(expected)}\n`);
    expect(JSON.parse(run(["stress", "book.csv", ...options, "--json"]).stdout).map(Object.values)).toEqual(
      expected.slice(1),
    );
  });

  test("names every bad line, and gives no totals", () => {
    write("bad.csv", csv([BOOK[0], BOOK[1], BOOK[1].with(3, "old"), BOOK[2].with(4, -1)]));
    expect(run(["stress", "bad.csv", ...options])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(
        /line 3: age is "old"[^]*line 4: fund is -1[^]*2 of 3 rows could not be valued, so there are no totals/,
      ),
    });
    expect(run(["stress", "book.csv", ...options, "--out", "stresses.csv"]).stderr).toContain(
      "also an input",
    );
  });
});
