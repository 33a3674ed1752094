import { numberIn } from "../numbers";
import { unitOfRates } from "./death-rates";
import type { Column } from "./layout";
import { PLAIN } from "./units";

export type ColumnKind = "rates" | "survivors" | "other";

/** A life-table symbol as a word of its own: qx, q(x), q_x, 1000qx. */
const symbol = (letters: string, life = "xy"): string =>
  String.raw`(?:^|[^\p{L}])n?[${letters}]\s*[_([]?\s*[${life}](?!\p{L})`;

const BY_HEADER: [RegExp, ColumnKind][] = [
  [new RegExp(`${symbol("qQ")}|^[qQ](?!\\p{L})`, "u"), "rates"],
  [new RegExp(`${symbol("l")}|^l$|^LX$`, "u"), "survivors"],
  [new RegExp(`${symbol("pde")}|${symbol("PDETmaANCMSµμ", "x")}`, "u"), "other"],
  [
    /central|force of|expect|erwartung|speranza|espérance|surviv\w* prob|prob\w* (of|de) surv|überlebensw|^mu/i,
    "other",
  ],
  [
    /prob.*(death|dying|mort|d[ée]c[èe]s|muerte)|(death|mortality).*(prob|rate)|deaths per|sterbe?(ns)?wahr|quotient/i,
    "rates",
  ],
  [
    /survivors|surviving|number of lives|^lives$|berlebende|sopravviventi|survivants|supervivientes/i,
    "survivors",
  ],
  [
    new RegExp(
      `${symbol("L")}|deaths|decessi|gestorbene|exposure|lived|vissuti|durchlebt|weight|improvement`,
      "iu",
    ),
    "other",
  ],
];

/** What the header nearest the figures says that a column is. */
function kindByHeader({ labels }: Column): ColumnKind | undefined {
  for (const label of [...labels].reverse()) {
    const match = BY_HEADER.find(([pattern]) => pattern.test(label));
    if (match) return match[1];
  }
  return undefined;
}

/** Survivors start high and fall; q ends no lower than it was in the middle of the table. */
function kindByShape(column: Column): ColumnKind {
  const figures = column.cells.flatMap((cell) => numberIn(cell) || []);
  if (figures.length === 0) return "rates";
  const [first, middle, last] = [figures[0], figures[figures.length >> 1], figures[figures.length - 1]];
  const rises = figures.filter((figure, at) => figure > figures[at - 1]).length;
  if (last < first && rises <= figures.length / 20 && (first === 1 || first >= 100)) return "survivors";
  if (last < first && first > 0.5 && last <= middle) return "other";
  // Deaths d(x) and improvement rates are small too, but they fall in old age.
  if (last < middle && column.keys[column.keys.length - 1] >= 90) return "other";
  // Whole numbers throughout are counts, years or flags, unless they have a unit.
  return figures.every(Number.isInteger) && unitOfRates(column) === PLAIN ? "other" : "rates";
}

export interface Classified {
  column: Column;
  kind: ColumnKind;
}

/** The columns that can serve as a mortality table: those of q, or failing that those of survivors. */
export function mortalityColumns(columns: Column[]): Classified[] {
  const classified = columns.map((column) => {
    const stated = kindByHeader(column);
    // L(x) is years lived, unless a spreadsheet capitalised the only l(x) there is.
    const capitalised = columns.length === 1 && /^L\W?x\W?$/.test(column.labels.join(""));
    return { column, kind: (capitalised ? undefined : stated) ?? kindByShape(column), stated };
  });
  const fitsQ = ({ cells }: Column): boolean => cells.every((cell) => (numberIn(cell) ?? 0) <= 1);
  const anyStated = classified.some(({ stated }) => stated === "rates" || stated === "survivors");
  const rates = classified.filter(
    ({ column, kind, stated }) => kind === "rates" && (stated || !anyStated || fitsQ(column)),
  );
  return rates.length > 0 ? rates : classified.filter(({ kind }) => kind === "survivors");
}
