// What `portfolio` and `stress` share: a policy file of any length, valued in pieces on every core.
import { availableParallelism } from "node:os";
import { SingleBar } from "cli-progress";
import { requestOf } from "../analysis/request";
import { warn } from "../files/node-file";
import type { Row } from "../files/node-rows";
import { nodeThreads } from "../jobs/node-threads";
import { Runner } from "../jobs/runner";
import { isError, type Cell, type Range } from "../terms/cells";
import type { DecimalMark } from "../terms/numbers";
import { readSheet } from "../terms/read-sheet";
import { refuseOverwrite, type OutputOptions } from "./output";
import { columnNotes, Renaming, type ColumnOptions } from "./policy-columns";
import { fitsHeader, surveyPolicies, type PolicyFile } from "./policy-file";
import { readTerms, type TermOptions } from "./term-files";

export interface BookOptions extends TermOptions, ColumnOptions, OutputOptions {
  terms?: string;
  threads?: number;
}

export interface ValuedRow extends Row {
  results: Cell[];
}

export interface ValuedBook {
  file: PolicyFile;
  /** The header of the results. */
  names: Cell[];
  /** The input's, for text that is written. */
  mark: DecimalMark;
  /** Each bad row's messages go to standard error as it is met. */
  pieces(): AsyncGenerator<ValuedRow[]>;
  /** So far. */
  badRows: number;
}

const ROWS_PER_CALL = 1000;
/** Enough to keep the workers busy while a piece is written, and no more, which bounds the memory. */
const CALLS_AHEAD = 3;

/** `args` are the function's arguments between the policies and the terms. With `printsRows`, a progress bar would tangle with the output. */
export async function openBook(
  path: string,
  options: BookOptions,
  name: "PORTFOLIO" | "STRESS",
  args: Range[],
  printsRows: boolean,
): Promise<ValuedBook> {
  refuseOverwrite(path, options.out);
  const terms = await readTerms(options.terms, options, (input) => refuseOverwrite(input, options.out));
  const file = await surveyPolicies(path, new Renaming(options), warn);
  const runner = new Runner({ ...nodeThreads(options.threads ?? availableParallelism()), cacheBytes: 1 });
  const call = (rows: Cell[][]): Promise<Range> =>
    runner.call({ ...requestOf(name, [[file.names, ...rows], ...args, ...terms]), survey: file.survey });
  // With no rows, this checks the outputs and terms before anything is written.
  const [names] = await call([]);
  for (const note of columnNotes(file, readSheet(terms))) console.error(`${path}: ${note}`);

  const book: ValuedBook = {
    file,
    names,
    mark: file.separator !== "," && file.survey.conventions.includes(",") ? "," : ".",
    badRows: 0,
    async *pieces() {
      const bar =
        process.stderr.isTTY && !(printsRows && process.stdout.isTTY)
          ? new SingleBar({ format: "{bar} {percentage}% | {value}/{total} policies | {eta_formatted} left" })
          : undefined;
      bar?.start(file.count, 0);
      try {
        for await (const rows of valuedPieces(file, names.length, call)) {
          for (const { line, results } of rows) {
            if (!results.some(isError)) continue;
            book.badRows++;
            for (const message of new Set(results.filter(isError).map((cell) => cell.message)))
              process.stderr.write(`${bar ? "\r\x1b[K" : ""}${path}, line ${line}: ${message}\n`);
          }
          bar?.increment(rows.length);
          yield rows;
        }
      } finally {
        bar?.stop();
        runner.close();
      }
    },
  };
  return book;
}

async function* valuedPieces(
  { header, pieces }: PolicyFile,
  width: number,
  call: (rows: Cell[][]) => Promise<Range>,
): AsyncGenerator<ValuedRow[]> {
  async function valued(rows: Row[]): Promise<ValuedRow[]> {
    const results = await call(
      rows.map(({ cells }) => (fitsHeader(cells, header) ? cells.slice(0, header.length) : [])),
    );
    return rows.map(({ line, cells }, index) => {
      const padded = header.map((_, column) => cells[column] ?? "");
      if (fitsHeader(cells, header)) return { line, cells: padded, results: results[index + 1] };
      const message = `The row has ${cells.length} cells and the header ${header.length}. A value that holds the separator must be in quotes.`;
      // The extra cells stay in the last column, so that nothing is lost and the outputs keep theirs.
      padded[header.length - 1] = cells.slice(header.length - 1).join(" | ");
      return { line, cells: padded, results: new Array<Cell>(width).fill({ error: "#VALUE!", message }) };
    });
  }

  const ahead: Promise<ValuedRow[]>[] = [];
  for await (const rows of pieces()) {
    for (let start = 0; start < rows.length; start += ROWS_PER_CALL) {
      const piece = valued(rows.slice(start, start + ROWS_PER_CALL));
      // A failure is met when the piece's turn comes.
      piece.catch(() => {});
      if (ahead.push(piece) > CALLS_AHEAD) yield await (ahead.shift() as Promise<ValuedRow[]>);
    }
  }
  for (const piece of ahead) yield await piece;
}
