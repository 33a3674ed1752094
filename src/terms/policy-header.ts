// The header of a table of policies, and what a pass over its rows says about the columns.
import { InputError, unlessRefused } from "../engine/errors";
import { sum } from "../engine/math/arrays";
import { isBlank, isBlankOrZero, quote, type Cell, type Range } from "./cells";
import { findTerm, modelOf } from "./contract";
import type { Model } from "./model";
import { MODELS } from "./models";
import { keyOf, listOf, Names } from "./names";
import { numberIn, weighConvention, type Convention } from "./numbers";
import type { Sheet } from "./sheet";
import { plain } from "./tables/reading";
import { isWithin, type Bounds } from "./term";
import { nearMiss, wordIn, type Word } from "./vocabulary";

const COUNT = Names.of(["count"]);
export const COUNT_RULE = { unit: "number", bounds: { low: 0, high: 1e15 } } as const;

/** How far down a header is looked for, under titles. */
export const HEADER_SEARCH_ROWS = 20;

/** The name of the term, or count, that a cell spells. */
export function nameIn(cell: Cell): string | undefined {
  return typeof cell === "string" ? (wordIn(cell)?.name ?? COUNT.get(cell)) : undefined;
}

/** Insurers' files name these in many ways, and every policy would get the term sheet's in their place. */
const OFTEN_RENAMED: Record<string, Bounds> = {
  age: { low: 0, high: 150 },
  term: { low: 0, high: 120, openLow: true },
  count: COUNT_RULE.bounds,
};

/** The one of those that is a word of a column's name, as in age_at_entry or PolicyTerm. */
function hintIn(cell: Cell): string | undefined {
  if (typeof cell !== "string" || cell.length > 80 || nameIn(cell)) return undefined;
  const words = plain(cell.replace(/([A-Z]+)([A-Z][a-z])|([a-z])([A-Z])/g, "$1$3 $2$4")).split(/[^a-z]+/);
  return words.findLast((word) => Object.hasOwn(OFTEN_RENAMED, word));
}

/** The first row with the most names of terms. A later term counts for little, since a title may have held its name before. */
export function findHeaderRow(rows: Range): number {
  const weigh = (cell: Cell): number => (nameIn(cell) ? (wordIn(cell)?.later ? 1e-3 : 1) : 0);
  const top = rows.slice(0, HEADER_SEARCH_ROWS);
  // Under this name, "fund" is a value.
  const isValue = (row: number, column: number): boolean =>
    top.slice(0, row).some((above) => nameIn(above[column]) === "fund variable");
  const names = top.map((cells, row) =>
    sum(cells.map((cell, column) => (weigh(cell) && !isValue(row, column) ? weigh(cell) : 0))),
  );
  if (Math.max(...names) > 0) return names.indexOf(Math.max(...names));
  const nearly = top
    .flat()
    .filter((cell) => hintIn(cell) ?? (typeof cell === "string" && nearMiss(cell, COUNT)));
  const guesses = nearly
    .slice(0, 8)
    .map((cell) => doubt(cell, hintIn(cell) ?? (nearMiss(String(cell), COUNT) as string)));
  throw new InputError(
    `policies has no header: no row near the top holds the name of a term, such as age or fund.${guesses.length > 0 ? ` ${guesses.join(" ")} ${REMEDY}` : ""}`,
  );
}

export interface PolicyHeader {
  cells: Cell[];
  /** By column; nothing for a column that is no term. */
  words: (Word | undefined)[];
  countColumn: number;
  /** By column, the term that a word of its name suggests. */
  hints: (string | undefined)[];
}

export function readHeader(cells: Cell[]): PolicyHeader {
  return {
    cells,
    words: cells.map(wordIn),
    countColumn: cells.findIndex((cell) => nameIn(cell) === "count"),
    hints: cells.map(hintIn),
  };
}

/** What reading one row needs to know of all the others. Plain data, so that it can go to a worker. */
export interface Survey {
  conventions: Convention[];
  /** The keys of the first few models that rows name; a row that names none counts as "". */
  models: string[];
  /** By column with a hint: how many more of its cells would be legal for that term than not. */
  legal: number[];
}

export const emptySurvey = (): Survey => ({ conventions: [], models: [], legal: [] });

/** The key of the model that a row names. */
export function modelKeyIn({ words }: PolicyHeader, row: Cell[]): string {
  const cell = row[words.findIndex((word) => word?.name === "model")];
  return isBlankOrZero(cell) ? "" : keyOf(String(cell));
}

export function addToSurvey(survey: Survey, header: PolicyHeader, row: Cell[]): void {
  if (row.every(isBlankOrZero)) return;
  const { words, countColumn, hints } = header;
  words.forEach((word, column) => {
    const [cell, hint] = [row[column], hints[column]];
    if ((word?.numeric && !word.later) || column === countColumn)
      survey.conventions[column] = weighConvention(survey.conventions[column], cell);
    if (!hint || isBlank(cell)) return;
    // A thousand may be written "1,000".
    const figure = numberIn(cell) ?? (hint === "count" ? numberIn(String(cell).replace(",", "")) : undefined);
    survey.legal[column] =
      (survey.legal[column] ?? 0) + (figure !== undefined && isWithin(figure, OFTEN_RENAMED[hint]) ? 1 : -1);
  });
  const model = modelKeyIn(header, row);
  const isWorthKeeping =
    survey.models.length < 2 || model === "" || MODELS.some(({ name }) => keyOf(name) === model);
  if (isWorthKeeping && !survey.models.includes(model)) survey.models.push(model);
}

/** The model of the rows with this key, if it is one. */
export function modelOfKey(key: string, terms: Sheet): Model | undefined {
  return key === "" ? unlessRefused(() => modelOf(terms)) : MODELS.find(({ name }) => keyOf(name) === key);
}

const doubt = (cell: Cell, meant: string): string =>
  `The policies' column ${quote(cell)} is not a term. Did you mean "${meant}"?`;

const REMEDY =
  "In a worksheet, give each such column the term's name, or a name unlike it. On the command line, use --map column=term or --ignore column. " +
  "Map one only if it holds just that: age is today's and not that at entry, and term is what remains.";

/** The header as it holds for this book. A column that may be a term under another name is refused, since no price would show that it was left out. */
export function checkHeader(header: PolicyHeader, survey: Survey, terms: Sheet): PolicyHeader {
  const models = (survey.models.length > 0 ? survey.models : [""]).flatMap(
    (key) => modelOfKey(key, terms) ?? [],
  );
  const isInBook = (name: string): boolean =>
    name === "count" || models.some((model) => findTerm(model, name));
  const counts = (word: Word | undefined): boolean => !word?.later || isInBook(word.name);
  const words = header.words.map((word) => (counts(word) ? word : undefined));
  const names = header.cells.flatMap((cell, column) =>
    counts(header.words[column]) ? (nameIn(cell) ?? []) : [],
  );
  const twice = names.filter((name, at) => names.indexOf(name) < at);
  if (twice.length > 0) throw new InputError(`policies has two columns for ${listOf(twice, "and")}.`);

  const doubts = header.cells.flatMap((cell, column) => {
    if (typeof cell !== "string" || isBlank(cell) || nameIn(cell)) return [];
    const [near, hint] = [nearMiss(cell, COUNT), header.hints[column]];
    if (near && counts(wordIn(near))) return [doubt(cell, near)];
    return hint && !names.includes(hint) && isInBook(hint) && (survey.legal[column] ?? -1) >= 0
      ? [doubt(cell, hint)]
      : [];
  });
  if (doubts.length > 0) throw new InputError(`${doubts.join(" ")} ${REMEDY}`);
  return { ...header, words };
}
