import { NoAnswer, show } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import {
  RESERVE,
  SHORTFALL,
  withProfitsPayoff,
  YEARLY_RESERVES,
} from "../../engine/models/with-profits/payoff";
import { WithProfitsPolicy } from "../../engine/models/with-profits/policy";
import { declareModel } from "../model";
import { choice, count, MONEY, number, RATE, SHARE } from "../term";
import { noFairPremium } from "./charges";
import { marketOf, marketTerms, unusedMarket } from "./market";
import { termOf } from "./periods";
import { describeSimulation, simulationCost, simulationOf, simulationTerms } from "./simulation";

const terms = {
  premium: number("premium", "The single premium, which is the opening reserve.", {
    ...MONEY,
    default: 1,
    example: 100,
  }),
  assets: number("assets", "The assets that back the policy today.", {
    ...MONEY,
    optional: true,
    derivedDefault: "the premium",
    bump: ({ assets = 0, premium }) => 1e-3 * (Math.max(assets, premium) || 1),
  }),
  term: termOf(20, true),
  guarantee: number("guarantee", "The least rate credited each year, annual effective.", {
    ...RATE,
    twin: true,
    example: 0.01,
  }),
  participation: number("participation", "The share of the smoothed return that is credited.", {
    ...SHARE,
    example: 0.4,
  }),
  terminalBonus: number("terminal bonus", "The share of the final surplus that is paid out.", {
    ...SHARE,
    default: 0,
    example: 0.3,
  }),
  scheme: choice("scheme", "How returns are smoothed.", ["arithmetic", "geometric", "asset share"], {
    default: "arithmetic",
  }),
  smoothingYears: number("smoothing years", "How many yearly returns are averaged. Not for asset share.", {
    ...count(1, 120),
    default: 3,
  }),
  smoothingWeight: number(
    "smoothing weight",
    "The weight of the unsmoothed asset share. For asset share only.",
    { ...SHARE, default: 0.5 },
  ),
  ...marketTerms,
  ...simulationTerms,
};

export const withProfits = declareModel({
  name: "with-profits",
  summary:
    "A UK policy with smoothed bonuses, a yearly guarantee and a terminal bonus (Haberman, Ballotta and Wang 2003).",
  terms,
  outputs: {
    value: { description: "Reserve value plus the terminal bonus's share of surplus value." },
    "reserve value": { description: "The present value of the policy reserve at maturity." },
    "surplus value": { description: "The present value of the assets in excess of the reserve." },
    "shortfall value": { description: "The present value of the reserve in excess of the assets." },
    margin: { description: "Premium less value." },
  },

  unused: (values) => [
    ...unusedMarket(values),
    values.scheme === "asset share" ? terms.smoothingYears : terms.smoothingWeight,
  ],

  price(values) {
    const {
      premium,
      assets = premium,
      term,
      terminalBonus,
      guarantee,
      participation,
      scheme,
      smoothingYears,
      smoothingWeight,
    } = values;
    const [market, settings] = [marketOf(values), simulationOf(values)];
    const policy = new WithProfitsPolicy(
      { term, premium, assets, guarantee, participation, scheme, smoothingYears, smoothingWeight },
      market,
    );
    const exact = policy.exactReserves();

    const reserveOf = (means: number[]): number =>
      exact ? market.curve.discount(term) * exact[term - 1] : means[RESERVE];
    /** Neither the shortfall nor the surplus can be below 0. */
    const possible = (means: number[]): number[] =>
      means.with(SHORTFALL, Math.max(means[SHORTFALL], reserveOf(means) - assets, 0));
    const figures = (means: number[]): Record<"reserve" | "shortfall" | "surplus" | "value", number> => {
      const [reserve, shortfall] = [reserveOf(means), means[SHORTFALL]];
      // The surplus follows from the balance, since its own variance is far larger.
      const surplus = assets - reserve + shortfall;
      return {
        reserve,
        shortfall,
        surplus,
        value: reserve + (terminalBonus > 0 ? terminalBonus * surplus : 0),
      };
    };

    return {
      method: () => describeSimulation(settings) + (exact ? "; the reserve in closed form" : ""),
      cost: simulationCost(settings, term),
      simulation: {
        settings,
        outputs: [
          "surplus value",
          "shortfall value",
          ...(exact ? [] : (["reserve value"] as const)),
          ...(exact && terminalBonus === 0 ? [] : (["value", "margin"] as const)),
        ],
        payoff: (byYear) => withProfitsPayoff(policy, byYear),
        possible,
      },
      figures: (means) => ({
        value: () => figures(means).value,
        "reserve value": () => figures(means).reserve,
        "surplus value": () => figures(means).surplus,
        "shortfall value": () => figures(means).shortfall,
        margin: () => premium - figures(means).value,
      }),
      schedule(means) {
        const { reserve, surplus, shortfall, value } = figures(possible(means));
        const years = tabulate(term, (year) => year + 1);
        const atMaturity = (amount: number): number[] => years.map((year) => (year === term ? amount : 0));
        return {
          year: years,
          "discount factor": years.map((year) => market.curve.discount(year)),
          "expected assets": years.map((year) => assets / market.curve.discount(year)),
          "expected reserve": exact ?? means.slice(YEARLY_RESERVES),
          "reserve value": atMaturity(reserve),
          "surplus value": atMaturity(surplus),
          "shortfall value": atMaturity(shortfall),
          value: atMaturity(value),
        };
      },
      fair: {
        premium: values.assets === undefined ? noFairPremium : undefined,
        *"terminal bonus"(figure) {
          const surplus = yield* figure("surplus value");
          return fairTerminalBonus(premium - (yield* figure("reserve value")), surplus, premium);
        },
      },
      monotone: [
        "guarantee",
        "terminal bonus",
        ...(guarantee >= 0 ? ["participation", "smoothing weight"] : []),
      ],
      derived: () => ({ assets }),
    };
  },
});

function fairTerminalBonus(unspent: number, surplus: number, premium: number): number {
  const rounding = 1e-12 * premium;
  if (Math.abs(unspent) <= rounding) return 0;
  if (unspent > 0 && unspent <= surplus + rounding) return Math.min(unspent / surplus, 1);
  if (unspent < 0) {
    throw new NoAnswer(
      `There is no feasible contract: even with no terminal bonus it loses ${show(-unspent, 6)}. Lower the guarantee or the participation.`,
    );
  }
  throw new NoAnswer(
    `No terminal bonus is fair: the contract is profitable at any, and keeps a margin of ${show(unspent - surplus, 6)} at 100%.`,
  );
}
