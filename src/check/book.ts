// The check workbook's sheets, whose formulas refer to cells in words:
//   [fund]                  in this row; or the step or input of that name
//   [fund above]            also `below`
//   [Periods: fee]          that sheet's whole column; also with `first`, `last` or `headings`
//   [Scenarios: fee each]   its rows that belong to this row, which are a fixed number each
import { tabulate } from "../engine/math/arrays";
import { columnName } from "../sheets/address";
import { formula, isFormula, STYLES } from "../sheets/sheet-data";
import type { CellStyle, StoredCell, StoredRow, StoredSheet, StoredWorkbook } from "../workbooks/stored";
import { compiled, type Computed } from "./evaluate";
import type { Cells, Value } from "./native-functions";
import { formulaIn, MONEY, Table, TEXT, type Column, type Content } from "./table";

const REFERENCE = /\[([^\]]+)\]/;
const HEADING_PIXELS = 48;

/** One cell, by its own name. */
interface Label {
  column: Column;
  row: number;
  definedName?: string;
}

interface Reference {
  text(row: number): string;
  value: Computed;
}

export class Book {
  readonly tables: Table[] = [];
  readonly labels = new Map<string, Label>();
  private readonly stepStyles: CellStyle[] = [];
  private readonly figures = new Map<Column, Value[]>();
  private readonly formulas = new Map<string, Reference>();
  private readonly begun = new Set<Table>();

  table(name: string, title: string, count: number, ...notes: Content[]): Table {
    return this.tables[this.tables.push(new Table(name, title, count, notes)) - 1];
  }

  find(name: string): Table | undefined {
    return this.tables.find((table) => table.name === name);
  }

  /** A single figure of the working. */
  step(label: string, text: string, style = MONEY): this {
    const steps =
      this.find("Steps") ??
      this.table("Steps", "Single figures of the working", 0)
        .add("step", [], TEXT, 380)
        .add("figure", [], (row) => this.stepStyles[row], 160);
    const [names, figures] = steps.columns;
    (names.content as Content[]).push(label);
    (figures.content as Content[]).push(formula(text));
    this.stepStyles.push(style);
    this.labels.set(label, { column: figures, row: steps.count++ });
    return this;
  }

  valueOf(column: Column, row: number): Value {
    const { table, content } = column;
    if (!this.begun.has(table) && table.columns.some((other) => typeof other.content === "string")) {
      // Row by row, since a long column that builds on the row above would otherwise overflow the stack.
      this.begun.add(table);
      for (let at = 0; at < table.count; at++) for (const each of table.columns) this.valueOf(each, at);
    }
    const text = formulaIn(column, row);
    if (text === undefined) return (content[row] ?? "") as Value;
    const known = this.figures.get(column) ?? (this.figures.set(column, []).get(column) as Value[]);
    return (known[row] ??= this.formulaOf(column, text).value(row) as Value);
  }

  private formulaOf(column: Column, text: string): Reference {
    const key = `${column.table.name}!${text}`;
    let known = this.formulas.get(key);
    if (known) return known;
    const parts = text.split(REFERENCE);
    const references = parts.map((part, at) => (at % 2 === 1 ? this.resolve(part, column.table) : undefined));
    known = {
      text: (row) => parts.reduce((whole, part, at) => whole + (references[at]?.text(row) ?? part), "="),
      value: compiled(
        parts.map((part, at) => (references[at] ? `part_${at}` : part)).join(""),
        (name) => (references[Number(name.slice(5))] as Reference).value,
      ),
    };
    this.formulas.set(key, known);
    return known;
  }

  private resolve(words: string, from: Table): Reference {
    const [, sheet, heading, which] =
      /^(?:([^:]+): )?(.+?)(?: (above|below|first|last|each|headings))?$/.exec(words) as string[];
    const label = sheet || from.column(heading) ? undefined : this.labels.get(words);
    const column = label?.column ?? (sheet ? this.find(sheet) : from)?.column(heading);
    if (!column) throw new Error(`${from.name} refers to ${words}, which the check workbook lacks`);
    const { table, place, headings } = column;
    const prefix = table === from ? "" : table.name.includes(" ") ? `'${table.name}'!` : `${table.name}!`;
    const address = (row: number, sign: string, along = 0): string =>
      `${sign}${columnName(place + along)}${sign}${table.firstRow + row + 1}`;
    const area = (first: number, count: number, sign: string): string =>
      `${prefix}${address(first, sign)}:${address(first + count - 1, sign, headings.length - 1)}`;
    const cells = (first: number, count: number): Cells => ({
      cells: tabulate(count * headings.length, (at) => this.valueOf(column, first + at)),
      width: headings.length,
    });

    if (label || which === "first" || which === "last") {
      const row = label?.row ?? (which === "first" ? 0 : table.count - 1);
      return {
        text: () => label?.definedName ?? prefix + address(row, "$"),
        value: () => this.valueOf(column, row),
      };
    }
    if (!sheet) {
      const shift = which === "above" ? -1 : which === "below" ? 1 : 0;
      return { text: (row) => address(row + shift, ""), value: (row) => this.valueOf(column, row + shift) };
    }
    if (which === "headings")
      return { text: () => area(-1, 1, "$"), value: () => ({ cells: headings, width: headings.length }) };
    const size = table.count / from.count;
    if (which === "each")
      return { text: (row) => area(row * size, size, ""), value: (row) => cells(row * size, size) };
    const text = area(0, table.count, "$");
    let whole: Cells | undefined;
    return { text: () => text, value: () => (whole ??= cells(0, table.count)) };
  }

  private cellOf(column: Column, row: number, along: number): StoredCell {
    const at = row * column.headings.length + along;
    const [value, text] = [this.valueOf(column, at), formulaIn(column, at)];
    return {
      value: Number.isNaN(value) ? { error: "#N/A", message: "" } : value === "" && !text ? null : value,
      formula: text && this.formulaOf(column, text).text(row),
      style: typeof column.style === "function" ? column.style(row) : column.style,
    };
  }

  private *rowsOf(table: Table): Generator<StoredRow> {
    const { title, notes, columns, firstRow } = table;
    yield { row: 0, cells: [{ value: title, style: STYLES.title }] };
    const top = {
      ...columns[0],
      headings: [""],
      content: notes,
      style: (row: number) => (isFormula(notes[row]) ? STYLES.heading : STYLES.note),
    };
    for (let row = 0; row < notes.length; row++) yield { row: row + 1, cells: [this.cellOf(top, row, 0)] };
    const headings = columns.flatMap(({ headings, style }) =>
      headings.map((value) => ({ value, style: style === TEXT ? STYLES.leftHeader : STYLES.header })),
    );
    yield { row: firstRow - 1, height: HEADING_PIXELS, cells: headings };
    for (let row = 0; row < table.count; row++)
      yield {
        row: firstRow + row,
        cells: columns.flatMap((column) =>
          column.headings.map((_, along) => this.cellOf(column, row, along)),
        ),
      };
  }

  /** `order` names the sheets that come first. */
  stored(order: string[]): StoredWorkbook {
    const rank = ({ name }: Table): number => (order.includes(name) ? order.indexOf(name) : order.length);
    const sheets = this.tables
      .toSorted((a, b) => rank(a) - rank(b))
      .map((table): StoredSheet => ({
        name: table.name,
        widths: table.columns.flatMap(({ headings, pixels }) => headings.map(() => pixels)),
        frozen: table.count > 30 ? { rows: table.firstRow, columns: 0 } : undefined,
        showsGrid: false,
        rows: this.rowsOf(table),
      }));
    const names = [...this.labels.values()].flatMap(({ definedName: name, column: { table, place }, row }) =>
      name ? [{ name, formula: `=${table.name}!$${columnName(place)}$${table.firstRow + row + 1}` }] : [],
    );
    return { sheets, names, recalculates: true };
  }
}
