import { requestOf } from "../analysis/request";
import { nodeThreads } from "../jobs/node-threads";
import { Runner } from "../jobs/runner";
import { show } from "../engine/errors";
import { isError, type Cell, type Range } from "../terms/cells";
import { readContract } from "../terms/contract";
import { readQuestion } from "../terms/outputs";
import { readSheet } from "../terms/read-sheet";
import { asInertText } from "./csv-output";
import { readTerms, type TermOptions } from "./term-files";

function display(cell: Cell): string {
  if (typeof cell === "number") return show(cell, 12);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  // A table's name comes from its file, and a report gets pasted into sheets.
  return isError(cell) ? cell.error : asInertText(String(cell).replace(/\p{Cc}+/gu, " "));
}

export interface ReportOptions extends TermOptions {
  outputs?: string[];
  json?: boolean;
}

/** The report, under any further outputs that are asked for. False if one of those has no figure. */
export async function report(path: string, options: ReportOptions): Promise<boolean> {
  const terms = await readTerms(path, options);
  const runner = new Runner(nodeThreads());
  const reported = await runner.call(requestOf("REPORT", terms));
  const { model } = readContract(readSheet(terms));
  const asked = (options.outputs ?? [])
    .flatMap((list) => list.split(","))
    .map((name) => readQuestion(name, model).name);
  const names = [...new Set(asked)].filter((name) => !reported.some(([other]) => other === name));
  const [figures] =
    names.length > 0 ? await runner.call(requestOf("VALUE", [[[...names, ""]], ...terms])) : [[]];
  const further = names.map((name, at): Cell[] => {
    const figure = figures[at];
    return isError(figure) ? [name, "n/a", figure.message] : [name, figure, ""];
  });
  print([...further, ...reported], options);
  return !figures.some(isError);
}

function print(rows: Range, options: ReportOptions): void {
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
