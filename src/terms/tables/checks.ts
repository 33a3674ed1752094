// The one step that holds the figures against the reading. Each refusal says what would settle it.
import type { SpotRate } from "../../engine/market/curve";
import type { LifeTable } from "../../engine/life/life-table";
import { InputError, show, showPercent } from "../../engine/errors";
import { sum } from "../../engine/math/arrays";
import { quote } from "../cells";
import { numberIn } from "../numbers";
import { dateIn } from "./dates";
import type { Column } from "./layout";
import { UNITS } from "./phrases";
import { sayWith, type Said } from "./reading";

const KIND_ADVICE = `Unless they are annual spot rates, add "par", "forward", "half-yearly" or "continuous".`;

/** Why a rate is out of range when no unit is stated, as a further sentence. */
export function unitAdvice(figures: number[]): string {
  const falls = figures.every((figure, at) => at === 0 || figure < figures[at - 1] + 0.02);
  if (falls && figures[0] > 0.8 && figures[0] < 1.05 && figures.length > 1)
    return `If these are discount factors, ${sayWith("curve", "discount factors")}; if they are rates in percent, say "percent".`;
  const [first] = figures.filter((figure) => Math.abs(figure) >= 0.5 && Math.abs(figure) < 50);
  return `${first === undefined ? "" : `Did you mean ${show(first)}%? `}Figures in percent need a header that says so; or ${sayWith("curve", "percent")}. ${KIND_ADVICE}`;
}

/** Cells formatted as percentages hold fractions, whatever their header says. `largest` is of those without a sign. */
export function checkRateUnit(unit: Said | undefined, largest: number): void {
  if (!unit || unit.given || UNITS[unit.value] === 0 || !(largest > 0 && largest < 0.15)) return;
  throw new InputError(
    `The curve's header says ${unit.value}, but its largest figure is ${show(largest)}, which could be ${showPercent(largest)} or ${showPercent(largest / 10 ** UNITS[unit.value])}. ` +
      `For the first or the second, ${sayWith("curve", "decimal", unit.value)}.`,
  );
}

const isWholeMonths = (time: number): boolean =>
  Math.abs(12 * time - Math.round(12 * time)) < 0.05 && time > 0.08;

/** Bare numbers under no name are times only if they look it. Otherwise a column of rates could pass for them. */
export function checkBareTimes({ keys, keyHeader, body }: Column, isNamed: boolean): void {
  const times = keys.filter((time) => time > 0);
  const dated = body.leftCells.find((cell) => dateIn(cell) ?? /^(19|20|21)\d\d$/.test(String(cell).trim()));
  const looksLikeRates =
    dated !== undefined ||
    times[times.length - 1] < 0.25 ||
    keyHeader.some((text) => /rate|yield|%|zins/i.test(text));
  if (!isNamed && looksLikeRates && !times.every(isWholeMonths)) {
    throw new InputError(
      `The curve has no column of times: ${times
        .slice(0, 3)
        .map((time) => show(time))
        .join(", ")} look like rates. ` +
        `Give times from today in a column headed "years", or tenors such as 1Y along the top.`,
    );
  }
  if (
    times.includes(12) &&
    times[times.length - 1] >= 60 &&
    times.every((time) => time % 6 === 0 || [1, 2, 3, 9].includes(time))
  ) {
    throw new InputError(
      `The curve's times, up to ${show(times[times.length - 1])}, could be months or years. For the one that holds, ${sayWith("curve", "months", "years")}.`,
    );
  }
}

/**
 * Times rise or fall down the rows. Rows that were shuffled are put in order, but a slip in a time, or months that turn
 * into years, must not be: there, the rates run more smoothly as they stand than in order of time.
 */
export function checkOrder(quotes: (SpotRate & { place: number })[]): void {
  const asWritten = quotes.toSorted((a, b) => a.place - b.place);
  const roughness = (points: SpotRate[]): number =>
    sum(points.slice(1).map(({ rate }, at) => Math.abs(rate - points[at].rate)));
  const turn = asWritten.findIndex(({ time }, at) => time < asWritten[at - 1]?.time);
  if (turn < 0 || roughness(quotes) <= roughness(asWritten) + 1e-12) return;
  throw new InputError(
    `The curve's times must rise, but ${show(asWritten[turn].time)} follows ${show(asWritten[turn - 1].time)}. Put them in order, in one unit or each with its own, such as 6M.`,
  );
}

export function checkDeathUnit({ firstAge, q }: LifeTable, unit: Said | undefined): void {
  const oldest = firstAge + q.length - 1;
  if (
    !unit ||
    unit.given ||
    UNITS[unit.value] === 0 ||
    oldest < 70 ||
    Math.max(...q) > 10 ** -UNITS[unit.value]
  )
    return;
  throw new InputError(
    `The header of mortality says ${unit.value}, but no figure is above 1, not even at age ${oldest}. ` +
      `If they are plain probabilities, take the unit out of the header, or ${sayWith("life", "decimal")}.`,
  );
}

/** An adult's q grows by about a tenth with each year of age, and by 3% even among the disabled. */
const LEAST_GROWTH = 0.015;

/** Refuses figures that no human life has. A constant q is a textbook's, and passes. */
export function checkHuman({ firstAge, q: all }: LifeTable): void {
  const q = all[all.length - 1] === 1 ? all.slice(0, -1) : all;
  if (q.every((rate) => Math.abs(rate - q[0]) <= 1e-3 * q[0])) return;
  const refuse = (finding: string, remedy: string): never => {
    throw new InputError(
      `mortality ${finding}, which no human life has. ${remedy} Only if they are death probabilities as they stand, ${sayWith("life", "q")}.`,
    );
  };
  const young = q.filter((_, at) => firstAge + at >= 20 && firstAge + at < 60);
  const least = Math.min(...young);
  if (least > (young.length >= 10 ? 0.2 : 0.5) && young.length >= 3) {
    const from = Math.max(firstAge, 20);
    refuse(
      `is ${show(least, 3)} or more at every age from ${from} to ${from + young.length - 1}`,
      `For death rates in another unit, ${sayWith("life", "per mille", "percent")}.`,
    );
  }
  const high = Math.min(firstAge + q.length - 1, 89);
  const low = Math.max(firstAge, high - 20);
  const [before, after] = [q[low - firstAge], q[high - firstAge]];
  if (high >= 60 && high - low >= 8 && after < before * (1 + LEAST_GROWTH) ** (high - low))
    refuse(
      `goes from ${show(before, 3)} at age ${low} to only ${show(after, 3)} at ${high}`,
      "It may be a yield curve or another table; give a mortality table.",
    );
}

/** Select rates by attained age are below the ultimate rate of their own row, and only they start as a staircase. */
export function checkSelectLayout(durations: Column[], ultimate: LifeTable, layout: Said | undefined): void {
  const { keys, cells } = durations[durations.length - 1];
  if (durations.length < 2) return;
  const filled = (row: number): number => durations.filter((column) => numberIn(column.cells[row])).length;
  const first = keys.findIndex((_, row) => filled(row) > 0);
  const isStaircase = numberIn(durations[0].cells[first]) && filled(first) === 1 && filled(first + 1) === 2;
  if (!layout && isStaircase) {
    throw new InputError(
      `mortality has select rates that start as a staircase, as they do by attained age. For the layout that holds, ${sayWith("life", "select by attained age", "select by issue age")}.`,
    );
  }
  if (layout?.value !== "select by attained age") return;
  const ratios = keys.flatMap((age, row) =>
    age >= 30 && ultimate.q[age - ultimate.firstAge]
      ? [Number(cells[row]) / ultimate.q[age - ultimate.firstAge]]
      : [],
  );
  if (ratios.filter((ratio) => ratio > 1.03).length <= 0.8 * ratios.length) return;
  throw new InputError(
    `${quote(layout.text)} says that mortality is by attained age, but its last select rates are above the ultimate ones of their rows. If it is by age at selection, ${sayWith("life", "select by issue age")}.`,
  );
}
