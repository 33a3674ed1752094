import type { ReactElement } from "react";
import { numberIn } from "../../terms/numbers";
import { simulationTerms } from "../../terms/models/simulation";
import { readQuestion } from "../../terms/outputs";
import { Notice } from "../controls";
import { fieldCells, termsOf, type Draft } from "../draft";
import { useCalls, type Call } from "../use-calls";
import { Figure } from "./figure";
import { convergencePlot } from "./plots";

const FEWEST_PATHS = 1024;

export function ConvergenceChart({ draft, output }: { draft: Draft; output: string }): ReactElement {
  const { paths } = draft.fields;
  const most = (paths && numberIn(fieldCells(paths)[0][0])) || (simulationTerms.paths.default as number);
  const sizes = [most];
  while (sizes[0] / 2 >= FEWEST_PATHS && sizes.length < 12) sizes.unshift(Math.round(sizes[0] / 2));
  const results = useCalls(
    sizes.map((size): Call => ["SIMULATE", output, ...termsOf(draft), "paths", size, "tolerance", "none"]),
  );
  const runs = results.ranges.filter((range) => range !== undefined);
  if (runs[0]?.[4][1] === 0)
    return <Notice intent="warning">{output} is exact here, so there is nothing to converge.</Notice>;
  return (
    <Figure
      label={`The estimate of ${output} against the number of paths`}
      results={results}
      cells={runs.map((rows) => rows[0][1])}
      plot={() => convergencePlot(runs, { name: output, unit: readQuestion(output, draft.model).unit })}
    />
  );
}
