import { tabulate } from "../math/arrays";
import { improvementFactor, type Improvement } from "./improvement";
import { deathRate, type LifeTable } from "./life-table";

/** An insured person on a mortality basis. Without a table nobody dies. */
export interface Life {
  table: LifeTable | undefined;
  age: number;
  /** Whole years since issue, which is when a select table selects. */
  elapsed: number;
  /** Scales each q, capped at 1; a closing q of 1 stays 1. */
  factor: number;
  /** Lowers each q, before the factor, up to the calendar year in which it falls. */
  improvement?: Improvement;
  /** This share of today's lives dies evenly over the first year, on top of the table's deaths. */
  shock?: number;
}

/** Keeps rounding in a sum such as 40.1 + 0.9 from asking for the wrong year of age. */
const AGE_ROUNDING = 1e-9;

/** The probability of dying by `to` years from now, having survived `from`. Deaths are uniform in a year of age. */
export function deathProbability(life: Life, from: number, to: number): number {
  if (!life.shock || from >= 1) return tabledDeaths(life, from, to);
  const { shock } = life;
  const alive = (time: number): number => Math.max(1 - tabledDeaths(life, 0, time) - shock * time, 0);
  const [opening, closing] = [
    alive(from),
    alive(Math.min(to, 1)) * (to > 1 ? 1 - tabledDeaths(life, 1, to) : 1),
  ];
  return opening > 0 ? 1 - closing / opening : 1;
}

function tabledDeaths(life: Life, from: number, to: number): number {
  const { table, age, elapsed, factor, improvement } = life;
  if (!table) return 0;
  const selectedAt = Math.floor(age - elapsed + AGE_ROUNDING);
  let dead = 0;
  for (let year = Math.floor(age + from + AGE_ROUNDING); year < age + to - AGE_ROUNDING; year++) {
    const tabled = deathRate(table, year, selectedAt);
    const improved = improvement
      ? tabled * improvementFactor(improvement, year, year - Math.floor(age + AGE_ROUNDING))
      : tabled;
    const q = tabled === 1 ? 1 : Math.min(improved * factor, 1);
    const start = Math.max(age + from - year, 0);
    const end = age + to - year > 1 - AGE_ROUNDING ? 1 : age + to - year;
    dead += ((1 - dead) * q * (end - start)) / (1 - q * start);
  }
  return Math.min(dead, 1);
}

export function survival(life: Life, years: number): number {
  // A product over years keeps its relative accuracy where 1 − P(death) would round to 0.
  let alive = 1;
  for (let from = 0; from < years; from++)
    alive *= 1 - deathProbability(life, from, Math.min(from + 1, years));
  return alive;
}

/** The conditional death probability of each of the next `periods` periods. */
export function periodDeaths(life: Life, periods: number, perYear = 1): number[] {
  return tabulate(periods, (period) => deathProbability(life, period / perYear, (period + 1) / perYear));
}

/** The same life at issue, on the table as it stands: the basis of premiums and surrender values. */
export function contractualLife(life: Life): Life {
  return { table: life.table, age: life.age - life.elapsed, elapsed: 0, factor: 1 };
}

/** The death probabilities of the periods from `start` years on, up to the one that leaves nobody. The table must close. */
export function deathsToTheEnd(life: Life, start: number, perYear: number): number[] {
  const deaths: number[] = [];
  // Rounding may leave a closing q just short of 1.
  for (let period = 0; !(deaths[period - 1] > 1 - 1e-9); period++)
    deaths.push(deathProbability(life, start + period / perYear, start + (period + 1) / perYear));
  return deaths;
}
