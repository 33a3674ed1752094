// The functions that a check workbook may use. Excel 2016 and LibreOffice have them all. An error is NaN.
import { sum } from "../engine/math/arrays";
import { normal } from "../engine/math/normal";

export type Value = number | string | boolean;

/** The cells of a range, row by row. */
export interface Cells {
  cells: Value[];
  width: number;
}

export type Operand = Value | Cells;

export function numberOf(value: Operand): number {
  return typeof value === "number" ? value : typeof value === "boolean" ? Number(value) : NaN;
}

/** A function of one cell or two, applied to each cell of a range. */
export function cellByCell(apply: (a: Value, b: Value) => Value): (a: Operand, b: Operand) => Operand {
  return (a, b) => {
    if (typeof a !== "object" && typeof b !== "object") return apply(a, b);
    const at = (operand: Operand, index: number): Value =>
      typeof operand === "object" ? operand.cells[index] : operand;
    const { cells, width } = (typeof a === "object" ? a : b) as Cells;
    return { cells: cells.map((_, index) => apply(at(a, index), at(b, index))), width };
  };
}

const cellsOf = (operand: Operand): Value[] => (typeof operand === "object" ? operand.cells : [operand]);
const numbersIn = (operand: Operand): number[] => cellsOf(operand).filter((cell) => typeof cell === "number");
const mean = (numbers: number[]): number => sum(numbers) / numbers.length;
const ofNumber = (apply: (x: number) => number): ReturnType<typeof cellByCell> =>
  cellByCell((x) => apply(numberOf(x)));

/** The last place, from 1, whose cell is not above `value`. */
function placeOf(value: Operand, range: Operand, isExact: boolean): number {
  const cells = cellsOf(range);
  return (
    (isExact
      ? cells.indexOf(value as Value)
      : cells.findLastIndex((cell) => numberOf(cell) <= numberOf(value))) + 1 || NaN
  );
}

function index(range: Operand, row: Operand, column: Operand = 1): Operand {
  const { cells, width } = range as Cells;
  const start = (numberOf(row) - 1) * width;
  if (column === 0) return { cells: cells.slice(start, start + width), width };
  return cells[start + numberOf(column) - 1] ?? NaN;
}

/** Outwards from the likeliest count, so that no factorial is needed. */
function binomialBelow(most: number, trials: number, chance: number): number {
  const likeliest = Math.min(Math.floor(chance * (trials + 1)), trials);
  let [all, below] = [1, Number(likeliest <= most)];
  for (const step of [1, -1]) {
    for (
      let count = likeliest, weight = 1;
      count !== (step > 0 ? trials : 0) && weight > 1e-30;
      count += step
    ) {
      weight *=
        step > 0
          ? (chance * (trials - count)) / ((1 - chance) * (count + 1))
          : ((1 - chance) * count) / (chance * (trials - count + 1));
      all += weight;
      if (count + step <= most) below += weight;
    }
  }
  return below / all;
}

export const FUNCTIONS: Record<string, (...operands: Operand[]) => Operand> = {
  ABS: ofNumber(Math.abs),
  AVERAGE: (range) => mean(numbersIn(range)),
  BINOMDIST: (most, trials, chance) => binomialBelow(numberOf(most), numberOf(trials), numberOf(chance)),
  COUNTIF: (range, wanted) => cellsOf(range).filter((cell) => cell === wanted).length,
  EXP: ofNumber(Math.exp),
  INDEX: index,
  INT: ofNumber(Math.floor),
  ISNUMBER: (value) => Number.isFinite(value),
  LN: ofNumber((x) => (x > 0 ? Math.log(x) : NaN)),
  LOOKUP: (value, range, results) => index(results ?? range, placeOf(value, range, false)),
  MATCH: (value, range, kind) => placeOf(value, range, kind === 0),
  MAX: (...operands) => Math.max(...operands.flatMap(cellsOf).map(numberOf)),
  MIN: (...operands) => Math.min(...operands.flatMap(cellsOf).map(numberOf)),
  MMULT: (row, column) => sum(cellsOf(row).map((cell, at) => numberOf(cell) * numberOf(cellsOf(column)[at]))),
  MOD: (x, divisor) => numberOf(x) % numberOf(divisor),
  NA: () => NaN,
  NORMSDIST: ofNumber(normal),
  OR: (...tests) => tests.some(Boolean),
  PI: () => Math.PI,
  ROUND: ofNumber(Math.round),
  ROUNDUP: ofNumber((x) => Math.sign(x) * Math.ceil(Math.abs(x))),
  SINH: ofNumber(Math.sinh),
  SQRT: ofNumber(Math.sqrt),
  STDEV(range) {
    const numbers = numbersIn(range);
    const centre = mean(numbers);
    return Math.sqrt(sum(numbers.map((x) => (x - centre) ** 2)) / (numbers.length - 1));
  },
  SUM: (range) => sum(numbersIn(range)),
  SUMPRODUCT: (range) => sum(cellsOf(range).map(numberOf)),
};
