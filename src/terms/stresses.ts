// A table of stresses: a name in the first column, a header of terms, and a row for each stress.
import { InputError, showCount } from "../engine/errors";
import { isBlank, isBlankOrZero, isError, quote, type Cell, type Range } from "./cells";
import { findTerm, valueOf, type Contract } from "./contract";
import { settleColumn } from "./numbers";
import { HEADER_SEARCH_ROWS } from "./policy-header";
import { readNumber } from "./read-value";
import type { Change } from "./sheet";
import { requireWord, wordIn, type Word } from "./vocabulary";

const MOST_STRESSES = 1000;

interface Shock {
  word: Word;
  how: "multiplies" | "adds" | "replaces";
  cell: Cell;
}

export interface Stress {
  name: string;
  shocks: Shock[];
}

function howOf({ name }: Word): Shock["how"] {
  if (name.endsWith(" factor")) return "multiplies";
  return name.endsWith(" shift") || name === "mortality shock" || name === "expense inflation"
    ? "adds"
    : "replaces";
}

export function readStresses(range: Range, blanksMayBeZero: boolean): Stress[] {
  const top = range
    .slice(0, HEADER_SEARCH_ROWS)
    .findIndex((row) => row.slice(1).some((cell) => wordIn(cell)));
  if (top < 0) {
    const first = range
      .find((row) => !row.slice(1).every(isBlankOrZero))
      ?.slice(1)
      .find((cell) => !isBlankOrZero(cell));
    if (typeof first === "string") requireWord(first);
    throw new InputError(
      'stresses has no header. It needs a first column of names, then a column for each term, such as "mortality factor".',
    );
  }
  const left = Math.min(
    ...range
      .slice(top)
      .map((row) => row.findIndex((cell) => !isBlankOrZero(cell)))
      .filter((at) => at >= 0),
  );
  const [header, ...rows] = range
    .slice(top)
    .map((row) => row.slice(left))
    .filter((row) => !row.every(isBlankOrZero));
  if (wordIn(header[0]))
    throw new InputError(
      `stresses starts with the term ${quote(header[0])}, but its first column is for the stresses' names.`,
    );
  if (rows.length === 0) throw new InputError("stresses has a header, but no rows under it.");
  if (rows.length > MOST_STRESSES)
    throw new InputError(
      `stresses has ${showCount(rows.length)} rows; the limit is ${showCount(MOST_STRESSES)}.`,
    );

  const columns = header.flatMap((cell, at) => {
    if (at === 0 || (isBlankOrZero(cell) && rows.every((row) => isBlankOrZero(row[at])))) return [];
    const word = requireWord(cell);
    if (word.name === "model" || header.slice(0, at).some((other) => wordIn(other)?.name === word.name))
      throw new InputError(
        `stresses has ${word.name === "model" ? "a column for model, which no stress can change" : `two columns for ${word.name}`}.`,
      );
    return [{ word, how: howOf(word), cells: settleColumn(rows.map((row) => row[at])) }];
  });
  const zerosAreBlank = blanksMayBeZero && cameWithZeros(range, columns);
  return rows.map(([label], at): Stress => {
    if (isBlank(label) || isError(label))
      throw new InputError(`Stress number ${at + 1} has ${quote(label)} for its name.`);
    const name = String(label).trim();
    const shocks = columns.flatMap(({ word, how, cells: { [at]: cell } }): Shock[] => {
      if (isBlank(cell) || (cell === 0 && (zerosAreBlank || !word.numeric))) return [];
      return [
        {
          word,
          how,
          cell: how === "replaces" ? cell : readNumber(`${word.name} of the stress ${quote(name)}`, cell),
        },
      ];
    });
    if (shocks.length === 0)
      throw new InputError(`The stress ${quote(name)} changes no term. Give it one, or leave its row out.`);
    return { name, shocks };
  });
}

/** Older Excel sends a blank as 0. A table of stresses is mostly blank, so it then has no blank and mostly zeros. */
function cameWithZeros(range: Range, columns: { how: Shock["how"]; cells: Cell[] }[]): boolean {
  const cells = columns.flatMap((column) => (column.how === "adds" ? [] : column.cells));
  const hasOthers = columns.length > 1 && columns[0].cells.length > 1;
  return (
    hasOthers &&
    !range.some((row) => row.some(isBlank)) &&
    2 * cells.filter((cell) => cell === 0).length >= cells.length
  );
}

/** What a stress does to one policy. It passes over the terms that the policy's model lacks. */
export function changesOf({ shocks }: Stress, contract: Contract): Change[] {
  return shocks.flatMap(({ word, how, cell }): Change[] => {
    if (!findTerm(contract.model, word.name)) return [];
    const own = valueOf(contract, word.name) as number;
    return [
      [
        word,
        [[how === "replaces" ? cell : how === "adds" ? own + (cell as number) : own * (cell as number)]],
      ],
    ];
  });
}
