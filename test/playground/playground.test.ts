import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dot, sum } from "../../src/engine/math/arrays";
import REGULATION from "../reference/solvency-2.json";
import { EXAMPLES } from "../../src/examples";
import { areaOf } from "../../src/sheets/address";
import { isFormula } from "../../src/sheets/sheet-data";
import { ENDLESS } from "../../src/taskpane/self-test/checks";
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
import { dataFile, describeWithData } from "../support/reference-data";

const VERSION_1 = join(__dirname, "saved-version-1.json");

describeInBrowser("the playground", () => {
  let site, page;
  beforeAll(async () => {
    site = await openSite();
    page = await site.openPlayground();
  });
  afterAll(() => site.close());
  beforeEach(() => startAfresh(page));
  afterEach(() => expect([page.errors.splice(0), page.outside]).toEqual([[], []]));
  const running = () => page.evaluate(() => window.ulRunner.running().length);

  test("computes a typed formula, and again when an input changes", async () => {
    await type(page, "D24", "=UL.FAIRALPHA(2%,10%,25%,10)");
    await expectCell(page, "D24", expect.closeTo(0.9306, 4));
    const shown = await page.evaluate(() =>
      window.univerAPI.getActiveWorkbook().getActiveSheet().getRange("D24").getDisplayValue(),
    );
    expect([shown, await read(page, "D24")]).toEqual(["0.9305974", expect.closeTo(0.93059736919, 10)]);
    await type(page, "D25", "=UL.FAIRALPHA(2%,E5,E6,N1,,)");
    await type(page, "N1", "5");
    await expectCell(page, "D25", expect.closeTo(0.8411, 4));
    await type(page, "B14", "0%");
    await expectCell(page, "B22", 100_000);
  });

  describeWithData("with Bacinello's table", () => {
    test("imported through the pane, gives the paper's surrender option", async () => {
      await openView(page, "Import");
      await page.locator("#pane input[type=file]").setInputFiles(dataFile("tables", "SIF91.csv"));
      await page.getByRole("button", { name: "Add to a new sheet" }).click();
      await expectCell(page, "B5", "SIF91");
      await type(page, "E5", '=UL.SURRENDERVALUE(50,5,5%,2%,50%,15%,"discount",3.5%,A:B)');
      await expectCell(page, "E5", expect.closeTo(0.0128, 4));
    });
  });

  test("keeps every digit of a number that its column shows rounded", async () => {
    await type(page, "D24", "0.123456789012");
    await goTo(page, "D24");
    for (const key of ["F2", "Enter"]) await page.keyboard.press(key);
    await type(page, "E24", "=D24*1000000");
    await expectCell(page, "E24", expect.closeTo(123_456.789012, 5));
  });

  test("offers every function while a formula is typed", async () => {
    const { functions } = JSON.parse(readFileSync(join(__dirname, "../../dist/functions.json"), "utf8"));
    await goTo(page, "D24");
    await page.keyboard.type("=UL.", { delay: 50 });
    await eventually(async () =>
      expect(
        (await page.locator("li > span:first-child", { hasText: /^UL\./ }).allTextContents()).sort(),
      ).toEqual(functions.map(({ id }) => `UL.${id}`).sort()),
    );
    await page.keyboard.press("Escape");
    await page.keyboard.press("Escape");
  });

  test("shows an error's message, and goes on computing", async () => {
    await type(page, "D24", "=UL.FAIRALPHA(2%,10%,25,10)");
    await page.locator("#message", { hasText: "Select D24 to read its error." }).waitFor();
    await goTo(page, "D24");
    await page
      .locator("#message", {
        hasText: "D24: #VALUE! volatility is 25; it must be between 0 and 2. Did you mean 25%?",
      })
      .waitFor();
    await type(page, "F24", "=UL.FAIRCAP({0.02;0.2},10%,25%)");
    await expectCell(page, "F25", "#N/A");
    await goTo(page, "F25");
    await page.locator("#message", { hasText: "F25: #N/A No cap is fair" }).waitFor();
    await type(page, "F24", "1");
    await type(page, "D24", "=UL.DISCOUNT(0,1)");
    await expectCell(page, "D24", 1);
    await page.locator("#message:empty").waitFor();
  });

  test("a stream is cancelled from the pane, restarts, follows its cell, and ends with its formula", async () => {
    await type(page, "N3", ENDLESS);
    await openView(page, /Running/);
    await page
      .getByRole("group", { name: "UL.SIMULATE: value" })
      .filter({ hasText: "Start!N3" })
      .getByRole("button", { name: "Cancel" })
      .click();
    await goTo(page, "N3");
    await page.locator("#message", { hasText: "N3: #VALUE! Cancelled" }).waitFor();
    expect(await running()).toBe(0);
    await type(page, "N3", ENDLESS);
    await expectCell(page, "O8", expect.stringMatching(/^running/));

    await page.evaluate(
      () => void window.univerAPI.getActiveWorkbook().getActiveSheet().insertRowsBefore(0, 2),
    );
    await expectCell(page, "N9", "paths");
    const paths = await read(page, "O9");
    await eventually(async () => expect(await read(page, "O9")).toBeGreaterThan(paths));
    await goTo(page, "N5");
    await page.keyboard.press("Delete");
    await eventually(async () => expect(await running()).toBe(0));
  });

  test("does not show a cancelled grid as infeasible", async () => {
    await openView(page, "Examples");
    await page.getByRole("button", { name: "Add With-profits" }).click();
    await expectCell(page, "A17", "paths");
    await type(page, "B17", "50000000");
    await page.waitForFunction(() =>
      window.ulRunner
        .running()
        .some(({ label, startedAt }) => /GRID/.test(label) && Date.now() - startedAt > 1500),
    );
    await page.evaluate(() => window.ulRunner.cancelAll());
    await expectCell(page, "E7", "#VALUE!");
  });

  test("passes the self-test, which leaves one sheet with its record", async () => {
    await openView(page, "Self-test");
    await page.getByRole("button", { name: "Run the self-test" }).click();
    await page.locator("#pane").getByText("The record is on the sheet").waitFor({ timeout: 100_000 });
    const { cells } = await activeSheet(page);
    const verdicts = cells.filter(({ column, value }) => column === 1 && /^(pass|FAIL)$/.test(value));
    expect([await read(page, "A4"), verdicts.length]).toEqual(["All 27 checks pass.", 27]);
    expect(cells.map(({ value }) => value)).toEqual(
      expect.arrayContaining(["engine version", "UL playground", "blank"]),
    );
    expect([await sheetNames(page), await running()]).toEqual([["Start", "UL self-test"], 0]);
  });

  test("opens every example with every result filled, every check OK and no error cell", async () => {
    await openView(page, "Examples");
    for (const { sheet } of EXAMPLES) {
      await page.getByRole("button", { name: `Add ${sheet.name}` }).click();
      await eventually(async () =>
        expect((await activeSheet(page)).name).toBe(sheet.name === "Start" ? "Start (2)" : sheet.name),
      );
      const cells = await settled(page);
      expect([sheet.name, cells.filter(({ value }) => String(value).startsWith("#"))]).toEqual([
        sheet.name,
        [],
      ]);
      const verdicts = cells
        .filter(({ formula }) => formula?.includes('"differs"'))
        .map(({ value }) => value);
      expect([sheet.name, ...new Set(verdicts)]).toEqual([sheet.name, "OK"]);
      for (const block of sheet.blocks.filter(({ rows }) => rows.flat().some(isFormula))) {
        const { row, column, height, width } = areaOf(block);
        const filled = cells.filter(
          (cell) =>
            cell.row >= row &&
            cell.row < row + height &&
            cell.column >= column &&
            cell.column < column + width,
        );
        const blanks = block.rows.flat().filter((entry) => entry === null).length;
        expect([sheet.name, block.at, filled.length]).toEqual([
          sheet.name,
          block.at,
          height * width - blanks,
        ]);
      }
    }
  });

  test("the Solvency II example has the regulation's shocks, and aggregates by its matrices", async () => {
    await openView(page, "Examples");
    await page.getByRole("button", { name: "Add Solvency II" }).click();
    await expectCell(page, "B24", expect.any(Number));
    const cells = await settled(page);
    const column = (index, from, count) =>
      cells
        .filter(({ row, column }) => column === index && row >= from - 1 && row < from - 1 + count)
        .map(({ value }) => value);
    const { art140_expense: expense, art142_lapse: lapse, art166_167: rates } = REGULATION;
    expect(column(1, 8, 11)).toEqual([
      ...[REGULATION.art137_mortality, REGULATION.art138_longevity, expense.level, expense.inflation_add],
      ...[lapse.up, lapse.down, lapse.mass, REGULATION.art143_cat_add_first12m],
      ...[-REGULATION.art169_equity.type1, 0, rates.min_up],
    ]);
    expect([...column(8, 71, 20), ...column(8, 94, 1)]).toEqual(rates.up);
    expect([...column(9, 71, 20), ...column(9, 94, 1)]).toEqual(rates.down);

    const capital = (order, matrix, losses) => {
      const all = order.map((risk) => losses[risk] ?? 0);
      return Math.sqrt(sum(matrix.map((row, at) => all[at] * dot(row, all))));
    };
    const [mortality, longevity, expenses, up, down, mass, cat, equity, rise, fall] = column(9, 9, 10);
    const { art136_life: lives, art164_market: markets, directive_annexIV_bscr: both } = REGULATION;
    const lapses = Math.max(up, down, mass);
    const life = capital(lives.order, lives.corr, {
      mortality,
      longevity,
      expense: expenses,
      lapse: lapses,
      cat,
    });
    const market = capital(markets.order, rise > fall ? markets.up_bites : markets.otherwise, {
      interest: Math.max(rise, fall),
      equity,
    });
    const basic = capital(both.order, both.corr, { life, market });
    expect(column(1, 21, 4)).toEqual(
      [life, market, basic - life - market, basic].map((figure) => expect.closeTo(figure, 5)),
    );
    expect(Math.min(life, market)).toBeGreaterThan(0);
  });

  test("keeps sheets in a file and across a reload, with live formulas", async () => {
    await type(page, "N1", "=UL.DISCOUNT(E5,2)");
    await expectCell(page, "N1", expect.closeTo(1 / 1.21, 12));
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Save", exact: true }).click(),
    ]);
    expect(JSON.parse(readFileSync(await download.path(), "utf8"))).toMatchObject({
      format: "ul-playground",
      version: 1,
    });
    await page.getByRole("button", { name: "New", exact: true }).click();
    await expectCell(page, "N1", null);
    await page.locator("#file").setInputFiles(await download.path());
    await expectCell(page, "N1", expect.closeTo(1 / 1.21, 12));
    await settled(page);
    await type(page, "E5", "25%");
    await expectCell(page, "N1", expect.closeTo(0.64, 12));

    await page.reload();
    await page.waitForFunction(() => window.ulWorkbook);
    await expectCell(page, "N1", expect.closeTo(0.64, 12));
    await type(page, "E5", "10%");
    await expectCell(page, "N1", expect.closeTo(1 / 1.21, 12));
  });

  test("opens a file of format version 1, whole", async () => {
    await page.locator("#file").setInputFiles(VERSION_1);
    await eventually(async () => expect(await sheetNames(page)).toEqual(["Inputs", "Results"]));
    await expectCell(page, "B2", expect.closeTo(0.9306, 4));
    expect(await read(page, "A1")).toBe("=not a formula");
  });

  test("refuses a file that it cannot read, and keeps what is open", async () => {
    for (const [text, message] of [
      ["text", "It is not a playground file"],
      ['{"format":"ul-playground","version":2}', "format version 2"],
      ['{"format":"ul-playground","version":1,"workbook":{}}', "damaged"],
    ]) {
      await page
        .locator("#file")
        .setInputFiles({ name: "x.json", mimeType: "application/json", buffer: Buffer.from(text) });
      await page.locator("#remark", { hasText: message }).waitFor();
      expect(await read(page, "B6")).toBe("participating");
    }
  });

  test("never writes over kept sheets that it cannot read, or that another tab changed", async () => {
    const future = '{"format":"ul-playground","version":2}';
    await page.evaluate((text) => localStorage.setItem("ul-playground", text), future);
    await type(page, "N1", "1");
    await page.locator("#warning", { hasText: "Another tab" }).waitFor();
    await page.reload();
    await page.locator("#warning", { hasText: "cannot be opened" }).waitFor();
    await expectCell(page, "J13", expect.closeTo(0.9306, 4));
    await type(page, "N1", "2");
    await expectCell(page, "N1", 2);
    // Leaving is when the sheets would be written.
    await page.goto(`${site.url}functions.json`);
    expect(await page.evaluate(() => localStorage.getItem("ul-playground"))).toBe(future);
  });
});
