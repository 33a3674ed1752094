import { InputError } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { ParticipatingPricer, type Rights } from "../../engine/models/participating";
import { lazy } from "../../engine/work";
import { declareModel } from "../model";
import { readNumber } from "../read-value";
import { choice, count, MONEY, number, RATE, SHARE, type Term } from "../term";
import { marketOf, marketTerms, unusedMarket } from "./market";
import { termOf } from "./periods";
import { lifeOf, lifeTerms, unusedLife } from "./life";

const RESERVE_SHARE = { unit: "fraction", bounds: { low: 0, high: 2 } } as const;

const terms = {
  sumInsured: number("sum insured", "The benefit in the first year.", {
    ...MONEY,
    default: 1,
    example: 100_000,
  }),
  term: termOf(10, true),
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
  premium: number("premium", "The single premium, or the first annual one.", {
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
  elapsed: { ...lifeTerms.elapsed, description: "Must be 0: the policy is valued at issue." },
};

export const participating = declareModel({
  name: "participating",
  summary: "An endowment with a yearly bonus and a surrender option (Bacinello 2001).",
  terms,
  outputs: {
    value: { description: "The whole contract; with annual premiums, just after the first." },
    "held value": { description: "The contract without the right to surrender." },
    "basic value": { description: "The contract without surrender or bonus." },
    "bonus option": { description: "Held value less basic value." },
    "surrender option": { description: "Value less held value: what the right to surrender is worth." },
    "cash value": { description: "The amount paid on surrender today." },
    "actuarial premium": { description: "The net premium at the technical rate." },
    margin: { description: "Premium less value." },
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
    if (values.elapsed !== 0)
      throw new InputError(
        `elapsed is ${values.elapsed}; it must be 0, because participating is valued at issue.`,
      );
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
    const [market, life] = [marketOf(values), lifeOf(values)];
    const pricer = lazy(
      () =>
        new ParticipatingPricer(
          {
            term,
            technicalRate,
            participation,
            surrenderRule,
            surrenderParameter,
            annualPremiums,
            treeSteps,
          },
          market,
          life,
        ),
    );
    const premium = (): number => values.premium ?? sumInsured * pricer().actuarialPremium;
    const unitPremium = (): number => (sumInsured === 0 ? 0 : premium() / sumInsured);
    const worth = (rights: Rights): number => sumInsured * pricer().induct(rights, unitPremium()).value[0];

    return {
      method() {
        if (!treeSteps) return "Backward induction by year, with a lognormal fund";
        const fallback = pricer().usedLognormal
          ? "; lognormal in the years where the volatility is too small for the tree"
          : "";
        return `Backward induction by year, with a Cox-Ross-Rubinstein fund of ${treeSteps} steps a year${fallback}`;
      },
      cost: 0.01 + 1e-4 * term * Math.sqrt(stepsPerYear),
      figures: () => ({
        value: () => worth("bonus and surrender"),
        "held value": () => worth("bonus"),
        "basic value": () => worth("basic"),
        "bonus option": () => worth("bonus") - worth("basic"),
        "surrender option": () => worth("bonus and surrender") - worth("bonus"),
        "cash value": () => sumInsured * pricer().cashValue[0],
        "actuarial premium": () => sumInsured * pricer().actuarialPremium,
        margin: () => premium() - worth("bonus and surrender"),
      }),
      schedule() {
        const money = (perUnit: number[]): number[] => perUnit.map((amount) => sumInsured * amount);
        const flows = (rights: Rights): number[] => money(pricer().presentValues(rights, unitPremium()));
        const [whole, held, basic] = [flows("bonus and surrender"), flows("bonus"), flows("basic")];
        const { continuation, value, surrenders } = pricer().induct("bonus and surrender", unitPremium());
        return {
          year: tabulate(term, (year) => year),
          "death probability": pricer().death,
          "expected bonus rate": pricer().bonusRate,
          "surrender value R": money(pricer().cashValue),
          "continuation value W": money(continuation),
          "contract value V": money(value),
          surrender: surrenders,
          "basic value": basic,
          "bonus option": held.map((flow, year) => flow - basic[year]),
          "held value": held,
          "surrender option": whole.map((flow, year) => flow - held[year]),
          value: whole,
        };
      },
      fair: { premium: annualPremiums ? undefined : (figure) => figure("value") },
      monotone: ["premium"],
      derived: () => ({ premium: premium() }),
    };
  },
});
