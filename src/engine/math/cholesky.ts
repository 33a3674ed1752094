import { dot } from "./arrays";

/** Solves `matrix` x = `right` for a symmetric matrix. Undefined if it is not positive definite to rounding. */
export function solvePositiveDefinite(matrix: number[][], right: number[]): number[] | undefined {
  const lower: number[][] = [];
  const solution: number[] = [];
  for (const [index, entries] of matrix.entries()) {
    const row: number[] = [];
    for (let column = 0; column < index; column++)
      row.push((entries[column] - dot(row, lower[column])) / lower[column][column]);
    const pivot = entries[index] - dot(row, row);
    if (!(pivot > 0)) return undefined;
    solution.push((right[index] - dot(row, solution)) / Math.sqrt(pivot));
    lower.push([...row, Math.sqrt(pivot)]);
  }
  for (let index = lower.length - 1; index >= 0; index--) {
    solution[index] /= lower[index][index];
    for (let above = 0; above < index; above++) solution[above] -= lower[index][above] * solution[index];
  }
  return solution;
}
