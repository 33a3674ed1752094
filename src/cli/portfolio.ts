import { createWriteStream, existsSync, realpathSync } from "node:fs";
import { availableParallelism } from "node:os";
import { pipeline } from "node:stream/promises";
import { SingleBar } from "cli-progress";
import { requestOf } from "../analysis/request";
import { InputError, showCount } from "../engine/errors";
import { nodeThreads } from "../jobs/node-threads";
import { Runner } from "../jobs/runner";
import { isError, type Cell, type Range } from "../terms/cells";
import { readSheet } from "../terms/read-sheet";
import { csvLines } from "./csv-output";
import { columnNotes, Renaming, type ColumnOptions } from "./policy-columns";
import { fitsHeader, surveyPolicies, type PolicyFile } from "./policy-file";
import { splitSheet, warn } from "../files/node-file";
import type { Row } from "../files/node-rows";
import { readTerms, type TermOptions } from "./term-files";

export interface PortfolioOptions extends TermOptions, ColumnOptions {
  terms?: string;
  outputs: string[];
  json?: boolean;
  out?: string;
  threads?: number;
}

interface ValuedRow extends Row {
  results: Cell[];
}

const ROWS_PER_CALL = 1000;
/** Enough to keep the workers busy while a piece is written, and no more, which bounds the memory. */
const CALLS_AHEAD = 3;

/** Values every row and returns how many had an error. */
export async function portfolio(path: string, options: PortfolioOptions): Promise<number> {
  const { out } = options;
  refuseOverwrite(path, out);
  const terms = await readTerms(options.terms, options, (input) => refuseOverwrite(input, out));
  const file = await surveyPolicies(path, new Renaming(options), warn);
  const outputs = options.outputs.flatMap((list) => list.split(","));
  const runner = new Runner({ ...nodeThreads(options.threads ?? availableParallelism()), cacheBytes: 1 });
  const call = (rows: Cell[][]): Promise<Range> =>
    runner.call({
      ...requestOf("PORTFOLIO", [[file.names, ...rows], [outputs], ...terms]),
      survey: file.survey,
    });
  // With no rows, this checks the outputs and terms before anything is written.
  const [names] = await call([]);
  for (const note of columnNotes(file, readSheet(terms))) console.error(`${path}: ${note}`);

  const bar =
    process.stderr.isTTY && (out || !process.stdout.isTTY)
      ? new SingleBar({ format: "{bar} {percentage}% | {value}/{total} policies | {eta_formatted} left" })
      : undefined;
  let badRows = 0;
  async function* text(): AsyncGenerator<string> {
    const format = options.json ? jsonFormat(file, names) : csvFormat(file, names, out !== undefined);
    yield format.start;
    for await (const rows of valuedPieces(file, names.length, call)) {
      for (const { line, results } of rows) {
        const messages = new Set(results.flatMap((cell) => (isError(cell) ? [cell.message] : [])));
        if (messages.size > 0) badRows++;
        for (const message of messages)
          process.stderr.write(`${bar ? "\r\x1b[K" : ""}${path}, line ${line}: ${message}\n`);
      }
      bar?.increment(rows.length);
      yield format.rows(rows);
    }
    yield format.end;
  }

  bar?.start(file.count, 0);
  try {
    await pipeline(text, out ? createWriteStream(out) : process.stdout, { end: out !== undefined });
  } finally {
    bar?.stop();
    runner.close();
  }
  if (badRows > 0)
    console.error(
      `${showCount(badRows)} of ${showCount(file.count)} rows could not be valued in full; the others are in the output.`,
    );
  return badRows;
}

function refuseOverwrite(input: string, out: string | undefined): void {
  const [file] = splitSheet(input);
  if (out && existsSync(out) && existsSync(file) && realpathSync(file) === realpathSync(out))
    throw new InputError(`--out is ${out}, which is also an input. Choose another file.`);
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

interface Format {
  start: string;
  rows(rows: ValuedRow[]): string;
  end: string;
}

/** In the input's separator and decimal mark. A file starts with the mark by which Excel knows UTF-8. */
function csvFormat({ header, separator, survey }: PolicyFile, names: Cell[], isFile: boolean): Format {
  const mark = separator !== "," && survey.conventions.includes(",") ? "," : ".";
  return {
    start: (isFile ? "\ufeff" : "") + csvLines([[...header, ...names]], separator, mark),
    rows: (rows) =>
      csvLines(
        rows.map(({ cells, results }) => [...cells, ...results]),
        separator,
        mark,
      ),
    end: "",
  };
}

function jsonFormat({ header }: PolicyFile, names: Cell[]): Format {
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
