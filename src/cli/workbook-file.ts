import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { InputError } from "../engine/errors";
import { toRange, type Range } from "../terms/cells";

/**
 * The reader takes an error, or a formula that was never computed, for an empty cell, and an empty term gets its
 * default in silence. Marked as text, such a cell is refused wherever it is needed.
 */
function withErrorsAsText(bytes: Uint8Array): Buffer {
  const files = unzipSync(bytes);
  for (const name of Object.keys(files).filter((path) => /worksheets\/[^/]+\.xml$/.test(path))) {
    const xml = strFromU8(files[name])
      .replace(/(<(?:\w+:)?c\s[^>]*?)\bt="e"/g, '$1t="str"')
      .replace(
        /<c\s([^>]*[^/>])>(<f\b[^>]*(?:\/>|>[^<]*<\/f>))(<v\s*\/>|<v><\/v>)?<\/c>/g,
        (cell, attributes: string, formula: string, value?: string) =>
          value && attributes.includes('t="str"')
            ? cell
            : `<c ${attributes.replace(/\bt="\w+"/, "")} t="str">${formula}<v>#UNCALCULATED</v></c>`,
      );
    files[name] = strToU8(xml);
  }
  return Buffer.from(zipSync(files, { level: 0 }));
}

/** The named sheet of an .xlsx file, or the only one that is not empty. */
export async function readSheetOf(bytes: Buffer, name: string | undefined): Promise<Range> {
  const { default: readWorkbook } = await import("read-excel-file/node");
  const sheets = (await readWorkbook(withErrorsAsText(bytes))).filter(({ data }) =>
    data.some((row) => row.some((cell) => cell !== null)),
  );
  const chosen =
    name === undefined && sheets.length === 1
      ? sheets[0]
      : sheets.find(({ sheet }) => sheet.toLowerCase() === name?.toLowerCase());
  if (sheets.length === 0) throw new InputError("The workbook is empty.");
  if (!chosen) {
    const names = sheets.map(({ sheet }) => sheet);
    throw new InputError(
      `The workbook has the sheets ${names.join(", ")}. Name one after the file, as in book.xlsx#${names[0]}.`,
    );
  }
  return toRange(
    chosen.data.map((row) =>
      row.map((cell) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : cell)),
    ),
  );
}
