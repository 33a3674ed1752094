import { cellName } from "../sheets/address";
import { listOf } from "../terms/names";
import type { Spreadsheet } from "./spreadsheet";

const MOST_NAMED = 3;

/** Excel shows a message behind the cell's error flag. Here a bar shows the selected cell's, or else where there are some. */
export function showMessage(bar: HTMLElement, { current, calls }: Spreadsheet): void {
  const sheet = current.getActiveSheet();
  const { actualRow: row, actualColumn: column } = sheet.getSelection()?.getCurrentCell() ?? {};
  const elsewhere = new Set<string>();
  let own = "";
  for (const message of calls.messages(sheet.getSheetId())) {
    const [name, { code }] = [cellName(message.row, message.column), message.error];
    if (message.row === row && message.column === column) own ||= `${name}: ${code} ${message.error.message}`;
    const inSheet = message.row < sheet.getMaxRows() && message.column < sheet.getMaxColumns();
    // An error that a formula has caught is explained only on request.
    if (
      elsewhere.size < MOST_NAMED &&
      inSheet &&
      sheet.getRange(message.row, message.column).getValue() === code
    )
      elsewhere.add(name);
  }
  bar.classList.toggle("error", own !== "");
  bar.textContent = own || (elsewhere.size > 0 ? `Select ${listOf([...elsewhere])} to read its error.` : "");
}
