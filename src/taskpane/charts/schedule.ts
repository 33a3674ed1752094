// What the columns of a schedule are, for drawing them.
import { treeMove } from "../../engine/models/surrender/tree";
import type { Cell } from "../../terms/cells";
import { volatilityOf, type MarketValues } from "../../terms/models/market";
import type { Unit } from "../../terms/term";
import { contractOf, type Draft } from "../draft";

const COUNTERS = ["period", "step", "time", "year", "surrender"];

/** Nothing for a column that is not drawn. */
export function unitOf(column: string): Unit | undefined {
  if (COUNTERS.includes(column)) return undefined;
  if (/probability|rate|in force/.test(column)) return "fraction";
  return column === "discount factor" ? "number" : "money";
}

export function timeColumn(names: string[]): string {
  return names.includes("time") ? "time" : "year";
}

/** A boundary is fitted over this share of the term on either side, and over no fewer steps than this. */
const [WINDOW, FEWEST_STEPS] = [1 / 8, 6];

/**
 * A tree's boundary is the last node at which the insured surrenders, so it jumps about as the nodes do. The true one
 * lies between that node and the next, `gap` times as high: this is a local line through the middles, in logs.
 */
export function smoothed(nodes: Cell[], gap: number): Cell[] {
  const logs = nodes.map((node) => (typeof node === "number" && node > 0 ? Math.log(node) : NaN));
  const reach = Math.max(WINDOW * nodes.length, FEWEST_STEPS);
  return nodes.map((node, step) => {
    if (typeof node !== "number" || node <= 0) return node;
    // The boundary bends sharply towards maturity, so the window narrows there.
    const width = Math.max(Math.min(reach, nodes.length - step), FEWEST_STEPS);
    let [total, x, y, xx, xy] = [0, 0, 0, 0, 0];
    const last = Math.min(step + width, logs.length - 1);
    for (let at = Math.max(Math.ceil(step - width), 0); at <= last; at++) {
      const log = logs[at];
      if (Number.isNaN(log)) continue;
      const weight = (1 - ((at - step) / width) ** 2) ** 2;
      total += weight;
      x += weight * (at - step);
      y += weight * log;
      xx += weight * (at - step) ** 2;
      xy += weight * (at - step) * log;
    }
    const fitted = xx === 0 ? y / total : (y * xx - x * xy) / (total * xx - x * x);
    return Math.exp(fitted) * Math.sqrt(gap);
  });
}

/** The ratio of neighbouring nodes, if the draft's boundaries come from a tree. */
export function nodeGap(draft: Draft): number | undefined {
  const { model, values } = contractOf(draft);
  if (!model.methods?.markets.tree || values.surrenderBelow !== undefined) return undefined;
  const move = treeMove(
    volatilityOf(values as MarketValues).over(0, values.term as number),
    values.stepsPerYear as number,
  );
  return (1 + move) / (1 - move);
}
