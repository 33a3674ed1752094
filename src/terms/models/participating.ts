import { InputError } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { FixedRatePricer } from "../../engine/models/participating/fixed-rates";
import { ParticipatingPolicy, type Rights, type YearByYear } from "../../engine/models/participating/policy";
import { StochasticRatePricer } from "../../engine/models/participating/stochastic-rates";
import { lazy, type Work } from "../../engine/work";
import { declareModel, type Figure, type Schedule } from "../model";
import { readNumber } from "../read-value";
import { choice, count, MONEY, number, RATE, SHARE, type Term } from "../term";
import { lifeOf, lifeTerms, unusedLife } from "./life";
import { lognormalMarketOf, marketTerms, unusedMarket } from "./market";
import { termOf } from "./periods";

const RESERVE_SHARE = { unit: "fraction", bounds: { low: 0, high: 2 } } as const;

const terms = {
  sumInsured: number("sum insured", "The benefit in the coming year, with past bonuses.", {
    ...MONEY,
    default: 1,
    example: 100_000,
  }),
  term: { ...termOf(10, true), description: "Whole years that remain to maturity." },
  technicalRate: number("technical rate", "The guaranteed rate in the premium, annual effective.", {
    ...RATE,
    example: 0.02,
  }),
  participation: number("participation", "The share of the fund's return that counts towards the bonus.", {
    ...SHARE,
    example: 0.25,
  }),
  surrenderRule: choice(
    "surrender rule",
    "The amount paid on surrender: the benefit discounted at a rate, a share of the reserve, or no surrender.",
    ["discount", "reserve", "none"],
    { example: "discount" },
  ),
  surrenderParameter: number(
    "surrender parameter",
    "That discount rate, annual effective, or that share of the reserve.",
    {
      unit: "fraction",
      bounds: { low: -0.5, high: 2, openLow: true },
      optional: true,
      example: 0.02,
    },
  ),
  premiumMode: choice(
    "premium mode",
    "One premium, or annual premiums that grow with the bonus.",
    ["single", "annual"],
    { default: "single" },
  ),
  premium: number("premium", "The single premium, or today's annual one.", {
    ...MONEY,
    optional: true,
    derivedDefault: "the actuarial premium",
  }),
  method: choice(
    "method",
    "The law of the fund's yearly return: a Cox-Ross-Rubinstein tree, or lognormal.",
    ["binomial", "black-scholes"],
    {
      default: "binomial",
    },
  ),
  stepsPerYear: number("steps per year", "Steps of the tree in each year.", {
    ...count(1, 1_000_000),
    default: 250,
  }),
  ...marketTerms,
  ...lifeTerms,
};

export const participating = declareModel({
  name: "participating",
  summary: "An endowment with a yearly bonus and a surrender option (Bacinello 2001).",
  terms,
  outputs: {
    value: { description: "The whole contract; with annual premiums, just after today's." },
    "held value": { description: "The contract without the right to surrender." },
    "basic value": { description: "The contract without surrender or bonus." },
    "bonus option": { description: "Held value less basic value." },
    "surrender option": { description: "Value less held value: what the right to surrender is worth." },
    "cash value": { description: "The amount paid on surrender today." },
    "actuarial premium": { description: "The net premium at the technical rate." },
    margin: { description: "Premium less value." },
  },
  levers: ["premium", "participation", "technical rate", "surrender parameter"],
  methods: {
    markets: {
      binomial: ["a volatility table"],
      "black-scholes": ["a volatility table", "a rate volatility"],
    },
    limit: {
      reason: "surrender is valued backwards from maturity, which needs a model of the rates",
      nearest: "with-profits",
    },
  },
  greeks: { settings: { method: "black-scholes" } },

  unused(values) {
    const unused: Term[] = [...unusedMarket(values), ...unusedLife(values)];
    if (values.surrenderRule === "none") unused.push(terms.surrenderParameter);
    if (values.method === "black-scholes") unused.push(terms.stepsPerYear);
    return unused;
  },

  price(values) {
    const { sumInsured, term, technicalRate, participation, surrenderRule, stepsPerYear } = values;
    if (surrenderRule !== "none") {
      if (values.surrenderParameter === undefined) {
        throw new InputError(`surrender parameter is missing; the ${surrenderRule} rule needs it.`);
      }
      readNumber(
        "surrender parameter",
        values.surrenderParameter,
        surrenderRule === "discount" ? RATE : RESERVE_SHARE,
      );
    }
    const annualPremiums = values.premiumMode === "annual";
    if (annualPremiums && sumInsured === 0 && values.premium) {
      throw new InputError("sum insured is 0; annual premiums grow with the benefit, so it must be above 0.");
    }
    const treeSteps = values.method === "binomial" ? stepsPerYear : undefined;
    const surrenderParameter = values.surrenderParameter ?? 0;
    const [market, life] = [lognormalMarketOf(values), lifeOf(values)];
    const contract = {
      term,
      technicalRate,
      participation,
      surrenderRule,
      surrenderParameter,
      annualPremiums,
    };
    const policy = lazy(() => new ParticipatingPolicy(contract, life));
    const onFixedRates = lazy(() => new FixedRatePricer(policy(), market, treeSteps));
    const pricer = market.hasFixedRates
      ? onFixedRates
      : lazy(() => new StochasticRatePricer(policy(), market));
    const premium = (): number => values.premium ?? sumInsured * policy().actuarialPremium;
    const unitPremium = (): number => (sumInsured === 0 ? 0 : premium() / sumInsured);
    const worth = function* (rights: Rights): Work<number> {
      return sumInsured * (yield* pricer().worth(rights, unitPremium()));
    };
    const gain = (more: Rights, fewer: Rights): Figure =>
      function* () {
        return (yield* worth(more)) - (yield* worth(fewer));
      };

    return {
      method() {
        if (!market.hasFixedRates)
          return "Backward induction by year on the Hull-White short rate, with a lognormal fund";
        if (!treeSteps) return "Backward induction by year, with a lognormal fund";
        const fallback = onFixedRates().usedLognormal
          ? "; lognormal in the years where the volatility is too small for the tree"
          : "";
        return `Backward induction by year, with a Cox-Ross-Rubinstein fund of ${treeSteps} steps a year${fallback}`;
      },
      cost: 0.01 + (market.hasFixedRates ? 1e-4 * term * Math.sqrt(stepsPerYear) : 0.02 * term ** 1.5),
      figures: () => ({
        value: () => worth("bonus and surrender"),
        "held value": () => worth("bonus"),
        "basic value": () => worth("basic"),
        "bonus option": gain("bonus", "basic"),
        "surrender option": gain("bonus and surrender", "bonus"),
        "cash value": () => sumInsured * policy().cashValue[0],
        "actuarial premium": () => sumInsured * policy().actuarialPremium,
        *margin() {
          return premium() - (yield* worth("bonus and surrender"));
        },
      }),
      *schedule() {
        return scheduleOf(policy(), yield* pricer().yearByYear(unitPremium()), sumInsured);
      },
      fair: { premium: annualPremiums ? undefined : (figure) => figure("value") },
      monotone: ["premium"],
      derived: () => ({ premium: premium() }),
    };
  },
});

function scheduleOf(policy: ParticipatingPolicy, years: YearByYear, sumInsured: number): Schedule {
  const money = (perUnit: number[]): number[] => perUnit.map((amount) => sumInsured * amount);
  const [whole, held, basic] = (["bonus and surrender", "bonus", "basic"] as const).map((rights) =>
    money(years.presentValues[rights]),
  );
  const { criticalRate, surrenderProbability = [] } = years;
  return {
    year: tabulate(policy.contract.term, (year) => year),
    "death probability": policy.death,
    "expected bonus rate": years.bonusRate,
    "surrender value R": money(policy.cashValue),
    "continuation value W": money(years.continuation),
    "contract value V": money(years.value),
    surrender: years.surrenders,
    "basic value": basic,
    "bonus option": held.map((flow, year) => flow - basic[year]),
    "held value": held,
    "surrender option": whole.map((flow, year) => flow - held[year]),
    value: whole,
    ...(criticalRate && {
      "surrender above rate": criticalRate.map((rate) => rate ?? ""),
      "surrender probability": surrenderProbability,
    }),
  };
}
