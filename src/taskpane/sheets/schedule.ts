import { areaName } from "../../sheets/address";
import { formula, single, titled, type Block, type SheetData } from "../../sheets/sheet-data";
import { outputFormat } from "../../sheets/term-block";
import type { Range } from "../../terms/cells";
import { timeColumn, unitOf } from "../charts/schedule";
import type { Draft } from "../draft";
import { axisLabel } from "../format";
import { amountSize, inputBlocks, type Insertion } from "./inputs";

const [TOP, LEFT] = [3, 3];
const [CHART_ROWS, CHART_COLUMNS] = [20, 8];

/** A live schedule, laid out as `rows` is, with a chart of some columns. */
export function scheduleSheet(draft: Draft, rows: Range, charted: string[]): ReturnType<Insertion> {
  const names = rows[0].map(String);
  const beyond = LEFT + names.length + 1;
  const inputs = inputBlocks(draft, TOP, beyond + CHART_COLUMNS + 1);
  const column = (name: string): string =>
    areaName({ row: TOP + 1, column: LEFT + names.indexOf(name), height: rows.length - 1, width: 1 });
  const header = areaName({ row: TOP, column: LEFT, height: 1, width: names.length });
  const formats = names.flatMap((name): Block[] => {
    const unit = unitOf(name);
    return unit ? [{ at: column(name), rows: [], format: outputFormat(unit, amountSize(draft)) }] : [];
  });
  const sheet: SheetData = {
    name: `${draft.model.name} schedule`,
    widths: [180, 150, 20, ...names.map((name) => Math.max(8 * name.length, 70))],
    blocks: [
      ...titled(
        `The schedule of ${draft.model.name}`,
        "A column that is named after an output adds up to it.",
      ),
      ...inputs.blocks,
      single(header, formula(`=UL.SCHEDULE(${inputs.terms})`), "header"),
      ...formats,
    ],
    chart: {
      title: "The schedule",
      xTitle: axisLabel("time", "years"),
      yTitle: charted.length === 1 ? axisLabel(charted[0], unitOf(charted[0])) : "",
      x: column(timeColumn(names)),
      series: charted.map((name) => ({ name, y: column(name) })),
      at: areaName({ row: TOP, column: beyond, height: CHART_ROWS, width: CHART_COLUMNS }),
    },
  };
  return { sheet, inputs };
}
