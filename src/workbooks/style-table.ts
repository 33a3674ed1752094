// A file lists each font, fill, border and format once, and its cells refer to them by number.
import { SIDES, type CellStyle } from "./stored";
import { DECLARATION, element, MAIN } from "./xml";

/** Lower numbers are Excel's own formats. */
const FIRST_FORMAT = 164;
const PLAIN: CellStyle = {};

class List {
  readonly places = new Map<string, number>();

  placeOf(item: string): number {
    if (!this.places.has(item)) this.places.set(item, this.places.size);
    return this.places.get(item) as number;
  }

  xml(name: string): string {
    return element(name, { count: this.places.size }, ...this.places.keys());
  }
}

const colored = (name: string, color: string): string =>
  element(name, { rgb: `FF${color.slice(1).toUpperCase()}` });
const pattern = (patternType: string, color?: string): string =>
  element("fill", {}, element("patternFill", { patternType }, color && colored("fgColor", color)));

export class StyleTable {
  private readonly fonts = new List();
  private readonly fills = new List();
  private readonly borders = new List();
  private readonly formats = new List();
  private readonly styles = new List();
  private readonly known = [new WeakMap<CellStyle, number>(), new WeakMap<CellStyle, number>()];

  constructor() {
    // Excel reserves the first two fills.
    for (const type of ["none", "gray125"]) this.fills.placeOf(pattern(type));
    this.numberOf(PLAIN);
  }

  /** With `staysText`, the cell has the hidden apostrophe that keeps it text when it is edited. */
  numberOf(style = PLAIN, staysText = false): number {
    const known = this.known[Number(staysText)];
    if (!known.has(style)) known.set(style, this.styles.placeOf(this.describe(style, staysText)));
    return known.get(style) as number;
  }

  private describe(style: CellStyle, quotePrefix: boolean): string {
    const { bold, italic, underline, size = 11, color, font = "Calibri", fill, format, borders } = style;
    const { align, verticalAlign, wrap } = style;
    const face = [
      bold && "<b/>",
      italic && "<i/>",
      underline && "<u/>",
      element("sz", { val: size }),
      color && colored("color", color),
      element("name", { val: font }),
    ];
    const sides = SIDES.map((side) =>
      element(
        side,
        { style: borders?.[side]?.line },
        borders?.[side] && colored("color", borders[side].color),
      ),
    );
    const isAligned = Boolean(align || verticalAlign || wrap);
    return element(
      "xf",
      {
        numFmtId: format ? FIRST_FORMAT + this.formats.placeOf(format) : 0,
        fontId: this.fonts.placeOf(element("font", {}, ...face)),
        fillId: fill ? this.fills.placeOf(pattern("solid", fill)) : 0,
        borderId: this.borders.placeOf(element("border", {}, ...sides, "<diagonal/>")),
        xfId: 0,
        quotePrefix,
        applyNumberFormat: true,
        applyFont: true,
        applyFill: true,
        applyBorder: true,
        applyAlignment: isAligned,
      },
      isAligned && element("alignment", { horizontal: align, vertical: verticalAlign, wrapText: wrap }),
    );
  }

  xml(): string {
    const formats = [...this.formats.places].map(([formatCode, place]) =>
      element("numFmt", { numFmtId: FIRST_FORMAT + place, formatCode }),
    );
    return (
      DECLARATION +
      element(
        "styleSheet",
        { xmlns: MAIN },
        formats.length > 0 && element("numFmts", { count: formats.length }, ...formats),
        this.fonts.xml("fonts"),
        this.fills.xml("fills"),
        this.borders.xml("borders"),
        element(
          "cellStyleXfs",
          { count: 1 },
          element("xf", { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 }),
        ),
        this.styles.xml("cellXfs"),
        element("cellStyles", { count: 1 }, element("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })),
      )
    );
  }
}
