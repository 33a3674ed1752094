import * as Plot from "@observablehq/plot";
import { tokens } from "@fluentui/react-components";
import type { Cell, Range } from "../../terms/cells";
import type { Unit } from "../../terms/term";
import { axisLabel } from "../format";

export interface Axis {
  name: string;
  unit: Unit | undefined;
}

const ACCENT = tokens.colorBrandForeground1;
const FRAME = { height: 240, marginLeft: 56, marginBottom: 38, marginTop: 28, marginRight: 14 };

/** Fractions are drawn in percent. An error is a gap. */
function plotted(cell: Cell, { unit }: Axis): number | string | undefined {
  if (typeof cell === "string" && unit === undefined) return cell;
  return typeof cell === "number"
    ? Number((cell * (unit === "fraction" ? 100 : 1)).toPrecision(12))
    : undefined;
}

function scale({ name, unit }: Axis): Plot.ScaleOptions {
  return { label: axisLabel(name, unit), labelArrow: "none" };
}

export function linePlot(xs: Cell[], ys: Cell[], x: Axis, y: Axis): Plot.PlotOptions {
  const points = xs.map((cell, index) => ({
    x: plotted(cell, x),
    y: plotted(ys[index], { ...y, unit: y.unit ?? "number" }),
  }));
  const categories = typeof xs[0] === "string";
  const known = points.filter((point) => point.y !== undefined);
  return {
    ...FRAME,
    marginBottom: categories ? 74 : FRAME.marginBottom,
    x: {
      ...scale(x),
      labelAnchor: "center",
      ...(categories ? { domain: xs as string[], tickRotate: -35 } : { ticks: 5 }),
    },
    y: { ...scale(y), grid: true, nice: true },
    marks: [
      categories ? null : Plot.line(known.length > 60 ? known : points, { x: "x", y: "y", stroke: ACCENT }),
      known.length > 60 ? null : Plot.dot(known, { x: "x", y: "y", fill: ACCENT, r: categories ? 4 : 2 }),
    ],
  };
}

/** Columns of one unit against time. */
export function linesPlot(
  times: Cell[],
  columns: [string, Cell[]][],
  unit: Unit | undefined,
): Plot.PlotOptions {
  const x: Axis = { name: "time", unit: "years" };
  if (columns.length === 1) return linePlot(times, columns[0][1], x, { name: columns[0][0], unit });
  const y: Axis = { name: unit === "money" ? "amount" : "figure", unit };
  const points = columns.flatMap(([name, cells]) =>
    cells.map((cell, at) => ({ name, x: times[at], y: plotted(cell, y) })),
  );
  const known = points.filter((point) => point.y !== undefined);
  return {
    ...linePlot(times, [], x, y),
    color: { domain: columns.map(([name]) => name), legend: true },
    marks: [
      Plot.line(known, { x: "x", y: "y", stroke: "name" }),
      times.length > 60 ? null : Plot.dot(known, { x: "x", y: "y", fill: "name", r: 2 }),
    ],
  };
}

/** With figures on the axes as the user writes them. Words and logarithmic axes keep their own form. */
export function localised(options: Plot.PlotOptions, locale: string): Plot.PlotOptions {
  const tickFormat = (tick: unknown): string =>
    typeof tick === "number" ? tick.toLocaleString(locale, { maximumSignificantDigits: 8 }) : String(tick);
  const { x, y, color } = options;
  return {
    ...options,
    x: { tickFormat, ...x },
    y: { tickFormat, ...y },
    ...(color && { color: { tickFormat, ...color } }),
  };
}

export function heatPlot(
  xs: Cell[],
  ys: Cell[],
  grid: Range,
  x: Axis,
  y: Axis,
  figure: Axis,
): Plot.PlotOptions {
  const cells = grid.flatMap((row, at) =>
    row.map((cell, column) => ({
      x: plotted(xs[at], x),
      y: plotted(ys[column], y),
      figure: plotted(cell, figure),
    })),
  );
  const band = (values: Cell[], axis: Axis): Plot.ScaleOptions => {
    const domain = values.map((value) => plotted(value, axis));
    const ticks = domain.filter((_, index) => domain.length < 8 || index % 2 === 0);
    return { ...scale(axis), type: "band", domain, ticks, padding: 0.04 };
  };
  const categories = typeof xs[0] === "string";
  return {
    ...FRAME,
    height: 270,
    marginLeft: typeof ys[0] === "string" ? 80 : FRAME.marginLeft,
    marginBottom: categories ? 74 : FRAME.marginBottom,
    x: { ...band(xs, x), labelAnchor: "center", tickRotate: categories ? -35 : 0 },
    y: { ...band(ys, y), reverse: true, labelAnchor: "top" },
    color: { label: axisLabel(figure.name, figure.unit), type: "linear", scheme: "viridis", legend: true },
    marks: [
      Plot.cell(
        cells.filter((cell) => cell.figure !== undefined),
        { x: "x", y: "y", fill: "figure" },
      ),
    ],
  };
}

/** `runs` are results of UL.SIMULATE. */
export function convergencePlot(runs: Range[], y: Axis): Plot.PlotOptions {
  const points = runs.map((rows) => {
    const [estimate, , lower, upper] = rows.map(([, cell]) => plotted(cell, y));
    return { paths: rows[4][1], estimate, lower, upper };
  });
  return {
    ...FRAME,
    x: {
      label: "paths (log scale)",
      labelArrow: "none",
      labelAnchor: "center",
      type: "log",
      ticks: 3,
      tickFormat: "~s",
    },
    y: { ...scale(y), label: `${axisLabel(y.name, y.unit)}, with its 95% interval`, grid: true, nice: true },
    marks: [
      Plot.areaY(points, { x: "paths", y1: "lower", y2: "upper", fill: ACCENT, fillOpacity: 0.2 }),
      Plot.line(points, { x: "paths", y: "estimate", stroke: ACCENT, marker: "dot" }),
    ],
  };
}
