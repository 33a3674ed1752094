// `npm run docs`.
import { readFileSync, writeFileSync } from "node:fs";
import type { Metadata } from "./metadata";
import { referenceOf } from "./reference";

writeFileSync(
  "docs/reference.md",
  referenceOf(JSON.parse(readFileSync("dist/functions.json", "utf8")) as Metadata),
);
