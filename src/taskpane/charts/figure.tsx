import { Button, makeStyles, Spinner, tokens } from "@fluentui/react-components";
import * as Plot from "@observablehq/plot";
import { useEffect, useLayoutEffect, useRef, useState, type ReactElement } from "react";
import { isError, type Cell } from "../../terms/cells";
import { Notice } from "../controls";
import { useHost } from "../host";
import { useLocale } from "../locale";
import type { Results } from "../use-calls";
import { localised } from "./plots";

/** Room for the button and a legend. */
const LARGE_MARGIN_PIXELS = 190;

const useStyles = makeStyles({
  large: {
    boxSizing: "border-box",
    width: "96vw",
    maxWidth: "1400px",
    margin: "auto",
    padding: tokens.spacingHorizontalM,
    border: `1px solid ${tokens.colorNeutralStroke1}`,
    color: "inherit",
    backgroundColor: tokens.colorNeutralBackground1,
    "& > button": { marginBottom: tokens.spacingVerticalM },
  },
});

interface FigureProps {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  results: Results;
  /** The figures that are drawn, so that gaps can be explained. */
  cells: Cell[];
  plot(): Plot.PlotOptions;
}

function Drawing({
  label,
  plot,
  isLarge,
}: Pick<FigureProps, "label" | "plot"> & { isLarge?: boolean }): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const locale = useLocale();
  useEffect(() => {
    const box = frame.current as HTMLDivElement;
    let drawnAt = 0;
    const draw = (): void => {
      if (box.clientWidth === drawnAt) return;
      const chart = Plot.plot({
        ...localised(plot(), locale),
        width: (drawnAt = box.clientWidth),
        ...(isLarge && { height: Math.min(innerHeight - LARGE_MARGIN_PIXELS, drawnAt), marginLeft: 90 }),
        style: { background: "none", fontSize: isLarge ? "13px" : "11px" },
      });
      chart.setAttribute("aria-hidden", "true");
      chart.style.margin = "0";
      box.replaceChildren(chart);
    };
    draw();
    addEventListener("resize", draw);
    return () => removeEventListener("resize", draw);
  });
  return <div ref={frame} role="img" aria-label={label} />;
}

/** Over the whole window, which in Excel is the pane, made wider where it can be. */
function LargeView({
  onClose,
  ...figure
}: Pick<FigureProps, "label" | "plot"> & { onClose(): void }): ReactElement {
  const { workbook } = useHost();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current?.showModal();
    return workbook.widenPane();
  }, [workbook]);
  return (
    <dialog ref={dialog} aria-label={figure.label} className={useStyles().large} onClose={onClose}>
      <Button onClick={() => dialog.current?.close()}>Close</Button>
      <Drawing {...figure} isLarge />
    </dialog>
  );
}

export function Figure({ label, results: { failure, busy }, cells, plot }: FigureProps): ReactElement {
  const [isLarge, setLarge] = useState(false);
  const gaps = cells.filter(isError);
  const drawable = cells.some((cell) => typeof cell === "number");
  return (
    <>
      {drawable && (
        <>
          <Drawing label={label} plot={plot} />
          <Button size="small" onClick={() => setLarge(true)}>
            Larger view
          </Button>
          {isLarge && <LargeView label={label} plot={plot} onClose={() => setLarge(false)} />}
        </>
      )}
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
