import { areaName, cellName, fixed } from "../../sheets/address";
import { across, down, formula, single, titled, type Block, type SheetData } from "../../sheets/sheet-data";
import { inputFormat, outputFormat } from "../../sheets/term-block";
import { readQuestion } from "../../terms/outputs";
import type { Sweep } from "../charts/sweep";
import { typedText, type Draft } from "../draft";
import { axisLabel } from "../format";
import { amountSize, inputBlocks, type Insertion } from "./inputs";

const [TOP, LEFT] = [3, 3];
const CHART_ROWS = 20;

/** A live grid of an output over one term or two. */
export function gridSheet(draft: Draft, output: string, rows: Sweep, columns?: Sweep): ReturnType<Insertion> {
  const { unit } = readQuestion(output, draft.model);
  const height = rows.values.length;
  const width = columns?.values.length ?? 1;
  const inputs = inputBlocks(draft, TOP, LEFT + Math.max(width, 8) + 2);
  const area = (row: number, column: number, tall: number, wide: number): string =>
    areaName({ row: TOP + row, column: LEFT + column, height: tall, width: wide });
  const format = outputFormat(unit, amountSize(draft));
  const rowName = fixed(cellName(TOP + 1, LEFT));
  const title = `${output} by ${rows.name}${columns ? ` and ${columns.name}` : ""}`;
  const sweepFormat = ({ term, values }: Sweep): string | undefined =>
    inputFormat(term, values[1] ?? values[0]);

  const body: Block[] = columns
    ? [
        single(area(0, 1, 1, width), columns.name, "heading"),
        across(area(1, 1, 1, width), columns.values, "input", sweepFormat(columns)),
        single(
          area(2, 1, height, width),
          formula(
            `=UL.GRID("${output}",${rowName},${area(2, 0, height, 1)},${cellName(TOP, LEFT + 1)},${area(1, 1, 1, width)},${inputs.terms})`,
          ),
          "result",
          format,
        ),
      ]
    : [
        single(area(1, 1, 1, 1), output, "header"),
        // A grid needs two terms; the model, held at its one value, is the second.
        single(
          area(2, 1, height, 1),
          formula(
            `=UL.GRID("${output}",${rowName},${area(2, 0, height, 1)},"model",$B$${TOP + 2},${inputs.terms})`,
          ),
          "result",
          format,
        ),
      ];

  const sheet: SheetData = {
    name: `${output} grid`,
    widths: [180, 150, 20, 130, ...new Array<number>(width).fill(96)],
    blocks: [
      ...titled(title, draft.model.summary),
      ...inputs.blocks,
      single(area(1, 0, 1, 1), rows.name, "header"),
      down(area(2, 0, height, 1), rows.values, "input", sweepFormat(rows)),
      ...body,
    ],
    chart: {
      title,
      xTitle: rows.term.choices
        ? `${rows.name}, by its place in the table`
        : axisLabel(rows.name, rows.term.unit),
      yTitle: axisLabel(output, unit),
      x: area(2, 0, height, 1),
      series: (columns?.values ?? [output]).map((value, index) => ({
        name: columns ? `${columns.name} ${typedText(columns.term, value)}` : output,
        y: area(2, 1 + index, height, 1),
      })),
      at: area(height + 3, 0, CHART_ROWS, 8),
    },
  };
  return { sheet, inputs };
}
