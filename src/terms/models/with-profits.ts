import { tabulate } from "../../engine/math/arrays";
import { firstYearly, withProfitsPayoff } from "../../engine/models/with-profits/payoff";
import {
  balancedSurplus,
  contractValue,
  exactReserves,
  fairTerminalBonus,
  type Balance,
} from "../../engine/models/with-profits/policy";
import { RESERVE, SHORTFALL, SURPLUS } from "../../engine/models/with-profits/tails";
import { declareModel } from "../model";
import { choice, count, MONEY, number, RATE, SHARE } from "../term";
import { noFairPremium } from "./charges";
import { EVERY_MARKET, marketOf, marketTerms, unusedMarket } from "./market";
import { termOf } from "./periods";
import { samplingOf, simulationTerms, unusedSimulation } from "./simulation";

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
    twin: "growth",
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
  levers: ["participation", "guarantee", "terminal bonus"],
  methods: { markets: { simulation: EVERY_MARKET } },

  unused: (values) => [
    ...unusedMarket(values),
    ...unusedSimulation(values),
    values.scheme === "asset share" ? terms.smoothingYears : terms.smoothingWeight,
  ],

  price(values) {
    const { premium, assets = premium, term, terminalBonus, guarantee } = values;
    const contract = { ...values, assets };
    const market = marketOf(values);
    const { description, cost, source, settings } = samplingOf(values, market, { periods: term, length: 1 });
    const isGiven = source.kind === "given";
    const exact = !isGiven && source.law ? exactReserves(contract, source.law.market) : undefined;

    const balanceOf = (means: number[]): Balance => {
      const reserve = exact ? market.curve.discount(term) * exact[term - 1] : means[RESERVE];
      const shortfall = means[SHORTFALL];
      return {
        reserve,
        shortfall,
        surplus: isGiven ? means[SURPLUS] : balancedSurplus(contract, reserve, shortfall),
      };
    };
    /** Neither the shortfall nor the surplus can be below 0. */
    const possible = (means: number[]): number[] =>
      isGiven
        ? means
        : means.with(SHORTFALL, Math.max(means[SHORTFALL], balanceOf(means).reserve - assets, 0));

    return {
      method: () => description + (exact ? "; the reserve in closed form" : ""),
      cost,
      simulation: {
        source,
        settings,
        outputs: [
          "surplus value",
          "shortfall value",
          ...(exact ? [] : (["reserve value"] as const)),
          ...(exact && terminalBonus === 0 ? [] : (["value", "margin"] as const)),
        ],
        payoff: (byYear) => withProfitsPayoff(contract, source, byYear),
        possible,
      },
      figures: (means) => ({
        value: () => contractValue(contract, balanceOf(means)),
        "reserve value": () => balanceOf(means).reserve,
        "surplus value": () => balanceOf(means).surplus,
        "shortfall value": () => balanceOf(means).shortfall,
        margin: () => premium - contractValue(contract, balanceOf(means)),
      }),
      schedule(means) {
        const balance = balanceOf(possible(means));
        const years = tabulate(term, (year) => year + 1);
        const discounts = years.map((year) => market.curve.discount(year));
        const atMaturity = (amount: number): number[] => years.map((year) => (year === term ? amount : 0));
        const expected = (first: number): number[] =>
          discounts.map((discount, year) => means[first + year] / discount);
        return {
          year: years,
          "discount factor": discounts,
          "expected assets": isGiven
            ? expected(firstYearly(source) + term)
            : discounts.map((discount) => assets / discount),
          "expected reserve": exact ?? expected(firstYearly(source)),
          "reserve value": atMaturity(balance.reserve),
          "surplus value": atMaturity(balance.surplus),
          "shortfall value": atMaturity(balance.shortfall),
          value: atMaturity(contractValue(contract, balance)),
        };
      },
      fair: {
        premium: values.assets === undefined ? noFairPremium : undefined,
        *"terminal bonus"(figure) {
          return fairTerminalBonus(contract, yield* figure("reserve value"), yield* figure("surplus value"));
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
