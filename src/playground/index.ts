import "@univerjs/preset-sheets-core/lib/index.css";
import type { IWorkbookData } from "@univerjs/presets";
import { messageOf } from "../engine/errors";
import { finish } from "../engine/work";
import { start } from "../examples/start";
import { showPane } from "../taskpane/pane";
import { xlsxOf } from "../workbooks/write";
import { download } from "./download";
import { showMessage } from "./message-bar";
import { openFile } from "./open-file";
import { loadFunctions } from "./runtime";
import { toSaved } from "./saved-sheets";
import { Spreadsheet } from "./spreadsheet";
import { Storage } from "./storage";
import { worksheetOf } from "./univer-workbook";
import { lostOnSaving, storedWorkbook } from "./xlsx";

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const build = new URL((document.currentScript as HTMLScriptElement).src).search;

function warn(message: string): void {
  element("warning").textContent = message;
}

/** On the last file, apart from the warning, which is about the sheets kept in the browser. */
function remarkOn(message: string): void {
  element("remark").textContent = message;
}

function firstWorkbook(): Partial<IWorkbookData> {
  return {
    name: "UL playground",
    sheetOrder: ["start"],
    sheets: { start: { ...worksheetOf(start), id: "start", name: start.name } },
  };
}

async function main(): Promise<void> {
  const functions = await loadFunctions(`functions.js${build}`);
  const storage = new Storage(() => spreadsheet.current.save(), warn);
  const spreadsheet: Spreadsheet = new Spreadsheet(element("sheet"), functions, {
    edited: () => storage.changed(),
    updated: () => showMessage(element("message"), spreadsheet),
  });
  spreadsheet.open(storage.load() ?? firstWorkbook());
  showPane(element("pane"), spreadsheet.workbook, () => false);
  // For the browser's console, and for tests.
  Object.assign(globalThis, { univerAPI: spreadsheet.api, ulWorkbook: spreadsheet.workbook });

  const replace = (data: Partial<IWorkbookData>, remark = ""): void => {
    if (
      !confirm("This replaces the sheets that are open. Those you have not saved to a file are lost. Go on?")
    )
      return;
    spreadsheet.open(data);
    storage.takeOver();
    remarkOn(remark);
  };
  const picker = element<HTMLInputElement>("file");
  element("new").onclick = (): void => replace(firstWorkbook());
  element("save").onclick = (): void => download("sheets.ul.json", toSaved(spreadsheet.current.save()));
  element("save-workbook").onclick = async (): Promise<void> => {
    try {
      download("sheets.xlsx", finish(xlsxOf(await storedWorkbook(spreadsheet))));
      const lost = lostOnSaving(spreadsheet.current.save());
      remarkOn(lost.length > 0 ? `Not in sheets.xlsx: ${lost.join("; ")}. Save keeps everything.` : "");
    } catch (thrown) {
      remarkOn(`The workbook was not saved. ${messageOf(thrown)}`);
    }
  };
  element("open").onclick = (): void => picker.click();
  picker.onchange = async (): Promise<void> => {
    const [file] = picker.files ?? [];
    try {
      if (!file) return;
      const { data, remark } = await openFile(file, spreadsheet.hasFunction);
      replace(data, remark);
    } catch (thrown) {
      remarkOn(`${file.name} cannot be opened. ${messageOf(thrown)}`);
    }
    picker.value = "";
  };
}

main().catch((thrown: unknown) => warn(`The playground could not start: ${messageOf(thrown)}`));
