// From one setting's cells to its term's value.
import { InputError } from "../engine/errors";
import { isSingle, quote, singleCell, type Cell, type Range } from "./cells";
import { keyOf } from "./names";
import { numberIn } from "./numbers";
import { addressIn, rangeAdvice } from "./range-advice";
import { readChoice, readFlag, readNumber, readText, readVector } from "./read-value";
import { scenariosIn } from "./scenarios/packed";
import type { Setting } from "./sheet";
import { readRates } from "./tables/curve";
import { readScales } from "./tables/improvement";
import { readLapseTable } from "./tables/lapse-table";
import { readMortality } from "./tables/mortality";
import { cachedByContent } from "./tables/read-cache";
import { readVolatilities } from "./tables/volatility";
import { fromContinuous, takesRange, type Term } from "./term";
import { spelling } from "./vocabulary";

/** The key of a single cell of text, such as `none`. */
export function keywordIn(cells: Range): string | undefined {
  // A figure that is text, as every one in a file is, needs no key.
  return isSingle(cells) && typeof cells[0][0] === "string" && !(cells[0][0] >= "0" && cells[0][0] < ":")
    ? keyOf(cells[0][0])
    : undefined;
}

export const cachedRates = cachedByContent((name, cells) =>
  readRates(name, cells, name.startsWith("continuous")),
);
export const cachedScales = cachedByContent((_name, cells) => readScales(cells));
export const cachedVolatilities = cachedByContent(readVolatilities);
const cachedLapseTable = cachedByContent(readLapseTable);
export const cachedMortality = cachedByContent((_name, cells) => readMortality(cells));

/** The value of a setting; nothing for `default` and for an optional term that is switched off. */
export function readSetting(
  term: Term,
  { word, cells, exact }: Pick<Setting, "word" | "cells"> & { exact?: boolean },
): unknown {
  const name = spelling(word);
  const keyword = keywordIn(cells);
  if (
    term.zeroAdvice &&
    isSingle(cells) &&
    ((keyword === "none" && !term.required) || numberIn(cells[0][0]) === 0)
  ) {
    throw new InputError(
      `${name} is ${keyword === "none" ? "none" : 0}; it must be above 0. ${term.zeroAdvice}`,
    );
  }
  if (term.refusesPlainOne && !exact && isSingle(cells) && isPlainOne(cells[0][0]))
    throw new InputError(
      `${name} is 1, which is 100%. Did you mean 1%? If 100% is meant, write it as the text "100%".`,
    );
  if (keyword === "default") return undefined;
  if (keyword === "none" && term.kind !== "mortality" && !term.choices?.includes("none")) {
    if (!term.required && !term.default) return undefined;
    throw new InputError(
      `${name} is none, but it cannot be switched off. Give a value${term.required ? "" : ", or default"}.`,
    );
  }
  if (keyword && takesRange(term) && addressIn(cells[0][0]))
    throw new InputError(`${name} is the text ${quote(cells[0][0])}. ${rangeAdvice(name, cells[0][0])}`);
  return readCells(term, name, cells, word.continuous);
}

function isPlainOne(cell: Cell): boolean {
  return numberIn(cell) === 1 && !/[%‰]/.test(String(cell));
}

function readCells(term: Term, name: string, cells: Range, continuous: boolean): unknown {
  if (term.kind === "mortality") return cachedMortality(name, cells);
  if (term.kind === "rate") return cachedRates(name, cells);
  if (term.kind === "scale") return cachedScales(name, cells);
  if (term.kind === "scenarios") return scenariosIn(cells);
  if (term.kind === "volatility" && !isSingle(cells)) return cachedVolatilities(name, cells);
  if (term.kind === "lapse table") return cachedLapseTable(name, cells);
  if (term.kind === "vector" && !isSingle(cells)) return readVector(name, cells, term);
  const cell = singleCell(name, cells);
  if (term.kind === "choice") return readChoice(name, cell, term.choices ?? [], term.aliases);
  if (term.kind === "flag") return readFlag(name, cell);
  if (term.kind === "text") return readText(name, cell);
  const value = readNumber(name, cell, term);
  return continuous ? fromContinuous(term, value) : value;
}
