// A sheet of the check workbook: a title, notes, and columns under plain headings.
import { tabulate } from "../engine/math/arrays";
import { isFormula, STYLES, type Formula } from "../sheets/sheet-data";
import type { CellStyle } from "../workbooks/stored";
import type { Value } from "./native-functions";

export type Content = Value | Formula | null;

export const MONEY: CellStyle = { format: "#,##0.0000" };
export const SHARE: CellStyle = { format: "0.00000000" };
export const WHOLE: CellStyle = { format: "0" };
export const TEXT: CellStyle = STYLES.listed;
export const INPUT: CellStyle = STYLES.input;
/** What UL put there, and no formula follows from. */
export const STORED: CellStyle = STYLES.published;

export interface Column {
  table: Table;
  heading: string;
  /** One formula for every row, or each cell row by row. */
  content: string | Content[];
  style: CellStyle | ((row: number) => CellStyle);
  /** Of the first of its cells in a row. */
  place: number;
  /** The headings of a block of several columns. */
  headings: Value[];
  pixels: number;
}

export class Table {
  readonly columns: Column[] = [];

  constructor(
    readonly name: string,
    readonly title: string,
    public count: number,
    readonly notes: Content[],
  ) {}

  /** Under the title, the notes, a blank row and the headings. */
  get firstRow(): number {
    return this.notes.length + 3;
  }

  add(heading: string, content: Column["content"], style: Column["style"] = MONEY, pixels = 112): this {
    const last = this.columns[this.columns.length - 1] as Column | undefined;
    const place = last ? last.place + last.headings.length : 0;
    this.columns.push({ table: this, heading, content, style, place, headings: [heading], pixels });
    return this;
  }

  /** Counts the rows from `first`. */
  numbered(heading: string, first: number): this {
    return this.add(
      heading,
      tabulate(this.count, (row) => first + row),
      WHOLE,
      70,
    );
  }

  /** Several columns of constants, which formulas refer to as one by `name`. */
  block(name: string, headings: Value[], rows: Value[][], style: CellStyle): this {
    this.add(name, rows.flat(), style, 84).columns[this.columns.length - 1].headings = headings;
    return this;
  }

  column(heading: string): Column | undefined {
    return this.columns.find((column) => column.heading === heading);
  }
}

export function formulaIn({ content }: Column, row: number): string | undefined {
  return typeof content === "string" ? content : isFormula(content[row]) ? content[row].formula : undefined;
}
