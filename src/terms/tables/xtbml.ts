// XTbML, the SOA's table format, as the range that the SOA's own CSV export gives. One reader then serves both.
import { parseXml, XmlElement, XmlError, type XmlDocument } from "@rgrove/parse-xml";
import { InputError } from "../../engine/errors";
import { isBlank, isBlankOrZero, toRange, type Cell, type Range } from "../cells";

export function isXml(text: string): boolean {
  return /^\s*<(\?xml|XTbML)/i.test(text);
}

type Node = XmlElement | XmlDocument | undefined;

const children = (node: Node, name: string): XmlElement[] =>
  (node?.children ?? []).filter(
    (child): child is XmlElement => child instanceof XmlElement && child.name.replace(/^.*:/, "") === name,
  );
const content = (node: Node, name: string): string => children(node, name)[0]?.text.trim() ?? "";
const figure = (text: unknown): Cell =>
  isBlank(text as Cell) ? null : Number.isFinite(Number(text)) ? Number(text) : String(text).trim();

function documentOf(xml: string): XmlDocument {
  try {
    // A stray control character or one of HTML's entities in a description must not cost the table.
    return parseXml(xml.trim().replace(/[^\P{Cc}\t\n\r]/gu, " "), {
      ignoreUndefinedEntities: true,
      resolveUndefinedEntity: (entity) => (entity === "&nbsp;" ? " " : undefined),
    });
  } catch (thrown) {
    if (!(thrown instanceof XmlError)) throw new InputError("The XML is nested too deeply to be a table.");
    throw new InputError(
      `The XML is broken at line ${thrown.line}: ${thrown.message.replace(/ \(line[^]*/, "")}.`,
    );
  }
}

export function xtbmlToRange(xml: string): Range {
  const root = children(documentOf(xml), "XTbML")[0];
  if (children(root, "Table").length === 0)
    throw new InputError("The XML is not an XTbML table: it has no XTbML/Table element.");

  const about = children(root, "ContentClassification")[0];
  const rows: Cell[][] = [
    ["Table Name:", content(about, "TableName")],
    ["Content Type:", content(about, "ContentType")],
    ["Table Identity:", content(about, "TableIdentity")],
  ];
  children(root, "Table").forEach((table, index) => {
    const metadata = children(table, "MetaData")[0];
    const axes = children(children(table, "Values")[0], "Axis");
    const entries = axes.flatMap((axis): Entry[] => {
      const inner = children(axis, "Axis")[0];
      if (children(inner, "Axis").length > 0)
        throw new InputError("The XTbML table has three axes; a mortality table has one or two.");
      return children(inner ?? axis, "Y").map((y) => [
        inner ? figure(axis.attributes.t) : null,
        figure(y.attributes.t),
        figure(y.text),
      ]);
    });
    rows.push(
      ["Table # ", index + 1],
      ["Table Description:", content(metadata, "TableDescription")],
      ["Scaling Factor:", figure(content(metadata, "ScalingFactor"))],
      [
        "Row, Column (if applicable)->id:",
        ...children(metadata, "AxisDef").map((axis) => axis.attributes.id?.trim() ?? ""),
      ],
      ...gridOf(entries),
    );
  });
  return toRange(rows);
}

/** The outer axis's value if there is one, the inner axis's, and the figure. */
type Entry = [Cell, Cell, Cell];

function gridOf(entries: Entry[]): Range {
  const columns = new Map<Cell, number>();
  const rows = new Map<Cell, Cell[]>();
  for (const [outer, inner, value] of entries) {
    const [age, column] = outer === null ? [inner, 1] : [outer, inner];
    if (!columns.has(column)) columns.set(column, columns.size + 1);
    const row = rows.get(age) ?? [age];
    if (row[columns.get(column) as number] !== undefined)
      throw new InputError(`The XTbML table has age ${String(age)} twice.`);
    row[columns.get(column) as number] = value;
    rows.set(age, row);
  }
  return [["Row\\Column", ...columns.keys()], ...rows.values()];
}

/** XTbML that reached cells as lines of text, or as the flat list of Excel's XML import; nothing for any other range. */
export function xtbmlInCells(range: Range): Range | undefined {
  const first = range[0][0];
  if (typeof first === "string" && isXml(first)) {
    return xtbmlToRange(range.map((row) => row.filter((cell) => !isBlankOrZero(cell)).join(",")).join("\n"));
  }
  const header = range[0].map(String);
  const value = header.indexOf("Y");
  const axes = header.flatMap((name, index) => (/^t\d*$/.test(name) ? [index] : []));
  if (value < 0 || axes.length === 0 || !header.includes("ContentType")) return undefined;

  // The list has a row for each figure, with a column "t" for each axis.
  const inner = axes[axes.length - 1];
  const described = header.findLastIndex((name) => /^TableDescription\d*$/.test(name));
  const tables = new Map<string, { description: Cell; entries: Entry[] }>();
  for (const row of range.slice(1).filter((cells) => !isBlank(cells[inner]))) {
    const outer = axes.length > 1 ? figure(row[axes[0]]) : null;
    const key = `${outer === null} ${String(row[described])}`;
    if (!tables.has(key)) tables.set(key, { description: row[described], entries: [] });
    tables.get(key)?.entries.push([outer, figure(row[inner]), figure(row[value])]);
  }
  const hasDurations = range.some((row) => row.includes("Duration"));
  const stated = (name: string): Cell => range[1]?.[header.indexOf(name)];
  return toRange([
    ["Table Name:", stated("TableName")],
    ["Content Type:", stated("ContentType")],
    ["Table Identity:", stated("TableIdentity")],
    ...[...tables.values()].flatMap(({ description, entries }, index) => [
      ["Table # ", index + 1],
      ["Table Description:", description],
      ["Row, Column (if applicable)->id:", "Age", hasDurations && entries[0][0] !== null ? "Duration" : null],
      ...gridOf(entries),
    ]),
  ]);
}
