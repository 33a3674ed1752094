import { useState, type ReactElement } from "react";
import { transpose, type Cell } from "../../terms/cells";
import type { Unit } from "../../terms/term";
import { Chooser } from "../controls";
import { termsOf, type Draft } from "../draft";
import { useCalls } from "../use-calls";
import { Figure } from "./figure";
import { linePlot } from "./plots";

const COUNTERS = ["period", "step", "time", "year", "surrender"];
const FIRST_CHOICES = [
  "surrender boundary",
  "surrender above rate",
  "expected fund",
  "expected reserve",
  "contract value V",
  "bonus value",
];

function unitOf(column: string): Unit {
  if (/probability|rate|in force/.test(column)) return "fraction";
  return column === "discount factor" ? "number" : "money";
}

export function ScheduleChart({ draft }: { draft: Draft }): ReactElement {
  const results = useCalls([["SCHEDULE", ...termsOf(draft)]]);
  const columns = new Map<string, Cell[]>(
    transpose(results.ranges[0] ?? []).map(([name, ...cells]) => [String(name), cells]),
  );
  const names = [...columns.keys()].filter((name) => !COUNTERS.includes(name));
  const [wanted, setWanted] = useState("");
  const column = [wanted, ...FIRST_CHOICES].find((name) => columns.has(name)) ?? names[0];
  const cells = columns.get(column) ?? [];
  return (
    <>
      {names.length > 0 && <Chooser label="Column" value={column} options={names} onChange={setWanted} />}
      <Figure
        label={`${column} over time`}
        results={results}
        cells={cells}
        plot={() =>
          linePlot(
            columns.get("time") ?? columns.get("year") ?? [],
            cells,
            { name: "time", unit: "years" },
            { name: column, unit: unitOf(column) },
          )
        }
      />
    </>
  );
}
