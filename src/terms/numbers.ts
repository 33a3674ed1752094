import { isError, type Cell } from "./cells";

export type DecimalMark = "." | ",";

/** What a column's other cells say its decimal mark is; "unsure" when the evidence conflicts. */
export type Convention = DecimalMark | "unsure" | undefined;

const CURRENCY = /^(?:[$€£¥]|CHF|EUR|USD|GBP|Fr\.)\s*|\s*(?:[$€£¥]|CHF|EUR|USD|GBP)$/i;
const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** One mark before exactly three digits: a thousand, or a little over one. */
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

interface Parsed {
  value: number;
  /** The decimal mark that the text proves. */
  proves?: DecimalMark;
  /** The mark of a text that reads two ways; `value` takes it as decimal. */
  doubtful?: DecimalMark;
}

/** Most figures in a file: digits, with a point that can only be a decimal one. */
const SIMPLE = /^(?:\d{1,15}|0\.\d{1,20}|\d{1,15}\.(?:\d\d?|\d{4,20}))$/;

function parse(raw: string): Parsed | undefined {
  if (SIMPLE.test(raw))
    return { value: Number(raw), proves: raw.includes(".") ? "." : undefined, doubtful: undefined };
  if (raw.length > 64) return undefined;
  let text = raw
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/[\u2212\u2012\u2013]/g, "-")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .trim()
    .replace(/^'/, "");
  let sign = 1;
  if (/^\(.*\)$/.test(text)) [text, sign] = [text.slice(1, -1).trim(), -1];
  else if (/^-\s*[^\d+-]/.test(text)) [text, sign] = [text.slice(1).trim(), -1];
  const suffix = /\s*([%‰])$/.exec(text);
  text = suffix ? text.slice(0, suffix.index) : text.replace(CURRENCY, "");
  if (/^[+-]?\d{1,3}(?:[\s'’]\d{3})+(?:[.,]\d*)?$/.test(text)) {
    text = text.replace(/[\s'’]/g, "");
  }

  const twoWays = TWO_WAYS.exec(text)?.[1] as DecimalMark | undefined;
  let proves: DecimalMark | undefined;
  if (!twoWays && /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/.test(text))
    [text, proves] = [text.replace(/,/g, ""), "."];
  else if (!twoWays && /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/.test(text))
    [text, proves] = [text.replace(/\./g, ""), ","];
  else if (!twoWays || suffix) proves = /[.,]/.exec(text)?.[0] as DecimalMark | undefined;
  text = text.replace(",", ".");
  if (!PLAIN.test(text)) return undefined;

  // Moving the exponent, not dividing, makes "2.9%" the very number that 0.029 is.
  const [digits, exponent = "0"] = text.split(/e/i);
  const value =
    sign * Number(`${digits}e${Number(exponent) - (suffix ? (suffix[1] === "%" ? 2 : 3) : 0)}`) + 0;
  return Number.isFinite(value) ? { value, proves, doubtful: suffix ? undefined : twoWays } : undefined;
}

/** A cell's number, typed as a number or as text. "1,234" alone has none; "1.234" has a decimal point. */
export function numberIn(cell: Cell | undefined): number | undefined {
  if (typeof cell === "number") return cell;
  if (typeof cell !== "string") return undefined;
  const parsed = parse(cell);
  return parsed && parsed.doubtful !== "," ? parsed.value : undefined;
}

/** Whether the cell is meant as a number, even one that reads two ways. */
export function looksNumeric(cell: Cell | undefined): boolean {
  if (isError(cell)) return cell.error === AMBIGUOUS;
  return typeof cell === "number" || (typeof cell === "string" && parse(cell) !== undefined);
}

const AMBIGUOUS = "ambiguous";

/** Why a numeric-looking cell has no number, as the end of a sentence. */
export function ambiguityOf(cell: Cell): string | undefined {
  if (isError(cell)) return cell.error === AMBIGUOUS ? cell.message : undefined;
  const parsed = typeof cell === "string" ? parse(cell) : undefined;
  if (!parsed?.doubtful) return undefined;
  const readings = `${parsed.value} or ${Math.round(parsed.value * 1000)}`;
  return `"${String(cell).trim()}", which is ambiguous: it could be ${readings}. Write it without a thousands separator or with another number of decimals`;
}

/** Adds one cell's evidence to what is known of its column. */
export function weighConvention(known: Convention, cell: Cell): Convention {
  const proves = typeof cell === "string" && known !== "unsure" ? parse(cell)?.proves : undefined;
  return proves === undefined || proves === known ? known : known === undefined ? proves : "unsure";
}

/** A column with no evidence of its own has its neighbours' notation, unless they differ. */
export function withNeighbours(conventions: Convention[]): Convention[] {
  const marks = new Set(conventions.filter(Boolean));
  const shared =
    marks.size === 1 && !marks.has("unsure") ? [...marks][0] : marks.has(",") ? "unsure" : undefined;
  return conventions.map((convention) => convention ?? shared);
}

/** Decides a text that reads two ways by its column's convention. Other cells stay as they are. */
export function settle(cell: Cell, convention: Convention): Cell {
  const parsed = convention && typeof cell === "string" ? parse(cell) : undefined;
  if (!parsed?.doubtful) return cell;
  if (convention === "unsure") return { error: AMBIGUOUS, message: ambiguityOf(cell) ?? "" };
  return parsed.doubtful === convention ? parsed.value : Math.round(parsed.value * 1000);
}

export function settleColumn(cells: Cell[]): Cell[] {
  const convention = cells.reduce<Convention>(weighConvention, undefined);
  return convention ? cells.map((cell) => settle(cell, convention)) : cells;
}
