// Cells and styles in Univer's terms, and back.
import {
  BooleanNumber,
  BorderStyleTypes,
  CellValueType,
  ColorKit,
  HorizontalAlign,
  VerticalAlign,
  WrapStrategy,
  type IColorStyle,
  type ICellData,
  type IStyleData,
  type Nullable,
} from "@univerjs/presets";
import { isFormula, type Entry } from "../sheets/sheet-data";
import { SIDES, type CellStyle } from "../workbooks/stored";

export function cellOf(entry: Entry): ICellData {
  if (entry === null || entry === "") return {};
  if (isFormula(entry)) return { f: entry.formula };
  if (typeof entry === "boolean") return { v: Number(entry), t: CellValueType.BOOLEAN };
  if (typeof entry === "number") return { v: entry, t: CellValueType.NUMBER };
  // Forced text survives being edited, as text behind an apostrophe does in Excel.
  return { v: entry, t: /^[=+\-@\d#]/.test(entry) ? CellValueType.FORCE_STRING : CellValueType.STRING };
}

const ALIGNS = { left: HorizontalAlign.LEFT, center: HorizontalAlign.CENTER, right: HorizontalAlign.RIGHT };
const VERTICAL_ALIGNS = {
  top: VerticalAlign.TOP,
  center: VerticalAlign.MIDDLE,
  bottom: VerticalAlign.BOTTOM,
};
const keyFor = <Key extends string>(table: Record<Key, number>, value: unknown): Key | undefined =>
  (Object.keys(table) as Key[]).find((key) => table[key] === value);

export function univerStyle(style: CellStyle): IStyleData {
  const { bold, italic, underline, font, size, color, fill, align, verticalAlign, wrap, format, borders } =
    style;
  const sides = Object.entries(borders ?? {}).map(([side, { line, color: rgb }]) => [
    side[0],
    { s: BorderStyleTypes[line.replace(/[A-Z]/g, "_$&").toUpperCase() as "THIN"], cl: { rgb } },
  ]);
  return {
    ...(bold && { bl: BooleanNumber.TRUE }),
    ...(italic && { it: BooleanNumber.TRUE }),
    ...(underline && { ul: { s: BooleanNumber.TRUE } }),
    ...(font && { ff: font }),
    ...(size && { fs: size }),
    ...(color && { cl: { rgb: color } }),
    ...(fill && { bg: { rgb: fill } }),
    ...(align && { ht: ALIGNS[align] }),
    ...(wrap && { tb: WrapStrategy.WRAP, vt: VerticalAlign.BOTTOM }),
    ...(verticalAlign && { vt: VERTICAL_ALIGNS[verticalAlign] }),
    ...(format && { n: { pattern: format } }),
    ...(borders && { bd: Object.fromEntries(sides) }),
  };
}

export function colorOf(color: Nullable<IColorStyle>): string | undefined {
  return color?.rgb ? new ColorKit(color.rgb).toHexString().slice(0, 7).toUpperCase() : undefined;
}

export function storedStyle({ bl, it, ul, ff, fs, cl, bg, ht, vt, tb, n, bd }: IStyleData): CellStyle {
  const sides = SIDES.flatMap((side) => {
    const border = bd?.[side[0] as "l"];
    if (!border?.s) return [];
    const line = BorderStyleTypes[border.s]
      .toLowerCase()
      .replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    return [[side, { line, color: colorOf(border.cl) ?? "#000000" }]];
  });
  return {
    bold: Boolean(bl),
    italic: Boolean(it),
    underline: Boolean(ul?.s),
    font: ff ?? undefined,
    size: fs,
    color: colorOf(cl),
    fill: colorOf(bg),
    align: keyFor(ALIGNS, ht),
    verticalAlign: keyFor(VERTICAL_ALIGNS, vt),
    wrap: tb === WrapStrategy.WRAP,
    // Univer's name for the text format.
    format: n?.pattern === "@@@" ? "@" : n?.pattern,
    borders: Object.fromEntries(sides),
  };
}
