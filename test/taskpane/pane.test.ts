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
  const drawn = () =>
    page
      .getByRole("img", { name: /against|over time/ })
      .waitFor()
      .then(() => page.getByText("Computing").waitFor({ state: "detached" }));

  describe("beside the playground", () => {
    beforeAll(async () => (page = await site.openPlayground()));
    afterAll(() => page.context().close());
    beforeEach(async () => {
      await startAfresh(page);
      for (const model of ["participating", "unit-linked"]) await field("Model").selectOption(model);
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
        await field("Model").selectOption(model);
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
      await page.evaluate(() => void window.univerAPI.getActiveWorkbook().getSheetByName("Start").activate());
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

    test("imports a table after showing what was read, and prices and inserts a contract on it", async () => {
      await openView(page, "Import");
      await page.locator("#pane input[type=file]").setInputFiles(TABLE);
      await field("Column").selectOption("weiblich");
      await page.getByText('ages 60 to 62, closed; read as q; column "weiblich"').waitFor();
      expect(await sheetNames(page)).toEqual(["Start"]);
      await press("Add to a new sheet");
      await expectCell(page, "B7", 0.015);
      expect((await activeSheet(page)).cells[0]).toEqual({
        row: 0,
        column: 0,
        value: "=tafel.csv",
        formula: undefined,
      });

      await goTo(page, "A5:B8");
      await openView(page, "Price");
      await field("Model").selectOption("survivor-pool");
      await press(/^Use selection for mortality$/);
      await field("age").fill("60");
      await field("term").fill("2");
      await field("rate").fill("0");
      await output("best estimate", printed(100_000 * 0.99 * 0.985));
      await press("Insert on a new sheet");
      await expectCell(page, "B6", expect.closeTo(100_000 * 0.99 * 0.985, 7));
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
      await field("Model").selectOption("unit-linked-surrender");
      await openView(page, "Charts");
      await field("Chart").selectOption("Schedule");
      await drawn();
      expect(await labels()).toEqual(
        expect.arrayContaining(["time (years)", "surrender boundary (currency)"]),
      );
    });

    test("hands a sheet over as values and a list of formulas, and leaves the original alone", async () => {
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
        await page.evaluate(
          (name) => void window.univerAPI.getActiveWorkbook().getSheetByName(name).activate(),
          name,
        );
        return (await activeSheet(page)).cells;
      };
      expect(await cellsOf("Start values")).toEqual(
        original.cells.map((cell) => ({ ...cell, formula: undefined })),
      );
      expect(await cellsOf("Start")).toEqual(original.cells);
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
        await page.getByRole("progressbar").waitFor();
        await expectAccessible("Running");
      },
    );

    test("works by keyboard alone", async () => {
      page = await site.openAddIn();
      await page.getByRole("tab", { name: "Price" }).waitFor();
      const keys = async (...names) => {
        for (const name of names) await page.keyboard.press(name);
      };
      await keys("Tab", "Tab", "Tab", "Tab", "Tab", "ControlOrMeta+A");
      await page.keyboard.type("20000");
      await output("value", printed(value("value", { ...example("unit-linked"), fund: 20_000 })));
      await keys(...new Array(4).fill("Shift+Tab"), "ArrowRight", "Enter");
      await drawn();
    });
  });
});
