import Papa from "papaparse";
import { isError, type Cell } from "../terms/cells";
import { looksNumeric, type DecimalMark } from "../terms/numbers";

/** Text that a spreadsheet would run as a formula gets an apostrophe. A signed number stays a number. */
export function asInertText(text: string): string {
  return /^[\s\u200b\ufeff]*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !looksNumeric(text) ? `'${text}` : text;
}

/** A file starts with the mark by which Excel knows UTF-8. */
export function csvStart(out: string | undefined): string {
  return out ? "\ufeff" : "";
}

export function csvLines(rows: Cell[][], separator: string, mark: DecimalMark): string {
  const text = (cell: Cell): string => {
    if (typeof cell === "number") return String(cell).replace(".", mark);
    return isError(cell) ? cell.error : asInertText(String(cell ?? ""));
  };
  // Opened with the other locale's separator, an unquoted "a;=b" would also start a cell with a formula.
  const quotes = (field: string): boolean => /[;,\t|]\s*[=+\-@]/.test(field);
  return `${Papa.unparse(
    rows.map((row) => row.map(text)),
    { delimiter: separator, newline: "\n", quotes },
  )}\n`;
}
