import { InputError } from "../engine/errors";
import { isSingle } from "../terms/cells";
import { findTerm, isUnused, modelOf, readContract, type Contract } from "../terms/contract";
import { numberIn } from "../terms/numbers";
import { isSolvable, type Question } from "../terms/outputs";
import type { Sheet } from "../terms/sheet";
import { fromContinuous, isWithin, toContinuous, type Bounds, type Term } from "../terms/term";
import { notATerm, spelling, type Word } from "../terms/vocabulary";

/** A term to solve for, and where to look. */
export interface Unknown {
  word: Word;
  term: Term;
  low: number;
  high: number;
  start: number;
  scale: number;
  /** The sheet with the term set to this value. */
  at(value: number): Sheet;
}

/** The term of the sheet's model that a grid or a solver may move. */
export function movableTerm(sheet: Sheet, word: Word): Term {
  const model = modelOf(sheet);
  const term = findTerm(model, word.name);
  if (term) return term;
  throw word.incidental ? unusedError(word, model.name) : notATerm(spelling(word), model);
}

export function unusedError(word: Word, model: string): InputError {
  return new InputError(
    `${spelling(word)} is not used by ${model} on these terms, so changing it changes nothing.`,
  );
}

/** A rate this high is past any use, and its growth factor still fits in a number. */
const HIGHEST_CONTINUOUS = 20;

export function readUnknown(sheet: Sheet, word: Word): Unknown {
  const term = movableTerm(sheet, word);
  if (!isSolvable(term)) {
    const reason = term.whole
      ? "takes whole numbers only. Use UL.GRID to see the output for each"
      : "is not a quantity";
    throw new InputError(`${term.name} cannot be solved for: it ${reason}.`);
  }
  const bounds = term.bounds as Bounds;
  const low = bounds.low + (bounds.openLow ? 1e-9 : 0);
  const high = Math.min(
    bounds.high - (bounds.openHigh ? 1e-9 : 0),
    word.continuous ? HIGHEST_CONTINUOUS : Infinity,
  );
  const at = (value: number): Sheet => sheet.with(word, value);

  // An example amount may be far from the size of this contract.
  const example = term.unit === "money" ? undefined : term.example;
  const start = [givenValue(sheet, word, term), term.default, example, 0, (low + Math.min(high, 1)) / 2].find(
    (value): value is number => typeof value === "number" && isWithin(value, { low, high }),
  ) as number;
  const contract = readContract(at(start));
  if (isUnused(contract, term.name)) throw unusedError(word, contract.model.name);
  const scale =
    term.unit === "money"
      ? moneyScale(Math.abs(start), largestAmount(contract))
      : Math.max(Math.abs(start), term.unit === "years" ? 1 : 0.1);
  return { word, term, low, high, start, scale, at };
}

/** A start that is next to nothing says as little of the answer's size as 0 does, and steps of its size go nowhere. */
function moneyScale(start: number, largest: number): number {
  const [scale = 1] = [start, largest].filter((amount) => amount > Math.max(1e-9 * largest, 1e-100));
  return scale;
}

/** The sheet with some value for the term that a question solves for, which need not be given. */
export function withUnknown(sheet: Sheet, { fair }: Question): Sheet {
  if (!fair) return sheet;
  const { at, start, term } = readUnknown(sheet, fair);
  return at(switchedOn(term, start));
}

/** A value that is valued as most of a search from `start` will be. */
export function switchedOn({ switchedOnAt }: Term, start: number): number {
  return start === 0 ? (switchedOnAt ?? 0) : start;
}

/** The term's own single value on the sheet, in the compounding of `word`. */
function givenValue(sheet: Sheet, word: Word, term: Term): number | undefined {
  const setting = sheet.get(word.name);
  const value = setting && isSingle(setting.cells) ? numberIn(setting.cells[0][0]) : undefined;
  if (value === undefined || setting?.word.continuous === word.continuous) return value;
  return (word.continuous ? toContinuous : fromContinuous)(term, value);
}

/** The size of a contract's money. */
export function largestAmount({ model, values }: Contract): number {
  const amounts = Object.entries(model.terms).map(([key, { unit }]) =>
    unit === "money" && typeof values[key] === "number" ? values[key] : 0,
  );
  return Math.max(...amounts) || 1;
}
