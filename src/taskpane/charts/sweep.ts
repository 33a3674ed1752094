import { InputError } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { numberIn } from "../../terms/numbers";
import { readNumber } from "../../terms/read-value";
import { isWithin, type Bounds, type Term } from "../../terms/term";
import { fieldCells, fieldName, typedText, type Draft } from "../draft";

/** The values that a term takes along an axis. */
export interface Sweep {
  term: Term;
  name: string;
  values: (number | string)[];
}

/** An axis as typed. */
export interface SweepInput {
  term: string;
  from: string;
  to: string;
  /** Blank for an even division. */
  step?: string;
}

const MOST_POINTS = 201;

export function sweepable({ model }: Draft): Term[] {
  return Object.values(model.terms).filter((term) => term.bounds || term.choices);
}

/** A range around the term's present value. */
export function defaultSweep(draft: Draft, term: Term): SweepInput {
  if (!term.bounds) return { term: term.name, from: "", to: "" };
  const { low, high } = term.bounds;
  const level = numberIn(fieldCells(draft.fields[term.name])[0][0]) ?? numberIn(term.default as number) ?? 0;
  const reach =
    level === 0
      ? { fraction: 0.02, years: 10, money: 1000, number: 10 }[term.unit ?? "number"]
      : Math.abs(level) / 2;
  const ends = [Math.max(level - reach, low), Math.min(level + reach, high)];
  const [from, to] = ends.map((end) =>
    typedText(term, isWithin(end, term.bounds as Bounds) ? end : (end + level + reach / 10) / 2),
  );
  return { term: term.name, from, to };
}

export function readSweep(
  draft: Draft,
  term: Term,
  { from, to, step: given = "" }: SweepInput,
  points: number,
): Sweep {
  const name = fieldName(term.name, draft.fields[term.name]);
  if (term.choices) return { term, name, values: [...term.choices] };
  const rule = { bounds: term.bounds, unit: term.unit };
  const [low, high] = [readNumber("From", from, rule), readNumber("To", to, rule)];
  if (low >= high) throw new InputError(`From must be below To for ${name}.`);
  if (given.trim() !== "") {
    const size = readNumber("Step", given);
    const count = Math.floor((high - low) / size + 1e-9) + 1;
    if (!(size > 0 && count >= 2 && count <= MOST_POINTS))
      throw new InputError(
        `Step must divide From to To into 1 to ${MOST_POINTS - 1} steps for ${name}.${size >= 1 && term.unit === "fraction" ? ` Did you mean ${size}%?` : ""}`,
      );
    return { term, name, values: tabulate(count, (index) => Number((low + size * index).toFixed(12)) + 0) };
  }
  const even = tabulate(points, (index) =>
    Number((low + ((high - low) * index) / (points - 1)).toPrecision(10)),
  );
  // Most models take their dates in whole periods, and whole years are always that.
  if (!term.whole && (term.unit !== "years" || term.name === "age")) return { term, name, values: even };
  const step = Math.max(Math.ceil((high - low) / (points - 1)), 1);
  const values = tabulate(
    Math.floor((high - Math.ceil(low)) / step) + 1,
    (index) => Math.ceil(low) + index * step,
  );
  if (values.length === 0) throw new InputError(`There is no whole number between From and To for ${name}.`);
  return { term, name, values };
}
