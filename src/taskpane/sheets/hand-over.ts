import { ENGINE_VERSION } from "../../analysis/version";
import { InputError } from "../../engine/errors";
import { cellName } from "../../sheets/address";
import { across, titled } from "../../sheets/sheet-data";
import type { SheetCell, Workbook } from "../workbook";
import { asEntry } from "./pricing";

/** What a cell shows until its function has answered. */
const UNFINISHED = /^(#BUSY!|#GETTING_DATA|running \d+%)$/;

export function isUnfinished({ value }: SheetCell): boolean {
  return typeof value === "string" && UNFINISHED.test(value);
}

function callsUl({ formula }: SheetCell): boolean {
  return /\bUL\.[A-Z]+\s*\(/i.test(formula?.replace(/"[^"]*"/g, "") ?? "");
}

function localDate(date: Date): string {
  return [date.getFullYear(), date.getMonth() + 1, date.getDate()]
    .map((part) => String(part).padStart(2, "0"))
    .join("-");
}

/** Adds a sheet's values and the list of its UL formulas as two new sheets. Without a name, it is the active sheet. */
export async function addHandOver(
  workbook: Workbook,
  source?: string,
  today = new Date(),
): Promise<{ name: string; copy: string; list: string; count: number }> {
  const { name, cells } = await workbook.readActiveSheet(source);
  const waiting = cells.find(isUnfinished);
  if (waiting)
    throw new InputError(
      `${cellName(waiting.row, waiting.column)} is still being computed. Hand the sheet over when it is done.`,
    );
  const formulas = cells.filter(callsUl);

  const copy = await workbook.addCopyOfValues(name, `${name.slice(0, 20)} values`);
  const list = await workbook.addSheet({
    name: `${name.slice(0, 18)} formulas`,
    widths: [70, 170, 900],
    blocks: [
      ...titled(
        `The UL formulas of “${name}”`,
        `The sheet “${copy}” holds their results as plain values, in the same cells. A formula that spills is listed at its first cell.`,
        `Engine version ${ENGINE_VERSION}, handed over on ${localDate(today)}.`,
      ),
      across("A5", ["Cell", "Value", "Formula"], "leftHeader"),
      {
        at: "A6",
        rows: formulas.map(({ row, column, value, formula }) => [
          cellName(row, column),
          asEntry(value),
          formula ?? "",
        ]),
        style: "listed",
      },
    ],
  });
  return { name, copy, list, count: formulas.length };
}

/** Hands the active sheet over, and says what it did. */
export async function handOver(workbook: Workbook, today = new Date()): Promise<string> {
  const { name, copy, list, count } = await addHandOver(workbook, undefined, today);
  const counted = count === 1 ? "its one UL formula" : `its ${count} UL formulas`;
  return `Added “${copy}” with the values of “${name}”, and “${list}” with ${counted}.`;
}
