import { Spinner } from "@fluentui/react-components";
import * as Plot from "@observablehq/plot";
import { useEffect, useRef, type ReactElement } from "react";
import { isError, type Cell } from "../../terms/cells";
import { Notice } from "../controls";
import type { Results } from "../use-calls";

interface FigureProps {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  results: Results;
  /** The figures that are drawn, so that gaps can be explained. */
  cells: Cell[];
  plot(): Plot.PlotOptions;
}

export function Figure({ label, results: { failure, busy }, cells, plot }: FigureProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const gaps = cells.filter(isError);
  const drawable = cells.some((cell) => typeof cell === "number");

  useEffect(() => {
    if (!frame.current) return;
    const chart = Plot.plot({
      ...plot(),
      width: frame.current.clientWidth,
      style: { background: "none", fontSize: "11px" },
    });
    chart.setAttribute("aria-hidden", "true");
    chart.style.margin = "0";
    frame.current.replaceChildren(chart);
  });

  return (
    <>
      {drawable && <div ref={frame} role="img" aria-label={label} />}
      {busy && <Spinner size="small" label="Computing" />}
      {failure && <Notice intent="error">{failure}</Notice>}
      {gaps.length > 0 && (
        <Notice intent="warning">
          No value at {gaps.length} of {cells.length} points. {gaps[0].message}
        </Notice>
      )}
      {!busy && !failure && !drawable && gaps.length === 0 && (
        <Notice intent="warning">There is nothing to draw for this contract.</Notice>
      )}
    </>
  );
}
