// Small files of kinds that a reader which guesses gets wrong. `right` is a figure, or words that are spelt out here.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readRange } from "../../src/files/node-file";
import { rangeOfFile } from "../../src/files/text-file";
import { scratch } from "../support/command-line";
import { asPasted } from "../support/pasted";
import { badInput, cell, outsideExcel, ul } from "../support/ul";
import cases from "./inputs/cases.json";

const path = (name) => join(__dirname, "inputs", name);
const { run } = scratch();

const IN_WORDS = {
  "factors-as-q": badInput(/not a mortality table.*factors.*Give a table of death probabilities/),
  "remarriage-as-q": badInput(/not a mortality table.*remarriage/i),
  "par-as-spot": expect.closeTo((1 - 0.06 / 1.02 - (0.06 * (1 - 0.04 / 1.02)) / 1.04) / 1.06, 14),
  "attained-age-by-duration": badInput('"select by attained age" in mortality reading'),
  "suggests-what-was-typed": expect.closeTo(0.999, 14),
  "abridged-message": badInput(/is abridged.*give the complete table/),
  "currency-code": badInput('Did you mean "Switzerland'),
  "stale-saved-values": expect.closeTo(1.01 ** -10, 14),
};

describe.each([
  ["as a file", (range) => range],
  ["pasted", (range) => asPasted(range, null)],
])("%s", (_, form) => {
  test.each(cases.filter(({ call }) => call !== "ul-excel"))(
    "$id",
    async ({ id, file, call, args, right }) => {
      expect(outsideExcel(call, form(await readRange(path(file))), ...args.slice(1))[0][0]).toEqual(
        IN_WORDS[id] ?? expect.closeTo(right, 13),
      );
    },
  );
});

test("a grid by attained age and duration is a select table once the reading says so", () => {
  const table = ul(
    "MORTALITY",
    rangeOfFile(readFileSync(path("duration-grid.csv"))),
    null,
    "select by attained age",
  );
  expect(cell("SURVIVAL", table, 50, 2)).toBeWithin(0.9977013, 1e-15);
  expect(cell("SURVIVAL", table, 50, 4)).toEqual(badInput("no ultimate rates"));
});

describe("on the command line", () => {
  const command = (id, ...more) =>
    run([
      ...cases
        .find((entry) => entry.id === id)
        .args.map((arg) => (/\.(csv|xls)/.test(arg) ? path(arg) : arg)),
      ...more,
    ]);
  const lastColumn = ({ stdout }) =>
    stdout
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => Number(line.split(",").at(-1)));

  test("columns that may be terms are named together, and can be mapped", () => {
    const refused = command("policy-columns-dropped");
    expect([refused.status, refused.stdout]).toEqual([1, ""]);
    expect(refused.stderr).toMatch(
      /"age_at_entry".*"age".*"policy_term".*"term".*"policy_count".*"count".*--map column=term or --ignore/,
    );
    const mapped = command(
      "policy-columns-dropped",
      ...["age_at_entry=age", "policy_term=term", "policy_count=count"].flatMap((map) => ["--map", map]),
    );
    expect(lastColumn(mapped)).toEqual([
      expect.closeTo(70121.72202378327, 7),
      expect.closeTo(1863.1124712829303, 8),
    ]);
    expect([mapped.stdout.slice(0, 22), mapped.stderr]).toEqual([
      "policy_id,age_at_entry",
      expect.stringContaining('Passed over the column "policy_id".'),
    ]);
  });

  test("or ignored, which it says", () => {
    const { status, stderr } = command(
      "policy-columns-dropped",
      "--ignore",
      "age_at_entry",
      "--ignore",
      "policy_term",
      "--ignore",
      "policy_count",
    );
    expect([status, stderr]).toEqual([
      0,
      expect.stringContaining('"policy_id", "age_at_entry", "policy_term" and "policy_count"'),
    ]);
  });

  test.each([
    [
      "policy-columns-dropped",
      ["--map", "entry=age"],
      1,
      '--map names the column "entry", but the header has',
    ],
    ["policy-columns-dropped", ["--map", "policy_term=trem"], 1, 'Did you mean "term"?'],
    ["term-zero-in-xlsx", [], 1, "line 2: term is 0; it must be above 0."],
    ["blank-age-falls-back", [], 0, "1 row took age from the term sheet, because the cell was blank."],
    ["drop-the-sex-advice", [], 1, "is for males only. The female table is missing"],
  ])("%s %j", (id, more, status, message) =>
    expect(command(id, ...more)).toMatchObject({ status, stderr: expect.stringContaining(message) }),
  );

  test("one column's notation settles its neighbour's", () => {
    const { status, stdout } = command("thousands-next-column");
    const terms = [
      ...readFileSync(path("terms.csv"), "utf8")
        .trim()
        .split("\n")
        .map((line) => line.split(",")),
    ];
    const worth = (fund, guarantee) =>
      cell("VALUE", "maturity guarantee value", terms, "fund", fund, "maturity guarantee", guarantee);
    expect([status, lastColumn({ stdout })]).toEqual([
      0,
      [worth(15_668.5, 100_000), worth(42_000.25, 60_000)],
    ]);
  });

  test.each([
    ["per-mille-cp1252-cli", [], 'read as q per mille; column "qx in ‰"'],
    ["xls-with-sheet", ["--set", "term=2"], "ages 40 to 41; read as q"],
  ])("%s", (id, more, text) => expect(command(id, ...more).stdout).toContain(text));

  test("a workbook that is marked for recalculation gets a warning", () => {
    const { status, stderr } = run([
      "report",
      path("terms.csv"),
      "--curve",
      path("stale-formulas.xlsx"),
      "--set",
      "curve column=shocked",
    ]);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/warning: .*marked for recalculation/)]);
  });
});
