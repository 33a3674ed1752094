import type { Cell } from "../cells";
import type { Column } from "./layout";

export interface TableUnit {
  name: string;
  /** A figure is this power of ten too large. */
  digits: number;
}

export const PLAIN: TableUnit = { name: "decimal", digits: 0 };
export const PER_MILLE: TableUnit = { name: "per mille", digits: 3 };

const PER = String.raw`(?:per|pour|pro|je|por|par|[x×*/])\s*`;
const UNITS: [RegExp, TableUnit][] = [
  [new RegExp(`${PER}100[,.' ]?000`), { name: "per 100,000", digits: 5 }],
  [new RegExp(`${PER}10[,.' ]?000`), { name: "per 10,000", digits: 4 }],
  [
    new RegExp(
      `‰|(?:per|pour|pro|por)\\s*(?:mil(?:le)?\\b|thousand)|${PER}1[,.' ]?000|\\b1[,.' ]?000\\s*[*×·]?\\s*q`,
    ),
    PER_MILLE,
  ],
  [/\bbps?\b|basis\s*points?/, { name: "basis points", digits: 4 }],
  [/%|per\s*cent|prozent|\bpct\b|pour\s*cent|por\s*ciento/, { name: "percent", digits: 2 }],
];

/** The unit that a column's header states, or else its title. */
export function statedUnit({ labels, context }: Column): TableUnit | undefined {
  for (const text of [...context, ...labels].reverse()) {
    // "60% of EKM" and "+50 bp" name a table, not its unit.
    const words = text
      .toLowerCase()
      .replace(/_/g, " ")
      .replace(/\d\s*(%|bps?\b|per\s*cent)/g, "");
    const unit = UNITS.find(([pattern]) => pattern.test(words));
    if (unit) return unit[1];
  }
  return undefined;
}

/** A figure in its column's unit as a plain fraction. A cell with its own % or ‰ sign is one already. */
export function inUnit(figure: number, cell: Cell, { digits }: TableUnit): number {
  if (digits === 0 || /[%‰]/.test(String(cell))) return figure;
  const [mantissa, exponent] = figure.toExponential().split("e");
  return Number(`${mantissa}e${Number(exponent) - digits}`);
}
