// Drives the playground as a user does, and reads cells through Univer's own interface.
import { parseArea } from "../../src/sheets/address";

/** Through the name box, at the left of the formula bar. It misses keys while the sheet is still being drawn. */
export function goTo(page, reference) {
  return eventually(async () => {
    await page.locator("#sheet [data-u-comp=defined-name] input").click();
    await page.keyboard.press("ControlOrMeta+A");
    await page.keyboard.type(reference);
    await page.keyboard.press("Enter");
    await page.waitForTimeout(100);
    expect(
      await page.evaluate(() => window.univerAPI.getActiveWorkbook().getActiveRange().getA1Notation()),
    ).toBe(reference);
  });
}

/** A busy page can miss keys here too, so the entry is read back. */
export function type(page, reference, text) {
  return eventually(async () => {
    await page.keyboard.press("Escape");
    await goTo(page, reference);
    await page.keyboard.type(text[0]);
    // In one piece, since every key draws the editor again.
    if (text.length > 1) await page.keyboard.insertText(text.slice(1));
    await page.keyboard.press("Enter");
    await eventually(async () => {
      const { row, column } = parseArea(reference);
      const cell = (await activeSheet(page)).cells.find((cell) => cell.row === row && cell.column === column);
      expect(cell?.formula ?? cell?.value).toEqual(
        text[0] === "=" ? text : expect.closeTo(Number(text.replace("%", "e-2")), 12),
      );
    }, 3000);
  });
}

export async function read(page, reference) {
  const { row, column } = parseArea(reference);
  return (
    (await activeSheet(page)).cells.find((cell) => cell.row === row && cell.column === column)?.value ?? null
  );
}

export const sheetNames = (page) =>
  page.evaluate(() =>
    window.univerAPI
      .getActiveWorkbook()
      .getSheets()
      .map((sheet) => sheet.getSheetName()),
  );

export const activeSheet = (page) => page.evaluate(() => window.ulWorkbook.readActiveSheet());

/** Repeats a check until it holds, seldom enough to leave the page time for its work. */
export async function eventually(check, patience = 60_000) {
  for (const started = Date.now(); ; await new Promise((resolve) => setTimeout(resolve, 200))) {
    try {
      return await check();
    } catch (failure) {
      if (Date.now() - started > patience) throw failure;
    }
  }
}

export const expectCell = (page, reference, expected) =>
  eventually(async () => expect(await read(page, reference)).toEqual(expected));

/** The active sheet's cells once every formula has its final value. */
export async function settled(page) {
  let before;
  return eventually(async () => {
    const { cells } = await activeSheet(page);
    const [last, now] = [before, (before = JSON.stringify(cells))];
    expect(cells.filter(({ value }) => value === null || /^(#BUSY|running)/.test(value))).toEqual([]);
    await page.waitForTimeout(150);
    expect(now === last).toBe(true);
    return cells;
  });
}

export const openView = (page, name) => page.getByRole("tab", { name }).click();

/** Back to the first sheet and view. Loading the spreadsheet again would take seconds for every test. */
export async function startAfresh(page) {
  await page.getByRole("button", { name: "New", exact: true }).click();
  await openView(page, "Price");
  await expectCell(page, "J13", expect.closeTo(0.9306, 4));
}
