import { InputError } from "../../engine/errors";
import { keyOf, listOf, Names } from "../names";

/** One of the tables or curves that a range holds. */
export interface Candidate {
  labels: string[];
  context: string[];
}

const SEXES = [
  [
    "m",
    "male",
    "males",
    "man",
    "men",
    "männlich",
    "maennlich",
    "männer",
    "maschi",
    "maschio",
    "hommes",
    "homme",
    "hombres",
    "mannen",
  ],
  [
    "f",
    "w",
    "female",
    "females",
    "woman",
    "women",
    "weiblich",
    "frauen",
    "femmine",
    "femmina",
    "femmes",
    "femme",
    "mujeres",
    "vrouwen",
  ],
];

function wordsOf(text: string): string[] {
  return (
    text
      .normalize("NFC")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** For each candidate, the texts that tell it from the others. */
function distinctTexts(candidates: Candidate[]): string[][] {
  const texts = candidates.map(({ context, labels }) => [...new Set([...context, ...labels])]);
  const uses = new Map<string, number>();
  for (const text of texts.flat()) uses.set(text, (uses.get(text) ?? 0) + 1);
  return texts.map((own) =>
    own.filter((text) => candidates.length === 1 || uses.get(text) !== candidates.length),
  );
}

/** What to call each candidate. */
export function candidateNames(candidates: Candidate[]): string[] {
  const distinct = distinctTexts(candidates);
  return candidates.map(({ labels }, index) => {
    const own = distinct[index].filter((text) => labels.includes(text));
    const name = (own.length > 0 || candidates.length === 1 ? own : distinct[index].slice(-2)).join(" ");
    return name.slice(0, 60) || `column ${index + 1}`;
  });
}

function listing(names: string[]): string {
  return names.length > 6
    ? `${names.slice(0, 4).join(", ")}, … ${names[names.length - 1]}`
    : listOf(names, "and");
}

/** The place of the candidate that `wanted` names by header, or by number from 1. `term` is what gives `wanted`. */
export function pickCandidate(
  candidates: Candidate[],
  wanted: string | undefined,
  table: string,
  term: string,
): number {
  if (wanted === undefined) {
    if (candidates.length === 1) return 0;
    const names = listing(candidateNames(candidates));
    throw new InputError(
      `${table} has ${candidates.length} columns: ${names}. Pick one with ${term}, by header or number.`,
    );
  }
  const texts = distinctTexts(candidates);
  const words = wordsOf(wanted);
  const spellings = words.map((word) => SEXES.find((sex) => sex.includes(word)) ?? [word]);
  const ordinal = /^\d+$/.test(wanted) && Number(wanted) >= 1 && Number(wanted) <= candidates.length;
  const tests: ((own: string[], index: number) => boolean)[] = [
    (own) => own.some((text) => keyOf(text) === keyOf(wanted)),
    (_, index) => ordinal && index === Number(wanted) - 1,
    (own) => {
      const present = own.flatMap(wordsOf);
      return words.length > 0 && spellings.every((options) => options.some((word) => present.includes(word)));
    },
  ];
  for (const test of tests) {
    const matches = texts.flatMap((own, index) => (test(own, index) ? [index] : []));
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) {
      const names = candidateNames(candidates);
      throw new InputError(
        `${term} is "${wanted}", which fits ${listing(matches.map((index) => names[index]))}. Give a fuller header or a number.`,
      );
    }
  }
  const names = candidateNames(candidates);
  if (names.length === 1)
    throw new InputError(
      `${term} is "${wanted}", but ${table} has only one column, ${names[0]}. Leave ${term} out.`,
    );
  throw new InputError(
    `${term} is "${wanted}", but ${table} has ${listing(names)}. Did you mean "${Names.of(names).nearest(wanted)}"?`,
  );
}

/** Picks and reads each column once, however many contracts ask for it. Refusals are kept too. */
export function readOnce<T>(read: (wanted: string | undefined) => T): (wanted: string | undefined) => T {
  const kept = new Map<string | undefined, T | InputError>();
  return (wanted) => {
    let result = kept.get(wanted);
    if (!result) {
      try {
        result = read(wanted);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        result = error;
      }
      if (kept.size < 256) kept.set(wanted, result);
    }
    if (result instanceof InputError) throw result;
    return result;
  };
}
