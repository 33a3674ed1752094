// The sheet of inputs. A formula names a term in braces, as in {fund}, and so makes it one that may be changed.
import { formula, isFormula } from "../sheets/sheet-data";
import { inputFormat } from "../sheets/term-block";
import type { Range } from "../terms/cells";
import { findTerm, givenFor, valueOf, type Contract } from "../terms/contract";
import { continuousAsGiven, descriptionOf, type Term } from "../terms/term";
import { spelling, wordIn } from "../terms/vocabulary";
import type { Book } from "./book";
import type { Value } from "./native-functions";
import { INPUT, MONEY, STORED, TEXT, type Content } from "./table";

const TERM = /\{([^}]+)\}/g;
const BUILT_IN = "Built into the workbook: if it is changed, the first sheet shows #N/A.";

/** Another spreadsheet may round a derived input otherwise. */
function changeOf({ isLive, content }: { isLive: boolean; content: Content }): Content {
  const isSame = isFormula(content)
    ? "ABS([value]-[as UL valued it])<=0.000000001*[as UL valued it]"
    : "[value]=[as UL valued it]";
  return formula(`IF(${isSame},"","${isLive ? "yes" : "built in"}")`);
}

export class Inputs {
  private readonly used = new Set<string>();
  private readonly fixed = new Set<string>();
  private readonly defaults = new Map<string, string>();
  private readonly sheets = new Map<string, string>();

  constructor(
    private readonly book: Book,
    private readonly contract: Contract,
  ) {}

  /** These decide which rows and formulas there are. */
  fix(...names: string[]): void {
    for (const name of names) this.fixed.add(name);
  }

  /** What the cell of a term that is not given holds. */
  defaultTo(name: string, text: string): void {
    this.defaults.set(name, text);
  }

  standsOn(name: string, sheet: string): void {
    this.sheets.set(name, sheet);
  }

  isContinuous(name: string): boolean {
    return givenFor(this.contract, name)?.word.continuous ?? false;
  }

  /** A term that is a number, or a vector on the sheet By year. For a table with a column `year`. */
  byYear(name: string, years: number): string {
    const entries = valueOf(this.contract, name);
    if (!Array.isArray(entries)) return `{${name}}`;
    const table =
      this.book.find("By year") ??
      this.book.table("By year", "Inputs by future year", years).numbered("year", 1);
    if (!table.column(name)) table.add(name, entries.slice(0, years), INPUT);
    this.standsOn(name, table.name);
    return `INDEX([By year: ${name}],[year])`;
  }

  /** A curve's own twin is settled where the curve is built. */
  private expanded(text: string): string {
    return text.replace(TERM, (_, name: string) => {
      const { twin, kind } = findTerm(this.contract.model, name) as Term;
      const cell = `[input ${name}]`;
      this.used.add(name);
      if (!this.isContinuous(name) || kind === "rate") return cell;
      return twin === "decay" ? `(1-EXP(-${cell}))` : `(EXP(${cell})-1)`;
    });
  }

  private contentOf(term: Term): Content {
    const value = valueOf(this.contract, term.name);
    const derived = this.defaults.get(term.name);
    if (value === undefined) return derived ? formula(this.expanded(derived)) : "none";
    if (typeof value === "object") return (value as { flat: number }).flat;
    return this.isContinuous(term.name) ? continuousAsGiven(term, value as number) : (value as Value);
  }

  /** Once every formula is written. `reported` are the report's rows of inputs. */
  layOut(reported: Range): void {
    const { book, contract } = this;
    for (const column of book.tables.flatMap(({ columns }) => columns))
      column.content =
        typeof column.content === "string"
          ? this.expanded(column.content)
          : column.content.map((cell) => (isFormula(cell) ? formula(this.expanded(cell.formula)) : cell));
    for (const [name, text] of this.defaults) if (this.used.has(name)) this.expanded(text);

    const shown = new Map(
      reported.map(([name, value, note]) => [wordIn(name)?.name, { value: value as Value, note }]),
    );
    const rows = Object.values(contract.model.terms)
      .filter(({ name }) => this.used.has(name) || shown.has(name))
      .map((term) => {
        const { name } = term;
        const [isUsed, sheet] = [this.used.has(name), this.sheets.get(name)];
        const isLive = isUsed && !this.fixed.has(name);
        const content = isUsed ? this.contentOf(term) : (shown.get(name)?.value ?? "");
        const choices = isLive && term.choices ? ` One of: ${term.choices.join(", ")}.` : "";
        const continuous = this.isContinuous(name);
        const meaning = descriptionOf(term, continuous);
        return {
          term,
          label: spelling({ name, continuous }),
          content,
          isLive,
          note: sheet
            ? `On the sheet ${sheet}. ${shown.get(name)?.note ?? ""}`
            : isLive
              ? meaning + choices
              : `${meaning} ${BUILT_IN}`,
        };
      });

    const valued: Value[] = [];
    const table = book.table(
      "Inputs",
      `The inputs of this ${contract.model.name} contract`,
      rows.length,
      "Yellow cells, here and in the tables, may be changed: the formulas follow. Grey ones may not.",
    );
    const styles = rows.map(({ term, content, isLive }) => ({
      ...(isLive ? INPUT : STORED),
      format: isFormula(content) ? MONEY.format : inputFormat(term, content),
    }));
    table
      .add(
        "term",
        rows.map(({ label }) => label),
        TEXT,
        200,
      )
      .add(
        "value",
        rows.map(({ content }) => content),
        (row) => styles[row],
        150,
      )
      .add("as UL valued it", valued, (row) => ({ ...STORED, format: styles[row].format }), 150)
      .add("changed", rows.map(changeOf), TEXT, 70)
      .add(
        "meaning",
        rows.map(({ note }) => note),
        TEXT,
        900,
      );
    const values = table.columns[1];
    rows.forEach(({ term: { name }, label }, row) =>
      book.labels.set(`input ${name}`, {
        column: values,
        row,
        definedName: this.used.has(name) ? label.replace(/\W/g, "_") : undefined,
      }),
    );
    rows.forEach((_, row) => valued.push(book.valueOf(values, row)));
  }
}
