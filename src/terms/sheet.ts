import type { Cell, Range } from "./cells";
import { requireWord, type Word } from "./vocabulary";

/** One term as the user gave it, not yet checked. */
export interface Setting {
  word: Word;
  cells: Range;
  /** What this replaced, which still holds if this turns out to be a blank sent as 0. */
  earlier: Setting | undefined;
  /** Set by a grid or a solver, so a 0 is meant. */
  exact: boolean;
  /** From the terms shared by a portfolio that mixes models, so a model without the term passes over it. */
  shared: boolean;
  /** For a run of numbers in a block: the setting of its first alone, if the others turn out to be notes. */
  first?: Setting;
  /** The last reading of `cells`, so that a grid reads its table once. */
  memo?: { term: unknown; value: unknown };
}

/** A word, its cells, and perhaps the first of them as it would stand alone. */
export type Change = readonly [Word, Range, Range?];

/** What bears on a valuation but is no term. */
export interface Circumstances {
  /** The cells come from Excel, whose older versions send a blank as 0. */
  blanksMayBeZero: boolean;
  /** For Greeks: how fine a tree is to be. */
  refinement?: number;
}

/** A term sheet: the latest setting of each term. Changing one gives a new sheet, which holds only the change. */
export class Sheet {
  /** What has been worked out from this sheet, each with its owner. */
  readonly memo: [unknown, unknown][] = [];

  constructor(
    readonly circumstances: Circumstances = { blanksMayBeZero: false },
    readonly changes: ReadonlyMap<string, Setting> = new Map(),
    readonly parent?: Sheet,
  ) {}

  get(name: string): Setting | undefined {
    return this.changes.get(name) ?? this.parent?.get(name);
  }

  /** The latest of each term. */
  settings(): Setting[] {
    return [
      ...new Map(
        [...(this.parent?.settings() ?? []), ...this.changes.values()].map((setting) => [
          setting.word.name,
          setting,
        ]),
      ).values(),
    ];
  }

  withAll(changes: readonly Change[], exact = false): Sheet {
    const settings = new Map<string, Setting>();
    for (const [word, cells, first] of changes) {
      const earlier = settings.get(word.name) ?? this.get(word.name);
      const setting: Setting = {
        word,
        cells,
        earlier,
        exact,
        shared: false,
        first: undefined,
        memo: undefined,
      };
      if (first) setting.first = { ...setting, cells: first };
      settings.set(word.name, setting);
    }
    return new Sheet(this.circumstances, settings, this.changes.size > 0 ? this : this.parent);
  }

  /** Sets one term to exactly this value. */
  with(term: Word | string, value: Cell): Sheet {
    return this.withAll([[typeof term === "string" ? requireWord(term) : term, [[value]]]], true);
  }

  refined(refinement: number): Sheet {
    return new Sheet({ ...this.circumstances, refinement }, this.changes, this.parent);
  }

  asShared(): Sheet {
    const share = (setting: Setting): Setting => ({
      ...setting,
      shared: true,
      earlier: setting.earlier && share(setting.earlier),
    });
    return new Sheet(
      this.circumstances,
      new Map(this.settings().map((setting) => [setting.word.name, share(setting)])),
    );
  }
}
