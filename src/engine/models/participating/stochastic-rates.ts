// Under Hull-White rates the short rate's random part x is the only state, and the insured surrenders when it is high.
// Each year's values stand on Gauss-Legendre panels with an edge on that boundary, so that its kink costs no accuracy.
import { NoAnswer } from "../../errors";
import { HullWhite } from "../../market/hull-white";
import { LognormalMarket } from "../../market/lognormal";
import { sum, tabulate } from "../../math/arrays";
import { rootBetween } from "../../math/brent";
import { normalDensity } from "../../math/normal";
import { PANEL_NODES, Panels, WEIGHTS } from "../../math/panels";
import { asShare, type Work } from "../../work";
import { FixedRatePricer } from "./fixed-rates";
import type { ParticipatingPolicy, ParticipatingPricer, Rights, YearByYear } from "./policy";
import { RateYear, type Row } from "./rate-year";

/** Standard deviations of x that a year's grid covers. */
const REACH = 5.5;
/** Eight nodes integrate a bell over this many of its standard deviations to 2e-7. */
const PANEL_DEVIATIONS = 4;
/** A fund that is steadier than the rate puts a narrower bend in the values. This much of it is as hard as the bell. */
const BEND_IN_DEVIATIONS = 1.5;
/** Below this, the rate's variance would underflow. It moves no value by 1e-10. */
const LEAST_RATE_VOLATILITY = 1e-12;
/** The schedule looks this far for a critical rate, but no further than so many years' deviations. */
const [FURTHEST_RATE, FURTHEST_DEVIATIONS] = [0.25, 200];

/** The policy at one x. */
interface State {
  continuation: number;
  value: number;
  held: number;
  surrenders: boolean;
}

interface Layer {
  grid: Panels;
  /** Above it the insured surrenders. It is the end of the grid's range if that is never, or always. */
  boundary: number;
  value: number[];
  held: number[];
  surrenders: boolean[];
  row: Row;
}

export class StochasticRatePricer implements ParticipatingPricer {
  private readonly market: LognormalMarket;
  private readonly years: RateYear[];
  /** Sure payments are worth the same on any rates that fit the curve. */
  private readonly sure: FixedRatePricer;
  private latest: { premium: number; layers: Layer[] } | undefined;

  /** `refinement` divides the panels, to check convergence. */
  constructor(
    private readonly policy: ParticipatingPolicy,
    { curve, volatility, rates, correlation }: LognormalMarket,
    private readonly refinement = 1,
  ) {
    const floored = new HullWhite(Math.max(rates.volatility, LEAST_RATE_VOLATILITY), rates.meanReversion);
    this.market = new LognormalMarket(curve, volatility, floored, correlation);
    this.years = tabulate(policy.contract.term, (year) => new RateYear(policy, this.market, year));
    this.sure = new FixedRatePricer(policy, this.market);
  }

  *worth(rights: Rights, premium: number): Work<number> {
    if (rights === "basic") return yield* this.sure.worth(rights, premium);
    const { value, held } = this.stateAt(0, 0, yield* this.layers(premium), premium);
    return rights === "bonus" ? held : Math.max(value, held);
  }

  *yearByYear(premium: number): Work<YearByYear> {
    const { years, market } = this;
    const layers = yield* asShare(this.layers(premium), 0, 0.1);
    const margin = Math.min(FURTHEST_RATE, FURTHEST_DEVIATIONS * years[0].deviation);
    const wide = yield* asShare(this.induct(premium, margin, 0), 0.1, 0.5);
    const onForwards = years.map((rateYear, year) =>
      this.stateAt(year, rateYear.stateAt(market.curve.forwardDiscount(year, year + 1)), layers, premium),
    );
    return {
      bonusRate: this.sure.bonusRate,
      continuation: onForwards.map(({ continuation }) => continuation),
      value: onForwards.map(({ value }) => value),
      surrenders: onForwards.map(({ surrenders }) => surrenders),
      presentValues: {
        basic: this.sure.presentValues("basic", premium),
        bonus: yield* this.presentValues(layers, premium, false),
        "bonus and surrender": yield* this.presentValues(layers, premium, true),
      },
      // Nearer the grid's end, a boundary would feel that the grid ends.
      criticalRate: wide.map(({ boundary }, year) =>
        Math.abs(boundary) < margin + (REACH / 2) * Math.sqrt(market.rates.rateVariance(year))
          ? 1 / years[year].bond(boundary) - 1
          : undefined,
      ),
      surrenderProbability: yield* this.surrenderProbabilities(layers, premium),
    };
  }

  private *layers(premium: number): Work<Layer[]> {
    if (this.latest?.premium !== premium)
      this.latest = { premium, layers: yield* this.induct(premium, 0, 1) };
    return this.latest.layers;
  }

  /** The layers from the last year back to `firstYear`, each `margin` wider than x can reach. */
  private *induct(premium: number, margin: number, firstYear: number): Work<Layer[]> {
    const { policy, years } = this;
    const layers = new Array<Layer>(years.length);
    for (let year = years.length - 1; year >= firstYear; year--) {
      const { deviation, duration, growthDeviation } = years[year];
      const [low, high] = this.rangeOf(year, margin);
      const gain = (x: number): number =>
        policy.cashValue[year] -
        this.stateAt(year, x, layers, premium).continuation +
        policy.premiumDue(year, premium);
      const boundary =
        !policy.maySurrender(year) || !(gain(high) > 0)
          ? high
          : gain(low) >= 0
            ? low
            : rootBetween(gain, low, high, 1e-7 * deviation);
      const scale = Math.min(
        deviation,
        (BEND_IN_DEVIATIONS * growthDeviation) / duration,
        // Over this much of x, a bond to maturity changes by a factor of e.
        1 / this.market.rates.duration(years.length - year),
      );
      const grid = new Panels(low, high, boundary, (PANEL_DEVIATIONS * scale) / this.refinement);
      const states = grid.nodes.map((x) => this.stateAt(year, x, layers, premium));
      if (!states.every(({ value }) => Number.isFinite(value)))
        throw new NoAnswer(
          "At this rate volatility and term, bond prices are too large to compute. Lower either, or raise mean reversion.",
        );
      layers[year] = {
        grid,
        boundary,
        value: states.map(({ value }) => value),
        held: states.map(({ held }) => held),
        surrenders: states.map(({ surrenders }) => surrenders),
        row: { weights: rowOf(grid.nodes.length), first: 0, end: 0 },
      };
      yield 1 - year / years.length;
    }
    return layers;
  }

  /** Where x matters: discounting to maturity weights low rates, and the bonus those that go with a high fund. */
  private rangeOf(year: number, margin: number): [number, number] {
    const { rates } = this.market;
    const variance = rates.rateVariance(year);
    const reach = REACH * Math.sqrt(variance) + margin;
    const discounting =
      rates.rateInterestCovariance(year) + rates.duration(this.years.length - year) * variance;
    const withFund = this.market.rateFundCovariance(0, year);
    return [Math.min(withFund, 0) - discounting - reach, Math.max(withFund, 0) + reach];
  }

  private stateAt(year: number, x: number, layers: Layer[], premium: number): State {
    const { policy } = this;
    const next = layers[year + 1] as Layer | undefined;
    let survivor = 0;
    let heldSurvivor = 0;
    if (next) {
      const { row, value, held } = next;
      this.years[year].weigh(x, next.grid, row);
      for (let node = row.first; node < row.end; node++) {
        survivor += row.weights[node] * value[node];
        heldSurvivor += row.weights[node] * held[node];
      }
    }
    const discount = this.years[year].bond(x);
    const due = policy.premiumDue(year, premium);
    const continuation = policy.continuation(year, discount, survivor);
    const surrenders = policy.surrenders(year, continuation - due);
    return {
      continuation,
      value: surrenders ? policy.cashValue[year] : continuation - due,
      held: policy.continuation(year, discount, heldSurvivor) - due,
      surrenders,
    };
  }

  /** A year's nodes, and whether the insured surrenders at each. Today has one. */
  private nodesOf(
    year: number,
    layers: Layer[],
    premium: number,
  ): { nodes: number[]; surrenders: boolean[] } {
    return year === 0
      ? { nodes: [0], surrenders: [this.stateAt(0, 0, layers, premium).surrenders] }
      : { nodes: layers[year].grid.nodes, surrenders: layers[year].surrenders };
  }

  /** Carries today's price of a unit of benefit forward with the induction's own weights, so the years add up to its value. */
  private *presentValues(layers: Layer[], premium: number, maySurrender: boolean): Work<number[]> {
    const { policy, years } = this;
    const values: number[] = [];
    let prices = [1];
    for (let year = 0; year < years.length; year++) {
      const { nodes, surrenders } = this.nodesOf(year, layers, premium);
      const next = layers[year + 1] as Layer | undefined;
      const later = next?.value.map(() => 0) ?? [];
      const outgo = nodes.map((x, node) => {
        const [discount, leaves] = [years[year].bond(x), maySurrender && surrenders[node]];
        if (next && !leaves) {
          const { row } = next;
          years[year].weigh(x, next.grid, row);
          const carried = prices[node] * discount * (1 - policy.claims(year));
          for (let to = row.first; to < row.end; to++) later[to] += carried * row.weights[to];
        }
        return prices[node] * policy.outgo(year, discount, premium, leaves);
      });
      values.push(sum(outgo));
      prices = later;
      yield;
    }
    return values;
  }

  /** Risk-neutral, of being alive and surrendering for the first time. */
  private *surrenderProbabilities(layers: Layer[], premium: number): Work<number[]> {
    const probabilities: number[] = [];
    let masses = [1];
    for (const [year, { deviation, decay }] of this.years.entries()) {
      const { nodes, surrenders } = this.nodesOf(year, layers, premium);
      probabilities.push(sum(masses.filter((_, node) => surrenders[node])));
      const grid = layers[year + 1]?.grid;
      const staying = nodes.flatMap((x, node) =>
        surrenders[node] || masses[node] < 1e-18
          ? []
          : [{ centre: decay * x, mass: masses[node] * (1 - this.policy.death[year]) }],
      );
      masses = (grid?.nodes ?? []).map(
        (x, node) =>
          ((WEIGHTS[node % PANEL_NODES] * grid.width) / deviation) *
          sum(staying.map(({ centre, mass }) => mass * normalDensity((x - centre) / deviation))),
      );
      yield;
    }
    return probabilities;
  }
}

let sharedRow = new Float64Array(0);

/** Rows are filled and read with no pause between, so all can share one. */
function rowOf(nodes: number): Float64Array {
  if (nodes > sharedRow.length) sharedRow = new Float64Array(2 * nodes);
  return sharedRow;
}
