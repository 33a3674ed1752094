import { readdirSync, readFileSync } from "node:fs";
import { OfficeMockObject } from "office-addin-mock";
import ts from "typescript";
import { EXAMPLES } from "../../src/examples";
import { formula, single } from "../../src/sheets/sheet-data";
import { defaultSweep, readSweep } from "../../src/taskpane/charts/sweep";
import { exampleDraft } from "../../src/taskpane/draft";
import { officeWorkbook } from "../../src/taskpane/office/workbook";
import { gridSheet } from "../../src/taskpane/sheets/grid";
import { handOver } from "../../src/taskpane/sheets/hand-over";
import { readModel } from "../../src/terms/vocabulary";

// The mock takes one enum from this package, the rest of which Jest cannot load on Node 20.
jest.mock("office-addin-manifest", () => ({ OfficeApp: { Excel: "excel", Outlook: "outlook" } }));

/** Stands in for Excel. What is read goes through office-addin-mock, which withholds a property until it is loaded and synced. */
function mockExcel({
  values = [[""]],
  formulas = values,
  valuesAsJson,
  top = 0,
  left = 0,
  spills,
  fills = {},
} = {}) {
  const mocks = [];
  const mock = (data, methods = {}) =>
    Object.assign(mocks[mocks.push(new OfficeMockObject(data)) - 1], methods);
  const cut = (rows, row, column, height, width) =>
    rows
      .slice(row - top, row - top + height)
      .map((cells) => cells.slice(column - left, column - left + width));
  const extent = { rowIndex: top, columnIndex: left, rowCount: values.length, columnCount: values[0].length };
  const reads = [];
  /** By request, how many cells had been written. */
  const sent = [];

  const source = mock(
    { name: "Model", showGridlines: false },
    {
      getUsedRange: () => mock(extent),
      getRangeByIndexes(...area) {
        reads.push(area);
        const range = mock(
          { values: "", formulas: "", valuesAsJson: "" },
          {
            format: mock({ columnWidth: 40 + area[1] }),
            getSpillingToRangeOrNullObject: () =>
              mock(spills[area.slice(0, 2)] ?? extent, { isNullObject: !spills[area.slice(0, 2)] }),
          },
        );
        // The mock would turn rows into objects, so they are put in once it has let the property through.
        const rows = {
          values: cut(values, ...area),
          formulas: cut(formulas, ...area),
          valuesAsJson: valuesAsJson && cut(valuesAsJson, ...area),
        };
        return new Proxy(range, {
          get: (target, key) => (key in rows && target[key] === "" ? rows[key] : target[key]),
        });
      },
    },
  );

  const added = [];
  function addSheet(name) {
    const sheet = { name, ranges: [], drawn: [], activate: jest.fn() };
    sheet.getRange = (address) =>
      address === "1:1" ? { insert: () => sheet.ranges.push({ inserted: address }) } : address;
    sheet.getRangeByIndexes = (...area) => {
      const colorAt = (row, column) => ({
        format: { fill: { color: fills[[area[0] + row, area[1] + column]] ?? "#FFFFFF" } },
      });
      const range = {
        area,
        format: { font: {}, fill: { clear: jest.fn() } },
        copyFrom: jest.fn(),
        clear: jest.fn(),
        getCellProperties: () => ({
          value: Array.from({ length: area[2] }, (_, row) =>
            Array.from({ length: area[3] }, (_, column) => colorAt(row, column)),
          ),
        }),
      };
      return sheet.ranges[sheet.ranges.push(range) - 1];
    };
    const line = (lines, name) => {
      const added = {
        name,
        setXAxisValues: jest.fn(),
        setValues: jest.fn(),
        delete: () => lines.splice(lines.indexOf(added), 1),
      };
      return lines[lines.push(added) - 1];
    };
    sheet.charts = {
      add(type) {
        const lines = [];
        const chart = {
          type,
          lines,
          title: {},
          legend: {},
          axes: { categoryAxis: { title: {} }, valueAxis: { title: {} } },
          setPosition: jest.fn(),
        };
        const guessed = line(lines, "Series1");
        chart.series = { load: () => (chart.series.items = [guessed]), add: (name) => line(lines, name) };
        sheet.drawn.push(chart);
        return chart;
      },
    };
    added.push(sheet);
    return sheet;
  }

  const worksheets = {
    load() {
      this.items = [mock({ name: "Model" }), mock({ name: "CHEN" })];
      this.items.forEach((item) => item.load("name"));
    },
    add: addSheet,
    getItem: () => source,
    getActiveWorksheet: () => source,
  };
  const selection = {
    getUsedRangeOrNullObject: () => mock(extent, { isNullObject: false, worksheet: source }),
  };
  const context = {
    workbook: { worksheets, getSelectedRange: () => selection },
    async sync() {
      sent.push(added.flatMap(written).length);
      await Promise.all(mocks.map((item) => item.sync()));
    },
  };
  // As Excel does while a cell is being edited.
  globalThis.Excel = {
    run: (options, batch) =>
      options.delayForCellEdit ? batch(context) : Promise.reject(new Error("InvalidOperationInCellEditMode")),
  };
  globalThis.Office = {
    context: {
      requirements: {
        isSetSupported: (_, version) => ({ 1.16: valuesAsJson, 1.12: spills })[version] !== undefined,
      },
    },
  };
  return { added, reads, sent };
}

const written = (sheet) => sheet.ranges.flatMap((range) => range.formulas?.flat() ?? []);

test("the mock withholds what has not been loaded", () => {
  mockExcel();
  return Excel.run({ delayForCellEdit: true }, async (context) =>
    expect(context.workbook.worksheets.getActiveWorksheet().name).toMatch(/not loaded/i),
  );
});

test("a large selection is read whole, in parts small enough for Excel on the web", async () => {
  const values = Array.from({ length: 25_000 }, (_, row) => [row, "a"]);
  const { reads } = mockExcel({ values, top: 3, left: 1 });
  expect(await officeWorkbook.readSelection()).toEqual({
    cells: values,
    place: { sheet: "Model", area: { row: 3, column: 1, height: 25_000, width: 2 } },
  });
  expect(reads).toEqual([
    [3, 1, 10_000, 2],
    [10_003, 1, 10_000, 2],
    [20_003, 1, 5000, 2],
  ]);
});

test("a large block is written whole, in requests of that size too", async () => {
  const rows = Array.from({ length: 25_000 }, (_, row) => [row, 1]);
  const { added, sent } = mockExcel();
  await officeWorkbook.addSheet({ name: "Long", widths: [], blocks: [{ at: "B3", rows }] });
  expect(written(added[0])).toEqual(rows.flat());
  expect(added[0].ranges.filter((range) => range.formulas).map(({ area }) => area[0])).toEqual([
    2, 10_002, 20_002,
  ]);
  expect(sent).toEqual([0, 20_000, 40_000, 50_000]);
});

test("a new sheet gets a free, legal name, and text stays text", async () => {
  const { added } = mockExcel();
  const blocks = [
    { at: "B2", rows: [["=1+1", "007", 5, true, null, formula("=A1")]] },
    single("B3:C4", 0.5, "input", "0%"),
  ];
  expect(await officeWorkbook.addSheet({ name: "Chen", widths: [100], blocks })).toBe("Chen (2)");
  expect(await officeWorkbook.addSheet({ name: `'a/b[${"c".repeat(40)}`, widths: [], blocks: [] })).toBe(
    `a b ${"c".repeat(27)}`,
  );
  expect(written(added[0])).toEqual(["'=1+1", "'007", 5, true, "", "=A1", 0.5]);
  expect(added[0].ranges[0].format.columnWidth).toBe(75);
  expect(added[0].ranges.at(-1)).toMatchObject({
    area: [2, 1, 2, 2],
    numberFormat: [
      ["0%", "0%"],
      ["0%", "0%"],
    ],
    format: { fill: { color: "#FFF8DC" } },
  });
  expect(added[0].activate).toHaveBeenCalled();
});

test.each(EXAMPLES)(
  "the example $sheet.name writes arrays of its ranges' exact size, as Excel demands",
  async ({ sheet }) => {
    const { added } = mockExcel();
    await officeWorkbook.addSheet(sheet);
    for (const { area, formulas, numberFormat } of added[0].ranges) {
      for (const rows of [formulas, numberFormat].filter(Boolean))
        expect(rows.map((row) => row.length)).toEqual(new Array(area[2]).fill(area[3]));
    }
    expect(written(added[0]).some((entry) => /^=.*UL\./.test(entry))).toBe(true);
  },
);

test("an inserted grid comes with a native chart, a line for each column", async () => {
  const { added } = mockExcel();
  const draft = exampleDraft(readModel("unit-linked"));
  const sweep = (term) => readSweep(draft, term, defaultSweep(draft, term), 3);
  await officeWorkbook.addSheet(
    gridSheet(draft, "margin", sweep(draft.model.terms.volatility), sweep(draft.model.terms.rate)).sheet,
  );
  const [chart] = added[0].drawn;
  expect(chart).toMatchObject({
    type: "XYScatterLines",
    axes: {
      categoryAxis: { title: { text: "volatility (%)" } },
      valueAxis: { title: { text: "margin (currency)" } },
    },
  });
  expect(
    chart.lines.map((line) => [
      line.name,
      line.setXAxisValues.mock.calls[0][0],
      line.setValues.mock.calls[0][0],
    ]),
  ).toEqual([
    ["rate 1.5%", "D6:D8", "E6:E8"],
    ["rate 3%", "D6:D8", "F6:F8"],
    ["rate 4.5%", "D6:D8", "G6:G8"],
  ]);
});

describe("handing over", () => {
  test("pastes values and formats onto a new sheet, and lists only the UL formulas", async () => {
    const formulas = [["=UL.DISCOUNT(0,1)", "=UL.TEXT(1)", '="UL.VALUE(" & 1', "=2*ul.annuity(A9)"]];
    const { added } = mockExcel({ values: [[1, "=UL.TEXT(1)", "UL.VALUE(1", 8]], formulas, top: 4, left: 1 });
    await handOver(officeWorkbook, new Date(2031, 1, 3));
    const [copy, list] = added;
    expect([copy.name, list.name]).toEqual(["Model values", "Model formulas"]);
    expect([copy.ranges[0].area, copy.ranges[0].copyFrom.mock.calls.map(([, what]) => what)]).toEqual([
      [4, 1, 1, 4],
      ["Values", "Formats"],
    ]);
    expect(copy.ranges.slice(1, 6).map((range) => range.format.columnWidth)).toEqual([40, 41, 42, 43, 44]);
    expect(written(list).slice(-6)).toEqual(["'B5", 1, "'=UL.DISCOUNT(0,1)", "'E5", 8, "'=2*ul.annuity(A9)"]);
    expect(written(list)).toContainEqual(expect.stringContaining("handed over on 2031-02-03"));
  });

  test("keeps native formulas live, drops the input colouring, and then puts a banner on top", async () => {
    const { added } = mockExcel({
      values: [
        [2, 0.9, 1.7, 4],
        ["", 0.8, "", 6],
      ],
      formulas: [
        [2, "=UL.DISCOUNT(10%,{1;2})", "=SUM($B$1#)", "=A1*{2;3}"],
        ["", "", "", ""],
      ],
      spills: {
        "0,1": { rowIndex: 0, columnIndex: 1, rowCount: 2, columnCount: 1 },
        "0,3": { rowIndex: 0, columnIndex: 3, rowCount: 2, columnCount: 1 },
      },
      fills: { "0,0": "#fff8dc" },
    });
    await handOver(officeWorkbook);
    const { ranges } = added[0];
    const areasWhere = (test) => ranges.filter((range) => range.area && test(range)).map(({ area }) => area);
    expect(areasWhere(({ format }) => format.fill.clear.mock.calls.length)).toEqual([[0, 0, 1, 1]]);
    expect(areasWhere(({ clear }) => clear.mock.calls.length)).toEqual([[0, 3, 2, 1]]);
    expect(ranges.flatMap(({ formulas, inserted }) => formulas?.flat() ?? inserted ?? [])).toEqual([
      "=SUM($B$1:$B$2)",
      "=A1*{2;3}",
      "1:1",
      expect.stringContaining("Frozen copy of “Model”"),
    ]);
  });

  test("knows a call as Excel on the web may give it back", async () => {
    const { added } = mockExcel({ values: [[1]], formulas: [['=_xldudf_UL_VALUE("_xldudf_UL_X(",A2)']] });
    await handOver(officeWorkbook);
    expect(written(added[1]).at(-1)).toBe(`'=UL.VALUE("_xldudf_UL_X(",A2)`);
  });

  test("is refused while a cell is busy in another language", async () => {
    mockExcel({
      values: [[1, "#BESCHÄFTIGT!"]],
      valuesAsJson: [[{ type: "Double" }, { type: "Error", errorType: "Busy" }]],
    });
    await expect(handOver(officeWorkbook)).rejects.toThrow("B1 is still being computed");
  });

  test.each(["#BUSY!", "running 40%"])("is refused while a cell shows %s", async (shown) => {
    const { added } = mockExcel({ values: [[1, shown]] });
    await expect(handOver(officeWorkbook)).rejects.toThrow("B1 is still being computed");
    expect(added).toEqual([]);
  });
});

test("a check workbook goes to Excel whole, as a new workbook", async () => {
  mockExcel();
  const bytes = Uint8Array.from({ length: 100_000 }, (_, at) => at * 7);
  Excel.createWorkbook = jest.fn();
  await officeWorkbook.deliver("check.xlsx", bytes);
  expect(Buffer.from(Excel.createWorkbook.mock.calls[0][0], "base64").equals(bytes)).toBe(true);
});

test("every Office call is in the requirement set that the manifest asks for, by Microsoft's typings", () => {
  const paths = readdirSync("src/taskpane/office").map((file) => `src/taskpane/office/${file}`);
  const program = ts.createProgram(paths, {
    types: ["office-js"],
    target: ts.ScriptTarget.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const checker = program.getTypeChecker();
  const needed = new Map();
  function visit(node) {
    const declaration =
      ts.isPropertyAccessExpression(node) && checker.getSymbolAtLocation(node.name)?.declarations?.[0];
    const set = declaration && /Api set: ExcelApi (\S+?)[\]; ]/i.exec(declaration.getFullText())?.[1];
    if (set) needed.set(node.name.text, set);
    ts.forEachChild(node, visit);
  }
  for (const path of paths) visit(program.getSourceFile(path));
  const required = Number(/"ExcelApi" MinVersion="1\.(\d+)"/.exec(readFileSync("manifest.xml", "utf8"))[1]);
  expect(needed.get("copyFrom")).toBe("1.9");
  expect(
    [...needed]
      .filter(([, set]) => !(Number(set.split(".")[1]) <= required))
      .map(([name]) => name)
      .sort(),
  ).toEqual(
    // These are used only where Excel says that it has them.
    ["basicValue", "decimalSeparator", "errorType", "getSpillingToRangeOrNullObject", "type", "valuesAsJson"],
  );
});
