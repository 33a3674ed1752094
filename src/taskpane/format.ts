import type { Origin } from "../functions/journal";
import { isError, type Cell } from "../terms/cells";
import type { Unit } from "../terms/term";

/** `size` is that of the figures beside it, so that a column of money has one number of decimals. */
export function formatFigure(cell: Cell | undefined, unit: Unit, size: number, locale: string): string {
  if (isError(cell)) return cell.error;
  if (typeof cell !== "number") return String(cell ?? "");
  const figure = unit === "fraction" ? 100 * cell : cell;
  const decimals = unit === "fraction" ? 3 : size >= 1000 ? 2 : size >= 10 ? 4 : 6;
  const rounded = Number(figure.toFixed(decimals)) + 0;
  return (
    rounded.toLocaleString(locale, { minimumFractionDigits: decimals, maximumFractionDigits: decimals }) +
    (unit === "fraction" ? "%" : "")
  );
}

const UNIT_NAMES: Record<Unit, string> = {
  money: " (currency)",
  fraction: " (%)",
  years: " (years)",
  number: "",
};

export function axisLabel(name: string, unit: Unit | undefined): string {
  return name + (unit ? UNIT_NAMES[unit] : "");
}

export function originText({ name, address }: Origin): string {
  return address ? `${address}: UL.${name}` : `UL.${name}`;
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** The time left is at the pace so far. */
export function progressText(progress: number, seconds: number): string {
  const left =
    progress > 0
      ? `about ${duration((seconds * (1 - progress)) / progress)} left`
      : "time left not yet known";
  return `${Math.floor(100 * progress)}% after ${duration(seconds)}, ${left}`;
}
