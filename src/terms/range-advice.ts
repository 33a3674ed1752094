import type { Cell } from "./cells";

const ADDRESS =
  /^\s*=?((?:[^!]{1,40}!)?(?:\$?[A-Z]{1,3}\$?\d*:\$?[A-Z]{1,3}\$?\d*|\$?[A-Z]{1,3}\$?\d+#))\s*$/i;

export function addressIn(cell: Cell): string | undefined {
  return typeof cell === "string" ? ADDRESS.exec(cell)?.[1] : undefined;
}

/** For one who has put a table, or its address, in a term sheet's cell. */
export function rangeAdvice(name: string, cell: Cell): string {
  const example = `=UL.VALUE("value",A1:B12,"${name}",${addressIn(cell) ?? "D1:E100"})`;
  return `A range cannot stand in a term sheet's cell. Leave that cell blank, and give the range in the formula, after the term sheet: ${example}`;
}
