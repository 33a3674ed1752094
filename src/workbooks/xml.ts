export const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** What XML cannot carry, and text that would be taken for the code of such a character. */
const UNWRITABLE = /[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=x[\da-fA-F]{4}_)/gu;

export function escaped(text: string): string {
  return text
    .replace(/[&<>"]/g, (sign) => ENTITIES[sign])
    .replace(UNWRITABLE, (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
}

type Attributes = Record<string, string | number | boolean | undefined>;

/** An opening tag. An attribute that is false or undefined is left out. */
export function opening(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined || value === false ? "" : ` ${key}="${escaped(String(value === true ? 1 : value))}"`,
  );
  return `<${name}${written.join("")}>`;
}

export function element(
  name: string,
  attributes: Attributes,
  ...content: (string | false | undefined)[]
): string {
  const inner = content.filter(Boolean).join("");
  return inner
    ? `${opening(name, attributes)}${inner}</${name}>`
    : `${opening(name, attributes).slice(0, -1)}/>`;
}
