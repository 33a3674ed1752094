// The format in which the playground keeps sheets, in the browser and in files.
import type { IWorkbookData } from "@univerjs/presets";

const FORMAT = "ul-playground";
export const FORMAT_VERSION = 1;

export function toSaved(workbook: IWorkbookData): string {
  return JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, workbook });
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function fromSaved(text: string): IWorkbookData {
  let saved: unknown;
  try {
    saved = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    throw new Error("It is not a playground file, or it is cut short.");
  }
  if (!isObject(saved) || saved.format !== FORMAT) throw new Error("It is not a playground file.");
  if (saved.version !== FORMAT_VERSION) {
    throw new Error(
      `It has format version ${String(saved.version)}, and this playground reads version ${FORMAT_VERSION}. Use a newer UL.`,
    );
  }
  const { sheets, sheetOrder } = isObject(saved.workbook) ? saved.workbook : ({} as Record<string, unknown>);
  const whole =
    isObject(sheets) &&
    Array.isArray(sheetOrder) &&
    sheetOrder.length > 0 &&
    sheetOrder.every((id) => Object.hasOwn(sheets, id) && isObject(sheets[id]));
  if (!whole) throw new Error("It is damaged: its sheets are missing.");
  return saved.workbook as IWorkbookData;
}
