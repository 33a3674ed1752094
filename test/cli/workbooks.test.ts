import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { read, utils } from "@e965/xlsx";
import { rowsOf, verdictsIn } from "../support/check-workbook";
import { scratch } from "../support/command-line";
import { example, MODEL_NAMES, pairs, ul, value } from "../support/ul";

const { folder, write, run } = scratch();
const TERMS = {
  model: "unit-linked",
  "maturity guarantee": 20_000,
  term: 2,
  mortality: "SULT",
  rate: 0.02,
  volatility: 0.15,
};
const SHEET = write("terms.csv", Object.entries(TERMS).join("\n"));
const POLICIES = write(
  "policies.csv",
  "id;note;age;fund\n007;=1+1;40;15.000,5\n1e3;<a & \u0001_x0041_>;old;18.000\n",
);
const bytesOf = (file) => readFileSync(join(folder, file));
const portfolio = (...more) => run(["portfolio", POLICIES, "--terms", SHEET, "--outputs", "value", ...more]);

test("a portfolio's workbook has numbers as numbers, errors as errors, and text as text", () => {
  expect(portfolio("--out", "valued.XLSX").status).toBe(1);
  const sheet = read(bytesOf("valued.XLSX")).Sheets.Policies;
  expect(utils.sheet_to_json(sheet, { header: 1 }).map((row) => row.slice(0, 4))).toEqual([
    ["id", "note", "age", "fund"],
    ["007", "=1+1", 40, 15_000.5],
    ["1e3", "<a & \u0001_x0041_>", "old", 18_000],
  ]);
  expect([sheet.B2.f, sheet.E2.v, sheet.E3.t, sheet.E3.w]).toEqual([
    undefined,
    value("value", { ...TERMS, age: 40, fund: 15_000.5 }),
    "e",
    "#VALUE!",
  ]);
});

test("a stress table's workbook is the worksheet's", () => {
  const [policies, stresses] = [
    [
      ["age", "fund"],
      [40, 9000],
    ],
    [
      ["stress", "fund factor"],
      ["equity", 0.6],
    ],
  ];
  const files = [
    write("one.csv", policies.join("\n")),
    "--stresses",
    write("stresses.csv", stresses.join("\n")),
  ];
  run(["stress", ...files, "--terms", SHEET, "--output", "margin", "--out", "stress.xlsx"]);
  expect(rowsOf(bytesOf("stress.xlsx"), "Stresses")).toEqual(
    ul("STRESS", policies, stresses, "margin", ...pairs(TERMS)),
  );
});

test.each([
  [["--out", "x.xls"], ".xls files cannot be written"],
  [["--out", "x.ods"], ".ods files cannot be written"],
  [["--out", "x.xlsx", "--json"], "Leave out one"],
  [["--out", "nowhere/x.xlsx"], "Cannot write nowhere/x.xlsx"],
])("%j is refused, and leaves no file", (args, message) => {
  const before = readdirSync(folder);
  expect(portfolio(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(readdirSync(folder)).toEqual(before);
});

test("any other ending is CSV", () => {
  portfolio("--out", "valued.dat");
  expect(bytesOf("valued.dat").toString()).toMatch(/^\ufeffid;note;age;fund;value\n/);
});

test.each(MODEL_NAMES.map((model, at) => [model, at % 2 ? "xlsx" : "csv"]))(
  "the template of %s, as %s, is a contract",
  (model, ending) => {
    const file = `${model}.${ending}`;
    run(["template", model, "--out", file]);
    const [first] = JSON.parse(run(["report", file, "--json"]).stdout);
    expect(first).toMatchObject({ name: "value", value: value("value", example(model)) });
  },
);

test("template lists the models, and writes over nothing", () => {
  expect(
    run(["template"])
      .stdout.trim()
      .split("\n")
      .map((line) => line.split(",")[0]),
  ).toEqual(MODEL_NAMES);
  expect(run(["template", "participating", "--out", SHEET]).stderr).toContain("which exists");
});

test("report takes fair terms, and says why one has no figure", () => {
  const asked = [
    "report",
    SHEET,
    "--set",
    "age=40",
    "--set",
    "fund=30000",
    "--json",
    "--outputs",
    "fair fee,margin",
  ];
  const [fair] = JSON.parse(run([...asked, "--set", "fee kept=100%"]).stdout);
  expect(value("margin", { ...TERMS, age: 40, fund: 30_000, "fee kept": 1, fee: fair.value })).toBeCloseTo(
    0,
    6,
  );
  const { status, stdout } = run(asked);
  expect([status, JSON.parse(stdout)[0]]).toEqual([
    1,
    { name: "fair fee", value: "n/a", note: expect.stringContaining("fee kept") },
  ]);
});

test("the example in the help works as it stands", () => {
  const lines = run(["--help"]).stdout.split("Example:")[1].trim().split("\n");
  for (const line of lines) {
    const args = line
      .match(/"[^"]*"|\S+/g)
      .slice(1)
      .map((word) => word.replaceAll('"', "").replace("terms.csv", "first.csv"));
    expect([line, run(args).status]).toEqual([line, 0]);
  }
  expect(verdictsIn(rowsOf(bytesOf("check.xlsx"), "Check")).value).toMatchObject({
    figure: value("value", example("variable-annuity")),
    verdict: "OK",
    sameVerdict: "OK",
  });
});

test("check lists a bad sheet's problems, and writes nothing", () => {
  const { status, stderr } = run(["check", SHEET, "--set", "vol=1", "--out", "bad.xlsx"]);
  expect([status, stderr, existsSync(join(folder, "bad.xlsx"))]).toEqual([
    1,
    expect.stringMatching(/"vol"[^]*age is missing/),
    false,
  ]);
  expect(run(["check", SHEET, "--out", "check.csv"]).stderr).toContain("must end in .xlsx");
});
