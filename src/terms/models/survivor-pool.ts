import { survival } from "../../engine/life/life";
import { InputError, NoAnswer, show } from "../../engine/errors";
import { poolPrices } from "../../engine/models/indifference/survivor-pool";
import { declareModel } from "../model";
import { count, number, SHARE, type Values } from "../term";
import { curveOf, unusedInterest } from "./market";
import { lifeOf, lifeTerms, unusedLife } from "./life";
import {
  describeIndifference,
  indifferenceFigures,
  indifferenceOutputs,
  indifferenceTerms,
  attitudeOf,
} from "./indifference";

const terms = {
  lives: number("lives", "How many independent lives are each paid the benefit on surviving.", {
    ...count(0, 1e12),
    example: 1000,
  }),
  deathCovers: number("death covers", "How many of them are also paid the benefit at maturity if they die.", {
    ...count(0, 1e12),
    default: 0,
  }),
  survival: number("survival", "The probability of surviving the term.", {
    ...SHARE,
    optional: true,
    derivedDefault: "from age and mortality",
    bump: 2e-4,
  }),
  ...indifferenceTerms,
  ...lifeTerms,
  mortality: {
    ...lifeTerms.mortality,
    required: false,
    description: `${lifeTerms.mortality.description} Needed unless survival is given.`,
  },
};

function survivalOf(values: Values<typeof terms>): number {
  if (values.survival === undefined) {
    if (values.mortality) return survival(lifeOf(values), values.term);
    throw new InputError("survival and mortality are both missing; survivor-pool needs one of them.");
  }
  if (values.improvement && values.improvement.flat !== 0)
    throw new InputError(
      "mortality improvement is given, but so is survival, so there is no table to improve. Set one of them to none.",
    );
  if (values.mortalityShock > 0)
    throw new InputError(
      "mortality shock is given, but so is survival, so there is no table to shock. Leave one of them out.",
    );
  if (values.mortalityFactor === 1) return values.survival;
  throw new InputError(
    `mortality factor is ${show(values.mortalityFactor)}, but survival is given, so there is no table to scale. Leave one of them out.`,
  );
}

export const survivorPool = declareModel({
  name: "survivor-pool",
  summary: "Pure endowments on a pool of lives, priced by utility indifference (Chen 2011).",
  terms,
  outputs: {
    ...indifferenceOutputs,
    "extra life price": { description: "The change in value from one more life.", addsUp: false },
    "extra death cover price": {
      description: "The change in value from one more death cover.",
      addsUp: false,
    },
  },

  unused: (values) => [
    ...unusedInterest(values),
    ...(values.survival === undefined ? unusedLife(values) : Object.values(lifeTerms)),
  ],

  price(values) {
    const { lives, deathCovers } = values;
    if (deathCovers > lives)
      throw new InputError(`death covers is ${deathCovers}; it cannot exceed the ${lives} lives.`);
    const alive = survivalOf(values);
    const prices = poolPrices(values, alive, attitudeOf(values), curveOf(values).discount(values.term));
    return {
      method: () => describeIndifference(values),
      cost: 0.01,
      figures: () => ({
        ...indifferenceFigures(prices),
        "extra life price": () => prices.extraLife,
        "extra death cover price"() {
          if (deathCovers === lives)
            throw new NoAnswer("Every life already has a death cover, so no more can be sold.");
          return prices.extraDeathCover;
        },
      }),
      derived: () => ({ survival: alive }),
    };
  },
});
