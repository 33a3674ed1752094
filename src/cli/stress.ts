import { StressTotals } from "../analysis/stress";
import { InputError, showCount } from "../engine/errors";
import { about, readRange, warn } from "../files/node-file";
import { readStresses } from "../terms/stresses";
import { openBook, type BookOptions } from "./book";
import { csvLines, csvStart } from "./csv-output";
import { refuseOverwrite, wantsWorkbook, writeText, writeWorkbook } from "./output";

export interface StressOptions extends BookOptions {
  stresses: string;
  output: string;
}

export async function stress(path: string, options: StressOptions): Promise<void> {
  const { out } = options;
  const isWorkbook = wantsWorkbook(options);
  refuseOverwrite(options.stresses, out);
  const table = await readRange(options.stresses, warn);
  const totals = new StressTotals(await about(options.stresses, async () => readStresses(table, false)));
  const book = await openBook(path, options, "STRESS", [table, [[options.output]]], false);
  for await (const rows of book.pieces()) for (const { results } of rows) totals.add(results);
  if (book.badRows > 0)
    throw new InputError(
      `${showCount(book.badRows)} of ${showCount(book.file.count)} rows could not be valued, so there are no totals: without those rows, they would look right.`,
    );

  const [header, ...rows] = totals.rows();
  if (isWorkbook) return writeWorkbook("Stresses", [[header, ...rows]], out as string);
  const named = rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
  const csv = csvStart(out) + csvLines([header, ...rows], book.file.separator, book.mark);
  await writeText([options.json ? `${JSON.stringify(named, null, 2)}\n` : csv], out);
}
