// Reads scenarios row by row, in any order, in time and memory that are linear in their size.
import { InputError, showCount } from "../../engine/errors";
import { isBlank, isBlankOrZero, quote, type Cell } from "../cells";
import { keyOf } from "../names";
import { textOf } from "../tables/headers";
import { assemble, type Allocate, type Entries } from "./assemble";
import { Notation, Slabs } from "./figures";
import { headerIn, SHAPES, wordedTime, type Header } from "./header";
import { DEFLATOR, type ScenarioSet } from "./set";

const SCENARIO_LIMITS = { figures: 20_000_000, scenarios: 1_000_000, times: 50_000, variables: 200 };
const HEADER_SEARCH_ROWS = 30;

function requireAtMost(what: keyof typeof SCENARIO_LIMITS, count: number): void {
  if (count > SCENARIO_LIMITS[what])
    throw new InputError(
      `economic scenarios has more than ${showCount(SCENARIO_LIMITS[what])} ${what}, which is the limit.`,
    );
}

export class ScenarioReader {
  private header: Header | undefined;
  private readonly titles: string[] = [];
  private titleRows = 0;
  private readonly notation = new Notation();
  private readonly entries: Entries = {
    scenarios: [],
    times: [],
    variables: [],
    rowScenarios: new Slabs(Int32Array),
    rowKeys: new Slabs(Int32Array),
    figures: new Slabs(Float64Array),
  };
  private readonly scenarioPlaces = new Map<string, number>();
  /** By a row's time or variable, as written and as understood. */
  private readonly keyPlaces = new Map<Cell, number>();
  private readonly meaningPlaces = new Map<string, number>();

  /** `rowName` is what messages call a row: a file has lines. */
  constructor(private readonly rowName: "row" | "line") {}

  add(cells: Cell[], line: number): void {
    if (cells.every(isBlankOrZero)) return;
    const { header, entries } = this;
    if (!header) return this.seekHeader(cells, line);
    if (isNote(cells)) return;
    const { shape, scenarioColumn, keyColumn, columns } = header;
    const stray = cells.length > columns.length + 2 ? this.strayIn(cells, header) : undefined;
    if (stray !== undefined)
      throw this.error(line, `has ${quote(stray)} under no ${shape === "wide" ? "time" : "variable"}`);
    requireAtMost("figures", entries.figures.length + columns.length);

    const scenario = this.scenarioPlace(cells[scenarioColumn], line);
    const key = this.keyPlaces.get(cells[keyColumn]) ?? this.newKey(cells[keyColumn], shape, line);
    entries.rowScenarios.push(scenario);
    entries.rowKeys.push(key);
    for (let at = 0; at < columns.length; at++) {
      const figure = this.notation.read(cells[columns[at]]);
      entries.figures.push(figure);
      if (!(figure > 0 && figure < Infinity))
        this.noteProblem(
          cells[columns[at]],
          figure,
          line,
          scenario,
          shape === "wide" ? [key, at] : [at, key],
        );
    }
  }

  finish(allocate: Allocate): ScenarioSet {
    if (!this.header) throw noHeader();
    if (this.entries.scenarios.length === 0)
      throw new InputError("economic scenarios has a header, but no rows under it.");
    this.notation.check();
    return assemble(this.header, this.entries, allocate);
  }

  private seekHeader(cells: Cell[], line: number): void {
    const header = (this.header = headerIn(cells, this.titles));
    if (header) {
      for (const [at, column] of header.columns.entries()) {
        const isWide = header.shape === "wide";
        if ((isWide ? this.timePlace(cells[column], line) : this.variablePlace(cells[column], line)) !== at)
          throw this.error(line, `has the ${isWide ? "time" : "variable"} ${quote(cells[column])} twice`);
      }
    } else if (++this.titleRows >= HEADER_SEARCH_ROWS) throw noHeader();
    else this.titles.push(...cells.slice(0, 50).flatMap(textOf));
  }

  private strayIn(cells: Cell[], { scenarioColumn, keyColumn, columns }: Header): Cell | undefined {
    const last = Math.max(scenarioColumn, keyColumn, columns[columns.length - 1]);
    return cells.slice(last + 1).find((cell) => !isBlankOrZero(cell));
  }

  private scenarioPlace(cell: Cell, line: number): number {
    if (isBlank(cell) || typeof cell === "object")
      throw this.error(line, `has ${quote(cell)} for its scenario`);
    const name = String(cell).trim();
    let place = this.scenarioPlaces.get(name);
    if (place === undefined) {
      this.scenarioPlaces.set(name, (place = this.entries.scenarios.push(name) - 1));
      requireAtMost("scenarios", place + 1);
    }
    return place;
  }

  private newKey(cell: Cell, shape: Header["shape"], line: number): number {
    const place = shape === "wide" ? this.variablePlace(cell, line) : this.timePlace(cell, line);
    if (this.keyPlaces.size < SCENARIO_LIMITS.times) this.keyPlaces.set(cell, place);
    return place;
  }

  private timePlace(cell: Cell, line: number): number {
    const worded = wordedTime(cell);
    const figure =
      worded ?? this.notation.read(typeof cell === "string" ? cell.replace(/^\s*t[ _=]*/i, "") : cell);
    if (!(figure >= 0))
      throw this.error(line, `has ${quote(cell)} where a time of 0 or more is needed`, ` ${SHAPES}`);
    const isInYears = worded !== undefined;
    return this.placeOf(`${isInYears && figure > 0} ${figure}`, "times", { cell, figure, isInYears });
  }

  private variablePlace(cell: Cell, line: number): number {
    if (isBlank(cell) || typeof cell === "object")
      throw this.error(line, `has ${quote(cell)} for its variable`);
    const name = String(cell).trim();
    return this.placeOf(keyOf(name), "variables", { name });
  }

  private placeOf<List extends "times" | "variables">(
    meaning: string,
    list: List,
    entry: Entries[List][number],
  ): number {
    let place = this.meaningPlaces.get(list + meaning);
    if (place === undefined) {
      this.meaningPlaces.set(list + meaning, (place = (this.entries[list] as unknown[]).push(entry) - 1));
      requireAtMost(list, place + 1);
    }
    return place;
  }

  private noteProblem(
    cell: Cell,
    figure: number,
    line: number,
    scenario: number,
    [place, time]: number[],
  ): void {
    const { variables, scenarios, times } = this.entries;
    const variable = variables[place];
    if (variable.problem) return;
    const wanted = figure <= 0 ? "above 0: an index or a discount factor, not a return" : "a number";
    const where = `${variable.name} in scenario ${scenarios[scenario]} at time ${String(times[time].cell).trim()}`;
    const problem = this.error(
      line,
      `has ${isBlank(cell) ? "no figure" : quote(cell)} for ${where}`,
      ` It must be ${wanted}.`,
    );
    if (keyOf(variable.name) === DEFLATOR) throw problem;
    variable.problem = problem.message;
  }

  private error(line: number, finding: string, more = ""): InputError {
    return new InputError(`economic scenarios, ${this.rowName} ${line}, ${finding}.${more}`);
  }
}

/** A remark under the table. */
function isNote(cells: Cell[]): boolean {
  return (
    isBlankOrZero(cells[1]) &&
    /\S+\s+\S+\s+\S|:/.test(String(cells[0])) &&
    cells.slice(1).every(isBlankOrZero)
  );
}

function noHeader(): InputError {
  return new InputError(`economic scenarios has no header near its top. ${SHAPES}`);
}
