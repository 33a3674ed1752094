import { NoAnswer } from "../../errors";
import { sum } from "../../math/arrays";
import type { Work } from "../../work";
import type { PresentFlows } from "../cash-flows";
import { ITEMS, MEASURES, PUTS, type Item, type Measure, type Recipe, type SureMeasure } from "./accounts";
import { chargeToday } from "./contract";
import { expectedFund } from "./fund";
import { sureValues, type Projection } from "./projection";

/** The first few measures by period, or why the method has none. The others follow from the projection. */
export type Measured = (number[] | NoAnswer)[];

/** Present values, each worked out only when an output needs it. */
export class Ledger {
  private measured: Measured | undefined;
  private readonly sure: Partial<Record<Measure, number[]>> = {};

  /** A method finds `count` measures. A simulation that is not for a table has the `totals` of some items instead. */
  constructor(
    private readonly projection: () => Projection,
    private readonly count: number,
    private readonly findMeasures: () => Work<Measured>,
    private readonly totals?: Map<Item, number>,
  ) {}

  *total(recipe: Recipe, base: number): Work<number> {
    const needsMethod =
      !this.totals &&
      recipe.some(([item]) => item !== "chargeToday" && MEASURES.indexOf(ITEMS[item][0]) < this.count);
    if (needsMethod) this.measured ??= yield* this.findMeasures();
    let total = 0;
    for (const [item, weight] of recipe) {
      const simulated = this.totals?.get(item as Item);
      const value = simulated ?? sum(this.entries(item));
      // An expansion may round to just under 0.
      total +=
        weight *
        (simulated === undefined && (PUTS as readonly string[]).includes(item) ? Math.max(value, 0) : value);
    }
    return base + total;
  }

  /** Before anything by period is asked for. */
  *complete(): Work<this> {
    this.measured ??= yield* this.findMeasures();
    return this;
  }

  byPeriod(recipe: Recipe): number[] {
    const totals = this.projection().discount.map(() => 0);
    for (const [item, weight] of recipe)
      this.entries(item).forEach((value, period) => (totals[period] += weight * value));
    return totals;
  }

  /** By period: the share in force at its start, the lapse probability, and the fund of a policy that was in force. */
  expectations(): Record<"inForce" | "lapse" | "fund", number[]> {
    const { fund, inForce, lapse, death, discount } = this.projection();
    const sure = { inForce, lapse, fund: expectedFund(fund) };
    if (this.count < MEASURES.length) return sure;
    const [opening, closing] = [this.measure("opening"), this.measure("closing")];
    const [lapsing, grown] = [this.measure("lapsing"), this.measure("grownFund")];
    const orSure = (name: keyof typeof sure, figure: (period: number) => number): number[] =>
      sure[name].map((otherwise, period) => (Number.isFinite(figure(period)) ? figure(period) : otherwise));
    return {
      inForce: opening.map((value, period) => value / (discount[period - 1] ?? 1)),
      lapse: orSure("lapse", (period) => lapsing[period] / closing[period] / (1 - death[period])),
      fund: orSure("fund", (period) => (fund.afterFee * grown[period]) / closing[period]),
    };
  }

  presentFlows(feeKept: number): PresentFlows {
    const { contract, discount } = this.projection();
    const atEnd = (recipe: Recipe, today = 0): number[] => [today, ...this.byPeriod(recipe)];
    const [commission, expenses] = [this.entries("commission"), atEnd([["expense", 1]])];
    const capped: Recipe = contract.chargeCappedAtFund ? [["uncoveredCharge", 1]] : [];
    const lapsedLast = this.entries("lapsedFund")[discount.length - 1];
    const maturities = atEnd([
      ["survivingFund", 1],
      ["maturity", 1],
    ]);
    return {
      premiums: [...this.entries("premium"), 0],
      "death benefits": atEnd([
        ["deadFund", 1],
        ["death", 1],
      ]),
      surrenders: atEnd(
        [["lapsedFund", 1], ["fullCharge", -1], ...capped],
        contract.massLapse * contract.fund - chargeToday(contract),
      ),
      withdrawals: maturities.map(() => 0),
      maturities: maturities.with(-1, maturities[discount.length] - lapsedLast),
      expenses: expenses.map((value, date) => value + (commission[date] ?? 0)),
      "fees paid out": atEnd([["fee", 1 - feeKept]]),
    };
  }

  private entries(item: Recipe[number][0]): number[] {
    if (item === "chargeToday") return [chargeToday(this.projection().contract)];
    const [measure, weightsOf] = ITEMS[item] as [Measure, ((projection: Projection) => number[])?];
    const values = this.measure(measure);
    return weightsOf ? weightsOf(this.projection()).map((weight, period) => values[period] * weight) : values;
  }

  private measure(measure: Measure): number[] {
    const at = MEASURES.indexOf(measure);
    const found =
      at < this.count
        ? (this.measured as Measured)[at]
        : (this.sure[measure] ??= sureValues(this.projection(), measure as SureMeasure));
    if (found instanceof NoAnswer) throw found;
    return found;
  }
}
