// One column of a life table, as q or as survivors, to checked death probabilities.
import type { LifeTable } from "../../engine/basis/life-table";
import { InputError, show } from "../../engine/errors";
import { isBlank, type Cell } from "../cells";
import { numberIn } from "../numbers";
import { readNumber } from "../read-value";
import type { Column } from "./layout";
import { inUnit, PER_MILLE, PLAIN, statedUnit, type TableUnit } from "./units";

/** Some tables round a child's q to 0. */
const FIRST_ADULT_AGE = 18;

export interface ReadColumn {
  table: LifeTable;
  unit: string;
}

export function isEmpty(cell: Cell): boolean {
  return isBlank(cell) || numberIn(cell) === 0;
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
    throw new InputError(
      `mortality has no row for age ${keys[at - 1] + 1}: it goes from ${keys[at - 1]} to ${keys[at]}. It needs every whole age.`,
    );
  }
  return { firstAge: keys[start], cells: cells.slice(start, end) };
}

/** The unit of a column of q. Unstated, per mille shows only in old ages, where no other unit gives such figures. */
export function unitOfRates(column: Column): TableUnit {
  const stated = statedUnit(column);
  if (stated) return stated;
  const old = column.cells.flatMap((cell, at) =>
    column.keys[at] >= 90 && numberIn(cell) ? [numberIn(cell) as number] : [],
  );
  const perMille = old.length > 1 && old.every((q) => q > 30 && q <= 1000) && old.some((q) => q > 100);
  return perMille ? PER_MILLE : PLAIN;
}

export function readRate(where: string, cell: Cell, unit: TableUnit): number {
  const figure = readNumber(`mortality ${where}`, cell);
  const q = inUnit(figure, cell, unit);
  if (q >= 0 && q <= 1) return q;
  const advice =
    unit === PLAIN && q > 1 ? ` If the figures are per mille or percent, say so in the header.` : "";
  throw new InputError(
    `mortality ${where} is ${show(figure)}; q must be between 0 and ${10 ** unit.digits}.${advice}`,
  );
}

export function readRates(column: Column): ReadColumn {
  const unit = unitOfRates(column);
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
  const oldest = firstAge + q.length - 1;
  if (unit !== PLAIN && oldest >= 70 && Math.max(...q) <= 10 ** -unit.digits) {
    throw new InputError(
      `The header of mortality says ${unit.name}, but no figure is above 1, not even at age ${oldest}. If they are plain probabilities, take the unit out of the header.`,
    );
  }
  const closing = q.indexOf(1);
  return {
    table: { firstAge, q: closing < 0 ? q : q.slice(0, closing + 1) },
    unit: unit === PLAIN ? "q" : `q ${unit.name}`,
  };
}

export function readSurvivors(column: Column): ReadColumn {
  const { firstAge, cells } = filledPart(column, isBlank);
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
  if (column.openEnded && lives[lives.length - 1] > 0) q.push(1);
  if (q.length === 0)
    throw new InputError(
      "mortality has survivors at only one age; it needs two to give a death probability.",
    );
  return { table: { firstAge, q }, unit: "survivors l(x)" };
}
