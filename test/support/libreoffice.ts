// LibreOffice Calc, as a second spreadsheet that computes the workbooks we write.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import Papa from "papaparse";

const { UL_LIBREOFFICE, PATH = "", PROGRAMFILES = "" } = process.env;
const program = (
  UL_LIBREOFFICE
    ? [UL_LIBREOFFICE]
    : [
        ...PATH.split(delimiter).map((folder) => join(folder, "soffice")),
        "/Applications/LibreOffice.app/Contents/MacOS/soffice",
        join(PROGRAMFILES, "LibreOffice/program/soffice.exe"),
      ]
).find((path) => existsSync(path));

export const describeWithLibreOffice = (name, body) =>
  program
    ? describe(name, body)
    : describe.skip(`${name} [skipped: LibreOffice was not found; set UL_LIBREOFFICE]`, body);

/** The workbook with `edit` applied to the text of each part. */
export function edited(bytes, edit) {
  const parts = Object.entries(unzipSync(bytes)).map(([path, part]) => [
    path,
    strToU8(edit(strFromU8(part), path)),
  ]);
  return zipSync(Object.fromEntries(parts), { level: 0 });
}

/** Each workbook as LibreOffice saves it through that filter. */
export function converted(workbooks, filter) {
  const folder = mkdtempSync(join(tmpdir(), "ul-calc-"));
  try {
    const files = workbooks.map(
      (bytes, at) => (writeFileSync(join(folder, `${at}.xlsx`), bytes), `${at}.xlsx`),
    );
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    spawnSync(program, [profile, "--headless", "--convert-to", filter, "--outdir", "out", ...files], {
      cwd: folder,
      env: { ...process.env, LC_ALL: "C.UTF-8" },
    });
    return files.map((_, at) => readFileSync(join(folder, "out", `${at}.${filter.split(":")[0]}`)));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The first sheet of each workbook, computed from scratch: every cached value is taken out first. */
export function recalculated(workbooks) {
  const bare = workbooks.map((bytes) => edited(bytes, (xml) => xml.replace(/<\/f><v>[^<]*<\/v>/g, "</f>")));
  // In UTF-8, and with all digits, not those shown.
  return converted(bare, "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false").map(
    (text) => Papa.parse(text.toString(), { dynamicTyping: true }).data,
  );
}
