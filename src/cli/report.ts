import { requestOf } from "../analysis/request";
import { nodeThreads } from "../jobs/node-threads";
import { Runner } from "../jobs/runner";
import { show } from "../engine/errors";
import { isError, type Cell } from "../terms/cells";
import { asInertText } from "./csv-output";
import { readTerms, type TermOptions } from "./term-files";

function display(cell: Cell): string {
  if (typeof cell === "number") return show(cell, 12);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  // A table's name comes from its file, and a report gets pasted into sheets.
  return isError(cell) ? cell.error : asInertText(String(cell).replace(/\p{Cc}+/gu, " "));
}

export async function report(path: string, options: TermOptions & { json?: boolean }): Promise<void> {
  const rows = await new Runner(nodeThreads()).call(requestOf("REPORT", await readTerms(path, options)));
  if (options.json) {
    console.log(
      JSON.stringify(
        rows.map(([name, value, note]) => ({ name, value, note })),
        null,
        2,
      ),
    );
    return;
  }
  const texts = rows.map((row) => row.map(display));
  const width = (column: number): number => Math.min(Math.max(...texts.map((row) => row[column].length)), 44);
  for (const [name, value, note] of texts)
    console.log(`${name.padEnd(width(0))}  ${value.padEnd(width(1))}  ${note}`.trimEnd());
}
