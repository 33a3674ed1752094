import { stat } from "node:fs/promises";
import { InputError, showCount } from "../engine/errors";
import type { Range } from "../terms/cells";
import { packed } from "../terms/scenarios/packed";
import { ScenarioReader } from "../terms/scenarios/reader";
import { about, splitSheet, type Warn } from "./node-file";
import { openRows } from "./node-rows";

const MOST_MEGABYTES = 400;

/**
 * A file of scenarios, to give as `economic scenarios`. It is read in pieces, into memory that worker threads share.
 * `book.xlsx#Sheet` picks a sheet, and `onWarning` hears of a workbook whose saved values may be stale.
 */
export async function readScenarios(path: string, onWarning: Warn = () => {}): Promise<Range> {
  const [file] = splitSheet(path);
  await about(file, async () => {
    const megabytes = (await stat(file)).size / 2 ** 20;
    if (megabytes > MOST_MEGABYTES)
      throw new InputError(
        `The file has ${showCount(Math.ceil(megabytes))} MB; the limit for scenarios is ${MOST_MEGABYTES} MB. Leave out the variables or times that are not needed.`,
      );
  });
  const source = await openRows(path, onWarning);
  return about(file, async () => {
    const reader = new ScenarioReader("line");
    for await (const rows of source.pieces()) for (const { cells, line } of rows) reader.add(cells, line);
    return packed(reader.finish((length) => new Float64Array(new SharedArrayBuffer(8 * length))));
  });
}
