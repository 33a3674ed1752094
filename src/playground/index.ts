import "@univerjs/preset-sheets-core/lib/index.css";
import type { IWorkbookData } from "@univerjs/presets";
import { messageOf } from "../engine/errors";
import { cellName } from "../sheets/address";
import { start } from "../examples/start";
import { showPane } from "../taskpane/pane";
import { loadFunctions } from "./runtime";
import { fromSaved, toSaved } from "./saved-sheets";
import { Spreadsheet } from "./spreadsheet";
import { Storage } from "./storage";
import { worksheetOf } from "./univer-workbook";

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const build = new URL((document.currentScript as HTMLScriptElement).src).search;

function warn(message: string): void {
  element("warning").textContent = message;
}

function firstWorkbook(): Partial<IWorkbookData> {
  return {
    name: "UL playground",
    sheetOrder: ["start"],
    sheets: { start: { ...worksheetOf(start), id: "start", name: start.name } },
  };
}

/** Excel shows a message behind the cell's error flag. Here a bar shows the selected cell's, or else the sheet's latest. */
function showMessage({ current, calls }: Spreadsheet): void {
  const sheet = current.getActiveSheet();
  const selected = current.getActiveRange();
  let found;
  for (const message of calls.messages(sheet.getSheetId())) {
    const isSelected = message.row === selected?.getRow() && message.column === selected.getColumn();
    const inSheet = message.row < sheet.getMaxRows() && message.column < sheet.getMaxColumns();
    // An error that a formula has caught is explained only on request.
    if (
      isSelected ||
      (!found && inSheet && sheet.getRange(message.row, message.column).getValue() === message.error.code)
    )
      found = message;
    if (isSelected) break;
  }
  const bar = element("message");
  bar.textContent = found
    ? `${cellName(found.row, found.column)}: ${found.error.code} ${found.error.message}`
    : "";
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function main(): Promise<void> {
  const functions = await loadFunctions(`functions.js${build}`);
  const storage = new Storage(() => spreadsheet.current.save(), warn);
  const spreadsheet: Spreadsheet = new Spreadsheet(element("sheet"), functions, {
    edited: () => storage.changed(),
    updated: () => showMessage(spreadsheet),
  });
  spreadsheet.open(storage.load() ?? firstWorkbook());
  showPane(element("pane"), spreadsheet.workbook, () => false);
  // For the browser's console, and for tests.
  Object.assign(globalThis, { univerAPI: spreadsheet.api, ulWorkbook: spreadsheet.workbook });

  const replace = (data: Partial<IWorkbookData>): void => {
    if (
      !confirm("This replaces the sheets that are open. Those you have not saved to a file are lost. Go on?")
    )
      return;
    spreadsheet.open(data);
    storage.takeOver();
  };
  const picker = element<HTMLInputElement>("file");
  element("new").onclick = (): void => replace(firstWorkbook());
  element("save").onclick = (): void => download("sheets.ul.json", toSaved(spreadsheet.current.save()));
  element("open").onclick = (): void => picker.click();
  picker.onchange = async (): Promise<void> => {
    const [file] = picker.files ?? [];
    try {
      if (file) replace(fromSaved(await file.text()));
    } catch (thrown) {
      warn(`${file.name} cannot be opened. ${messageOf(thrown)}`);
    }
    picker.value = "";
  };
}

main().catch((thrown: unknown) => warn(`The playground could not start: ${messageOf(thrown)}`));
