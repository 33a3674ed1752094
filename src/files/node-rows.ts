// The rows of a file of policies or scenarios, in pieces, so that a CSV of any length takes constant memory.
import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import Papa from "papaparse";
import { InputError } from "../engine/errors";
import type { Cell, Range } from "../terms/cells";
import {
  decoderOf,
  dialectOf,
  encodingOf,
  MOST_FILE_BYTES,
  rangeOfFile,
  refuseOpenQuote,
  SAMPLE_BYTES,
  withUnixLines,
} from "./text-file";
import { about, isWorkbook, readStart, splitSheet, type Warn } from "./node-file";
import { readSheetOf } from "./workbook-file";

export interface Row {
  /** The line of the file on which the row starts, from 1. */
  line: number;
  cells: Cell[];
}

export interface RowSource {
  separator: string;
  /** Reads the file from its start; may be called again. */
  pieces(): AsyncGenerator<Row[]>;
}

/** No policy is this long, so a longer row is a quote left open. */
const LONGEST_ROW = 2 ** 20;

export async function openRows(path: string, warn: Warn): Promise<RowSource> {
  const [file, sheet] = splitSheet(path);
  return about(file, async () => {
    const kind = await stat(file);
    if (!kind.isFile() && !kind.isDirectory())
      throw new InputError("Its rows are read twice, so it must be a file and not a pipe.");
    const start = await readStart(file);
    if (isWorkbook(start))
      return whole(
        await readSheetOf(await readFile(file), sheet, (message) => warn(`${file}: ${message}`), false),
      );
    const encoding = encodingOf(start, await isUtf8(file));
    const { separator, hasSeparatorLine } = dialectOf(withUnixLines(decoderOf(encoding)(start)));
    if (separator !== " " || hasSeparatorLine)
      return { separator, pieces: () => csvPieces(file, encoding, separator, hasSeparatorLine) };
    // Only all the lines together show where aligned columns are.
    if (kind.size > MOST_FILE_BYTES)
      throw new InputError(
        `Text that is aligned with spaces is read up to ${MOST_FILE_BYTES / 2 ** 20} MB. Save it as CSV, which may be of any length.`,
      );
    return whole(rangeOfFile(await readFile(file)));
  });
}

function whole(range: Range): RowSource {
  const rows = range.map((cells, index) => ({ line: index + 1, cells }));
  return {
    separator: ",",
    async *pieces() {
      for (let start = 0; start < rows.length; start += 1000) yield rows.slice(start, start + 1000);
    },
  };
}

async function isUtf8(path: string): Promise<boolean> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for await (const bytes of createReadStream(path)) decoder.decode(bytes, { stream: true });
    decoder.decode();
    return true;
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw thrown;
    return false;
  }
}

async function* csvPieces(
  path: string,
  encoding: string,
  separator: string,
  skipFirst: boolean,
): AsyncGenerator<Row[]> {
  const decode = decoderOf(encoding);
  let pending = "";
  let line = 1;
  const take = (isLast: boolean): Row[] => {
    // A carriage return at the very end may be the first half of a line break.
    const held = isLast ? "" : (/\r+$/.exec(pending)?.[0] ?? "");
    const text = withUnixLines(pending.slice(0, pending.length - held.length))
      .replaceAll("\x1a", "")
      .replace(/^\ufeff+/, "");
    const rows: Row[] = [];
    let taken = 0;
    Papa.parse<string[]>(text, {
      delimiter: separator,
      newline: "\n",
      step({ data: cells, errors, meta: { cursor } }) {
        // The row that reaches the end of a piece may go on in the next.
        if (cursor === taken || (cursor >= text.length && !isLast)) return;
        refuseOpenQuote(errors, () => line);
        rows.push({ line, cells });
        for (const cell of cells) if (cell.includes("\n")) line += cell.split("\n").length - 1;
        line++;
        taken = cursor;
      },
    });
    pending = text.slice(taken) + held;
    if (pending.length > LONGEST_ROW)
      throw new InputError(`A quotation mark on line ${line} is never closed.`);
    return skipFirst ? rows.filter((row) => row.line > 1) : rows;
  };
  for await (const bytes of createReadStream(path, { highWaterMark: SAMPLE_BYTES })) {
    pending += decode(bytes);
    yield take(false);
  }
  pending += decode();
  yield take(true);
}
