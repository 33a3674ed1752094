import {
  combined,
  covariance,
  deflatedPut,
  deviationOf,
  meanOfExp,
  type Gaussian,
  type LognormalLaw,
} from "../../market/lognormal-law";
import type { Controls } from "../../market/market";
import { ROWS } from "../../market/rows";
import { sum, tabulate } from "../../math/arrays";
import { normalCall, positivePart } from "../../math/black";
import { normal } from "../../math/normal";
import { fillExp } from "../../math/tabled";
import { pathRow } from "../../simulation/integrand";
import { smoothingOf, type WithProfits } from "./policy";
import { windowMove } from "./window";

/** Beyond this many of a year's standard deviations, a kink is as good as never or always passed. */
const FURTHEST_KINK = 6;
/** Shortfalls lie on the poorer paths, which earn about this share of the mean bonus. It moves the error, not the mean. */
const BONUS_IN_SHORTFALL = 0.7;

const { deflators } = ROWS;
const [recent, logFunds, excesses, tilted, funds] = [pathRow(), pathRow(), pathRow(), pathRow(), pathRow()];

/** A year's smoothed log return, and how far above its mean the credit passes the guarantee. */
interface Credit {
  smoothed: Gaussian;
  deviation: number;
  kink: number;
}

function creditOf(contract: WithProfits, law: LognormalLaw, year: number): Credit {
  const years = Math.min(year + 1, smoothingOf(contract).window);
  const smoothed = law.logGrowth(tabulate(year + 1, (earlier) => (earlier > year - years ? 1 / years : 0)));
  const deviation = deviationOf(smoothed);
  // By about this, the log of an arithmetic mean is above the mean of the logs.
  const convexity = contract.scheme === "geometric" ? 0 : ((years - 1) * deviation ** 2) / 2;
  const hurdle = Math.log1p(Math.max(contract.guarantee / contract.participation, -1));
  const reach = FURTHEST_KINK * deviation * Math.sqrt(years);
  const gap = Math.min(Math.max(hurdle - convexity - smoothed.mean, -reach), reach);
  return { smoothed, deviation, kink: Number.isNaN(gap) ? 0 : gap };
}

/**
 * Control variates that mimic the deflated reserve. With C the sum, over the years, of (smoothed log return − kink)⁺,
 * they are M·F^tilt, C times that, C, and a put on the assets.
 */
export function controlsOf(contract: WithProfits, law: LognormalLaw): Controls {
  const { term, premium, assets, guarantee, participation } = contract;
  const { window } = smoothingOf(contract);
  const credits = tabulate(term, (year) => creditOf(contract, law, year));
  const [logFund, logDeflator] = [law.logGrowth(tabulate(term, () => 1)), law.logDeflator(term - 1)];
  const passed = sum(credits.map(({ deviation, kink }) => (deviation > 0 ? normal(-kink / deviation) : 0)));
  const tilt = (participation * passed) / term;
  const logTilted = combined(tilt, logFund, logDeflator);

  // Weighting by a lognormal shifts each smoothed return by its covariance with that log.
  const meanExcess = (weight?: Gaussian): number =>
    sum(
      credits.map(({ smoothed, deviation, kink }) =>
        normalCall((weight ? covariance(smoothed, weight) : 0) - kink, deviation),
      ),
    );
  const strike =
    premium * (1 + guarantee + (BONUS_IN_SHORTFALL * participation * meanExcess()) / term) ** term;
  const logAssets = { ...logFund, mean: logFund.mean + Math.log(assets) };

  return {
    means: [
      meanOfExp(logTilted),
      meanOfExp(logTilted) * meanExcess(logTilted),
      meanExcess(),
      deflatedPut(logAssets, strike, logDeflator),
    ],
    fill(scenarios, results, at): void {
      const { count } = scenarios;
      const surprises = law.surprises();
      for (const row of [recent, logFunds, excesses]) row.fill(0, 0, count);
      for (let year = 0; year < term; year++)
        addYear(surprises.rows, surprises.scale, year, window, count, credits[year].kink);
      fillExp(logFunds, tilt, tilt * logFund.mean, tilted, count);
      fillExp(logFunds, 1, logFund.mean, funds, count);
      for (let path = 0; path < count; path++) {
        const deflator = deflators[(term - 1) * count + path];
        results[at + path] = deflator * tilted[path];
        results[at + count + path] = deflator * tilted[path] * excesses[path];
        results[at + 2 * count + path] = excesses[path];
        results[at + 3 * count + path] = deflator * positivePart(strike - assets * funds[path]);
      }
    },
  };
}

/** Moves the window of surprises in log growth on by a year. */
function addYear(
  rows: Float64Array,
  scale: (year: number) => number,
  year: number,
  window: number,
  count: number,
  kink: number,
): void {
  const { entering, leaving, leaves, years } = windowMove(year, window, count);
  const [enteringScale, leavingScale, share] = [scale(year), leaves && scale(year - window), 1 / years];
  for (let path = 0; path < count; path++) {
    const surprise = enteringScale * rows[entering + path];
    const total = recent[path] + surprise - leavingScale * rows[leaving + path];
    recent[path] = total;
    logFunds[path] += surprise;
    excesses[path] += positivePart(share * total - kink);
  }
}
