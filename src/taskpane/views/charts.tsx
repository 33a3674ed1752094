import type { ReactElement } from "react";
import { ConvergenceChart } from "../charts/convergence-chart";
import { GridChart } from "../charts/grid-chart";
import { ScheduleChart } from "../charts/schedule-chart";
import { Chooser, useLayout } from "../controls";
import { fairOutputs } from "../draft";
import type { Kept } from "../kept";

const [LINE, HEAT, SCHEDULE, CONVERGENCE] = [
  "Output against a term",
  "Heat map over two terms",
  "Schedule",
  "Convergence",
];

export function ChartsView({ kept }: { kept: Kept }): ReactElement {
  const layout = useLayout();
  const { draft, choices, choose } = kept;
  const { model } = draft;
  const outputs = [...Object.keys(model.outputs), ...fairOutputs(draft)];
  const kind = choices.chart ?? LINE;
  const output = outputs.find((name) => name === choices.output) ?? outputs[0];
  return (
    <div className={layout.stack}>
      <p className={layout.quiet}>Charts are of the {model.name} contract under Price.</p>
      <Chooser
        label="Chart"
        value={kind}
        options={[LINE, HEAT, SCHEDULE, ...("paths" in draft.fields ? [CONVERGENCE] : [])]}
        onChange={(chart) => choose({ chart })}
      />
      {kind !== SCHEDULE && (
        <Chooser
          label="Output"
          value={output}
          options={outputs}
          onChange={(name) => choose({ output: name })}
        />
      )}
      {(kind === LINE || kind === HEAT) && <GridChart kept={kept} output={output} heat={kind === HEAT} />}
      {kind === SCHEDULE && <ScheduleChart kept={kept} />}
      {kind === CONVERGENCE && <ConvergenceChart draft={draft} output={output} />}
    </div>
  );
}
