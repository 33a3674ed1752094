import { lastAge, makeham, type LifeTable } from "../../engine/life/life-table";
import { US_SSA_2023_FEMALE, US_SSA_2023_MALE } from "../../engine/life/us-ssa-2023";
import { InputError } from "../../engine/errors";
import { isSingle, quote, type Range } from "../cells";
import { keyOf, Names, offer } from "../names";
import { rangeAdvice } from "../range-advice";
import { checkHuman } from "./checks";
import { checksum } from "./checksum";
import { mortalityColumns, otherContent, refuseOtherContent, statedContent, titlesOf } from "./column-kinds";
import { readRates, readSurvivors, type ReadColumn } from "./death-rates";
import type { Column } from "./layout";
import { columnsByAge } from "./life-layout";
import { choiceOf, readOnce, sexOf, type Candidate, type Choice, type Sex } from "./pick";
import { readGiven, sayWith, type Said } from "./reading";
import {
  atOwnAges,
  durationRuns,
  findSelectLayouts,
  readSelect,
  readUltimate,
  type SelectLayout,
} from "./select";

export interface MortalityTable extends ReadColumn {
  column: string;
  /** Whom the table says that it is for. */
  sex: Sex | undefined;
}

/** A built-in table or a range, which may hold several tables. */
export interface Mortality {
  name: string;
  isBuiltIn: boolean;
  /** Its tables, under the user's reading. */
  under(reading: string | undefined): Choice<MortalityTable>;
}

const NAMING = { table: "mortality", term: "mortality column" };

function candidate(
  texts: Omit<Candidate<unknown>, "read">,
  read: () => ReadColumn,
): Candidate<MortalityTable> {
  return { ...texts, read: (column) => ({ ...read(), column, sex: sexOf(texts) }) };
}

function builtIn(name: string, tables: Record<string, LifeTable>): [string, Mortality] {
  const candidates = Object.entries(tables).map(([label, table], at) =>
    candidate({ labels: [label], context: [], position: at + 1 }, () => ({ table, readAs: "q" })),
  );
  const choice = choiceOf(candidates, NAMING);
  // A built-in table needs no reading, but a wrong word in one is still an error.
  return [
    name,
    { name, isBuiltIn: true, under: readOnce((reading) => (readGiven("life", reading), choice)) },
  ];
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

export function readMortality(cells: Range): Mortality | "none" {
  const first = cells[0][0];
  if (!isSingle(cells) || /^\s*</.test(String(first))) {
    const columns = columnsByAge("mortality", cells);
    const [name = "range"] = columns[0].body.metadata.get("tablename") ?? [];
    return {
      name,
      isBuiltIn: false,
      under: readOnce((reading) => tablesOf(columns, readGiven("life", reading))),
    };
  }
  if (typeof first === "string" && keyOf(first) === "none") return "none";
  const table = typeof first === "string" ? BUILT_IN.get(first) : undefined;
  if (table) return table;
  const meant = typeof first === "string" ? BUILT_IN.nearest(first) : undefined;
  throw new InputError(
    `mortality is ${quote(first)}; it must be none, SULT, US-SSA-2023, or a range of ages and q.${offer(meant) || ` ${rangeAdvice("mortality", first)}`}`,
  );
}

/** Reads a column that says nothing against it, and whose figures are a life's unless they are called so. */
function checked(column: Column, given: Said[], read: () => ReadColumn): ReadColumn {
  refuseOtherContent(column, given);
  const result = read();
  if (!statedContent(column, given)) checkHuman(result.table);
  return result;
}

/** A select table, and its ultimate rates alone. `isAlone` is whether the range holds nothing else. */
function selectCandidates(
  select: SelectLayout,
  given: Said[],
  isAlone: boolean,
): Candidate<MortalityTable>[] {
  const [first] = select.durations;
  const { ultimate } = select;
  const context = [...titlesOf(first), ...first.labels.slice(0, -1)];
  const both = candidate(
    {
      labels: ["select"],
      context: [...context, "select and ultimate"],
      preferred: true,
      position: isAlone ? 1 : undefined,
    },
    () => checked(first, given, () => readSelect(select, given)),
  );
  if (!ultimate) return [both];
  const own = {
    labels: ["ultimate"],
    context: [...context, ...ultimate.labels.slice(-1)],
    position: isAlone ? select.durations.length + 1 : undefined,
  };
  return [both, candidate(own, () => checked(first, given, () => readUltimate(select, given)))];
}

function tablesOf(columns: Column[], given: Said[]): Choice<MortalityTable> {
  const selects = findSelectLayouts(columns, given);
  const layout = given.find(({ facet }) => facet === "layout");
  if (layout && selects.length === 0)
    throw new InputError(
      `mortality reading says ${layout.value}, but mortality has no columns headed by duration, from 0 or 1, with any ultimate rates after them.`,
    );
  const members = new Set(selects.flatMap((select) => select.members));
  const isAlone =
    selects.length === 1 &&
    selects[0].ultimate !== undefined &&
    columns.every((column) => members.has(column));
  const plain = (isAlone ? [] : mortalityColumns(columns, given)).map(({ column, kind }, at) => {
    const hidden = members.has(column) || otherContent(column, given) !== undefined;
    return candidate({ labels: column.labels, context: titlesOf(column), position: at + 1, hidden }, () =>
      checked(column, given, () =>
        kind === "q" ? readRates(atOwnAges(column), given) : readSurvivors(atOwnAges(column)),
      ),
    );
  });
  const hasOthers = plain.some(({ hidden }) => !hidden);
  const usable = selects.filter(({ durations }) => !otherContent(durations[0], given));
  const candidates = [
    ...usable
      .flatMap((select) => selectCandidates(select, given, isAlone))
      .map((one) => ({ ...one, preferred: one.preferred && !hasOthers })),
    ...plain,
  ];
  if (candidates.every(({ hidden }) => hidden)) {
    for (const column of columns) refuseOtherContent(column, given);
    throw new InputError(
      `mortality has ages, but no column that runs as death probabilities or survivors do. Give a mortality table; only if this is one, ${sayWith("life", "q", "survivors")}.`,
    );
  }
  const mayBeSelect = selects.length === 0 && durationRuns(columns).some((run) => run.length > 1);
  const advice = mayBeSelect
    ? ` If they are the years of one select table, do not: ${sayWith("life", "select by issue age", "select by attained age")}, or in the last argument of UL.MORTALITY.`
    : "";
  return choiceOf(candidates, { ...NAMING, advice });
}

/** Enough for a reviewer to tell that two tables are the same. */
export function describeTable({ table, readAs, column }: MortalityTable): string {
  const select = table.select ? [...table.select.byAge].flatMap(([age, rates]) => [age, ...rates]) : [];
  const period = table.select ? `; ${table.select.period} select years` : "";
  const closed = table.q[table.q.length - 1] === 1 ? ", closed" : "";
  const ages =
    table.q.length > 0 ? `ages ${table.firstAge} to ${lastAge(table)}${closed}` : "no ultimate rates";
  return `${ages}${period}; read as ${readAs}; column "${column}"; checksum ${checksum([table.firstAge, ...table.q, ...select])}`;
}
