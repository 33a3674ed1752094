import { checkWorkbook } from "../check/check-workbook";
import { InputError } from "../engine/errors";
import { nodeThreads } from "../jobs/node-threads";
import { Runner } from "../jobs/runner";
import { listOf } from "../terms/names";
import { refuseOverwrite, wantsWorkbook, writeWhole } from "./output";
import { readTerms, type TermOptions } from "./term-files";

/** True if every recomputed figure agrees. */
export async function check(path: string, options: TermOptions & { out: string }): Promise<boolean> {
  const { out } = options;
  if (!wantsWorkbook(options))
    throw new InputError(`--out is ${out}; a check is a workbook, so it must end in .xlsx.`);
  const terms = await readTerms(path, options, (input) => refuseOverwrite(input, out));
  const runner = new Runner(nodeThreads());
  const { bytes, notes, differing } = await checkWorkbook(terms, (request) => runner.call(request));
  await writeWhole([bytes], out);
  console.log([`Wrote ${out}.`, ...notes].join("\n"));
  if (differing.length > 0) console.error(`Not within the allowance: ${listOf(differing, "and")}.`);
  return differing.length === 0;
}
