import { Field } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { messageOf } from "../../engine/errors";
import { readQuestion } from "../../terms/outputs";
import type { Term } from "../../terms/term";
import { Chooser, Notice, useLayout } from "../controls";
import { termsOf } from "../draft";
import { useHost } from "../host";
import { InsertButton } from "../insert-button";
import type { Kept } from "../kept";
import { NumberInput } from "../number-input";
import { gridSheet } from "../sheets/grid";
import { useCalls } from "../use-calls";
import { Figure } from "./figure";
import { heatPlot, linePlot, type Axis } from "./plots";
import { defaultSweep, readSweep, sweepable, type Sweep, type SweepInput } from "./sweep";

const LINE_POINTS = 21;
const HEAT_POINTS = 11;
const FIRST_CHOICES = ["volatility", "risk aversion", "rate", "rate shift", "term"];

const axisOf = ({ name, term }: Sweep): Axis => ({ name, unit: term.unit });

/** An output against one term as a line, or over two as a heat map. */
export function GridChart({
  kept,
  output,
  heat,
}: {
  kept: Kept;
  output: string;
  heat: boolean;
}): ReactElement {
  const layout = useLayout();
  const { workbook } = useHost();
  const { draft, choices, choose } = kept;
  const terms = sweepable(draft);
  const termOf = (name: string): Term => terms.find((term) => term.name === name) as Term;
  const [first, other] = FIRST_CHOICES.filter((name) => typeof draft.fields[name]?.value === "string");
  const across = choices.sweeps?.[0] ?? defaultSweep(draft, termOf(first));
  const inputs = [
    across,
    choices.sweeps?.[1] ?? defaultSweep(draft, termOf(across.term === other ? first : other)),
  ];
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
        const change = (changed: SweepInput): void =>
          choose({
            sweeps: inputs.map((_, at) => (at === index ? changed : (choices.sweeps?.[at] ?? null))),
          });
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
              <div className={layout.columns}>
                {(["from", "to", "step"] as const).map((part) => (
                  <Field key={part} label={part[0].toUpperCase() + part.slice(1)} size="small">
                    <NumberInput
                      className={layout.shrinking}
                      value={input[part] ?? ""}
                      placeholder={part === "step" ? "even" : undefined}
                      onChange={(value) => change({ ...input, [part]: value })}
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
          <InsertButton
            kept={kept}
            disabled={results.failure !== undefined}
            make={(latest) => gridSheet(latest, output, rows, columns)}
          >
            {workbook.hasCharts ? "Insert the grid and a chart" : "Insert the grid"}
          </InsertButton>
        </>
      )}
    </>
  );
}
