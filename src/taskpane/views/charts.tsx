import { useState, type ReactElement } from "react";
import { fairTerms } from "../../terms/outputs";
import { spelling } from "../../terms/vocabulary";
import { ConvergenceChart } from "../charts/convergence-chart";
import { GridChart } from "../charts/grid-chart";
import { ScheduleChart } from "../charts/schedule-chart";
import { Chooser, useLayout } from "../controls";
import type { Draft } from "../draft";

const [LINE, HEAT, SCHEDULE, CONVERGENCE] = [
  "Output against a term",
  "Heat map over two terms",
  "Schedule",
  "Convergence",
];

export function ChartsView({ draft }: { draft: Draft }): ReactElement {
  const layout = useLayout();
  const { model } = draft;
  const outputs = [
    ...Object.keys(model.outputs),
    ...fairTerms(model).map((word) => `fair ${spelling(word)}`),
  ];
  const [kind, setKind] = useState(LINE);
  const [output, setOutput] = useState(outputs[0]);
  return (
    <div className={layout.stack}>
      <p className={layout.quiet}>Charts are of the {model.name} contract under Price.</p>
      <Chooser
        label="Chart"
        value={kind}
        options={[LINE, HEAT, SCHEDULE, ...("paths" in draft.fields ? [CONVERGENCE] : [])]}
        onChange={setKind}
      />
      {kind !== SCHEDULE && <Chooser label="Output" value={output} options={outputs} onChange={setOutput} />}
      {(kind === LINE || kind === HEAT) && <GridChart draft={draft} output={output} heat={kind === HEAT} />}
      {kind === SCHEDULE && <ScheduleChart draft={draft} />}
      {kind === CONVERGENCE && <ConvergenceChart draft={draft} output={output} />}
    </div>
  );
}
