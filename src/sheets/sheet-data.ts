// A new sheet as plain data, which Excel and the playground can both write.

export interface Formula {
  formula: string;
}

/** Text is always text; only a `Formula` computes. */
export type Entry = number | string | boolean | null | Formula;

export interface Look {
  bold?: boolean;
  italic?: boolean;
  size?: number;
  color?: string;
  fill?: string;
  align?: "left" | "right";
  wrap?: boolean;
}

const HEADER = { bold: true, color: "#FFFFFF", fill: "#0F548C", wrap: true };

export const STYLES = {
  title: { bold: true, size: 14, color: "#0F548C" },
  heading: { bold: true, color: "#0F548C" },
  failed: { bold: true, color: "#B10E1C", fill: "#FDE7E9" },
  frozen: { bold: true, color: "#B10E1C" },
  note: { italic: true, color: "#595959" },
  header: { ...HEADER, align: "right" },
  leftHeader: { ...HEADER, align: "left" },
  /** Blue on yellow, as actuaries mark what may be changed. */
  input: { color: "#0000C0", fill: "#FFF8DC", align: "right" },
  result: { align: "right" },
  listed: { align: "left" },
  total: { bold: true, align: "right", fill: "#E8F1FA" },
  published: { color: "#595959", fill: "#F2F2F2", align: "right" },
} satisfies Record<string, Look>;

export interface Block {
  /** The cells that the block styles, such as "B4:D9", which covers a formula's spill. One cell grows to fit `rows`. */
  at: string;
  rows: Entry[][];
  style?: keyof typeof STYLES;
  format?: string;
}

/** A scatter chart with a line for each series. */
export interface ChartData {
  title: string;
  xTitle: string;
  yTitle: string;
  x: string;
  series: { name: string; y: string }[];
  /** The cells it covers. */
  at: string;
}

export interface SheetData {
  name: string;
  /** Column widths in pixels, from column A. */
  widths: number[];
  blocks: Block[];
  chart?: ChartData;
}

export function formula(text: string): Formula {
  return { formula: text };
}

export function isFormula(entry: Entry): entry is Formula {
  return typeof entry === "object" && entry !== null;
}

/** A block of one cell. */
export function single(at: string, entry: Entry, style?: Block["style"], format?: string): Block {
  return { at, rows: [[entry]], style, format };
}

export function across(at: string, entries: Entry[], style?: Block["style"], format?: string): Block {
  return { at, rows: [entries], style, format };
}

export function down(at: string, entries: Entry[], style?: Block["style"], format?: string): Block {
  return { at, rows: entries.map((entry) => [entry]), style, format };
}

/** A title in A1 and notes under it. */
export function titled(title: string, ...notes: string[]): Block[] {
  return [single("A1", title, "title"), down("A2", notes, "note")];
}
