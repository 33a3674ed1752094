import type { Cell } from "./cells";

export type Unit = "money" | "fraction" | "years" | "number";

/** A legal range. The ends are legal unless marked open. */
export interface Bounds {
  low: number;
  high: number;
  openLow?: boolean;
  openHigh?: boolean;
}

export type TermKind =
  | "number"
  | "vector"
  | "choice"
  | "flag"
  | "text"
  | "rate"
  | "mortality"
  | "scale"
  | "volatility"
  | "scenarios"
  | "lapse table";

/** One input of a model. `T` is what its pricer receives. */
export interface Term<T = unknown> {
  name: string;
  kind: TermKind;
  description: string;
  unit?: Unit;
  bounds?: Bounds;
  /** Whole numbers only. */
  whole?: boolean;
  choices?: readonly string[];
  required: boolean;
  default?: T;
  /** In words, a default that depends on other terms. */
  derivedDefault?: string;
  example?: Cell;
  /** A model without this term passes over it. */
  incidental?: boolean;
  /**
   * Came after the first release, whose results keep their shape and whose files their meaning: it is in a template
   * only on request, in a report only when given, and a name that is merely like it is no error.
   */
  later?: boolean;
  /** Only another later term brings it into use, so a report then shows it even at its default. */
  companion?: boolean;
  /** It is not required when that term is given. */
  replacedBy?: string;
  /** A value that switches on what 0 leaves off, so that a solver can tell how its search will be valued. */
  switchedOnAt?: number;
  /** Also has a `continuous …` twin: the force at which an amount grows, or at which a fee wears it down. */
  twin?: "growth" | "decay";
  /** Other names of its choices. */
  aliases?: Record<string, string>;
  /** It was one number in the first release, so in a block a run shorter than the term is that number with notes. */
  wasNumber?: boolean;
  /** The step for Greeks; a term without one, or with 0, has none. */
  bump?: number | ((values: Record<string, number>) => number);
  /** Whether a 0 is taken as given, where that depends on the terms declared before this one or on the host. */
  allowsZero?: (earlier: Record<string, unknown>, blanksMayBeZero: boolean) => boolean;
  /** Refuses 0, and `none` for a default, with this advice, where either could be meant two ways. */
  zeroAdvice?: string;
  /** A plain 1 is legal as 100%, but far more likely a slip for 1%, so it is refused. */
  refusesPlainOne?: boolean;
  /** The report warns of a number above this. */
  usuallyAtMost?: number;
}

type Details = Partial<Omit<Term, "name" | "kind" | "description" | "required" | "default">>;

/** A term with no default is required; `optional` ones reach the pricer as undefined. */
type Presence<T> = { default: T } | { optional: true } | object;
type Declared<T, P> = Term<P extends { optional: true } ? T | undefined : T>;

export function declareTerm<T, P extends Details & Presence<T>>(
  kind: TermKind,
  name: string,
  description: string,
  details: P,
): Declared<T, P> {
  // Every term has every field, in one order, which keeps the loop that reads them fast.
  const term: Term = {
    name,
    kind,
    description,
    unit: details.unit,
    bounds: details.bounds,
    whole: details.whole,
    choices: details.choices,
    required: !("default" in details || "optional" in details),
    default: "default" in details ? details.default : undefined,
    derivedDefault: details.derivedDefault,
    example: details.example,
    incidental: details.incidental,
    later: details.later,
    companion: details.companion,
    replacedBy: details.replacedBy,
    switchedOnAt: details.switchedOnAt,
    twin: details.twin,
    aliases: details.aliases,
    wasNumber: details.wasNumber,
    bump: details.bump,
    allowsZero: details.allowsZero,
    zeroAdvice: details.zeroAdvice,
    refusesPlainOne: details.refusesPlainOne,
    usuallyAtMost: details.usuallyAtMost,
  };
  return term as Declared<T, P>;
}

export const MONEY = { unit: "money", bounds: { low: 0, high: 1e15 } } as const;
export const RATE = {
  unit: "fraction",
  bounds: { low: -0.5, high: 0.5, openLow: true, openHigh: true },
} as const;
export const SHARE = { unit: "fraction", bounds: { low: 0, high: 1 } } as const;
export const VOLATILITY = { unit: "fraction", bounds: { low: 0, high: 2 } } as const;
export const YEARS = { unit: "years", bounds: { low: 0, high: 120 } } as const;
export const POSITIVE_YEARS = { unit: "years", bounds: { low: 0, high: 120, openLow: true } } as const;

export function count(low: number, high: number): { unit: Unit; bounds: Bounds; whole: true } {
  return { unit: "number", bounds: { low, high }, whole: true };
}

type Numeric = Details & Presence<number> & { unit: Unit; bounds: Bounds };

export function number<P extends Numeric>(
  name: string,
  description: string,
  details: P,
): Declared<number, P> {
  return declareTerm<number, P>("number", name, description, details);
}

/** One number for all periods, or one for each. */
export type Vector = number | number[];

export function vector<P extends Numeric>(
  name: string,
  description: string,
  details: P,
): Declared<Vector, P> {
  return declareTerm<Vector, P>("vector", name, description, details);
}

export function choice<const C extends readonly string[], const P extends Details & Presence<C[number]>>(
  name: string,
  description: string,
  choices: C,
  details: P,
): Declared<C[number], P> {
  return declareTerm<C[number], P>("choice", name, description, { ...details, choices });
}

export function flag(name: string, description: string): Term<boolean> {
  return declareTerm<boolean, { default: boolean }>("flag", name, description, { default: false });
}

export function text<P extends Details & Presence<string>>(
  name: string,
  description: string,
  details: P,
): Declared<string, P> {
  return declareTerm<string, P>("text", name, description, details);
}

/** The checked values of some terms. */
export type Values<Terms> = { [Key in keyof Terms]: Terms[Key] extends Term<infer T> ? T : never };

export function isWithin(value: number, { low, high, openLow, openHigh }: Bounds): boolean {
  return (openLow ? value > low : value >= low) && (openHigh ? value < high : value <= high);
}

/** Whether a range of cells may be given for it. */
export function takesRange({ kind }: Term): boolean {
  return !["number", "choice", "flag", "text"].includes(kind);
}

/** The force of a yearly figure. */
export function toContinuous({ twin }: Term, yearly: number): number {
  return twin === "decay" ? -Math.log1p(-yearly) : Math.log1p(yearly);
}

/** That force as the user gave it, without the rounding of the way there and back. */
export function continuousAsGiven(term: Term, yearly: number): number {
  return Number(toContinuous(term, yearly).toPrecision(15));
}

export function descriptionOf({ description }: Term, continuous: boolean): string {
  return continuous ? description.replace("annual effective", "continuously compounded") : description;
}

export function fromContinuous({ twin }: Term, force: number): number {
  return twin === "decay" ? -Math.expm1(-force) : Math.expm1(force);
}

/** A step for Greeks that a later term has only while it is in use, so that released results keep their rows. */
export function onceChanged(
  key: string,
  from: number,
  bump: number,
): (values: Record<string, number>) => number {
  return (values) => (values[key] === from ? 0 : bump);
}
