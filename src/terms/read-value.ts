import { InputError, show, showCount } from "../engine/errors";
import { isBlank, lineOf, quote, type Cell, type Range } from "./cells";
import { choicesMeant, numberMeant } from "./meanings";
import { keyOf, listOf, Names, offer } from "./names";
import { ambiguityOf, looksNumeric, numberIn, settleColumn } from "./numbers";
import { isWithin, type Bounds, type Term } from "./term";

export type NumberRule = Pick<Term, "bounds" | "unit" | "whole">;

/** The legal range in words. */
export function describeRule({ bounds, whole }: NumberRule): string {
  const { low, high, openLow, openHigh } = bounds as Bounds;
  const write = (end: number): string =>
    Math.abs(end) >= 1e12 ? end.toExponential().replace("+", "") : showCount(end);
  const range =
    openLow || openHigh
      ? `${openLow ? "above" : "at least"} ${write(low)} and ${openHigh ? "below" : "at most"} ${write(high)}`
      : `between ${write(low)} and ${write(high)}`;
  return whole ? `a whole number ${range}` : range;
}

/** A cell as a number that keeps a rule. `name` is what messages call it. */
export function readNumber(name: string, cell: Cell, rule: NumberRule = {}): number {
  const typed = numberIn(cell);
  if (typed === undefined) {
    const ambiguity = ambiguityOf(cell);
    throw new InputError(
      ambiguity
        ? `${name} is ${ambiguity}.`
        : `${name} is ${quote(cell)}; it must be a number.${numberMeant(name, String(cell))}`,
    );
  }
  const { bounds, whole, unit } = rule;
  if (!bounds) return typed;
  const value = whole && Math.abs(typed - Math.round(typed)) < 1e-9 ? Math.round(typed) + 0 : typed;
  if (isWithin(value, bounds) && (!whole || Number.isInteger(value))) return value;
  const asPercent = unit === "fraction" && !/[%‰]/.test(String(cell)) && isWithin(value / 100, bounds);
  throw new InputError(
    `${name} is ${show(value, 15)}; it must be ${describeRule(rule)}.${asPercent ? ` Did you mean ${show(value)}%?` : ""}`,
  );
}

/** One row or column of numbers. It may begin with a caption and end in blanks. */
export function readVector(name: string, range: Range, rule: NumberRule): number[] {
  const cells = [...lineOf(name, range)];
  while (cells.length > 0 && isBlank(cells[cells.length - 1])) cells.pop();
  if (
    cells.length > 1 &&
    typeof cells[0] === "string" &&
    /^\s*\p{L}{3}/u.test(cells[0]) &&
    !looksNumeric(cells[0])
  )
    cells.shift();
  return settleColumn(cells).map((cell, index) => readNumber(`${name}, entry ${index + 1},`, cell, rule));
}

export function readChoice<C extends string>(
  name: string,
  cell: Cell,
  choices: readonly C[],
  aliases: Record<string, string> = {},
): C {
  const key = typeof cell === "string" ? keyOf(cell) : undefined;
  const chosen = choices.find((choice) => choice === cell) ?? choices.find((choice) => keyOf(choice) === key);
  if (chosen) return chosen;
  const alias = Object.keys(aliases).find((other) => keyOf(other) === key);
  if (alias) return aliases[alias] as C;
  const meant = key ? choiceMeant(cell as string, choices) : undefined;
  throw new InputError(`${name} is ${quote(cell)}; it must be ${listOf(choices)}.${offer(meant)}`);
}

export function choiceMeant(word: string, choices: readonly string[]): string | undefined {
  return choicesMeant(word).find((choice) => choices.includes(choice)) ?? Names.of(choices).nearest(word);
}

const TRUE_WORDS = ["true", "yes", "1", "wahr", "vrai", "vero"];
const FALSE_WORDS = ["false", "no", "0", "falsch", "faux", "falso"];

export function readFlag(name: string, cell: Cell): boolean {
  const word = String(cell).trim().toLowerCase();
  if (TRUE_WORDS.includes(word) || FALSE_WORDS.includes(word)) return TRUE_WORDS.includes(word);
  throw new InputError(`${name} is ${quote(cell)}; it must be TRUE or FALSE.`);
}

/** A number is the same text whether a sheet or a file holds it. */
export function readText(name: string, cell: Cell): string {
  if (typeof cell === "number" || typeof cell === "string") return String(numberIn(cell) ?? cell).trim();
  throw new InputError(`${name} is ${quote(cell)}; it must be a number or text.`);
}

/** An optional argument of text, such as a column. With `zeroIsBlank`, a 0 is none. */
export function readOption(name: string, cell: Cell, zeroIsBlank: boolean): string | undefined {
  const text = isBlank(cell) || (cell === 0 && zeroIsBlank) ? "none" : readText(name, cell);
  return ["none", "default"].includes(keyOf(text)) ? undefined : text;
}
