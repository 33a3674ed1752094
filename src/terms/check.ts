// Holds a sheet's settings against a list of terms. A sheet that was made from another has only its changes checked.
import { InputError, isRefusal, type NoAnswer } from "../engine/errors";
import { keywordIn, readSetting } from "./read-setting";
import type { Setting, Sheet } from "./sheet";
import { isWithin, type Term } from "./term";

export interface Checked {
  /** By the declaration's keys. */
  values: Record<string, unknown>;
  /** By the term's place: the setting that counts. Other terms have their default. */
  used: (Setting | undefined)[];
  /** By the term's place, in order. */
  problems: [number, InputError | NoAnswer][];
  /** The places of the terms whose reading depends on other terms. */
  dependent: number[];
}

export class Checker {
  readonly entries: [string, Term][];
  private readonly places: Map<string, number>;
  /** All keys in place, so that all values have one shape, which is faster. */
  private readonly blank: Record<string, unknown>;

  /** `user` is what needs the terms. */
  constructor(
    private readonly user: string,
    terms: Record<string, Term>,
  ) {
    this.entries = Object.entries(terms);
    this.places = new Map(this.entries.map(([, { name }], place) => [name, place]));
    this.blank = Object.fromEntries(this.entries.map(([key]) => [key, undefined]));
  }

  entryOf(name: string): [string, Term] | undefined {
    return this.entries[this.places.get(name) ?? -1];
  }

  /** Other settings are passed over. The result is shared, and must not be changed. */
  check(sheet: Sheet): Checked {
    const { parent, memo } = sheet;
    const known = memo.find(([owner]) => owner === this);
    if (known) return known[1] as Checked;
    const earlier = parent && this.check(parent);
    const places = earlier ? [...earlier.dependent] : [...this.entries.keys()];
    if (earlier) {
      for (const name of sheet.changes.keys()) {
        const place = this.places.get(name);
        if (place !== undefined && !places.includes(place)) places.push(place);
      }
      places.sort((a, b) => a - b);
    }
    const checked: Checked = {
      values: { ...(earlier?.values ?? this.blank) },
      used: earlier?.used.slice() ?? [],
      problems: earlier?.problems.filter(([place]) => !places.includes(place)) ?? [],
      dependent: [],
    };
    for (const place of places) this.checkTerm(sheet, place, checked);
    checked.problems.sort(([a], [b]) => a - b);
    memo.push([this, checked]);
    return checked;
  }

  private checkTerm(sheet: Sheet, place: number, { values, used, problems, dependent }: Checked): void {
    const [key, term] = this.entries[place];
    let setting = sheet.get(term.name);
    const mayBeLeftOut =
      term.replacedBy !== undefined && (!setting || keywordIn(setting.cells) !== undefined);
    if (mayBeLeftOut || (setting && (setting.first || (term.allowsZero && isZero(setting)))))
      dependent.push(place);

    while (setting && isBlankSentAsZero(term, setting, values, sheet)) setting = setting.earlier;
    const isReplaced = mayBeLeftOut && isSwitchedOn(sheet.get(term.replacedBy as string));
    if (isReplaced && setting && keywordIn(setting.cells) === "none") setting = undefined;
    if (
      setting?.first &&
      (term.kind !== "vector" || (term.wasNumber && !(setting.cells[0].length >= (values.term as number))))
    )
      setting = setting.first;
    if (setting && setting.memo?.term !== term) setting.memo = { term, value: valueOrRefusal(term, setting) };
    let value = setting?.memo?.value;
    if (value === undefined && term.required && !isReplaced) value = this.missing(place);
    if (isRefusal(value)) {
      problems.push([place, value]);
      value = undefined;
    }
    used[place] = value === undefined ? undefined : setting;
    values[key] = value ?? term.default;
  }

  private readonly missingErrors: InputError[] = [];

  /** The terms that a book's rows give are missing from the sheet under them, and an error is slow to make. */
  private missing(place: number): InputError {
    const { name, description } = this.entries[place][1];
    return (this.missingErrors[place] ??= new InputError(
      `${name} is missing; ${this.user} needs it. ${description}`,
    ));
  }
}

/** A refusal is kept too, so that a bad table is not read again for every policy. */
function valueOrRefusal(term: Term, setting: Setting): unknown {
  try {
    return readSetting(term, setting);
  } catch (thrown) {
    if (isRefusal(thrown)) return thrown;
    throw thrown;
  }
}

function isSwitchedOn(setting: Setting | undefined): boolean {
  if (!setting) return false;
  return isZero(setting)
    ? isSwitchedOn(setting.earlier)
    : !["none", "default"].includes(keywordIn(setting.cells) ?? "");
}

export function isZero({ cells, exact }: Setting): boolean {
  return !exact && cells[0][0] === 0 && cells.every((row) => row.every((cell) => cell === 0));
}

/** Older Excel sends a blank as 0. Where 0 cannot be meant and the term has a default, it is one. */
function isBlankSentAsZero(
  term: Term,
  setting: Setting,
  earlier: Record<string, unknown>,
  sheet: Sheet,
): boolean {
  if (!isZero(setting) || term.zeroAdvice || term.required) return false;
  if (term.allowsZero) return !term.allowsZero(earlier, sheet.circumstances.blanksMayBeZero);
  return term.bounds ? !isWithin(0, term.bounds) : term.kind !== "flag" && !setting.word.numeric;
}
