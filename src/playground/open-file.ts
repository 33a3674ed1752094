import type { IWorkbookData } from "@univerjs/presets";
import { InputError } from "../engine/errors";
import { MOST_FILE_BYTES } from "../files/text-file";
import { fromSaved } from "./saved-sheets";
import { snapshotOf, unknownIn } from "./xlsx";

/** A playground file is not packed, and a browser holds no longer text than this. */
const MOST_JSON_BYTES = 500 * 2 ** 20;

/** A playground file or a workbook, told by its first bytes, with what the user must know of it. */
export async function openFile(
  file: File,
  hasFunction: (name: string) => boolean,
): Promise<{ data: Partial<IWorkbookData>; remark: string }> {
  const [first] = new Uint8Array(await file.slice(0, 1).arrayBuffer());
  const isWorkbook = first === 0x50 || first === 0xd0 || /\.xlsx$/i.test(file.name);
  const limit = isWorkbook ? MOST_FILE_BYTES : MOST_JSON_BYTES;
  if (file.size > limit)
    throw new InputError(`It has ${Math.ceil(file.size / 2 ** 20)} MB; the limit is ${limit / 2 ** 20} MB.`);
  if (!isWorkbook) return { data: fromSaved(await file.text()), remark: "" };

  const { readXlsx } = await import("../workbooks/read");
  const { workbook, losses } = await readXlsx(new Uint8Array(await file.arrayBuffer()));
  const unknown = unknownIn(workbook, hasFunction);
  const remarks = [
    losses.length > 0 && `Not kept from ${file.name}: ${losses.join("; ")}.`,
    unknown.length > 0 &&
      `The playground cannot compute ${unknown.join(", or ")}: those formulas are kept, and show errors.`,
  ];
  return { data: snapshotOf(workbook), remark: remarks.filter(Boolean).join(" ") };
}
