// Finds the columns of a table among titles, stacked headers, footers and blank rows.
import { InputError } from "../../engine/errors";
import { isBlank, isBlankOrZero, isError, quote, transpose, type Cell, type Range } from "../cells";
import { looksNumeric, numberIn, settleColumn } from "../numbers";

/** What the rows are ordered by: ages or times. */
export interface Axis {
  /** For messages: the term, and one of its keys. */
  table: string;
  key: string;
  read(cell: Cell): number | undefined;
  follows(earlier: number, later: number): boolean;
  header: RegExp;
}

/** A column of figures, in rising order of its keys. */
export interface Column {
  keys: number[];
  /** The last key is open-ended, as in "110+". */
  openEnded: boolean;
  cells: Cell[];
  /** Its header cells from the top down, merged ones included. */
  labels: string[];
  /** Titles, and what else is said of all the columns beside it. */
  context: string[];
  /** Tables stacked one under another are numbered from 0. */
  section: number;
}

interface KeyColumn {
  index: number;
  /** The rows that have a key, and their keys. */
  rows: number[];
  keys: number[];
  direction: number;
  caption: string;
}

/** The SOA's exports describe a table in rows of "Name:", value. */
export function isMetadata(row: Cell[]): boolean {
  const first = row.find((cell) => !isBlankOrZero(cell));
  return (
    typeof first === "string" &&
    /^\s*(table\s*#|(table|provider|content|scaling|data|row, column)\b.*:\s*$|(effdate|comments|keywords|nation):)/i.test(
      first,
    )
  );
}

export function findColumns(range: Range, axis: Axis): Column[] {
  let rows = withKeysFirst(
    range.filter((row) => !row.every(isBlankOrZero)),
    axis,
  );
  let keyColumns = findKeyColumns(rows, axis);
  const found = keyColumns[0]?.rows.length ?? 0;
  if (found < 3) {
    const across = transpose(rows).filter((row) => !row.every(isBlankOrZero));
    const acrossKeys = findKeyColumns(across, axis);
    const wholeKeys = acrossKeys[0]?.keys.slice(1).every((key) => key >= 0.5);
    if (wholeKeys && acrossKeys[0].rows.length > (found === 0 ? 1 : 2))
      [rows, keyColumns] = [across, acrossKeys];
  }
  return keyColumns.flatMap((keyColumn, order) => {
    const end = keyColumns[order + 1]?.index ?? rows[0].length;
    let headerStart = 0;
    return splitSections(rows, keyColumn, axis).flatMap((members, section) => {
      const headers = rows.slice(headerStart, keyColumn.rows[members[0]]).filter((row) => !isMetadata(row));
      headerStart = keyColumn.rows[members[members.length - 1]] + 1;
      members.sort((a, b) => keyColumn.keys[a] - keyColumn.keys[b]);
      const body = members.map((member) => rows[keyColumn.rows[member]]);
      const keys = members.map((member) => keyColumn.keys[member]);
      const twice = keys.find((key, at) => key === keys[at - 1]);
      if (twice !== undefined) throw new InputError(`${axis.table} has ${axis.key} ${twice} twice.`);

      const leftmost = order === 0 ? 0 : keyColumn.index;
      const context = [
        ...headers.flatMap((row) => row.slice(leftmost, keyColumn.index + 1)),
        // In a long table, the cells to the left that stay the same say whose rows these are.
        ...body[0]
          .slice(leftmost, keyColumn.index)
          .filter((cell, at) => body.every((row) => row[leftmost + at] === cell)),
      ].flatMap(textOf);
      const openEnded = /\+|over|mehr|plus|oltre/i.test(String(body[body.length - 1][keyColumn.index]));
      const columns: Column[] = [];
      for (let index = keyColumn.index + 1; index < end; index++) {
        const cells = body.map((row) => row[index]);
        const labels = labelsOf(headers, index, keyColumn.index);
        const hasFigures = cells.some(
          (cell) =>
            isError(cell) ||
            (looksNumeric(cell) && (cell !== 0 || labels.length > 0 || index === keyColumn.index + 1)),
        );
        if (hasFigures)
          columns.push({ keys, openEnded, cells: settleColumn(cells), labels, context, section });
      }
      return columns;
    });
  });
}

/** Figures stand to the right of their keys, so a last column that is headed as the keys moves to the front. */
function withKeysFirst(rows: Range, axis: Axis): Range {
  const isKeys = (cell: Cell): boolean => typeof cell === "string" && axis.header.test(cell.trim());
  const header = rows.find((row) => !isMetadata(row) && row.some(isKeys));
  const last = header?.findLastIndex((cell) => !isBlankOrZero(cell)) ?? 0;
  const hasFiguresBeyond = rows.some((row) => row.slice(last + 1).some((cell) => numberIn(cell)));
  if (last === 0 || header?.findIndex(isKeys) !== last || hasFiguresBeyond) return rows;
  return rows.map((row) => [row[last], ...row.slice(0, last)]);
}

function textOf(cell: Cell): string[] {
  return isBlankOrZero(cell) || isError(cell) ? [] : [String(cell).trim()];
}

/** A blank header cell over a lower label continues the merged cell to its left. */
function labelsOf(headers: Range, index: number, keyIndex: number): string[] {
  const labels: string[] = [];
  for (let row = headers.length - 1; row >= 0; row--) {
    let source = index;
    while (labels.length > 0 && source > keyIndex + 1 && isBlankOrZero(headers[row][source])) source--;
    labels.unshift(...textOf(headers[row][source]));
  }
  return labels;
}

function findKeyColumns(rows: Range, axis: Axis): KeyColumn[] {
  const skipped = rows.map(isMetadata);
  const found: KeyColumn[] = [];
  for (let index = 0; index < (rows[0]?.length ?? 0) - 1; index++) {
    const column: KeyColumn = { index, rows: [], keys: [], direction: 1, caption: "" };
    let figures = 0;
    rows.forEach((row, at) => {
      const cell = row[index];
      // A zero in a row without figures is a blank beside a caption.
      if (skipped[at] || (cell === 0 && !row.some((other) => numberIn(other)))) return;
      const key = axis.read(cell);
      if (key !== undefined || looksNumeric(cell)) figures++;
      if (key !== undefined) {
        column.rows.push(at);
        column.keys.push(key);
      } else if (column.keys.length === 0 && !isBlankOrZero(cell)) column.caption = String(cell).trim();
    });
    const { keys } = column;
    if (keys.length === 0) continue;
    const rising = keys.filter((key, at) => at > 0 && axis.follows(keys[at - 1], key)).length;
    const falling = keys.filter((key, at) => at > 0 && axis.follows(key, keys[at - 1])).length;
    column.direction = falling > rising ? -1 : 1;
    const ordered = Math.max(rising, falling) >= 0.6 * (figures - 1);
    const named = axis.header.test(column.caption);

    const last = found[found.length - 1] as KeyColumn | undefined;
    if (!last) {
      if (ordered || named) found.push(column);
    } else if (named && !axis.header.test(found[0].caption) && keys.length >= 0.9 * last.keys.length) {
      // What came before was a row number or the like.
      found.splice(0, found.length, column);
    } else if (
      ordered &&
      index > last.index + 1 &&
      column.direction === last.direction &&
      isTwin(column, last, named)
    ) {
      found.push(column);
    }
  }
  return found;
}

/** Whether a further ordered column starts a table of its own, beside the last. */
function isTwin(column: KeyColumn, last: KeyColumn, named: boolean): boolean {
  return (
    column.keys.length > 1 &&
    (named || (column.caption === last.caption && column.keys.every(Number.isInteger)))
  );
}

/** Groups the keys, by their place in the key column, into tables that stand one under another. */
function splitSections(
  rows: Range,
  { index, rows: keyRows, keys, direction }: KeyColumn,
  axis: Axis,
): number[][] {
  const sections: number[][] = [];
  keys.forEach((key, at) => {
    const current = sections[sections.length - 1] as number[] | undefined;
    const between = current ? rows.slice(keyRows[at - 1] + 1, keyRows[at]) : [];
    const turnsBack = direction * (key - keys[at - 1]) < 0;
    const restarts =
      current && turnsBack && (between.length > 0 || (key === keys[current[0]] && current.length > 2));
    if (!current || restarts || between.some(isMetadata)) sections.push([at]);
    else {
      between.forEach((row) => refuseLostRow(row, index, axis, true));
      current.push(at);
    }
  });
  for (const beside of [rows[keyRows[0] - 1], rows[keyRows[keyRows.length - 1] + 1]]) {
    if (beside && !isMetadata(beside)) refuseLostRow(beside, index, axis, false);
  }
  return sections;
}

/** A row of figures whose key cannot be read must not pass for a header or a footer. */
function refuseLostRow(row: Cell[], index: number, axis: Axis, inside: boolean): void {
  const cell = row[index];
  const figure = numberIn(row[index + 1]);
  if (figure === undefined || Number.isInteger(figure)) return;
  if (!inside && !isError(cell) && !/^\s*[-\d]/.test(String(cell))) return;
  const what = isBlank(cell) ? `no ${axis.key}` : `${quote(cell)} for its ${axis.key}, which cannot be read`;
  throw new InputError(`${axis.table} has a row with ${quote(row[index + 1])} and ${what}.`);
}
