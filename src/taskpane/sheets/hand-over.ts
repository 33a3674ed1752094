import { ENGINE_VERSION } from "../../analysis/version";
import { InputError } from "../../engine/errors";
import { areaName, cellName, fixed } from "../../sheets/address";
import { across, titled } from "../../sheets/sheet-data";
import { callsUl, tokensOf } from "../../workbooks/formulas";
import type { SheetCell, Workbook } from "../workbook";
import { asEntry } from "./inputs";

/** What a cell shows until its function has answered. */
const UNFINISHED = /^(#BUSY!|#GETTING_DATA|running \d+%)$/;

export function isUnfinished({ value }: SheetCell): boolean {
  return typeof value === "string" && UNFINISHED.test(value);
}

/** A frozen spill is plain cells, so a reference to it, such as B5#, names those. */
function withoutFrozenSpills(formula: string, frozen: SheetCell[]): string {
  if (!formula.includes("#")) return formula;
  const texts = tokensOf(formula).map(({ value }) => value);
  texts.forEach((text, at) => {
    const anchor =
      text === "#" &&
      frozen.find(({ row, column }) => cellName(row, column) === texts[at - 1].replaceAll("$", ""));
    if (anchor)
      [texts[at - 1], texts[at]] = [anchor.spill ? fixed(areaName(anchor.spill)) : texts[at - 1], ""];
  });
  return texts.join("");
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
  const formulas = cells.filter(({ formula }) => callsUl(formula));
  const live = cells.flatMap((cell) =>
    cell.formula && !callsUl(cell.formula)
      ? { ...cell, formula: withoutFrozenSpills(cell.formula, formulas) }
      : [],
  );
  const banner = `Frozen copy of “${name}”, ${localDate(today)}. UL's results here are plain values and do not follow the inputs. Other formulas are live.`;

  const copy = await workbook.addFrozenCopy(name, `${name.slice(0, 20)} values`, banner, live);
  const list = await workbook.addSheet({
    name: `${name.slice(0, 18)} formulas`,
    widths: [70, 170, 900],
    blocks: [
      ...titled(
        `The UL formulas of “${name}”`,
        `The sheet “${copy}” holds their results as plain values, one row lower. A formula that spills is listed at its first cell.`,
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
