// From a file's bytes to rows of cells. The library, the command line and the pane's import share it.
import { analyse } from "chardet";
import Papa from "papaparse";
import { InputError, show } from "../engine/errors";
import { toRange, type Range } from "../terms/cells";
import { settle, weighConvention, type Convention } from "../terms/numbers";
import { isAligned, splitAligned } from "../terms/tables/aligned-text";
import { isXml, xtbmlToRange } from "../terms/tables/xtbml";

/** Enough of a file's start to tell its encoding and separator. */
export const SAMPLE_BYTES = 65_536;

/** Of a table, curve or term sheet. The largest published ones are a few megabytes. */
export const MOST_FILE_BYTES = 20 * 2 ** 20;
/** One long row would otherwise widen a million short ones. */
export const MOST_FILE_CELLS = 5_000_000;

export function requireSmallFile(bytes: number): void {
  if (bytes <= MOST_FILE_BYTES) return;
  throw new InputError(
    `The file has ${show(bytes / 2 ** 20, 3)} MB or more; the limit for a table, curve or term sheet is ${MOST_FILE_BYTES / 2 ** 20} MB. Cut it down to the part that is needed.`,
  );
}

/** Bytes 128 to 159 of Windows-1252, which some versions of Node decode as control characters. */
const WINDOWS_SIGNS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Decodes a file piece by piece; without bytes, it gives what is left. */
export function decoderOf(encoding: string): (bytes?: Uint8Array) => string {
  const decoder = new TextDecoder(encoding);
  return (bytes) => {
    const text = decoder.decode(bytes, { stream: bytes !== undefined });
    return encoding === "windows-1252"
      ? text.replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS[sign.charCodeAt(0) - 128])
      : text;
  };
}

/** A name that TextDecoder knows. `isUtf8` is whether the whole file is, where `sample` is only its start. */
export function encodingOf(sample: Uint8Array, isUtf8 = decodesAsUtf8(sample)): string {
  const [first, second] = sample;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  const zerosAt = (parity: number): number =>
    sample.subarray(0, 512).filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const quarter = Math.min(sample.length, 512) / 4;
  if (zerosAt(1) > quarter) return "utf-16le";
  if (zerosAt(0) > quarter) return "utf-16be";
  if (isUtf8) return "utf-8";
  // Digits and separators are the same in all code pages, so only names are at stake. A few accents in a
  // table of figures mislead detection, so it is trusted only when sure, and only for other scripts.
  const [guess] = analyse(sample.subarray(0, SAMPLE_BYTES));
  const otherScript = /^(shift_jis|euc-|gb18030|big5|koi8-r|windows-125[1356]|iso-8859-[5-8])/i;
  return guess && guess.confidence >= 60 && otherScript.test(guess.name) ? guess.name : "windows-1252";
}

function decodesAsUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export interface Dialect {
  /** A space stands for text that is aligned with them. */
  separator: string;
  /** Excel's own `sep=;` line, which is not data. */
  hasSeparatorLine: boolean;
}

/** The separator that cuts most lines into the same number of cells. A comma loses a tie: it may be a decimal mark. */
export function dialectOf(sample: string): Dialect {
  const declared = /^"?sep=(.)"?[^\S\r\n]*[\r\n]/i.exec(sample);
  if (declared) return { separator: declared[1], hasSeparatorLine: true };
  const agreement = (separator: string): number => {
    const rows = Papa.parse<string[]>(sample, {
      delimiter: separator,
      newline: "\n",
      preview: 300,
      skipEmptyLines: true,
    }).data;
    const lines = new Map<number, number>();
    for (const { length } of rows) if (length > 1) lines.set(length, (lines.get(length) ?? 0) + 1);
    const most = Math.max(0, ...lines.values());
    // Rows of a term sheet differ in length where they hold a vector or a note.
    return most + [...lines.values()].reduce((total, count) => total + count, 0);
  };
  const scores = ["\t", ";", "|", ","].map((separator) => ({
    separator,
    score: agreement(separator) * (separator === "," ? 0.75 : 1),
  }));
  const best = scores.reduce((leader, other) => (other.score > leader.score ? other : leader));
  const lines = sample.split("\n", 300).filter((line) => line.trim() !== "");
  // A comma between digits may be a decimal one.
  const mark = best.separator === "," ? /\D,|,\D/ : new RegExp(`[${best.separator}]`);
  const isSeparated = lines.filter((line) => mark.test(line)).length >= lines.length / 2;
  const mayHaveCommas = lines.filter((line) => line.includes(",")).length >= lines.length / 2;
  if (!isSeparated && isAligned(lines, mayHaveCommas)) return { separator: " ", hasSeparatorLine: false };
  return { separator: best.score > 0 ? best.separator : ",", hasSeparatorLine: false };
}

export function withUnixLines(text: string): string {
  return text.replace(/\r+\n?/g, "\n");
}

/** A quote that is never closed swallows the rest of the file. */
export function refuseOpenQuote(errors: Papa.ParseError[], line: (row: number) => number): void {
  const open = errors.find((error) => error.code === "MissingQuotes");
  if (open) throw new InputError(`A quotation mark on line ${line(open.row ?? 0)} is never closed.`);
}

/** A text or XTbML file as a range. A text's cells stay text, for the readers of numbers to judge. */
export function rangeOfFile(bytes: Uint8Array): Range {
  const decode = decoderOf(encodingOf(bytes));
  const text = withUnixLines(decode(bytes) + decode())
    .replace(/^\ufeff+/, "")
    .replaceAll("\x1a", "");
  if (isXml(text)) return xtbmlToRange(text);
  if (text.trim() === "") throw new InputError("The file is empty.");
  if (text.slice(0, SAMPLE_BYTES).includes("\0"))
    throw new InputError("The file is not text. Save it as CSV or .xlsx.");
  const { separator, hasSeparatorLine } = dialectOf(text.slice(0, SAMPLE_BYTES));
  if (separator === " " && !hasSeparatorLine)
    return toRange(splitAligned(text.trimEnd().split("\n")), MOST_FILE_CELLS);
  const { data, errors } = Papa.parse<string[]>(text.replace(/\n+$/, ""), {
    delimiter: separator,
    newline: "\n",
  });
  refuseOpenQuote(errors, (row) => row + 1);
  const range = toRange(hasSeparatorLine ? data.slice(1) : data, MOST_FILE_CELLS);
  return separator === ";" ? doubtPoints(range) : range;
}

/** Files with semicolons mostly come from where 100.000 is a hundred thousand: a point needs proof to be decimal. */
function doubtPoints(range: Range): Range {
  const proved = range.some((row) => row.reduce<Convention>(weighConvention, undefined) !== undefined);
  return proved ? range : range.map((row) => row.map((cell) => settle(cell, "unsure")));
}
