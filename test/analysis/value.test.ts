import { version } from "../../package.json";
import { MODELS } from "../../src/terms/models";
import {
  badInput,
  byName,
  cell,
  columns,
  example,
  MODEL_NAMES,
  noAnswer,
  pairs,
  total,
  ul,
  value,
} from "../support/ul";

describe("broadcasting", () => {
  test("spills a column against a row, and a bad cell spoils only its own results", () => {
    const grid = ul("FAIRALPHA", [[0.02], ["oops"], [0.03]], 0.1, 0.25, [[5, 10]]);
    expect(grid[0]).toEqual([expect.closeTo(0.8411, 4), expect.closeTo(0.9306, 4)]);
    expect(grid[1]).toEqual([badInput("guarantee"), badInput("guarantee")]);
    expect(grid[2][1]).toBeWithin(0.9018, 5e-5);
  });

  test("gives #N/A where ranges of different sizes do not overlap", () => {
    expect(ul("SURVIVAL", "none", [[40], [41], [42]], [[1], [2]]).flat()).toEqual([
      1,
      1,
      noAnswer("differ in size"),
    ]);
  });

  test("says how to give one of several tables where there is no argument for the column", () => {
    const option = (table) => cell("SURRENDERVALUE", 50, 5, 0.05, 0.02, 0.5, 0.15, "discount", 0.035, table);
    expect(option("US-SSA-2023")).toEqual(badInput('UL.MORTALITY(table, "male")'));
    expect(option(ul("MORTALITY", "US-SSA-2023", "male"))).toBe(option("US-SSA-2023 male"));
  });

  test("picks another output of the participating policy", () => {
    const [[option, whole, held, cash]] = ul(
      "SURRENDERVALUE",
      50,
      5,
      0.05,
      0.02,
      0.5,
      0.15,
      "discount",
      0.035,
      "SULT",
      [[null, "value", "held value", "cash value"]],
    );
    expect(option).toBeWithin(whole - held, 1e-15);
    expect(cash).toBeWithin(1.035 ** -5, 1e-15);
  });
});

describe("UL.VALUE", () => {
  const terms = example("equity-linked");

  test("keeps the shape of a range of names", () => {
    expect(
      ul(
        "VALUE",
        [
          ["Value", null],
          ["margn", "fair_participation"],
        ],
        ...pairs(terms),
      ),
    ).toEqual([
      [value("value", terms), ""],
      [badInput('Did you mean "margin"?'), value("fair participation", terms)],
    ]);
  });

  test("has a standard error only where it simulates", () => {
    expect(value("standard error of value", terms)).toEqual(noAnswer("not simulated"));
    expect(value("standard error of guarantee value", { ...terms, method: "simulation" })).toBe(0);
    const error = (output) => value(`standard error of ${output}`, { ...terms, method: "simulation" });
    expect(error("margin") / error("bonus value")).toBeWithin(1, 1e-6);
  });

  test("finds a fair value of a term that is not given, in either compounding", () => {
    const without = { ...terms, guarantee: null };
    expect(value("fair continuous guarantee", without)).toBeWithin(
      Math.log1p(value("fair guarantee", without)),
      1e-12,
    );
    expect(value("margin", { ...terms, guarantee: value("fair guarantee", without) })).toBeWithin(0, 1e-10);
  });
});

test.each(MODELS.filter((model) => model.outputs.margin))(
  "every fair value of $name zeroes its margin, or says why there is none",
  (model) => {
    const terms = {
      ...example(model.name),
      paths: 1024,
      ...(model.name === "unit-linked" && { "fee kept": 0.5 }),
    };
    let found = 0;
    for (const { name } of Object.values(model.terms).filter((term) => term.bounds)) {
      const fair = value(`fair ${name}`, terms);
      if (typeof fair !== "number")
        expect(fair.message).toMatch(
          /fair|feasible|cannot be solved|is not used|not an output|as well as|cannot take|would do nothing/,
        );
      else
        expect([name, Math.abs(value("margin", { ...terms, [name]: fair })) < 1e-6, ++found]).toEqual([
          name,
          true,
          found,
        ]);
    }
    expect(found).toBeGreaterThanOrEqual(3);
  },
);

describe("UL.SCHEDULE", () => {
  test.each([
    ["equity-linked", { "participations per year": 2, cap: 0.2 }],
    ["equity-linked", { "participations per year": 2, method: "simulation", paths: 4096 }],
    ["participating", { rate: 0.045 }],
    ["participating", { "premium mode": "annual", rate: 0.05 }],
    [
      "unit-linked",
      { "surrender charge": 19_000, "charge capped at fund": true, "fee kept": 0.4, "periods per year": 2 },
    ],
    ["unit-linked", { method: "simulation", tolerance: 2 }],
    ["unit-linked", { method: "comonotonic" }],
    ["unit-linked-surrender", { "earliest surrender": 2 }],
    ["with-profits", { paths: 4096 }],
  ])("of %s %j adds up to the outputs", (model, more) => {
    const terms = { ...example(model), ...more };
    const report = byName(ul("REPORT", ...pairs(terms)));
    const outputs = Object.keys(MODELS.find(({ name }) => name === model).outputs);
    const sums = Object.entries(columns(ul("SCHEDULE", ...pairs(terms)))).filter(([name]) =>
      outputs.includes(name),
    );
    expect(sums.length).toBeGreaterThanOrEqual(2);
    for (const [name, column] of sums) expect(total(column)).toBeWithin(report[name], 1e-8);
  });

  test("does not exist where time has no steps", () =>
    expect(cell("SCHEDULE", ...pairs(example("survivor-pool")))).toEqual(noAnswer("no schedule")));
});

describe("UL.REPORT", () => {
  const report = (terms) =>
    Object.fromEntries(ul("REPORT", ...pairs(terms)).map(([name, ...rest]) => [name, rest]));

  test.each(MODEL_NAMES)("of %s has every output, and each name once", (name) => {
    const rows = ul("REPORT", ...pairs(example(name)));
    for (const output of Object.keys(MODELS.find((model) => model.name === name).outputs))
      expect(byName(rows)[output]).toBe(value(output, example(name)));
    expect(new Set(rows.map(([label]) => label)).size).toBe(rows.length);
    expect(rows.every((row) => row.length === 3)).toBe(true);
  });

  test("shows inputs as understood, with defaults marked and unused terms listed", () => {
    const rows = report({
      model: "unit-linked-surrender",
      term: 5,
      "surrender guarantee rate": "1,5 %",
      "death guarantee rate": 0.02,
      "continuous rate": 0.03,
      volatility: 0.1,
      drift: 0,
      mortality: "none",
      age: 40,
      paths: 100,
    });
    expect(rows["surrender guarantee rate"]).toEqual([0.015, ""]);
    expect(rows["continuous rate"][0]).toBe(0.03);
    expect(rows["steps per year"]).toEqual([12, "default"]);
    expect(rows["latest surrender"]).toEqual([5, "default: the term"]);
    expect(rows.drift[1]).toContain("older Excel sends a blank cell as 0");
    expect(rows["unused terms"][0]).toBe("age, paths");
    expect(rows.method[1]).toContain("real-world");
    expect(rows["engine version"][0]).toBe(version);
  });

  test("describes tables so that equal ones, and only those, have equal checksums", () => {
    const note = (rows) =>
      report({ ...example("survivor-pool"), age: 60, term: 2, mortality: rows }).mortality[1];
    const checksum = (rows) => /checksum (\w+)/.exec(note(rows))[1];
    const perMille = [
      ["age", "q ‰"],
      [60, 12],
      [61, 13],
    ];
    expect(note(perMille)).toMatch(/^ages 60 to 61; read as q per mille; column "q ‰"; checksum \w{8}$/);
    expect(checksum(perMille)).toBe(
      checksum([
        [60, 0.012],
        [61, 0.013],
      ]),
    );
    expect(checksum(perMille)).not.toBe(
      checksum([
        [60, 0.012],
        [61, 0.01301],
      ]),
    );
    expect(
      report({
        ...example("survivor-pool"),
        rate: [
          [1, 0.01],
          [9, 0.02],
        ],
      }).rate[1],
    ).toContain("2 spot rates, 1 to 9 years");
  });
});

describe("UL.SIMULATE", () => {
  test("spills its six rows, and ends at UL.VALUE's number", () => {
    const terms = { ...example("unit-linked"), paths: 5000 };
    const rows = ul("SIMULATE", "value", ...pairs(terms));
    const simulated = { ...terms, method: "simulation" };
    expect(rows.map(([name]) => name)).toEqual([
      "estimate",
      "standard error",
      "lower 95%",
      "upper 95%",
      "paths",
      "status",
    ]);
    expect(byName(rows)).toMatchObject({
      estimate: value("value", simulated),
      "standard error": value("standard error of value", simulated),
      paths: 5000,
      status: "done",
    });
  });

  test.each([{}, { tolerance: 0.0005 }])("does so for a fair value too, %j", (more) => {
    const terms = { ...example("with-profits"), paths: 20_000, ...more };
    expect(byName(ul("SIMULATE", "fair participation", ...pairs(terms))).estimate).toBe(
      value("fair participation", terms),
    );
  });

  test("refuses a model that is not simulated", () => {
    expect(cell("SIMULATE", "value", ...pairs(example("participating")))).toEqual(
      badInput("participating is not simulated"),
    );
  });
});
