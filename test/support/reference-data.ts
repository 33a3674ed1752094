import { readFileSync } from "node:fs";
import { join } from "node:path";

const folder = process.env.UL_REFERENCE_DATA;

/** Third parties' tables are not in the repository. */
export const describeWithData = (name, body) =>
  folder ? describe(name, body) : describe.skip(`${name} [skipped: UL_REFERENCE_DATA is not set]`, body);

export const dataFile = (...path) => join(folder, ...path);

/** A plain two-column table, read without the code under test. */
export function plainTable(name) {
  const [header, ...rows] = readFileSync(dataFile("tables", name), "utf8").trim().split(/\r?\n/);
  return [header.split(","), ...rows.map((row) => row.split(",").map(Number))];
}
