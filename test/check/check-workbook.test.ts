import { read } from "@e965/xlsx";
import fc from "fast-check";
import { functionsIn } from "../../src/workbooks/formulas";
import { checkOf, rowsOf, verdictsIn } from "../support/check-workbook";
import { describeWithLibreOffice, edited, recalculated } from "../support/libreoffice";
import { example, MODEL_NAMES, outsideExcel, pairs } from "../support/ul";
import { contractsOf, CURVE, DYNAMIC, IMPROVED, REBUILT, SELECT, VOLATILITIES } from "./contracts";

const STOCHASTIC = { "rate volatility": 0.01, paths: 4096 };
const PROJECTED = ["unit-linked", "with-profits", "variable-annuity"];
const verdictsOf = async (terms) => verdictsIn(rowsOf((await checkOf(terms)).bytes, "Check"));
const engine = (name, terms) => outsideExcel("VALUE", name, ...pairs(terms))[0][0];

test.each(REBUILT)("the formulas of any %s contract agree with UL", (model) =>
  fc.assert(
    fc.asyncProperty(contractsOf(model), async (terms) =>
      expect((await checkOf(terms)).differing).toEqual([]),
    ),
    { numRuns: PROJECTED.includes(model) ? 3 : 25 },
  ),
);

test.each([
  ["equity-linked", { ...STOCHASTIC, "participations per year": 1 }, []],
  ["participating", STOCHASTIC, ["cash value", "actuarial premium"]],
  [
    "unit-linked-surrender",
    {},
    ["held value", "surrender option", "standard deviation", "percentile", "tail mean"],
  ],
  ["variable-annuity", { behaviour: "optimal surrender", term: 5 }, []],
  [
    "variable-annuity",
    { behaviour: "optimal withdrawal", term: 5, "withdrawal rate": 0.2, lapse: 0 },
    ["death guarantee value", "living guarantee value", "fee value", "penalty value"],
  ],
])("%s with %j is added up again, and says what is not recomputed", async (model, terms, left) => {
  const { bytes, notes, differing } = await checkOf({ ...example(model), ...terms });
  const verdicts = Object.entries(verdictsIn(rowsOf(bytes, "Check")));
  expect(
    verdicts.filter(([, { verdict }]) => verdict !== "OK").map(([name, { verdict }]) => [name, verdict]),
  ).toEqual(left.map((name) => [name, "not recomputed"]));
  expect([notes[0], differing]).toEqual([expect.stringContaining("method is not recomputed"), []]);
  expect(rowsOf(bytes, "Report").flat()).toContain("engine version");
});

test("a bound that is far from the truth is said to differ", async () => {
  const terms = {
    ...example("unit-linked"),
    term: 6,
    fund: 0,
    volatility: 0.6,
    "maturity guarantee": 12_000,
    method: "geometric",
  };
  const { differing, notes } = await checkOf(terms);
  expect(differing).toContain("maturity guarantee value");
  expect(notes.join(" ")).toContain("a bound or an approximation");
});

test("the user's own scenarios are stored, and fail the martingale test if they drift", async () => {
  const paths = Array.from({ length: 40 }, (_, at) => [at + 1, "fund", 1, 1.1 + at / 1e3, 1.2 + at / 500]);
  const terms = {
    ...example("with-profits"),
    term: 2,
    "economic scenarios": [["scenario", "variable", 0, 1, 2], ...paths],
  };
  const verdicts = await verdictsOf(terms);
  expect(verdicts.value).toMatchObject({ own: expect.closeTo(engine("value", terms), 9), verdict: "OK" });
  expect(verdicts["martingale test"].verdict).toBe("DIFFERS");
});

/** By model: a contract, and an input with its new value. */
const LIFE = { mortality: SELECT, age: 52.5, elapsed: 1, ...IMPROVED, "mortality shock": 0.01 };
const CHANGED = [
  [
    "equity-linked",
    { rate: CURVE, volatility: VOLATILITIES, "participations per year": 4, cap: 0.2 },
    "guarantee",
    0.02,
  ],
  [
    "participating",
    { ...LIFE, "premium mode": "annual", "surrender rule": "reserve", "surrender parameter": 0.97 },
    "volatility",
    0.22,
  ],
  ["participating", { rate: CURVE, method: "black-scholes" }, "age", 61.25],
  ["survivor-pool", LIFE, "term", 23.5],
  ["insurance-index", { payoff: "put", side: "buyer", "risk aversion": 2 }, "strike", 1.2],
  [
    "unit-linked",
    { ...LIFE, term: 3, "dynamic lapse": DYNAMIC, "maturity guarantee": 24_000, ...STOCHASTIC },
    "fee",
    0.03,
  ],
  ["with-profits", { term: 4, ...STOCHASTIC }, "smoothing years", 2],
  [
    "variable-annuity",
    { term: 3, "withdrawal rate": 0.3, deferral: 1, "ratchet years": 1 },
    "benefit base",
    120_000,
  ],
  ["variable-annuity", { term: 2, "living benefit": "income", mortality: SELECT, age: 75 }, "age", 72],
  ["unit-linked-surrender", { term: 5 }, "premium", 50],
];

function withInput(bytes, name, value) {
  const row = rowsOf(bytes, "Inputs").findLastIndex(([label]) => label === name) + 1;
  const cell = new RegExp(`(<c r="B${row}" s="\\d+")[^>]*>.*?</c>`);
  return edited(bytes, (xml, path) =>
    path.endsWith("/sheet2.xml") ? xml.replace(cell, `$1><v>${value}</v></c>`) : xml,
  );
}

describeWithLibreOffice("LibreOffice, computing from scratch", () => {
  const contracts = CHANGED.map(([model, terms]) => ({ ...example(model), ...terms }));
  let books, sheets;
  beforeAll(async () => {
    books = await Promise.all(contracts.map(async (terms) => (await checkOf(terms)).bytes));
    sheets = recalculated([...books, ...books.map((bytes, at) => withInput(bytes, ...CHANGED[at].slice(2)))]);
  });
  const each = CHANGED.map(([model, , name, value], at) => ({ model, name, value, at }));

  test("has a workbook of every model", () =>
    expect(new Set(each.map(({ model }) => model))).toEqual(new Set(MODEL_NAMES)));

  test.each(each)("agrees with UL and with the cached values on $model", ({ at }) => {
    const cached = verdictsIn(rowsOf(books[at], "Check"));
    expect(sheets[at][1][0]).toBe("Every recomputed figure is within its allowance.");
    for (const [name, { own, verdict }] of Object.entries(verdictsIn(sheets[at]))) {
      expect([name, verdict]).toEqual([name, cached[name].verdict]);
      if (verdict === "OK")
        expect(Math.abs(own - cached[name].own)).toBeLessThan(1e-11 * (1 + Math.abs(cached.value.own)));
    }
  });

  test.each(each.slice(0, -1))(
    "follows a changed $name on $model, as UL does",
    async ({ model, name, value, at }) => {
      const terms = { ...contracts[at], [name]: value };
      const found = verdictsIn(sheets[books.length + at]);
      // The stored scenarios do not depend on the contract, so UL's figures on them are in the changed contract's check.
      const onScenarios = PROJECTED.includes(model) && (await verdictsOf(terms));
      const wanted = (output) => (onScenarios ? onScenarios[output].same : engine(output, terms));
      for (const output of Object.keys(found).filter((output) => output !== "martingale test"))
        expect(Math.abs(found[output].own - wanted(output))).toBeLessThan(1e-9 * Math.abs(wanted("value")));
      expect(
        Object.values(found).some(({ verdict, sameVerdict }) => [verdict, sameVerdict].includes("DIFFERS")),
      ).toBe(true);
      expect(sheets[books.length + at][1][0]).toContain("Inputs have been changed");
    },
  );

  test("gives no figure once an input that is built in has been changed", () => {
    expect(verdictsIn(sheets.at(-1)).value).toMatchObject({ own: "#N/A", verdict: "DIFFERS" });
    expect(sheets.at(-1)[1][0]).toContain("A grey input has been changed");
  });

  test("meets only functions that Excel 2007 had, and no error cell", () => {
    const OLD =
      /^(ABS|AVERAGE|BINOMDIST|COUNTIF|EXP|IF|IFERROR|INDEX|INT|ISNUMBER|LN|LOOKUP|MATCH|MAX|MIN|MMULT|MOD|NA|NORMSDIST|OR|PI|ROUND|ROUNDUP|SINH|SQRT|STDEV|SUM|SUMPRODUCT)$/;
    for (const bytes of books) {
      const cells = Object.values(read(bytes, { sheetRows: 80, dense: true }).Sheets).flatMap((sheet) =>
        sheet["!data"].flat(),
      );
      const formulas = new Set(cells.flatMap((cell) => cell?.f?.replace(/\d+/g, "1") ?? []));
      expect([...new Set([...formulas].flatMap(functionsIn))].filter((name) => !OLD.test(name))).toEqual([]);
      expect(cells.filter((cell) => cell?.t === "e")).toEqual([]);
    }
  });
});
