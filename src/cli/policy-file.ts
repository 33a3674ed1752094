import { InputError } from "../engine/errors";
import { isBlank, toRange, type Cell } from "../terms/cells";
import { addToSurvey, findHeaderRow, HEADER_SEARCH_ROWS, readHeader, type Survey } from "../terms/policies";
import { about } from "./read-file";
import { openRows, type Row } from "./row-source";

export interface PolicyFile {
  header: Cell[];
  separator: string;
  survey: Survey;
  count: number;
  /** The rows under the header, without blank ones. */
  pieces(): AsyncGenerator<Row[]>;
}

/** Reads the file once through, so that each row is then understood as it would be in the whole table. */
export async function surveyPolicies(path: string): Promise<PolicyFile> {
  const source = await openRows(path);
  return about(path, async () => {
    const top: Row[] = [];
    for await (const rows of source.pieces()) if (top.push(...rows) > HEADER_SEARCH_ROWS) break;
    if (top.every(({ cells }) => cells.every(isBlank))) throw new InputError("The file is empty.");
    const { line, cells: header } = top[findHeaderRow(toRange(top.map(({ cells }) => cells)))];
    async function* pieces(): AsyncGenerator<Row[]> {
      for await (const rows of source.pieces())
        yield rows.filter((row) => row.line > line && !row.cells.every(isBlank));
    }

    const columns = readHeader(header);
    const survey: Survey = { conventions: [], models: [] };
    let count = 0;
    for await (const rows of pieces()) {
      for (const { cells } of rows) if (fitsHeader(cells, header)) addToSurvey(survey, columns, cells);
      count += rows.length;
    }
    // Files with semicolons mostly come from where 100.000 is a hundred thousand: a point needs proof to be decimal.
    if (source.separator === ";" && !survey.conventions.some(Boolean))
      survey.conventions = header.map(() => "unsure");
    return { header, separator: source.separator, survey, count, pieces };
  });
}

/** A row with more cells than the header has been cut in a wrong place, so its values are under the wrong names. */
export function fitsHeader(cells: Cell[], header: Cell[]): boolean {
  return cells.slice(header.length).every(isBlank);
}
