// The parts of an .xlsx file that tie its sheets together.
import type { DefinedName, SheetLayout } from "./stored";
import { DECLARATION, element, escaped, MAIN } from "./xml";

const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/** What a cell's cm="1" points at: the mark that makes an array formula a dynamic one. */
function dynamicArrayMark(): string {
  const survives =
    "copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign coerce cellMeta";
  const type = {
    name: "XLDAPR",
    minSupportedVersion: 120000,
    ...Object.fromEntries(survives.split(" ").map((key) => [key, 1])),
  };
  const properties = element("xda:dynamicArrayProperties", { fDynamic: 1, fCollapsed: 0 });
  const extension = element("ext", { uri: "{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}" }, properties);
  return element(
    "metadata",
    { xmlns: MAIN, "xmlns:xda": "http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray" },
    element("metadataTypes", { count: 1 }, element("metadataType", type)),
    element(
      "futureMetadata",
      { name: type.name, count: 1 },
      element("bk", {}, element("extLst", {}, extension)),
    ),
    element("cellMetadata", { count: 1 }, element("bk", {}, element("rc", { t: 1, v: 0 }))),
  );
}

function relations(targets: [kind: string, path: string][]): string {
  return element(
    "Relationships",
    { xmlns: `${PACKAGE}/relationships` },
    ...targets.map(([kind, Target], at) =>
      element("Relationship", { Id: `rId${at + 1}`, Type: `${RELATIONS}/${kind}`, Target }),
    ),
  );
}

/** By path. */
export function workbookParts(
  sheets: SheetLayout[],
  names: DefinedName[],
  { recalculates, hasArrays }: { recalculates?: boolean; hasArrays: boolean },
): Record<string, string> {
  const targets = sheets.map((_, at): [string, string] => ["worksheet", `worksheets/sheet${at + 1}.xml`]);
  targets.push(["styles", "styles.xml"]);
  if (hasArrays) targets.push(["sheetMetadata", "metadata.xml"]);
  const defined = names.map(({ name, formula, sheet }) =>
    element(
      "definedName",
      { name, localSheetId: sheet !== undefined && sheets.findIndex((other) => other.name === sheet) },
      escaped(formula.slice(1)),
    ),
  );
  const listed = sheets.map(({ name, isHidden }, at) =>
    element("sheet", { name, sheetId: at + 1, state: isHidden && "hidden", "r:id": `rId${at + 1}` }),
  );
  const parts = {
    "[Content_Types].xml": element(
      "Types",
      { xmlns: `${PACKAGE}/content-types` },
      element("Default", {
        Extension: "rels",
        ContentType: "application/vnd.openxmlformats-package.relationships+xml",
      }),
      element("Default", { Extension: "xml", ContentType: "application/xml" }),
      ...[["sheet.main", "workbook.xml"], ...targets].map(([kind, path]) =>
        element("Override", { PartName: `/xl/${path}`, ContentType: `${SPREADSHEET}.${kind}+xml` }),
      ),
    ),
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/_rels/workbook.xml.rels": relations(targets),
    "xl/workbook.xml": element(
      "workbook",
      { xmlns: MAIN, "xmlns:r": RELATIONS },
      element(
        "bookViews",
        {},
        element("workbookView", { activeTab: sheets.findIndex(({ isHidden }) => !isHidden) }),
      ),
      element("sheets", {}, ...listed),
      defined.length > 0 && element("definedNames", {}, ...defined),
      // With an older engine's number, Excel would recalculate on opening, and UL's cached values would be lost.
      element("calcPr", { calcId: 191029, fullCalcOnLoad: recalculates }),
    ),
    ...(hasArrays && { "xl/metadata.xml": dynamicArrayMark() }),
  };
  return Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, DECLARATION + xml]));
}
