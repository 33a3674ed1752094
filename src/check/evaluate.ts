// Computes the workbook's own formulas, so that its cells have figures in a preview or in Protected View.
import { parse, tokenize, type AstExpression } from "@borgar/fx";
import { cellByCell, FUNCTIONS, numberOf, type Operand, type Value } from "./native-functions";

/** A formula's result in a row of its column. */
export type Computed = (row: number) => Operand;

const arithmetic = (apply: (a: number, b: number) => number): ReturnType<typeof cellByCell> =>
  cellByCell((a, b) => {
    const result = apply(numberOf(a), numberOf(b));
    return Number.isFinite(result) ? result : NaN;
  });
const comparison = (test: (a: Value, b: Value) => boolean): ReturnType<typeof cellByCell> =>
  cellByCell((a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : test(a, b)));

const OPERATORS: Record<string, (a: Operand, b: Operand) => Operand> = {
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => a / b),
  "^": arithmetic((a, b) => a ** b),
  "=": comparison((a, b) => a === b),
  "<>": comparison((a, b) => a !== b),
  "<": comparison((a, b) => a < b),
  "<=": comparison((a, b) => a <= b),
  ">": comparison((a, b) => a > b),
  ">=": comparison((a, b) => a >= b),
};

/** `named` gives what each name in the formula stands for. */
export function compiled(formula: string, named: (name: string) => Computed): Computed {
  function compile(node: AstExpression): Computed {
    if (node.type === "Literal") return () => node.value;
    if (node.type === "ReferenceIdentifier") return named(node.value);
    const parts = (node as { arguments: AstExpression[] }).arguments.map(compile);
    const [first, second, third] = parts;
    if (node.type === "UnaryExpression") return (row) => OPERATORS["-"](0, first(row));
    if (node.type === "BinaryExpression") {
      const apply = OPERATORS[node.operator];
      return (row) => apply(first(row), second(row));
    }
    const { name } = (node as { callee: { name: string } }).callee;
    if (name === "IF")
      return (row) => {
        const test = first(row);
        return Number.isNaN(test) ? NaN : (test ? second : third)(row);
      };
    if (name === "IFERROR")
      return (row) => {
        const result = first(row);
        return Number.isNaN(result) ? second(row) : result;
      };
    const apply = FUNCTIONS[name];
    if (!apply) throw new Error(`${name} is not among the functions of a check workbook`);
    return (row) => apply(...parts.map((part) => part(row)));
  }
  return compile(parse(tokenize(formula)));
}
