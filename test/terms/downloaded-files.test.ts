import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { rangeOfFile } from "../../src/terms/tables/text-file";
import { dataFile, describeWithData } from "../support/reference-data";
import { badInput, cell, ul } from "../support/ul";

/** What Excel makes of a file: numbers where its locale sees them, and `blank` for the rest. XML goes in as lines. */
function opened(name, separator, blank) {
  const text = new TextDecoder(
    name.startsWith("t") && name.endsWith("csv") ? "windows-1252" : "utf-8",
  ).decode(readFileSync(dataFile("files", name)));
  if (name.endsWith("xml")) return text.split(/\r?\n/).map((line) => [line]);
  const rows = Papa.parse(text, { delimiter: separator }).data;
  const width = Math.max(...rows.map((row) => row.length));
  const convert = (entry = "") => {
    const figure = Number(separator === ";" ? entry.replace(",", ".") : entry);
    return entry.trim() === "" ? blank : Number.isNaN(figure) ? entry : figure;
  };
  return rows.map((row) => Array.from({ length: width }, (_, column) => convert(row[column])));
}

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
    ])("%s, column %s, has q(50) = %d", (name, column, q) => {
      expect(ul("MORTALITY", load(name), column).find(([age]) => age === 50)[1]).toBe(q);
    });

    test.each([
      ["t428.csv", [0.00111]],
      ["t428.xml", [0.00111]],
      ["t1152.csv", [0.00071]],
      ["t1152.xml", [0.00071]],
      ["t3287.xml", [0.00082, 0.0012]],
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

    test("EIOPA's euro curve has its published rates", () => {
      expect(ul("DISCOUNT", load("Curves_no_VA.csv"), [[1, 10]], "Euro")[0]).toEqual([
        expect.closeTo(1 / 1.03472, 14),
        expect.closeTo(1.0285 ** -10, 14),
      ]);
    });
  });

  test("the Swiss curve is in percent by its header", () => {
    expect(
      cell("DISCOUNT", rangeOfFile(readFileSync(dataFile("tables", "SNB_CHF_spot_2005-12.csv"))), 10),
    ).toBeWithin(1.0196 ** -10, 1e-14);
  });
});
