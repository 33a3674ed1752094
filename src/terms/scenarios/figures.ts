// The figures of a set of scenarios, of which there may be millions.
import { InputError } from "../../engine/errors";
import { quote, type Cell } from "../cells";
import { ambiguityOf, numberIn, settle, weighConvention } from "../numbers";

const SLAB = 2 ** 16;

/** A list of numbers that grows without copying. */
export class Slabs {
  length = 0;
  private readonly slabs: (Float64Array | Int32Array)[] = [];

  constructor(private readonly kind: Float64ArrayConstructor | Int32ArrayConstructor) {}

  push(value: number): void {
    if (this.length % SLAB === 0) this.slabs.push(new this.kind(SLAB));
    this.slabs[this.slabs.length - 1][this.length++ % SLAB] = value;
  }

  at(index: number): number {
    return this.slabs[(index / SLAB) | 0][index % SLAB];
  }
}

const PLAIN = /^-?\d+(\.\d*)?([eE][+-]?\d+)?$/;

/** Reads every mark as a decimal one, and at the end makes sure that the whole set bears that out. */
export class Notation {
  private point: Cell = null;
  private comma: Cell = null;
  private doubtfulComma: Cell = null;

  /** NaN for a cell that is no number. */
  read(cell: Cell): number {
    if (typeof cell !== "string") return typeof cell === "number" ? cell : NaN;
    if (PLAIN.test(cell)) {
      if (this.point === null && cell.includes(".")) this.point = cell;
      return Number(cell);
    }
    const isDoubtful = ambiguityOf(cell) !== undefined;
    const mark = isDoubtful ? (cell.includes(",") ? "," : ".") : weighConvention(undefined, cell);
    if (mark === ".") this.point ??= cell;
    else if (isDoubtful) this.doubtfulComma ??= cell;
    else if (mark === ",") this.comma ??= cell;
    return numberIn(isDoubtful ? settle(cell, mark) : cell) ?? NaN;
  }

  check(): void {
    const comma = this.comma ?? this.doubtfulComma;
    if (comma !== null && this.point !== null)
      throw new InputError(
        `economic scenarios has both ${quote(this.point)} and ${quote(comma)}. Write all figures with one decimal mark, and no thousands separator.`,
      );
    if (comma !== this.comma) throw new InputError(`economic scenarios has ${ambiguityOf(comma)}.`);
  }
}
