import { lastAge, makeham, type LifeTable } from "../../engine/basis/life-table";
import { US_SSA_2023_FEMALE, US_SSA_2023_MALE } from "../../engine/basis/us-ssa-2023";
import { InputError } from "../../engine/errors";
import { isBlankOrZero, isSingle, quote, type Cell, type Range } from "../cells";
import { keyOf, Names } from "../names";
import { numberIn } from "../numbers";
import { checksum } from "./checksum";
import { mortalityColumns } from "./column-kinds";
import { readRates, readSurvivors, type ReadColumn } from "./death-rates";
import { findColumns, isMetadata, type Axis } from "./layout";
import { candidateNames, pickCandidate, readOnce, type Candidate } from "./pick";
import { findSelectLayout, readSelect } from "./select";
import { resplit } from "./unsplit";
import { xtbmlInCells } from "./xtbml";

export interface MortalityTable extends ReadColumn {
  column: string;
}

/** A built-in table or a range, which may hold several tables. */
export interface Mortality {
  name: string;
  /** The headers that `mortality column` can pick. */
  columns: string[];
  pick(column: string | undefined): MortalityTable;
}

interface TableCandidate extends Candidate {
  read(): ReadColumn;
}

function mortalityOf(name: string, candidates: TableCandidate[]): Mortality {
  const columns = candidateNames(candidates);
  const pick = readOnce((wanted) => {
    const index = pickCandidate(candidates, wanted, "mortality", "mortality column");
    return { ...candidates[index].read(), column: columns[index] };
  });
  return { name, columns, pick };
}

function builtIn(name: string, tables: Record<string, LifeTable>): [string, Mortality] {
  const candidates = Object.entries(tables).map(([label, table]) => ({
    labels: [label],
    context: [],
    read: () => ({ table, unit: "q" }),
  }));
  return [name, mortalityOf(name, candidates)];
}

const male = { firstAge: 0, q: US_SSA_2023_MALE };
const female = { firstAge: 0, q: US_SSA_2023_FEMALE };
const BUILT_IN = new Names([
  builtIn("SULT", { q: makeham(0.00022, 2.7e-6, 1.124) }),
  builtIn("US-SSA-2023", { male, female }),
  // For UL.SURRENDERVALUE, which has no argument for the column.
  builtIn("US-SSA-2023 male", { male }),
  builtIn("US-SSA-2023 female", { female }),
]);

const AGES: Axis = {
  table: "mortality",
  key: "age",
  read(cell: Cell): number | undefined {
    const worded =
      typeof cell === "string"
        ? /^\s*(?:age\s*)?\[?(\d{1,3})\]?\s*(?:\+|(?:y|jahr|an|añ|et |e |und |or )[\p{L}\s.+]*)?$/iu.exec(
            cell,
          )
        : null;
    const age = worded ? Number(worded[1]) : numberIn(cell);
    return age !== undefined && Number.isInteger(age) && age >= 0 && age <= 150 ? age : undefined;
  },
  follows: (earlier, later) => later === earlier + 1,
  header: /^(x|y|(exact |attained |issue )?ages?\b.{0,20}|alter\b.{0,20}|âge.{0,20}|et[àa]|edad|leeftijd)$/i,
};

export function readMortality(cells: Range): Mortality | "none" {
  const first = cells[0][0];
  if (!isSingle(cells) || /^\s*</.test(String(first)))
    return readRange(xtbmlInCells(cells) ?? resplit(cells));
  if (typeof first === "string" && keyOf(first) === "none") return "none";
  const table = typeof first === "string" ? BUILT_IN.get(first) : undefined;
  if (table) return table;
  const offer =
    typeof first === "string" && !isBlankOrZero(first) ? ` Did you mean "${BUILT_IN.nearest(first)}"?` : "";
  throw new InputError(
    `mortality is ${quote(first)}; it must be none, SULT, US-SSA-2023, or a range of ages and q.${offer}`,
  );
}

function readRange(range: Range): Mortality {
  const metadata = new Map(
    range.filter(isMetadata).map((row): [string, Cell[]] => {
      const [name, ...rest] = row.filter((cell) => !isBlankOrZero(cell));
      return [keyOf(String(name)), rest];
    }),
  );
  const stated = (name: string): string => String(metadata.get(name)?.[0] ?? "").trim();
  const columns = findColumns(range, AGES);
  refuseOtherContent(
    stated,
    columns.flatMap((column) => column.context),
  );
  if (columns.length === 0) {
    throw new InputError("mortality has no column of whole ages, one year apart, with figures to its right.");
  }
  const name = stated("tablename") || "range";
  const title = stated("tablename") ? [name] : [];

  const select = findSelectLayout(columns);
  if (select) {
    const both = mortalityOf(name, [
      { labels: ["select and ultimate"], context: title, read: () => readSelect(select) },
    ]);
    const ultimate = mortalityOf(name, [
      { labels: ["ultimate"], context: [], read: () => readRates(select.ultimate) },
    ]);
    return {
      name,
      columns: ["select", "ultimate"],
      pick: (wanted) => (wanted !== undefined && keyOf(wanted) === "ultimate" ? ultimate : both).pick(wanted),
    };
  }

  const usable = mortalityColumns(columns);
  if (usable.length === 0) {
    throw new InputError(
      'mortality has ages but no column of death probabilities or survivors. Head one "q" or "l(x)".',
    );
  }
  return mortalityOf(
    name,
    usable.map(({ column, kind }) => ({
      labels: column.labels,
      context: [...title, ...column.context],
      read: () => (kind === "rates" ? readRates : readSurvivors)(column),
    })),
  );
}

/** Improvement scales and lapse tables look just like q. */
function refuseOtherContent(stated: (name: string) => string, titles: string[]): void {
  const content = stated("contenttype");
  const other = content
    ? !/mortality|cso|cet|life/i.test(content) || /improvement|projection/i.test(content)
      ? content
      : undefined
    : titles.find((title) =>
        /^[^.]{0,40}(improvement (scale|rates?|factors?)|projection scale)/i.test(title),
      );
  if (other)
    throw new InputError(`mortality is not a mortality table: it describes itself as ${quote(other)}.`);
  if (stated("scalingfactor") !== "" && numberIn(stated("scalingfactor")) !== 0) {
    throw new InputError(
      `mortality has a scaling factor of ${stated("scalingfactor")}; only tables with a factor of 0 are read.`,
    );
  }
}

/** Enough for a reviewer to tell that two tables are the same. */
export function describeTable({ table, unit, column }: MortalityTable): string {
  const select = table.select ? [...table.select.byAge].flatMap(([age, rates]) => [age, ...rates]) : [];
  const period = table.select ? `; ${table.select.period} select years` : "";
  const closed = table.q[table.q.length - 1] === 1 ? ", closed" : "";
  return `ages ${table.firstAge} to ${lastAge(table)}${closed}${period}; read as ${unit}; column "${column}"; checksum ${checksum([table.firstAge, ...table.q, ...select])}`;
}
