import { readFileSync } from "node:fs";
import { rowsOf, verdictsIn } from "../support/check-workbook";
import { describeInBrowser, openSite } from "../support/browser";
import {
  activeSheet,
  eventually,
  expectCell,
  goTo,
  openView,
  read,
  settled,
  sheetNames,
  startAfresh,
  type,
} from "../support/playground";
import { example, MODEL_NAMES, value } from "../support/ul";

const TABLE = {
  name: "=tafel.csv",
  mimeType: "text/csv",
  buffer: Buffer.from("Alter;männlich;weiblich\n60;0,02;0,01\n61;0,03;0,015\n62;1;1\n", "latin1"),
};
const printed = (figure) =>
  figure.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

describeInBrowser("the task pane", () => {
  let site, page;
  beforeAll(async () => (site = await openSite()));
  afterAll(() => site.close());
  afterEach(() => expect(page.errors.splice(0)).toEqual([]));
  const field = (name) => page.getByLabel(name, { exact: true });
  const press = (name) => page.getByRole("button", { name }).click();
  const output = (name, text) => page.getByRole("row", { name: `${name} ${text}`, exact: true }).waitFor();
  const sample = async (model) => {
    await field("Model").selectOption(model);
    await press("Sample");
  };
  const show = (name) =>
    page.evaluate((name) => void window.univerAPI.getActiveWorkbook().getSheetByName(name).activate(), name);
  const drawn = () =>
    page
      .getByRole("img", { name: /against|over time/ })
      .first()
      .waitFor()
      .then(() => page.getByText("Computing").waitFor({ state: "detached" }));

  describe("beside the playground", () => {
    beforeAll(async () => (page = await site.openPlayground()));
    afterAll(() => page.context().close());
    beforeEach(async () => {
      await startAfresh(page);
      await sample("unit-linked");
      await settled(page);
    });
    afterEach(() => expect(page.outside).toEqual([]));

    test("updates the outputs as a term is edited, and shows errors beside their fields", async () => {
      await field("volatility").fill("22 %");
      await output("value", printed(value("value", { ...example("unit-linked"), volatility: 0.22 })));
      await field("volatility").fill("22");
      await field("term").fill("2.5");
      await page
        .locator(".fui-Field", { has: field("volatility") })
        .getByText("Did you mean 22%?")
        .waitFor();
      await field("volatility").fill("22%");
      await page
        .locator(".fui-Field", { has: field("term") })
        .getByText("whole number of periods")
        .waitFor();
    });

    test("inserts a live term sheet of every model on a new sheet", async () => {
      const original = await activeSheet(page);
      for (const model of MODEL_NAMES) {
        await sample(model);
        await press("Insert on a new sheet");
        await eventually(async () => expect((await activeSheet(page)).name).toBe(model));
        await expectCell(page, "B5", expect.closeTo(value("value", example(model)), 6));
      }
      const term = (await settled(page)).find((cell) => cell.value === "term");
      await type(page, `B${term.row + 1}`, "5");
      await expectCell(
        page,
        "B5",
        expect.closeTo(value("value", { ...example(MODEL_NAMES.at(-1)), term: 5 }), 6),
      );
      await show("Start");
      expect(await activeSheet(page)).toEqual(original);
    });

    test("loads the selected term sheet", async () => {
      await goTo(page, "A5:B16");
      await press("Load the selected term sheet");
      await output("value", printed(await read(page, "B22")));
      expect([await field("Model").inputValue(), await field("surrender parameter").inputValue()]).toEqual([
        "participating",
        "3.5%",
      ]);
    });

    test("imports a table with its name and sex, and a contract on it refers to its cells and loads back", async () => {
      await sample("survivor-pool");
      await openView(page, "Import");
      await page.locator("#pane input[type=file]").setInputFiles(TABLE);
      await field("Column").selectOption("weiblich");
      await page.getByText('ages 60 to 62, closed; read as q; column "weiblich"').waitFor();
      expect(await sheetNames(page)).toEqual(["Start"]);
      await press("Add to a new sheet");
      await expectCell(page, "B9", 0.015);
      expect((await activeSheet(page)).cells[0]).toEqual({ row: 0, column: 0, value: "=tafel.csv" });
      expect([await read(page, "B5"), await read(page, "A6")]).toEqual(["=tafel", "female"]);
      await press("Use it in the contract");
      await page.getByText("It is now the mortality").waitFor();

      await openView(page, "Price");
      await field("age").fill("60");
      await field("term").fill("2");
      await field("rate").fill("0");
      await field("sex").fill("male");
      await page.getByLabel("Outputs").getByText("for females only").waitFor();
      await field("sex").fill("F");
      await output("best estimate", printed(100_000 * 0.99 * 0.985));
      await press("Insert on a new sheet");
      await expectCell(page, "B6", expect.closeTo(100_000 * 0.99 * 0.985, 7));
      await show("=tafel");
      await type(page, "B9", "0.5");
      await show("survivor-pool");
      await expectCell(page, "B6", expect.closeTo(100_000 * 0.99 * 0.5, 7));

      for (const selected of ["A11:B40", "B6"]) {
        await press("Start blank");
        await goTo(page, selected);
        await press("Load the selected term sheet");
        await output("best estimate", printed(100_000 * 0.99 * 0.5));
      }
    });

    test("inserts a grid and a schedule that follow the pricing sheet, but for what was changed since", async () => {
      await press("Insert on a new sheet");
      const fund = await eventually(
        async () => (await settled(page)).find((cell) => cell.value === "fund").row + 1,
      );
      await field("expenses").fill("450");
      await openView(page, "Charts");
      await field("Chart").selectOption("Output against a term");
      for (const [name, text] of [
        ["From", "10%"],
        ["To", "20%"],
        ["Step", "5%"],
      ])
        await field(name).fill(text);
      await press("Insert the grid");
      await expectCell(page, "D8", 0.2);
      await field("Chart").selectOption("Schedule");
      await press("Insert the schedule");
      await expectCell(page, "D4", "period");

      await show("unit-linked");
      await type(page, `B${fund}`, "30000");
      const terms = { ...example("unit-linked"), fund: 30_000, expenses: 450 };
      await show("value grid");
      await expectCell(page, "E8", expect.closeTo(value("value", { ...terms, volatility: 0.2 }), 6));
      await show("unit-linked schedule");
      await expectCell(page, "K5", expect.closeTo((30_000 + 2600) * 1.03 * 0.99, 6));

      await page.evaluate(
        () => void window.univerAPI.getActiveWorkbook().getSheetByName("unit-linked").insertRowsBefore(0, 2),
      );
      await press("Insert the schedule");
      await page.getByText("The term sheet is no longer at").waitFor();
      await expectCell(page, "K5", expect.closeTo((15_000 + 2600) * 1.03 * 0.99, 6));
    });

    test("gives a check workbook of the selected term sheet", async () => {
      await goTo(page, "A5:B16");
      await openView(page, "Hand over");
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        press("Check the selected term sheet"),
      ]);
      const { value: found } = verdictsIn(rowsOf(readFileSync(await download.path()), "Check"));
      expect([download.suggestedFilename(), found]).toMatchObject([
        "participating check.xlsx",
        { own: expect.closeTo(await read(page, "B22"), 6), verdict: "OK" },
      ]);
    });

    test("asks what a curve's file does not say, and takes the answer as a reading", async () => {
      await openView(page, "Import");
      await field("The file holds a").selectOption("curve");
      const buffer = Buffer.from("1,2.0\n2,3.0\n");
      await page
        .locator("#pane input[type=file]")
        .setInputFiles({ name: "quotes.csv", mimeType: "text/csv", buffer });
      await page
        .locator("#pane")
        .getByText(/say "percent" in curve reading/)
        .waitFor();
      await field("Curve reading").fill("percent, par");
      await press("Add to a new sheet");
      // The two-year bond at par, with the one-year rate known.
      await expectCell(page, "B7", expect.closeTo(Math.sqrt(1.03 / (1 - 0.03 / 1.02)) - 1, 12));
    });

    test("draws each chart with labelled axes, and inserts live grids", async () => {
      const labels = () => page.locator("#pane [role=img] text, #pane [role=img] span").allTextContents();
      await openView(page, "Charts");
      await field("Chart").selectOption("Output against a term");
      for (const term of ["fee", "volatility"])
        await page.getByRole("combobox", { name: "Against" }).selectOption(term);
      await drawn();
      expect(await labels()).toEqual(expect.arrayContaining(["volatility (%)", "value (currency)"]));
      await press("Insert the grid");
      await expectCell(page, "E16", expect.closeTo(value("value", example("unit-linked")), 6));
      await field("Chart").selectOption("Heat map over two terms");
      await drawn();
      expect(await labels()).toEqual(
        expect.arrayContaining(["volatility (%)", "rate (%)", "value (currency)"]),
      );
      await press("Insert the grid");
      await expectCell(page, "J11", expect.closeTo(value("value", example("unit-linked")), 6));
      await field("Chart").selectOption("Convergence");
      await drawn();
      expect(await labels()).toContain("paths (log scale)");
      await openView(page, "Price");
      await sample("unit-linked-surrender");
      await openView(page, "Charts");
      await field("Chart").selectOption("Schedule");
      await drawn();
      expect(await labels()).toEqual(
        expect.arrayContaining(["time (years)", "surrender boundary (currency)"]),
      );
      for (const name of ["surrender guarantee", "death probability"]) await field(name).check();
      await eventually(async () =>
        expect(await labels()).toEqual(
          expect.arrayContaining(["surrender guarantee", "surrender boundary", "death probability (%)"]),
        ),
      );
      await page.getByRole("button", { name: "Larger view" }).first().click();
      expect((await page.locator("dialog [role=img]").boundingBox()).width).toBeGreaterThan(1000);
      await press("Close");
    });

    test("hands a sheet over as values and a list of formulas, and leaves the original alone", async () => {
      await type(page, "N2", "=B22+E5");
      await type(page, "N3", "=E9:F9*2");
      await settled(page);
      const original = await activeSheet(page);
      await openView(page, "Hand over");
      await press("Hand over the current sheet");
      await page.getByText("its 2 UL formulas").waitFor();
      const list = await settled(page);
      expect(list.map((cell) => cell.value)).toEqual(
        expect.arrayContaining([
          "E10",
          "=UL.FAIRALPHA(D10:D22,E5,E6,E9:L9)",
          expect.stringMatching(/^Engine version \d.* on 20\d\d-\d\d-\d\d/),
        ]),
      );
      expect(list.filter((cell) => cell.formula)).toEqual([]);
      const cellsOf = async (name) => {
        await show(name);
        return (await activeSheet(page)).cells;
      };
      const [banner, ...copied] = await cellsOf("Start values");
      expect(banner.value).toMatch(/^Frozen copy of “Start”/);
      expect(copied.map(({ row, column, value }) => [row - 1, column, value])).toEqual(
        original.cells.map(({ row, column, value }) => [row, column, value]),
      );
      expect(copied.flatMap(({ formula }) => formula ?? [])).toEqual([
        "=B23+E6",
        "=E10:F10*2",
        expect.stringContaining("SUM(B20:B22)"),
      ]);
      const fills = () =>
        page.evaluate(() =>
          window.univerAPI
            .getActiveWorkbook()
            .getActiveSheet()
            .getRange("A1:N30")
            .getBackgrounds()
            .flat()
            .join(),
        );
      expect(await fills()).not.toMatch(/fff8dc/i);
      await type(page, "E6", "500%");
      await expectCell(page, "N3", expect.closeTo((await read(page, "B23")) + 5, 6));
      expect(await cellsOf("Start")).toEqual(original.cells);
      expect(await fills()).toMatch(/fff8dc/i);
    });
  });

  describe("in Excel's page, 320 pixels wide", () => {
    afterEach(() => page.context().close());

    async function expectAccessible(what) {
      const violations = await page.evaluate(async () =>
        (await window.axe.run({ resultTypes: ["violations"] })).violations.map(({ id, nodes }) => [
          id,
          nodes[0].html,
        ]),
      );
      const overflow = await page.evaluate(() =>
        [document.documentElement, document.querySelector("[role=tabpanel]")].map(
          (box) => box.scrollWidth - box.clientWidth,
        ),
      );
      expect([what, violations, overflow]).toEqual([what, [], [0, 0]]);
    }

    test.each([
      ["light", 0xffffff, "rgb(255, 255, 255)"],
      ["dark", 0x262626, "rgb(41, 41, 41)"],
    ])(
      "follows Office's %s theme, fits, and passes axe in every view",
      async (_, bodyBackgroundColor, background) => {
        page = await site.openAddIn({ reducedMotion: "reduce" });
        await page.addScriptTag({ path: require.resolve("axe-core/axe.min.js") });
        await page.evaluate((theme) => (window.excelHost.theme = theme), { bodyBackgroundColor });
        await eventually(async () =>
          expect(
            await page
              .locator(".fui-FluentProvider")
              .first()
              .evaluate((pane) => getComputedStyle(pane).backgroundColor),
          ).toBe(background),
        );

        await output("annual premium", "3,300.00");
        await expectAccessible("Price");
        await field("fund").fill("-1");
        await page.getByRole("alert").first().waitFor();
        await expectAccessible("Price with an error");
        await field("fund").fill("1");
        await openView(page, "Charts");
        for (const kind of ["Output against a term", "Heat map over two terms", "Schedule", "Convergence"]) {
          await field("Chart").selectOption(kind);
          await drawn();
          await expectAccessible(kind);
        }
        await openView(page, "Import");
        await page.locator("input[type=file]").setInputFiles(TABLE);
        await field("Column").selectOption("männlich");
        await expectAccessible("Import");
        for (const view of ["Examples", "Hand over", "Errors", "Self-test"]) {
          await openView(page, view);
          await expectAccessible(view);
        }
        await page.evaluate(
          (terms) => window.excelHost.invoke("VALUE", [[["value"]], [terms]], false, () => {}),
          Object.entries({ ...example("with-profits"), term: 100, paths: 1e8 }),
        );
        await openView(page, /Running/);
        await page.getByText(/% after \d+ s, about .* left/).waitFor();
        await expectAccessible("Running");
      },
    );

    test("works by keyboard alone", async () => {
      page = await site.openAddIn();
      await page.getByRole("tab", { name: "Price" }).waitFor();
      const keys = async (...names) => {
        for (const name of names) await page.keyboard.press(name);
      };
      await keys(...new Array(7).fill("Tab"), "ControlOrMeta+A");
      await page.keyboard.type("20000");
      await output("value", printed(value("value", { ...example("unit-linked"), fund: 20_000 })));
      await keys(...new Array(6).fill("Shift+Tab"), "ArrowRight", "Enter");
      await drawn();
    });

    test("keeps each model's contract and choices across tabs, models and a reload", async () => {
      page = await site.openAddIn();
      await field("fund").fill("48,000");
      await field("rate").fill("4%");
      await field("Also find the fair value of").selectOption("total premium");
      await openView(page, "Charts");
      await field("To").fill("31%");
      await field("Output").selectOption("margin");
      await openView(page, "Price");
      await field("Model").selectOption("with-profits");
      expect([
        await field("rate").inputValue(),
        await field("Also find the fair value of").locator("option").allTextContents(),
      ]).toEqual(["4%", ["nothing", "participation", "guarantee", "terminal bonus"]]);
      await page.reload();
      await field("Model").selectOption("unit-linked");
      const terms = { ...example("unit-linked"), fund: 48_000, rate: 0.04 };
      await output("fair total premium", printed(value("fair total premium", terms)));
      await openView(page, "Charts");
      expect([await field("To").inputValue(), await field("Output").inputValue()]).toEqual(["31%", "margin"]);
    });

    test("says which terms are still the sample's, starts blank, and keeps Insert in view", async () => {
      page = await site.openAddIn({ viewport: { width: 320, height: 500 } });
      await field("term").fill("10");
      await page.getByText(/Still the sample's: fund, .*expenses, lapse/).waitFor();
      const { y, height } = await page.getByRole("button", { name: "Insert on a new sheet" }).boundingBox();
      expect(y + height).toBeLessThanOrEqual(500);
      await press("Start blank");
      await page
        .getByLabel("Outputs")
        .getByText("Still to give: term, maturity guarantee, rate, volatility and mortality.")
        .waitFor();
      const terms = { term: 10, "maturity guarantee": 100, rate: 0.02, volatility: 0.2 };
      for (const [name, figure] of Object.entries(terms)) await field(name).fill(String(figure));
      await field("mortality").selectOption("none");
      await output("value", (100 / 1.02 ** 10).toFixed(4));
      expect(await field("fee kept").count()).toBe(0);
      await page
        .getByRole("region", { name: "Contract" })
        .getByRole("button", { name: /at their default/ })
        .click();
      await field("fee kept").waitFor();
      await press("Undo");
      expect(await field("expenses").inputValue()).toBe("300");
    });

    test("reads and shows numbers as a German writes them", async () => {
      page = await site.openAddIn({ locale: "de-DE" });
      expect(await field("fund").inputValue()).toBe("15.000");
      await field("fund").fill("48.000");
      await field("volatility").fill("12,5 %");
      for (const echo of ["Read as 48000.", "Read as 12,5%."]) await page.getByText(echo).waitFor();
      const figure = value("value", { ...example("unit-linked"), fund: 48_000, volatility: 0.125 });
      await output(
        "value",
        figure.toLocaleString("de-DE", { minimumFractionDigits: 2, maximumFractionDigits: 2 }),
      );
    });
  });
});
