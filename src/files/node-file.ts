import { createReadStream } from "node:fs";
import { open, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError } from "../engine/errors";
import type { Range } from "../terms/cells";
import { MOST_FILE_BYTES, rangeOfFile, requireSmallFile, SAMPLE_BYTES } from "./text-file";
import { readSheetOf } from "./workbook-file";

const REASONS = new Map([
  ["ENOENT", "there is no such file"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
]);

/** Says which file a failure is about. */
export async function about<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (thrown) {
    const { code, message } = thrown as NodeJS.ErrnoException;
    const reason = REASONS.get(code ?? "");
    throw new InputError(reason ? `Cannot read ${path}: ${reason}.` : `${path}: ${message}`);
  }
}

export async function readStart(path: string): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { buffer: bytes, bytesRead } = await file.read({ buffer: Buffer.alloc(SAMPLE_BYTES) });
    return bytes.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Told by its first bytes, since a file's name may say anything. */
export function isWorkbook(start: Uint8Array): boolean {
  return (
    (start[0] === 0xd0 && start[1] === 0xcf) || (start[0] === 0x50 && start[1] === 0x4b && start[2] === 3)
  );
}

/** `book.xlsx#Sheet` names a sheet. */
export function splitSheet(path: string): [string, string | undefined] {
  const named = /^(.*\.xls[xm]?)#(.+)$/i.exec(path);
  return named ? [named[1], named[2]] : [path, undefined];
}

export type Warn = (message: string) => void;

export const warn: Warn = (message) => console.error(`ul-excel: warning: ${message}`);

/**
 * A text file, a workbook or XTbML as the rows that a worksheet function takes. `book.xlsx#Sheet` picks a sheet.
 * `onWarning` hears of a workbook whose saved values may be stale.
 */
export function readRange(path: string, onWarning?: Warn): Promise<Range> {
  const [file, sheet] = splitSheet(path);
  return about(file, async () => {
    requireSmallFile((await stat(file)).size);
    // A pipe has no size beforehand.
    const bytes = await buffer(createReadStream(file, { end: MOST_FILE_BYTES }));
    requireSmallFile(bytes.length);
    if (!isWorkbook(bytes)) return rangeOfFile(bytes);
    return readSheetOf(bytes, sheet, (message) => onWarning?.(`${file}: ${message}`), true);
  });
}
