import { readFileSync } from "node:fs";
import { read as readWorkbook } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import writeWorkbook from "write-excel-file/node";
import { describeInBrowser, openSite } from "../support/browser";
import { converted, describeWithLibreOffice, edited } from "../support/libreoffice";
import {
  activeSheet,
  eventually,
  expectCell,
  read,
  settled,
  sheetNames,
  startAfresh,
  type,
} from "../support/playground";

describeInBrowser("the playground's workbooks", () => {
  let site, page, saved, cells;
  const open = (bytes, name = "book.xlsx") =>
    page.locator("#file").setInputFiles({ name, mimeType: "application/zip", buffer: Buffer.from(bytes) });
  const remark = (text) => page.locator("#remark").getByText(text).waitFor();
  const save = async () => {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Save as .xlsx" }).click(),
    ]);
    return readFileSync(await download.path());
  };
  const partOf = (bytes, path) => strFromU8(unzipSync(bytes)[path]);
  const SHEET = "xl/worksheets/sheet1.xml";

  beforeAll(async () => {
    site = await openSite();
    page = await site.openPlayground();
    await page.evaluate(() => {
      const book = window.univerAPI.getActiveWorkbook();
      book.insertDefinedName("interest", "Start!$E$5");
      const sheet = book.getActiveSheet();
      sheet
        .getRange("N1:N4")
        .setValues([[{ v: "=1+1", t: 4 }], [{ v: "007", t: 4 }], [{ v: "#N/A", t: 4 }], [{ v: 1, t: 3 }]]);
      sheet
        .getRange("N5:N8")
        .setValues([["=UL.DISCOUNT(interest,2)"], ["=IFNA(B22,0)*2"], ["=UL.DISCOUNT(9,1)"], ['=N2&"<"']]);
      sheet.getRange("N10").setValue("=UL.TEMPLATE()");
      sheet.getRange("P1:Q2").merge().setBorder("outside", 8, "#ff0000");
      sheet.setFrozenRows(2);
      sheet.hideColumns(19, 1);
    });
    await expectCell(page, "N5", expect.closeTo(1 / 1.21, 12));
    cells = await settled(page);
    saved = await save();
  });
  afterAll(() => site.close());
  afterEach(() => expect([page.errors.splice(0), page.outside]).toEqual([[], []]));

  test("a UL formula is stored as Excel stores it, with its spill's values", () => {
    expect(partOf(saved, SHEET)).toContain(
      'cm="1"><f t="array" ref="E10:L22">_xldudf_UL_FAIRALPHA(D10:D22,E5,E6,E9:L9)</f><v>0.67',
    );
    expect(partOf(saved, SHEET)).toContain('<c r="N11" t="str"><v>participating</v>');
    expect(partOf(saved, "xl/metadata.xml")).toContain('fDynamic="1"');
    const { Sheets, Workbook } = readWorkbook(saved, { cellNF: true, cellStyles: true, xlfn: true });
    expect(Workbook.Names).toEqual([{ Name: "interest", Ref: "Start!$E$5" }]);
    expect(Sheets.Start).toMatchObject({
      J13: { v: expect.closeTo(0.9306, 4), z: "0.0000" },
      E5: { v: 0.1, z: "0.0%", s: { fgColor: { rgb: "FFF8DC" } } },
      N1: { t: "s", v: "=1+1" },
      N2: { t: "s", v: "007" },
      N3: { t: "s", v: "#N/A" },
      N4: { t: "b", v: true },
      N6: { f: "_xlfn.IFNA(B22,0)*2" },
      N7: { t: "e", w: "#VALUE!" },
    });
    expect(Sheets.Start["!cols"][0].width).toBeCloseTo(150 / 7, 6);
  });

  test("it opens as it was, with live formulas, and saves the same again", async () => {
    await startAfresh(page);
    await open(saved);
    await expectCell(page, "N5", expect.closeTo(1 / 1.21, 12));
    expect(await settled(page)).toEqual(cells);
    expect(await page.locator("#remark").textContent()).toBe("");
    const again = await save();
    const looks = (bytes) => readWorkbook(bytes, { cellNF: true, cellStyles: true }).Sheets.Start;
    expect(looks(again)).toEqual(looks(saved));
    expect(partOf(again, SHEET)).toContain('<pane ySplit="2"');
    expect(partOf(again, "xl/styles.xml")).toContain('<left style="medium"><color rgb="FFFF0000"/>');
    await type(page, "E5", "25%");
    await expectCell(page, "N5", expect.closeTo(0.64, 12));
  });

  describeWithLibreOffice("LibreOffice", () => {
    test("reads the file, and what it saves of the native cells opens again", async () => {
      const [resaved] = converted([saved], "xlsx");
      await open(resaved);
      await expectCell(page, "E5", 0.1);
      expect([await read(page, "N1"), await read(page, "N2"), await read(page, "N8")]).toEqual([
        "=1+1",
        "007",
        "007<",
      ]);
    });
  });

  test("another program's workbook opens, and what was not kept is said", async () => {
    const plain = await writeWorkbook([
      [2, "two"],
      [
        { type: "Formula", value: "A1*3" },
        { type: "Formula", value: "BDH(A1)" },
      ],
    ]).toBuffer();
    const extras =
      '<conditionalFormatting sqref="A1"><cfRule type="duplicateValues" priority="1"/></conditionalFormatting><dataValidations><dataValidation sqref="A1"/></dataValidations>';
    await open(
      edited(plain, (xml) => xml.replace("</sheetData>", `$&${extras}`).replace(/<c r="\w1"/g, "<c")),
    );
    await remark(
      "Not kept from book.xlsx: conditional formats; data validation. The playground cannot compute BDH",
    );
    await expectCell(page, "A2", 6);
    expect([await read(page, "B1"), await read(page, "B2")]).toEqual(["two", "#NAME?"]);
  });

  test("a damaged or oversized file is refused, and the open sheets stay", async () => {
    await startAfresh(page);
    await type(page, "N1", "42");
    const withSheet = (edit) => edited(saved, (xml, path) => (path === SHEET ? edit(xml) : xml));
    const flipped = withSheet((xml) => xml);
    flipped[Buffer.from(flipped).indexOf("<v>100000</v>") + 3] = "9".charCodeAt(0);
    const withoutSheet = unzipSync(saved);
    delete withoutSheet[SHEET];
    const files = [
      [saved.subarray(0, saved.length - 400), "may be cut short"],
      [flipped, "does not match its checksum"],
      [withSheet((xml) => xml.slice(0, 5000)), "sheet1.xml is cut short"],
      [zipSync(withoutSheet), "Missing sheet"],
      [zipSync({ "a.txt": strToU8("a") }), "The workbook is damaged"],
      [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), "protected by a password"],
      [
        withSheet((xml) => xml.replace("E10:L22", "E10:XFD1048576")),
        "array formulas cover over 500,000 cells",
      ],
      [withSheet((xml) => xml.replace("</row>", `${"<c/>".repeat(500_000)}$&`)), "the limit is 500,000"],
      [
        withSheet((xml) => xml.replace("</row>", `${"<a>".repeat(99)}${"</a>".repeat(99)}$&`)),
        "nests more than 64 deep",
      ],
      [zipSync({ [SHEET]: new Uint8Array(101 * 2 ** 20) }, { level: 1 }), "unpacks to 101 MB"],
    ];
    for (const [bytes, message] of files) {
      await open(bytes);
      await remark(message);
    }
    expect([await sheetNames(page), await read(page, "N1")]).toEqual([["Start"], 42]);
  });

  test("what a workbook cannot hold is said on saving, and on opening", async () => {
    await page.evaluate(
      () =>
        void window.univerAPI.getActiveWorkbook().getActiveSheet().getRange("A1").setFontLine("line-through"),
    );
    await save();
    await remark("Not in sheets.xlsx: strikethrough.");
    await open(edited(saved, (xml) => xml.replace("<b/>", "<b/><strike/>")));
    await remark("Not kept from book.xlsx: strikethrough.");
  });

  test("a cell that is still being computed is not saved as a result", async () => {
    await type(page, "N1", '=UL.VALUE("value",UL.TEMPLATE("with-profits"),"paths",100000000,"term",100)');
    await eventually(async () =>
      expect((await activeSheet(page)).cells.some(({ value }) => value === "#BUSY!")).toBe(true),
    );
    await page.getByRole("button", { name: "Save as .xlsx" }).click();
    await remark("Start!N1 is still being computed");
  });
});
