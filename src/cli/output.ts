// Where a command's table goes: standard output, a text file or a workbook.
import { createWriteStream, existsSync, realpathSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { InputError } from "../engine/errors";
import { splitSheet } from "../files/node-file";
import { STYLES } from "../sheets/sheet-data";
import type { Cell } from "../terms/cells";
import { XlsxWriter } from "../workbooks/write";

export interface OutputOptions {
  out?: string;
  json?: boolean;
}

const OTHER_WORKBOOKS = /\.(xl[st][mb]?|xltx|xlam?|f?ods|ots|numbers)$/i;
const WIDTH_PIXELS = { letter: 7.5, least: 100, most: 700 };

/** Whether `--out` names a workbook. An ending that promises a kind which cannot be written is refused. */
export function wantsWorkbook({ out = "", json }: OutputOptions): boolean {
  const [ending] = OTHER_WORKBOOKS.exec(out) ?? [];
  if (ending)
    throw new InputError(`--out is ${out}, but ${ending} files cannot be written. Use .xlsx or .csv.`);
  const isWorkbook = /\.xlsx$/i.test(out);
  if (isWorkbook && json)
    throw new InputError(`--out is ${out}, a workbook, but --json asks for JSON. Leave out one of them.`);
  return isWorkbook;
}

export function refuseOverwrite(input: string, out: string | undefined): void {
  const [file] = splitSheet(input);
  if (out && existsSync(out) && existsSync(file) && realpathSync(file) === realpathSync(out))
    throw new InputError(`--out is ${out}, which is also an input. Choose another file.`);
}

type Stream<T> = Iterable<T> | AsyncIterable<T>;

export function writeText(text: Stream<string>, out: string | undefined): Promise<void> {
  return pipeline(text, out ? createWriteStream(out) : process.stdout, { end: out !== undefined });
}

/** Half a workbook cannot be opened, so it takes its name only when it is whole. */
export async function writeWhole(bytes: Stream<Uint8Array>, out: string): Promise<void> {
  const draft = `${out}.${process.pid}.part`;
  try {
    await pipeline(bytes, createWriteStream(draft));
    await rename(draft, out);
  } catch (thrown) {
    await rm(draft, { force: true });
    const { code, message } = thrown as NodeJS.ErrnoException;
    throw code ? new InputError(`Cannot write ${out}: ${message.replaceAll(draft, out)}.`) : thrown;
  }
}

/** One sheet, from pieces of rows. The first piece sets the columns' widths. */
export function writeWorkbook(
  name: string,
  pieces: Stream<Cell[][]>,
  out: string,
  hasHeader = true,
): Promise<void> {
  async function* bytes(): AsyncGenerator<Uint8Array> {
    const ready: Uint8Array[] = [];
    const writer = new XlsxWriter((piece) => ready.push(piece));
    let row = 0;
    for await (const rows of pieces) {
      if (row === 0) {
        const { letter, least, most } = WIDTH_PIXELS;
        const pixels = (cell: Cell): number => (typeof cell === "string" ? letter * (cell.length + 2) : 0);
        const widths = rows[0].map((_, at) =>
          Math.min(Math.max(least, ...rows.map((cells) => pixels(cells[at]))), most),
        );
        writer.startSheet({
          name,
          widths,
          showsGrid: true,
          frozen: hasHeader ? { rows: 1, columns: 0 } : undefined,
        });
      }
      for (const cells of rows) {
        const style = hasHeader && row === 0 ? STYLES.leftHeader : undefined;
        writer.addRow({
          row: row++,
          cells: cells.map((value) => (value === "" || value === null ? undefined : { value, style })),
        });
      }
      yield* ready.splice(0);
    }
    writer.finish();
    yield* ready;
  }
  return writeWhole(bytes(), out);
}
