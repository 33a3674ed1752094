// What the command line is told, and tells, about a policy file's columns.
import { InputError, showCount } from "../engine/errors";
import { isBlank, quote, type Cell } from "../terms/cells";
import { findTerm } from "../terms/contract";
import { keyOf, listOf } from "../terms/names";
import { checkHeader, modelOfKey, nameIn, readHeader } from "../terms/policy-header";
import type { Sheet } from "../terms/sheet";
import { requireWord } from "../terms/vocabulary";
import type { PolicyFile } from "./policy-file";

export interface ColumnOptions {
  map?: string[];
  ignore?: string[];
}

/** `--map` and `--ignore`. */
export class Renaming {
  /** By the key of a column's name: that name, and what it becomes. An ignored column gets no name. */
  private readonly changes = new Map<string, [column: string, name: string]>();

  constructor({ map = [], ignore = [] }: ColumnOptions) {
    for (const setting of map) {
      const [, column, term] = /^(.+)=([^=]+)$/s.exec(setting) ?? [];
      if (!column)
        throw new InputError(
          `--map is "${setting}"; it must be column=term, such as --map policy_term=term.`,
        );
      if (!nameIn(term)) requireWord(term);
      this.add(column, term);
    }
    for (const column of ignore) this.add(column, "");
  }

  /** An ignored column may be all that marks the header, so the search for it sees only the mapped ones changed. */
  applied(row: Cell[], ignoring = true): Cell[] {
    return row.map((cell) => {
      const name = this.changes.get(keyOf(String(cell)))?.[1];
      return name === undefined || (name === "" && !ignoring) ? cell : name;
    });
  }

  requireAllIn(header: Cell[]): void {
    const keys = header.map((cell) => keyOf(String(cell)));
    for (const [key, [column, name]] of this.changes) {
      if (keys.includes(key)) continue;
      throw new InputError(
        `${name ? "--map" : "--ignore"} names the column "${column}", but the header has ${listOf(header.map(quote), "and")}.`,
      );
    }
  }

  private add(column: string, name: string): void {
    if (this.changes.has(keyOf(column)))
      throw new InputError(`The column "${column}" is mapped or ignored twice.`);
    this.changes.set(keyOf(column), [column, name]);
  }
}

/** What the figures do not show: the columns that had no effect, and the blank cells that something else stood in for. */
export function columnNotes({ header, names, survey, blanks }: PolicyFile, terms: Sheet): string[] {
  const { words, countColumn } = checkHeader(readHeader(names), survey, terms);
  const passed = header.filter((cell, column) => !words[column] && column !== countColumn && !isBlank(cell));
  const notes =
    passed.length > 0
      ? [`Passed over the ${passed.length === 1 ? "column" : "columns"} ${listOf(passed.map(quote), "and")}.`]
      : [];
  names.forEach((cell, column) => {
    const name = words[column] || column === countColumn ? (nameIn(cell) as string) : "";
    let rows = 0;
    for (const [key, counts] of blanks) {
      const model = modelOfKey(key, terms);
      if (["count", "model"].includes(name) || (model && findTerm(model, name))) rows += counts[column] ?? 0;
    }
    if (rows === 0) return;
    const instead =
      name === "count"
        ? "counted as 1"
        : terms.get(name)
          ? `took ${String(cell)} from the term sheet`
          : `had no ${String(cell)}`;
    notes.push(`${showCount(rows)} ${rows === 1 ? "row" : "rows"} ${instead}, because the cell was blank.`);
  });
  return notes;
}
