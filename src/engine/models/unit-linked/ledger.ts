import { NoAnswer } from "../../errors";
import { sum } from "../../math/arrays";
import { lazyWork, type Work } from "../../work";
import { PUT_ITEMS, type Item, type Recipe, type SURE_ITEMS } from "./accounts";
import { expectedFund } from "./fund";
import { sureValues, type Projection } from "./projection";

/** The items' present values, each worked out only when an output needs it. */
export class Ledger {
  private constructor(
    private readonly projection: () => Projection,
    /** By period, or, from a simulation that is not for the schedule, as one sum. */
    private readonly simulated: (item: Item | "fund") => number[] | undefined,
    private readonly puts?: () => Work<(number[] | NoAnswer)[]>,
  ) {}

  static exact(projection: () => Projection, puts: () => Work<(number[] | NoAnswer)[]>): Ledger {
    return new Ledger(projection, () => undefined, lazyWork(puts));
  }

  static simulated(projection: () => Projection, items: readonly (Item | "fund")[], means: number[]): Ledger {
    const length = means.length / items.length;
    return new Ledger(projection, (item) => {
      const at = items.indexOf(item);
      return at < 0 ? undefined : means.slice(at * length, (at + 1) * length);
    });
  }

  *total(recipe: Recipe, base: number): Work<number> {
    let total = 0;
    for (const [item, weight] of recipe) {
      const value = sum(yield* this.entries(item));
      // An expansion may round to just under 0.
      total += weight * (this.puts && isPut(item) ? Math.max(value, 0) : value);
    }
    return base + total;
  }

  *byPeriod(recipe: Recipe): Work<number[]> {
    const totals = this.projection().discount.map(() => 0);
    for (const [item, weight] of recipe)
      (yield* this.entries(item)).forEach((value, period) => (totals[period] += weight * value));
    return totals;
  }

  /** By period, the fund's present value over the discount factor. */
  expectedFund(): number[] {
    const { fund, discount } = this.projection();
    return this.simulated("fund")?.map((value, period) => value / discount[period]) ?? expectedFund(fund);
  }

  private *entries(item: Item): Work<number[]> {
    const simulated = this.simulated(item);
    if (simulated) return simulated;
    if (!this.puts || !isPut(item)) return sureValues(this.projection(), item as (typeof SURE_ITEMS)[number]);
    const found = (yield* this.puts())[PUT_ITEMS.indexOf(item)];
    if (found instanceof NoAnswer) throw found;
    return found;
  }
}

function isPut(item: Item): item is (typeof PUT_ITEMS)[number] {
  return (PUT_ITEMS as readonly Item[]).includes(item);
}
