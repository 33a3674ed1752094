import { InputError, unlessRefused } from "../engine/errors";
import { atOnce, type Work } from "../engine/work";
import { isBlank, lineOf, requireWithinLimit, singleCell, type Cell, type Range } from "../terms/cells";
import { isUnused, modelOf, readContract } from "../terms/contract";
import { settleColumn } from "../terms/numbers";
import { readQuestion, type Question } from "../terms/outputs";
import type { Sheet } from "../terms/sheet";
import { requireWord, type Word } from "../terms/vocabulary";
import { answer, costOf } from "./answer";
import { inRows, itemsPlan, orError, type Plan } from "./plan";
import { movableTerm, unusedError, withUnknown } from "./unknown";

interface GridAxis {
  word: Word;
  values: Cell[];
}

function readAxis(side: string, term: Range, values: Range): GridAxis {
  return {
    word: requireWord(singleCell(`The ${side} term`, term)),
    values: settleColumn(lineOf(`The ${side} values`, values)),
  };
}

export function gridPlan(
  [output, rowTerm, rowValues, columnTerm, columnValues]: Range[],
  sheet: Sheet,
  limit: number,
): Plan {
  const rows = readAxis("row", rowTerm, rowValues);
  const columns = readAxis("column", columnTerm, columnValues);
  const width = columns.values.length;
  const count = rows.values.length * width;
  requireWithinLimit("The grid", count, limit);
  if (rows.word.name === columns.word.name)
    throw new InputError(`The grid varies ${rows.word.name} along both its rows and its columns.`);

  const pair = (index: number): [Cell, Cell] => [
    rows.values[Math.floor(index / width)],
    columns.values[index % width],
  ];
  const sheetAt = (index: number): Sheet => {
    const [row, column] = pair(index);
    return sheet.withAll(
      [
        [rows.word, [[row]]],
        [columns.word, [[column]]],
      ],
      true,
    );
  };
  const name = singleCell("output", output);
  const variesModel = rows.word.name === "model" || columns.word.name === "model";
  const fixed = readQuestion(name, variesModel ? undefined : modelOf(sheet));
  const questionAt = (cell: Sheet): Question => (variesModel ? readQuestion(name, modelOf(cell)) : fixed);
  for (const { word } of [rows, columns]) {
    if (word.name === fixed.fair?.name)
      throw new InputError(`The grid varies ${word.name}, which ${fixed.name} solves for.`);
    if (!variesModel) movableTerm(sheet, word);
  }
  // A term is idle only if it is so all along both edges: paths still count in a grid over method.
  const edges = [
    ...rows.values.slice(0, 8).map((_, row) => row * width),
    ...columns.values.slice(0, 8).map((_, column) => column),
    count - 1,
  ];
  const contracts = edges.flatMap(
    (index) => unlessRefused(() => readContract(withUnknown(sheetAt(index), fixed))) ?? [],
  );
  for (const { word } of [rows, columns]) {
    const idle =
      word.name !== "model" &&
      contracts.length > 0 &&
      contracts.every((contract) => isUnused(contract, word.name));
    if (idle) throw unusedError(word, contracts[0].model.name);
  }

  return itemsPlan<Cell>({
    count,
    cost: (index) => costOf(sheetAt(index), questionAt(sheetAt(index))),
    work(index): Work<Cell> {
      if (pair(index).some(isBlank)) return atOnce(() => "");
      const cell = sheetAt(index);
      return orError(() => answer(cell, questionAt(cell)));
    },
    assemble: (cells) => inRows(cells, width),
  });
}
