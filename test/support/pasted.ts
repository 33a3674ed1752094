import { rangeOfFile } from "../../src/files/text-file";

/** A file's rows as an English Excel holds them: numbers, dates as serial numbers, and `blank` for the rest. */
export function asPasted(range, blank) {
  return range.map((row) =>
    row.map((entry) => {
      if (typeof entry !== "string") return entry ?? blank;
      if (entry.trim() === "") return blank;
      if (/^\d{4}-\d\d-\d\d$|^\d\d\/\d\d\/\d{4}$/.test(entry))
        return Date.parse(`${entry.replaceAll("-", "/")} UTC`) / 864e5 + 25_569;
      return Number.isNaN(Number(entry)) ? entry : Number(entry);
    }),
  );
}

/** Lines are parted by "/ " for brevity. */
export const file = (text) => rangeOfFile(Buffer.from(text.replaceAll("/ ", "\n")));

/** What `read` makes of such a file, which it must also make of the same rows pasted. */
export function readBothWays(text, read) {
  const [asFile, pasted] = [file(text), asPasted(file(text), null)].map(read);
  expect(typeof pasted === "number" ? pasted : pasted.error).toBe(
    typeof asFile === "number" ? asFile : asFile.error,
  );
  return asFile;
}
