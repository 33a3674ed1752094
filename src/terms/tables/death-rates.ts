// One column of a life table, as q or as survivors, to checked death probabilities.
import type { LifeTable } from "../../engine/life/life-table";
import { InputError, show } from "../../engine/errors";
import { isBlank, type Cell } from "../cells";
import { numberIn } from "../numbers";
import { readNumber } from "../read-value";
import { checkDeathUnit } from "./checks";
import type { Column } from "./layout";
import { UNITS } from "./phrases";
import { Reading, sayWith, type Said } from "./reading";
import { inUnit } from "./units";

/** Some tables round a child's q to 0. */
const FIRST_ADULT_AGE = 18;

export interface ReadColumn {
  table: LifeTable;
  /** In the words of a reading. */
  readAs: string;
}

export function isEmpty(cell: Cell): boolean {
  return isBlank(cell) || numberIn(cell) === 0;
}

/** `at` is the first key after a gap. */
export function gapError(table: string, keys: number[], at: number): InputError {
  const isAbridged = keys.filter((key, place) => key - keys[place - 1] >= 4).length > 1;
  const gap = `it goes from ${keys[at - 1]} to ${keys[at]}. It needs every whole age`;
  return new InputError(
    isAbridged
      ? `${table} is abridged, with ages in groups: ${gap}, so give the complete table.`
      : `${table} has no row for age ${keys[at - 1] + 1}: ${gap}.`,
  );
}

/** The ages and cells from the first figure to the last. */
function filledPart(column: Column, isPastEnd: (cell: Cell) => boolean): { firstAge: number; cells: Cell[] } {
  const { keys, cells } = column;
  const first = cells.findIndex((cell) => !isEmpty(cell));
  if (first < 0)
    throw new InputError("mortality has only zeros and blanks. For no deaths, set mortality to none.");
  const start = keys[first] <= FIRST_ADULT_AGE ? cells.findIndex((cell) => !isBlank(cell)) : first;
  const end = cells.findLastIndex((cell) => !isPastEnd(cell)) + 1;
  for (let at = start + 1; at < end; at++) {
    if (keys[at] === keys[at - 1] + 1) continue;
    throw gapError("mortality", keys, at);
  }
  return { firstAge: keys[start], cells: cells.slice(start, end) };
}

/** The unit of a column of q. Unstated, per mille shows only in old ages, where no other unit gives such figures. */
export function unitOfRates(column: Column, given: Said[]): string {
  const stated = new Reading("life", column, given).get("unit")?.value;
  if (stated) return stated;
  const old = column.cells.flatMap((cell, at) =>
    column.keys[at] >= 90 && numberIn(cell) ? [numberIn(cell) as number] : [],
  );
  const perMille = old.length > 1 && old.every((q) => q > 30 && q <= 1000) && old.some((q) => q > 100);
  return perMille ? "per mille" : "decimal";
}

export function readRate(where: string, cell: Cell, unit: string): number {
  const figure = readNumber(`mortality ${where}`, cell);
  const q = inUnit(figure, cell, unit);
  if (q >= 0 && q <= 1) return q;
  const advice =
    unit === "decimal" && q > 1
      ? ` If these are death rates in another unit, say so in the header, or ${sayWith("life", "per mille", "percent")}.`
      : "";
  throw new InputError(
    `mortality ${where} is ${show(figure)}; q must be between 0 and ${10 ** UNITS[unit]}.${advice}`,
  );
}

export function readRates(column: Column, given: Said[]): ReadColumn {
  const unit = unitOfRates(column, given);
  const { firstAge, cells } = filledPart(column, isEmpty);
  const q = cells.map((cell, at) => readRate(`at age ${firstAge + at}`, cell, unit));
  q.forEach((rate, at) => {
    const age = firstAge + at;
    if (rate === 0 && age >= FIRST_ADULT_AGE) {
      throw new InputError(
        `mortality at age ${age} is 0, as a blank cell can be; an adult's q must be above 0.`,
      );
    }
    if (rate < 1 && q[at - 1] === 1) {
      throw new InputError(
        `mortality at age ${age - 1} is 1, so nobody reaches age ${age}, yet the table goes on.`,
      );
    }
  });
  checkDeathUnit({ firstAge, q }, new Reading("life", column, given).get("unit"));
  const closing = q.indexOf(1);
  return {
    table: { firstAge, q: closing < 0 ? q : q.slice(0, closing + 1) },
    readAs: unit === "decimal" ? "q" : `q ${unit}`,
  };
}

export function readSurvivors(column: Column): ReadColumn {
  // A 0 straight after the last survivors closes the table. Zeros after blanks do not say when they died.
  const end = column.cells.findLastIndex((cell) => !isEmpty(cell)) + 2;
  const { firstAge, cells } = filledPart({ ...column, cells: column.cells.slice(0, end) }, isBlank);
  const isOpenEnded = /\+(?!\d)|≥|>|over|mehr|plus|oltre|más|以上/i.test(
    String(column.body.keyCells[column.keys.length - 1]),
  );
  const lives = cells.map((cell, at) => readNumber(`mortality at age ${firstAge + at}`, cell));
  const q: number[] = [];
  for (let at = 1; at < lives.length; at++) {
    if (lives[at] < 0 || lives[at] > lives[at - 1]) {
      throw new InputError(
        `mortality has ${show(lives[at])} survivors at age ${firstAge + at} and ${show(lives[at - 1])} a year before; they must fall with age, to no less than 0.`,
      );
    }
    if (lives[at - 1] > 0) q.push((lives[at - 1] - lives[at]) / lives[at - 1]);
  }
  if (
    isOpenEnded &&
    firstAge + lives.length > column.keys[column.keys.length - 1] &&
    lives[lives.length - 1] > 0
  )
    q.push(1);
  if (q.length === 0)
    throw new InputError(
      "mortality has survivors at only one age; it needs two to give a death probability.",
    );
  return { table: { firstAge, q }, readAs: "survivors l(x)" };
}
