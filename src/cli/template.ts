import { existsSync } from "node:fs";
import { template as templateRows } from "../analysis/template";
import { InputError } from "../engine/errors";
import { csvLines, csvStart } from "./csv-output";
import { wantsWorkbook, writeText, writeWorkbook } from "./output";

/** A model's term sheet with every term, or without a model the list of them. */
export async function template(model: string | undefined, { out }: { out?: string }): Promise<void> {
  const rows = templateRows([[model ?? null]], [["all"]]);
  // By then it may hold the user's own contract.
  if (out && existsSync(out)) throw new InputError(`--out is ${out}, which exists. Choose another file.`);
  if (wantsWorkbook({ out })) return writeWorkbook("Terms", [rows], out as string, false);
  await writeText([csvStart(out) + csvLines(rows, ",", ".")], out);
  if (!model)
    console.error(
      "These are the models. For a term sheet, name one: ul-excel template unit-linked --out terms.csv",
    );
}
