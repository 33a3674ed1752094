// What must hold of an .xlsx file before the reader sees it. It trusts sizes, checks no checksum, and misplaces bare cells.
import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped } from "fflate";
import { InputError, showCount } from "../engine/errors";
import { requireSmallUnpacked } from "../files/workbook-file";
import { cellName, parseArea } from "../sheets/address";
import { requireWithinLimit } from "../terms/cells";

const MOST_WORKBOOK_CELLS = 500_000;
const DEEPEST = 64;
const [DIRECTORY_ENTRY, DIRECTORY_END] = [0x02014b50, 0x06054b50];

export function damaged(cause: string): InputError {
  return new InputError(`The workbook is damaged: ${cause}.`);
}

/** By the name of each part, from a zip file's directory. */
function checksumsOf(bytes: Uint8Array): Map<string, number> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = bytes.length - 22;
  while (view.getUint32(end, true) !== DIRECTORY_END) end--;
  const checksums = new Map<string, number>();
  for (let at = view.getUint32(end + 16, true); at < end && view.getUint32(at, true) === DIRECTORY_ENTRY;) {
    const [name, extra, comment] = [28, 30, 32].map((field) => view.getUint16(at + field, true));
    checksums.set(strFromU8(bytes.subarray(at + 46, at + 46 + name)), view.getUint32(at + 16, true));
    at += 46 + name + extra + comment;
  }
  return checksums;
}

function unpacked(bytes: Uint8Array): Unzipped {
  if (bytes[0] === 0xd0)
    throw new InputError("It is an .xls workbook, or protected by a password. Save it as plain .xlsx.");
  try {
    requireSmallUnpacked(bytes);
    return unzipSync(bytes);
  } catch (thrown) {
    throw thrown instanceof InputError ? thrown : damaged("it cannot be unpacked, and may be cut short");
  }
}

function requireShallow(path: string, xml: string): void {
  let depth = 0;
  for (let at = xml.indexOf("<"); at >= 0; at = xml.indexOf("<", at + 1)) {
    if (xml[at + 1] === "/") depth--;
    else if (!"?!".includes(xml[at + 1]) && xml[xml.indexOf(">", at) - 1] !== "/") depth++;
    if (depth > DEEPEST) throw damaged(`${path} nests more than ${DEEPEST} deep`);
  }
  if (depth !== 0) throw damaged(`${path} is cut short`);
}

/** A cell may leave out its address, and then follows the one before. */
function withAddresses(xml: string): string {
  let [row, column] = [-1, -1];
  return xml.replace(
    /<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)>/g,
    (tag, name: string, kind: string, attributes: string) => {
      const given = /\sr=["']([^"']*)/.exec(attributes)?.[1];
      if (kind === "row") [row, column] = [given ? Number(given) - 1 : row + 1, -1];
      else if (given) column = parseArea(given).column;
      else return `<${name} r="${cellName(row, ++column)}"${attributes}>`;
      return tag;
    },
  );
}

/** The same workbook, whole and within the limits. */
export function screened(bytes: Uint8Array): Uint8Array {
  const parts = unpacked(bytes);
  const [stated, found] = [bytes, zipSync(parts, { level: 0 })].map(checksumsOf);
  for (const [path, checksum] of found)
    if ((stated.get(path) ?? checksum) !== checksum) throw damaged(`${path} does not match its checksum`);

  let [cells, spilled] = [0, 0];
  for (const [path, content] of Object.entries(parts)) {
    if (!/\.(xml|rels)$/i.test(path)) continue;
    const xml = strFromU8(content);
    requireShallow(path, xml);
    if (!xml.includes("sheetData")) continue;
    requireWithinLimit(
      "The workbook",
      (cells += xml.match(/<(?:\w+:)?c[\s/>]/g)?.length ?? 0),
      MOST_WORKBOOK_CELLS,
    );
    for (const [, reference] of xml.matchAll(/<(?:\w+:)?f\s(?=[^<>]*t=["']array)[^<>]*ref=["']([^"']*)/g)) {
      const { height, width } = parseArea(reference);
      if (!((spilled += Math.abs(height * width)) <= MOST_WORKBOOK_CELLS))
        throw new InputError(
          `The workbook's array formulas cover over ${showCount(MOST_WORKBOOK_CELLS)} cells, which is the limit.`,
        );
    }
    parts[path] = strToU8(withAddresses(xml));
  }
  return zipSync(parts, { level: 0 });
}
