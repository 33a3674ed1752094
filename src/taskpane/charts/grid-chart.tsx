import { Button, Field, Input } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { messageOf } from "../../engine/errors";
import { readQuestion } from "../../terms/outputs";
import type { Term } from "../../terms/term";
import { Chooser, Notice, useAction, useLayout } from "../controls";
import { termsOf, type Draft } from "../draft";
import { useHost } from "../host";
import { gridSheet } from "../sheets/grid";
import { useCalls } from "../use-calls";
import { insertSheet } from "../workbook";
import { Figure } from "./figure";
import { heatPlot, linePlot, type Axis } from "./plots";
import { defaultSweep, readSweep, sweepable, type Sweep, type SweepInput } from "./sweep";

const LINE_POINTS = 21;
const HEAT_POINTS = 11;
const FIRST_CHOICES = ["volatility", "risk aversion", "rate", "rate shift"];

const axisOf = ({ name, term }: Sweep): Axis => ({ name, unit: term.unit });

/** An output against one term as a line, or over two as a heat map. */
export function GridChart({
  draft,
  output,
  heat,
}: {
  draft: Draft;
  output: string;
  heat: boolean;
}): ReactElement {
  const layout = useLayout();
  const { workbook } = useHost();
  const [notice, act] = useAction();
  const terms = sweepable(draft);
  const termOf = (name: string): Term => terms.find((term) => term.name === name) as Term;
  const [inputs, setInputs] = useState(() =>
    FIRST_CHOICES.filter((name) => typeof draft.fields[name]?.value === "string")
      .slice(0, 2)
      .map((name) => defaultSweep(draft, termOf(name))),
  );
  const shown = inputs.slice(0, heat ? 2 : 1);

  let sweeps: Sweep[] = [];
  let problem: string | undefined;
  try {
    sweeps = shown.map((input) =>
      readSweep(draft, termOf(input.term), input, heat ? HEAT_POINTS : LINE_POINTS),
    );
  } catch (thrown) {
    problem = messageOf(thrown);
  }
  const [rows, columns] = sweeps as (Sweep | undefined)[];
  const second = columns ? [columns.name, columns.values] : ["model", draft.model.name];
  const results = useCalls(
    rows ? [["GRID", output, rows.name, rows.values, ...second, ...termsOf(draft)]] : [],
  );
  const grid = results.ranges[0] ?? [];
  const figure = { name: output, unit: readQuestion(output, draft.model).unit };

  return (
    <>
      {shown.map((input, index) => {
        const change = (changed: SweepInput): void => setInputs(inputs.with(index, changed));
        const side = heat ? ["Across", "Up"][index] : "Against";
        return (
          <div key={index} role="group" aria-label={side} className={layout.stack}>
            <Chooser
              label={side}
              value={input.term}
              options={terms.map(({ name }) => name)}
              onChange={(name) => change(defaultSweep(draft, termOf(name)))}
            />
            {!termOf(input.term).choices && (
              <div className={layout.pair}>
                {(["from", "to"] as const).map((end) => (
                  <Field key={end} label={end === "from" ? "From" : "To"} size="small">
                    <Input
                      className={layout.shrinking}
                      value={input[end]}
                      onChange={(_, data) => change({ ...input, [end]: data.value })}
                    />
                  </Field>
                ))}
              </div>
            )}
          </div>
        );
      })}
      {problem && <Notice intent="error">{problem}</Notice>}
      {rows && (
        <>
          <Figure
            label={`${output} against ${sweeps.map(({ name }) => name).join(" and ")}`}
            results={results}
            cells={grid.flat()}
            plot={() =>
              columns
                ? heatPlot(rows.values, columns.values, grid, axisOf(rows), axisOf(columns), figure)
                : linePlot(rows.values, grid.flat(), axisOf(rows), figure)
            }
          />
          <Button
            appearance="primary"
            disabledFocusable={results.failure !== undefined}
            onClick={() => act(async () => insertSheet(workbook, gridSheet(draft, output, rows, columns)))}
          >
            {workbook.hasCharts ? "Insert the grid and a chart" : "Insert the grid"}
          </Button>
          {notice}
        </>
      )}
    </>
  );
}
