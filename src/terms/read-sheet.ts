// The repeating `terms…` argument: names with their values, and blocks.
import { InputError } from "../engine/errors";
import {
  isBlank,
  isBlankOrZero,
  isError,
  isSingle,
  quote,
  quoteRange,
  transpose,
  type Cell,
  type Range,
} from "./cells";
import { keyOf } from "./names";
import { looksNumeric, numberIn, settleColumn } from "./numbers";
import { Sheet, type Change } from "./sheet";
import { nearMiss, notATerm, requireWord, wordIn, type Word } from "./vocabulary";

/** A name that is no term's, with its value; or another slip that leaves the rest readable. */
export type Flaw = { name: string; cells: Range } | { message: string };

function refuse(flaw: Flaw): never {
  throw "name" in flaw ? notATerm(flaw.name) : new InputError(flaw.message);
}

const isUnknown = (name: Cell): name is string =>
  typeof name === "string" && keyOf(name) !== "" && !wordIn(name);

/** `onFlaw` may note a flaw and return, and reading then goes on. */
export function readSheet(
  args: Range[],
  blanksMayBeZero = false,
  onFlaw: (flaw: Flaw) => unknown = refuse,
): Sheet {
  const changes: Change[] = [];
  for (let index = 0; index < args.length; index++) {
    const argument = args[index];
    if (!isSingle(argument)) changes.push(...readBlock(argument, blanksMayBeZero, onFlaw));
    else if (isUnknown(argument[0][0]))
      onFlaw({ name: argument[0][0], cells: args[++index] ?? [["default"]] });
    else if (!isBlankOrZero(argument[0][0])) {
      const word = requireWord(argument[0][0]);
      const value = args[++index];
      if (!value) throw new InputError(`${quote(argument[0][0])} has no value after it.`);
      if (!value.every((row) => row.every(isBlank))) changes.push([word, value]);
    }
  }
  return new Sheet({ blanksMayBeZero }).withAll(changes);
}

/** Names down the first column with values beside them, or names along the top with values under them. */
function orient(block: Range): Range {
  const rows = block.filter((row) => !row.every(isBlankOrZero));
  if (rows.length === 0) return [];
  const left = Math.min(...[...new Set(rows.map((row) => row.findIndex((cell) => !isBlankOrZero(cell))))]);
  const trimmed = rows.map((row) => row.slice(left));
  const names = (cells: Cell[]): number => cells.filter((cell) => wordIn(cell)).length;
  const valuesFirst =
    trimmed[0].length === 2 &&
    names(trimmed.map((row) => row[1])) > Math.max(names(trimmed.map((row) => row[0])), 2);
  if (valuesFirst) return trimmed.map(([value, name]) => [name, value]);
  const alongTop = names(trimmed[0]) > names(trimmed.map((row) => row[0]));
  if (alongTop && trimmed.length > 2) {
    throw new InputError(
      `A block with names along the top has ${trimmed.length - 1} rows of values; it must have one. For many, use UL.PORTFOLIO.`,
    );
  }
  // A row of values that are all 0 was passed over above.
  if (alongTop)
    return transpose([trimmed[0], trimmed[1] ?? block[block.indexOf(rows[0]) + 1]?.slice(left) ?? []]);
  if (block[0].length - left < 2) {
    if (block.length === 2 && wordIn(block[0][left])) return [[block[0][left], block[1][left]]];
    throw new InputError(
      `A block of terms needs names beside values, but found ${quoteRange(block)}. A table, curve or vector must follow its term's name.`,
    );
  }
  return trimmed;
}

const CAPTION = /^\s*(example |input )?(values?|inputs?|settings?|amounts?|wert|valeur|valore)\s*:?\s*$/i;

function readBlock(block: Range, blanksMayBeZero: boolean, onFlaw: (flaw: Flaw) => unknown): Change[] {
  const rows = orient(block);
  const values = settleColumn(rows.map((row) => row[1] ?? null));
  // Where the cells beside plain terms are 0, zeros beside a vector's first entry are blanks too.
  // Outside Excel that holds only for a block which has no true blank, and so was copied from there.
  const blanksAreZeros =
    (blanksMayBeZero || !block.some((row) => row.some(isBlank))) &&
    rows.some((row) => wordIn(row[0])?.takesVector === false && row.slice(2).includes(0));
  const changes = new Map<string, Change>();
  let [first, hasNameless] = [true, false];
  rows.forEach((row, index) => {
    const [name, value] = [row[0], values[index]];
    const known = wordIn(name);
    const misspelt = !known && typeof name === "string" && !isBlank(value) && nearMiss(name) !== undefined;
    if (isBlank(value) || (value === 0 && !known?.numeric && !misspelt)) return;
    const isText = typeof value === "string" && !looksNumeric(value);
    const captions = first && isText && (CAPTION.test(value) || !(known || misspelt));
    // What was a caption before the term existed still is one, for a model that lacks the term.
    const mayBeCaption = first && isText && known?.later;
    first = false;
    if (captions) return;
    if (isBlankOrZero(name)) {
      // A table that was pasted into the block is one slip.
      if (!hasNameless) onFlaw({ message: `A block has the value ${quote(value)} with no name beside it.` });
      hasNameless = true;
      return;
    }
    if (isUnknown(name)) return void onFlaw({ name, cells: [[value]] });

    const word = mayBeCaption ? { ...known, incidental: true } : requireWord(name);
    const earlier = changes.get(word.name)?.[0];
    if (earlier) {
      const twins = earlier.continuous !== word.continuous ? `, once as continuous ${word.name}` : "";
      return void onFlaw({ message: `${word.name} is given twice in one block${twins}.` });
    }
    const cells = word.takesVector ? runOfNumbers(word, [value, ...row.slice(2)], blanksAreZeros) : [value];
    // Text that reads the same on its own stays text, so that the report can say how it was read.
    const alone = [[numberIn(row[1]) === value ? row[1] : cells[0]]];
    changes.set(word.name, cells.length === 1 ? [word, alone] : [word, [cells], alone]);
  });
  return [...changes.values()];
}

function runOfNumbers(word: Word, cells: Cell[], blanksAreZeros: boolean): Cell[] {
  const isEntry = (cell: Cell): boolean => looksNumeric(cell) || isError(cell);
  const end = cells.findIndex((cell) => !isEntry(cell));
  if (end === 0) return [cells[0]];
  const run = end < 0 ? cells : cells.slice(0, end);
  const further = cells.slice(run.length).filter((cell) => !isBlank(cell));
  if (!word.wasNumber && further.slice(0, 3).filter(isEntry).length >= 2) {
    throw new InputError(
      `${word.name}, entry ${run.length + 1}, is ${quote(cells[run.length])}, but more numbers follow; a vector has no gaps.`,
    );
  }
  return blanksAreZeros && run.slice(1).every((cell) => cell === 0) ? [cells[0]] : run;
}
