import { InputError } from "../engine/errors";
import { isBlank, toRange, type Cell } from "../terms/cells";
import {
  addToSurvey,
  emptySurvey,
  findHeaderRow,
  HEADER_SEARCH_ROWS,
  modelKeyIn,
  readHeader,
  type Survey,
} from "../terms/policy-header";
import type { Renaming } from "./policy-columns";
import { about, type Warn } from "../files/node-file";
import { openRows, type Row } from "../files/node-rows";

export interface PolicyFile {
  /** As the file has it. */
  header: Cell[];
  /** The same, mapped and with the ignored columns blank. */
  names: Cell[];
  separator: string;
  survey: Survey;
  count: number;
  /** By the key of a model, how many of its rows are blank in each column. */
  blanks: Map<string, number[]>;
  /** The rows under the header, without blank ones. */
  pieces(): AsyncGenerator<Row[]>;
}

/** Reads the file once through, so that each row is then understood as it would be in the whole table. */
export async function surveyPolicies(path: string, renaming: Renaming, warn: Warn): Promise<PolicyFile> {
  const source = await openRows(path, warn);
  return about(path, async () => {
    const top: Row[] = [];
    for await (const rows of source.pieces()) if (top.push(...rows) > HEADER_SEARCH_ROWS) break;
    if (top.every(({ cells }) => cells.every(isBlank))) throw new InputError("The file is empty.");
    const { line, cells: header } =
      top[findHeaderRow(toRange(top.map(({ cells }) => renaming.applied(cells, false))))];
    renaming.requireAllIn(header);
    const names = renaming.applied(header);
    async function* pieces(): AsyncGenerator<Row[]> {
      for await (const rows of source.pieces())
        yield rows.filter((row) => row.line > line && !row.cells.every(isBlank));
    }

    const columns = readHeader(names);
    const survey = emptySurvey();
    const blanks: PolicyFile["blanks"] = new Map();
    let count = 0;
    for await (const rows of pieces()) {
      for (const { cells } of rows.filter((row) => fitsHeader(row.cells, header))) {
        addToSurvey(survey, columns, cells);
        const model = modelKeyIn(columns, cells);
        if (!survey.models.includes(model)) continue;
        const counts = blanks.get(model) ?? header.map(() => 0);
        blanks.set(model, counts);
        for (let column = 0; column < counts.length; column++) if (isBlank(cells[column])) counts[column]++;
      }
      count += rows.length;
    }
    // Files with semicolons mostly come from where 100.000 is a hundred thousand: a point needs proof to be decimal.
    if (source.separator === ";" && !survey.conventions.some(Boolean))
      survey.conventions = header.map(() => "unsure");
    return { header, names, separator: source.separator, survey, count, blanks, pieces };
  });
}

/** A row with more cells than the header has been cut in a wrong place, so its values are under the wrong names. */
export function fitsHeader(cells: Cell[], header: Cell[]): boolean {
  return cells.slice(header.length).every(isBlank);
}
