import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { readRange } from "../../src/files/node-file";
import { rangeOfFile } from "../../src/files/text-file";
import { asPasted } from "../support/pasted";
import { dataFile, describeWithData } from "../support/reference-data";
import { badInput, cell, example, pairs, total, ul, value } from "../support/ul";

/** What Excel makes of a file: numbers where its locale sees them, and `blank` for the rest. XML goes in as lines. */
function opened(name, separator, blank) {
  const text = new TextDecoder(
    name.startsWith("t") && name.endsWith("csv") ? "windows-1252" : "utf-8",
  ).decode(readFileSync(dataFile("files", name)));
  if (/(xml|txt)$/.test(name))
    return text
      .split(/\r?\n/)
      .map((line) => line.split("\t"))
      .map(([line, more = blank]) => [line, more]);
  const rows = Papa.parse(text, { delimiter: separator }).data;
  const width = Math.max(...rows.map((row) => row.length));
  const convert = (entry = "") => {
    const figure = Number(separator === ";" ? entry.replace(",", ".") : entry);
    return entry.trim() === "" ? blank : Number.isNaN(figure) ? entry : figure;
  };
  return rows.map((row) => Array.from({ length: width }, (_, column) => convert(row[column])));
}

const EIOPA = "EIOPA_RFR_20251231_Term_Structures.xlsx";
const ownSeparator = (name) => (/^(Italia|Sterbe)/.test(name) ? ";" : ",");

describeWithData("files as users download them", () => {
  describe.each([
    ["as a file", (name) => rangeOfFile(readFileSync(dataFile("files", name)))],
    ["as Excel's range", (name) => opened(name, ownSeparator(name), null)],
    ["as older Excel's range", (name) => opened(name, ownSeparator(name), 0)],
    ["as an English Excel's range", (name) => opened(name, ",", "")],
  ])("%s", (_, load) => {
    test.each([
      ["t17.csv", null, 0.0035],
      ["t428.csv", null, 0.00365],
      ["t428.xml", null, 0.00365],
      ["t1152.csv", null, 0.00229],
      ["t1152.xml", null, 0.00229],
      ["t3287.xml", null, 0.00293],
      ["t34062.xml", null, 0.004166],
      ["t3199.xml", null, 0.001635],
      ["t1501.xml", 2007, 0.005512],
      ["Italia_2014_Maschi.csv", null, 0.00259174],
      ["Sterbetafel2022-2024.csv", "männlich", 0.00329865],
      ["Sterbetafel2022-2024.csv", "weiblich", 0.0018453],
      ["t3123.xml", "Healthy Annuitant", 0.004064],
      ["mltper_1x1.txt", 2021, 0.00677],
      ["USA_Annuities_2012IAM.csv", 1, 0.002285],
    ])("%s, column %s, has q(50) = %d", (name, column, q) => {
      expect(ul("MORTALITY", load(name), column).find(([age]) => age === 50)[1]).toBe(q);
    });

    test.each([
      ["t428.csv", [0.00111]],
      ["t428.xml", [0.00111]],
      ["t1152.csv", [0.00071]],
      ["t1152.xml", [0.00071]],
      ["t3287.xml", [0.00082, 0.0012]],
      ["t2360.xml", [0.001971, 0.002732]],
      ["t1447.xml", [0.00149, 0.00307]],
      ["t2370.xml", [0.001852, 0.002809]],
    ])("%s selects at 50 with %j, and closes", (name, rates) => {
      const table = load(name);
      expect(cell("SURVIVAL", table, 50, rates.length)).toBeWithin(
        rates.reduce((alive, q) => alive * (1 - q), 1),
        1e-15,
      );
      expect(cell("SURVIVAL", table, 80, 60)).toBe(0);
    });

    test("calendar years need a column, and an improvement scale is refused", () => {
      expect(cell("MORTALITY", load("t1501.xml"))).toEqual(badInput("108 columns: 1900"));
      expect(cell("MORTALITY", load("t2583.xml"))).toEqual(badInput("not a mortality table"));
    });

    test("AM92 has the annuity of the printed tables, and AF92 is by attained age too", () => {
      expect(cell("ANNUITY", load("t2360.xml"), 50, 71, 0.04)).toBeWithin(17.454, 5e-4);
      const [, second] = /<Axis t="51">[^]*?<Y t="2">([^<]*)/.exec(
        readFileSync(dataFile("files", "t2361.xml"), "utf8"),
      );
      expect(ul("MORTALITY", load("t2361.xml")).find(([age]) => age === 50)[3]).toBe(Number(second));
    });

    test("nobody outlives a select row that reaches 1", () =>
      expect(cell("SURVIVAL", load("t364.xml"), 99, 30)).toBe(0));

    test.each(["t3139.xml", "t3610.xml", "Curves_no_VA.csv"])("%s is refused as mortality", (name) =>
      expect(cell("MORTALITY", load(name), name.endsWith("csv") ? "Euro" : null)).toEqual(
        badInput(/not a mortality table|no human life/),
      ),
    );

    test("the SOA's scales improve q by their own figures", () => {
      const q = (scale, more) =>
        1 -
        value("best estimate", {
          ...example("survivor-pool"),
          lives: 1,
          benefit: 1,
          rate: 0,
          term: 1,
          age: 67,
          mortality: [
            [67, 0.01],
            [68, 0.02],
          ],
          "mortality improvement": load(scale),
          "table year": 2012,
          "valuation year": 2040,
          ...more,
        });
      const xml = readFileSync(dataFile("files", "t3610.xml"), "utf8");
      const rate = (year) =>
        Number(new RegExp(`<Axis t="67">[^]*?<Y t="${Math.min(year, 2036)}">([^<]*)`).exec(xml)[1]);
      expect(q("t3610.xml")).toBeWithin(
        Array.from({ length: 28 }, (_, at) => 1 - rate(2013 + at)).reduce(
          (left, factor) => left * factor,
          0.01,
        ),
        1e-14,
      );
      // G2 is 1.5% for men of that age, and 1.3% for women.
      expect(q("t2583.xml")).toBeWithin(0.01 * 0.985 ** 28, 1e-14);
      expect(q("USA_Annuities_2012IAM.csv", { "improvement column": "G2y" })).toBeWithin(
        0.01 * 0.987 ** 28,
        1e-14,
      );
    });

    test("the Treasury's par yields need a reading, and then reprice their bonds", () => {
      const history = load("daily-treasury-rates.csv");
      expect(cell("DISCOUNT", history, 1, "latest")).toEqual(
        badInput(/say "percent" in curve reading.*"par"/),
      );
      const yields = {
        0.25: 5.89,
        0.5: 5.7,
        1: 5.32,
        2: 5.11,
        3: 5.06,
        5: 4.99,
        7: 5.16,
        10: 5.12,
        20: 5.59,
        30: 5.46,
      };
      for (const column of ["latest", "2000-12-29", "12/29/2000", 36_889, 1]) {
        for (const [term, percent] of Object.entries(yields)) {
          const times = Array.from({ length: Math.ceil(2 * term) }, (_, coupon) => term - coupon / 2);
          const [factors] = ul("DISCOUNT", history, [times], column, "percent, par, half-yearly");
          expect(factors[0] + (total(factors) * Math.min(term, 0.5) * percent) / 100).toBeWithin(1, 1e-13);
        }
      }
    });

    test("lifelib's policies are refused until their columns are mapped or ignored", () =>
      expect(
        cell("PORTFOLIO", load("model_point_2023Q4IF_GMXB.csv"), "value", ...pairs(example("unit-linked"))),
      ).toEqual(badInput(/"age_at_entry".*"policy_term".*"policy_count".*"sum_assured".*--map/)));

    test("EIOPA's euro curve has its published rates", () => {
      expect(ul("DISCOUNT", load("Curves_no_VA.csv"), [[1, 10]], "Euro")[0]).toEqual([
        expect.closeTo(1 / 1.03472, 14),
        expect.closeTo(1.0285 ** -10, 14),
      ]);
    });
  });

  describe.each([
    ["as a file", (range) => range],
    ["as Excel's range", (range) => asPasted(range, null)],
    ["as older Excel's range", (range) => asPasted(range, 0)],
  ])("a workbook %s", (_, form) => {
    const sheets = {};
    const load = async (name) => form(await (sheets[name] ??= readRange(dataFile("files", name))));

    test("of the CDC has ages as intervals", async () =>
      expect(ul("MORTALITY", await load("cdc_Table01.xlsx")).find(([age]) => age === 50)[1]).toBeWithin(
        0.00390399,
        5e-9,
      ));

    test("of EIOPA counts its columns, not its parameters", async () => {
      const curves = await load(`${EIOPA}#RFR_spot_no_VA`);
      expect(ul("DISCOUNT", curves, 10, [[1, 9, "Estonia"]])[0]).toEqual(
        new Array(3).fill(expect.closeTo(1.02863 ** -10, 14)),
      );
    });

    test("of the Bank of England has a curve for each date", async () => {
      const curves = await load("boe_glc.xlsx#4. spot curve");
      expect(cell("DISCOUNT", curves, 5, "2026-05-01", "percent, continuous")).toBeWithin(
        Math.exp(-5 * 0.04440157),
        1e-7,
      );
      expect(cell("DISCOUNT", await load("boe_glc.xlsx#2. fwd curve"), 5, "latest", "percent")).toEqual(
        badInput("instantaneous"),
      );
    });
  });

  test("EIOPA's shock sheets get a warning, and its plain ones none", async () => {
    const warn = jest.fn();
    await readRange(dataFile("files", `${EIOPA}#RFR_spot_no_VA`), warn);
    expect(warn).not.toHaveBeenCalled();
    await readRange(dataFile("files", `${EIOPA}#Spot_NO_VA_shock_UP`), warn);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining("marked for recalculation"));
  });

  test("the Swiss curve is in percent by its header", () => {
    expect(
      cell("DISCOUNT", rangeOfFile(readFileSync(dataFile("tables", "SNB_CHF_spot_2005-12.csv"))), 10),
    ).toBeWithin(1.0196 ** -10, 1e-14);
  });
});
