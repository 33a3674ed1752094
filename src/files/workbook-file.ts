import type { CellObject, ParsingOptions, WorkBook } from "@e965/xlsx";
import { unzipSync } from "fflate";
import { InputError, messageOf } from "../engine/errors";
import { toRange, type Cell, type Range } from "../terms/cells";
import { MOST_FILE_BYTES, MOST_FILE_CELLS } from "./text-file";

type Library = typeof import("@e965/xlsx");

/** An error, or a formula that was never computed, must not pass for a blank: a blank term gets its default. */
function cellOf({ t: type, v: value, w: shown, f: formula, z: format }: CellObject, { SSF }: Library): Cell {
  if (type === "e") return shown ?? "#ERROR";
  if (type === "z" || value === undefined || Number.isNaN(value)) return formula ? "#UNCALCULATED" : null;
  if (typeof value === "string") return value.trim() || null;
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  return typeof value === "number" && format && SSF.is_date(format) ? SSF.format("yyyy-mm-dd", value) : value;
}

function rowsOf(book: WorkBook, name: string, library: Library): Cell[][] {
  const rows: Cell[][] = [];
  book.Sheets[name]?.["!data"]?.forEach((cells: CellObject[] | undefined, row: number) =>
    cells?.forEach((cell, column) => {
      const value = cell ? cellOf(cell, library) : null;
      if (value !== null) (rows[row] ??= [])[column] = value;
    }),
  );
  return rows;
}

const MOST_UNPACKED_BYTES = 5 * MOST_FILE_BYTES;

/** A small .xlsx file can unpack to gigabytes. Its directory says so beforehand. */
export function requireSmallUnpacked(bytes: Uint8Array): void {
  let size = 0;
  if (bytes[0] === 0x50) unzipSync(bytes, { filter: ({ originalSize }) => ((size += originalSize), false) });
  if (size <= MOST_UNPACKED_BYTES) return;
  throw new InputError(
    `The workbook unpacks to ${Math.round(size / 2 ** 20)} MB; the limit is ${MOST_UNPACKED_BYTES / 2 ** 20} MB. Save the sheet that is needed on its own.`,
  );
}

/** The program that wrote the file asks Excel to compute it afresh, or did not finish computing it. */
function isStale(book: WorkBook, name: string): boolean {
  const { fullCalcOnLoad, calcCompleted, calcMode, calcOnSave } =
    (book.Workbook as { CalcPr?: Record<string, string> } | undefined)?.CalcPr ?? {};
  const [isOn, isOff] = [/^(true|1)$/, /^(false|0)$/].map(
    (words) => (flag: string | undefined) => words.test(String(flag)),
  );
  const isMarked =
    isOn(fullCalcOnLoad) || isOff(calcCompleted) || (calcMode === "manual" && isOff(calcOnSave));
  return (
    isMarked &&
    book.Sheets[name]["!data"]?.some((cells: CellObject[] | undefined) =>
      cells?.some((cell) => cell?.f ?? cell?.F),
    ) === true
  );
}

/** The named sheet of an .xlsx or .xls file, or the only one that is not empty. Only policies may be of any size. */
export async function readSheetOf(
  bytes: Buffer,
  name: string | undefined,
  warn: (message: string) => void,
  isLimited: boolean,
): Promise<Range> {
  const library = await import("@e965/xlsx");
  const read = (options: ParsingOptions): WorkBook => {
    try {
      if (isLimited) requireSmallUnpacked(bytes);
      // Given a broken container, the library would read the bytes as text.
      if (bytes[0] === 0xd0) library.CFB.read(bytes, { type: "buffer" });
      return library.read(bytes, {
        dense: true,
        cellNF: true,
        sheetStubs: true,
        cellHTML: false,
        UTC: true,
        ...options,
      });
    } catch (thrown) {
      if (thrown instanceof InputError) throw thrown;
      throw new InputError(
        `The workbook is damaged or protected by a password (${messageOf(thrown)}). Save it as plain .xlsx or CSV.`,
      );
    }
  };
  const named = (book: WorkBook): string[] =>
    book.SheetNames.filter((sheet) => sheet.toLowerCase() === name?.toLowerCase());
  let book = read(name === undefined ? {} : { sheets: name });
  if (name !== undefined && named(book).length === 0) book = read({});
  const filled = book.SheetNames.filter((sheet) => rowsOf(book, sheet, library).length > 0);
  const [chosen] = name === undefined && filled.length === 1 ? filled : named(book);
  if (filled.length === 0) throw new InputError(`The ${chosen ? `sheet ${chosen}` : "workbook"} is empty.`);
  if (!chosen) {
    throw new InputError(
      `The workbook has the sheets ${filled.join(", ")}. Name one after the file, as in book.xlsx#${filled[0]}.`,
    );
  }
  if (isStale(book, chosen)) {
    warn(
      `The workbook is marked for recalculation, so the saved values of the formulas on ${chosen} may be stale. Open it in Excel, save it, and run this again.`,
    );
  }
  return toRange(rowsOf(book, chosen, library), isLimited ? MOST_FILE_CELLS : Infinity);
}
