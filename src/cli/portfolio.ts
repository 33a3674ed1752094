import { InputError, showCount } from "../engine/errors";
import type { Cell } from "../terms/cells";
import { numberIn, settle } from "../terms/numbers";
import { wordIn } from "../terms/vocabulary";
import { MOST_ROWS } from "../workbooks/write";
import { openBook, type BookOptions, type ValuedBook, type ValuedRow } from "./book";
import { csvLines, csvStart } from "./csv-output";
import { wantsWorkbook, writeText, writeWorkbook } from "./output";

export interface PortfolioOptions extends BookOptions {
  outputs: string[];
}

/** Values every row and returns how many had an error. */
export async function portfolio(path: string, options: PortfolioOptions): Promise<number> {
  const { out } = options;
  const isWorkbook = wantsWorkbook(options);
  const outputs = options.outputs.flatMap((list) => list.split(","));
  const book = await openBook(path, options, "PORTFOLIO", [[outputs]], out === undefined);
  async function* text(): AsyncGenerator<string> {
    const format = options.json ? jsonFormat(book) : csvFormat(book, out);
    yield format.start;
    for await (const rows of book.pieces()) yield format.rows(rows);
    yield format.end;
  }
  if (isWorkbook && book.file.count >= MOST_ROWS)
    throw new InputError(
      `${path} has ${showCount(book.file.count)} policies, and a sheet holds ${showCount(MOST_ROWS - 1)} under its header. Write CSV.`,
    );
  await (isWorkbook ? writeWorkbook("Policies", sheetRows(book), out as string) : writeText(text(), out));
  if (book.badRows > 0)
    console.error(
      `${showCount(book.badRows)} of ${showCount(book.file.count)} rows could not be valued in full; the others are in the output.`,
    );
  return book.badRows;
}

/** A term's figure becomes the number that it was read as. All other text stays text, so that an id keeps its zeros. */
async function* sheetRows(book: ValuedBook): AsyncGenerator<Cell[][]> {
  const { header, names, survey } = book.file;
  const isNumeric = names.map((name) => wordIn(name)?.numeric || /^\s*count\s*$/i.test(String(name)));
  const typed = (cell: Cell, column: number): Cell =>
    (isNumeric[column] ? numberIn(settle(cell, survey.conventions[column])) : undefined) ?? cell;
  yield [[...header, ...book.names]];
  for await (const rows of book.pieces())
    yield rows.map(({ cells, results }) => [...cells.map(typed), ...results]);
}

interface Format {
  start: string;
  rows(rows: ValuedRow[]): string;
  end: string;
}

/** In the input's separator and decimal mark. */
function csvFormat(
  { file: { header, separator }, names, mark }: ValuedBook,
  out: string | undefined,
): Format {
  return {
    start: csvStart(out) + csvLines([[...header, ...names]], separator, mark),
    rows: (rows) =>
      csvLines(
        rows.map(({ cells, results }) => [...cells, ...results]),
        separator,
        mark,
      ),
    end: "",
  };
}

function jsonFormat({ file: { header }, names }: ValuedBook): Format {
  const keys = header.map((name, column) =>
    header.indexOf(name) === column && name !== "" ? String(name) : `column ${column + 1}`,
  );
  const named = (labels: Cell[], cells: Cell[]): object =>
    Object.fromEntries(labels.map((label, index) => [String(label), cells[index]]));
  let written = 0;
  return {
    start: "[",
    rows: (rows) =>
      rows
        .map(
          ({ line, cells, results }) =>
            `${written++ > 0 ? "," : ""}\n${JSON.stringify({ line, policy: named(keys, cells), outputs: named(names, results) })}`,
        )
        .join(""),
    end: "\n]\n",
  };
}
