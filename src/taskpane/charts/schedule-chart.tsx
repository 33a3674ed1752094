import { Checkbox } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { transpose, type Cell } from "../../terms/cells";
import { useLayout } from "../controls";
import { termsOf } from "../draft";
import { useHost } from "../host";
import { InsertButton } from "../insert-button";
import type { Kept } from "../kept";
import { scheduleSheet } from "../sheets/schedule";
import { useCalls } from "../use-calls";
import { Figure } from "./figure";
import { linesPlot } from "./plots";
import { nodeGap, smoothed, timeColumn, unitOf } from "./schedule";

const FIRST_CHOICES = [
  "surrender boundary",
  "surrender above rate",
  "expected fund",
  "expected reserve",
  "contract value V",
  "bonus value",
];

export function ScheduleChart({ kept }: { kept: Kept }): ReactElement {
  const layout = useLayout();
  const { workbook } = useHost();
  const { draft, choices, choose } = kept;
  const results = useCalls([["SCHEDULE", ...termsOf(draft)]]);
  const [rows = []] = results.ranges;
  const columns = new Map<string, Cell[]>(transpose(rows).map(([name, ...cells]) => [String(name), cells]));
  const names = [...columns.keys()].filter(unitOf);
  const wanted = names.filter((name) => choices.columns?.includes(name));
  const chosen =
    wanted.length > 0 ? wanted : [...FIRST_CHOICES.filter((name) => columns.has(name)), ...names].slice(0, 1);
  const gap = chosen.some((name) => name.endsWith("boundary")) ? nodeGap(draft) : undefined;
  const drawn = (name: string): Cell[] => {
    const cells = columns.get(name) as Cell[];
    return gap && name.endsWith("boundary")
      ? smoothed(cells, name.startsWith("upper") ? 1 / gap : gap)
      : cells;
  };
  // Amounts and probabilities cannot share an axis.
  const byUnit = [...new Set(chosen.map(unitOf))].map((unit) =>
    chosen.filter((name) => unitOf(name) === unit),
  );
  const times = columns.get(timeColumn([...columns.keys()])) ?? [];
  return (
    <>
      {(byUnit.length > 0 ? byUnit : [[]]).map((together, at) => (
        <Figure
          key={at}
          label={`${together.join(" and ")} over time`}
          results={results}
          cells={together.flatMap((name) => columns.get(name) ?? [])}
          plot={() =>
            linesPlot(
              times,
              together.map((name) => [name, drawn(name)]),
              unitOf(together[0]),
            )
          }
        />
      ))}
      {gap && (
        <p className={layout.quiet}>
          A boundary is drawn smoothly between the tree's nodes. The schedule has the nodes.
        </p>
      )}
      {names.length > 0 && (
        <>
          <InsertButton kept={kept} make={(latest) => scheduleSheet(latest, rows, chosen)}>
            {workbook.hasCharts ? "Insert the schedule and a chart" : "Insert the schedule"}
          </InsertButton>
          <div role="group" aria-label="Columns" className={layout.stack} style={{ gap: 0 }}>
            {names.map((name) => (
              <Checkbox
                key={name}
                label={name}
                checked={chosen.includes(name)}
                onChange={(_, { checked }) =>
                  choose({ columns: checked ? [...chosen, name] : chosen.filter((other) => other !== name) })
                }
              />
            ))}
          </div>
        </>
      )}
    </>
  );
}
