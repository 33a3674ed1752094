import { InputError, NoAnswer, show, showCount } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { surrenderBoundary, visitExits } from "../../engine/models/surrender/exits";
import { Induction, type Decisions } from "../../engine/models/surrender/induction";
import { paymentMoments, paymentTail } from "../../engine/models/surrender/payment-law";
import { SurrenderTree, treeMove, type SurrenderContract } from "../../engine/models/surrender/tree";
import { lazy, lazyWork, type Work } from "../../engine/work";
import { declareModel, type Figure, type Schedule } from "../model";
import { choice, count, MONEY, number, POSITIVE_YEARS, RATE, vector, YEARS, type Values } from "../term";
import { feeTerm, noFairPremium } from "./charges";
import { curveOf, marketTerms, unusedMarket, volatilityOf } from "./market";
import { periodsIn, entriesOf, termOf } from "./periods";
import { lifeOf, lifeTerms, unusedLife } from "./life";

const MOST_STEPS = 20_000;
const MOST_ASYMMETRIC_STEPS = 2000;
/** A tree for Greeks has this many steps for each unit of refinement, or, with foresight, as many as this cost buys. */
const FINE_STEPS = 1400;
const MOST_FINE_COST = 15;

const terms = {
  premium: number("premium", "The single premium, all of it invested.", {
    ...MONEY,
    default: 1,
    example: 100,
  }),
  term: termOf(20),
  surrenderRate: number(
    "surrender guarantee rate",
    "The rate guaranteed on surrender and at maturity, annual effective.",
    { ...RATE, example: 0.01 },
  ),
  deathRate: number("death guarantee rate", "The rate guaranteed on death, annual effective.", {
    ...RATE,
    example: 0.03,
  }),
  fee: feeTerm,
  stepsPerYear: number("steps per year", "Steps of the tree in each year.", {
    ...count(1, MOST_STEPS),
    default: 12,
  }),
  drift: number(
    "drift",
    "The fund's mean log return, for a real-world valuation; none for a market-consistent one.",
    {
      ...RATE,
      optional: true,
      bump: 2e-4,
    },
  ),
  information: choice("information", "Whether the insured sees death coming.", ["symmetric", "asymmetric"], {
    optional: true,
    derivedDefault: "symmetric, or asymmetric if foresight is given",
  }),
  foresight: number("foresight", "How many years ahead the insured sees death coming.", {
    ...YEARS,
    optional: true,
    derivedDefault: "the term",
    allowsZero: ({ information }) => information !== "symmetric",
  }),
  earliest: number("earliest surrender", "Years until surrender is allowed.", { ...YEARS, default: 0 }),
  latest: number("latest surrender", "Years until surrender is compulsory.", {
    ...POSITIVE_YEARS,
    optional: true,
    derivedDefault: "the term",
  }),
  surrenderBelow: vector(
    "surrender below",
    "A fixed rule: surrender when the fund is under this amount; a number or a vector by step from 0.",
    {
      ...MONEY,
      optional: true,
    },
  ),
  confidence: number("confidence", "The level of percentile and tail mean.", {
    unit: "fraction",
    bounds: { low: 0, high: 1, openLow: true, openHigh: true },
    default: 0.995,
  }),
  ...marketTerms,
  ...lifeTerms,
};

function isAsymmetric({ information, foresight }: Values<typeof terms>): boolean {
  if (information === "symmetric" && foresight !== undefined) {
    throw new InputError(
      "foresight is given with symmetric information; set information to asymmetric, or foresight to none.",
    );
  }
  return information === "asymmetric" || foresight !== undefined;
}

function contractOf(values: Values<typeof terms>): SurrenderContract {
  const { term, stepsPerYear, surrenderRate, deathRate, fee, drift, premium, surrenderBelow } = values;
  const steps = periodsIn("term", term, stepsPerYear, MOST_STEPS);
  const asymmetric = isAsymmetric(values);
  if (asymmetric && steps > MOST_ASYMMETRIC_STEPS) {
    throw new InputError(
      `term and steps per year make ${showCount(steps)} periods; with asymmetric information the limit is ${showCount(MOST_ASYMMETRIC_STEPS)}.`,
    );
  }
  const earliest = periodsIn("earliest surrender", values.earliest, stepsPerYear);
  const latest = periodsIn("latest surrender", values.latest ?? term, stepsPerYear);
  if (latest > steps)
    throw new InputError(
      `latest surrender is ${show(latest / stepsPerYear)}; it cannot be after the term of ${show(term)}.`,
    );
  if (earliest > latest) {
    throw new InputError(
      `earliest surrender is ${show(values.earliest)}; it cannot be after the latest surrender, at ${show(latest / stepsPerYear)}.`,
    );
  }
  treeMove(volatilityOf(values).over(0, values.term), stepsPerYear);
  const foresight = asymmetric
    ? Math.min(periodsIn("foresight", values.foresight ?? term, stepsPerYear), latest)
    : 0;
  const threshold =
    surrenderBelow === undefined
      ? undefined
      : entriesOf("surrender below", surrenderBelow, latest, "steps").map((amount) =>
          amount === 0 ? 0 : amount / premium,
        );
  return { stepsPerYear, earliest, latest, surrenderRate, deathRate, fee, drift, foresight, threshold };
}

export const unitLinkedSurrender = declareModel({
  name: "unit-linked-surrender",
  summary:
    "A single premium with guarantees on surrender and death, and an insured who may know more (Vannucci 2003).",
  terms,
  outputs: {
    value: { description: "The contract, with the right to surrender." },
    "held value": { description: "The contract with no surrender before the latest date." },
    "surrender option": { description: "Value less held value." },
    margin: { description: "Premium less value." },
    "standard deviation": {
      description: "Of the discounted payment. Symmetric information only.",
      addsUp: false,
    },
    percentile: {
      description: "Of the discounted payment, at the confidence level. Symmetric information only.",
      addsUp: false,
    },
    "tail mean": {
      description: "The mean payment beyond that level. Symmetric information only.",
      addsUp: false,
    },
    "surrender probability": {
      description: "Of surrender before the latest date. Symmetric information only.",
      probability: true,
      addsUp: false,
    },
  },
  levers: ["fee", "surrender guarantee rate", "death guarantee rate"],
  methods: {
    markets: { tree: [] },
    limit: { reason: "its tree has one volatility and fixed rates", nearest: "variable-annuity" },
  },
  greeks: { widen: 25, refinements: [3, 2] },

  unused: (values) => [...unusedMarket(values), ...unusedLife(values)],

  price(values, refinement) {
    const { premium, drift, term } = values;
    const contract = contractOf(values);
    const [market, life] = [
      { curve: curveOf(values), volatility: volatilityOf(values).over(0, values.term) },
      lifeOf(values),
    ];
    const cost = (steps: number): number => 0.02 + 4e-5 * steps ** 1.5 * (1 + contract.foresight / 3);
    let unit = Math.ceil(FINE_STEPS / contract.latest);
    while (unit > 1 && cost(unit * contract.latest) > MOST_FINE_COST) unit--;
    const substeps = refinement && refinement * unit;
    const tree = lazy(() => new SurrenderTree(contract, market, life, substeps));
    const value = lazyWork(() => new Induction(tree()).value());
    const held = lazyWork(() => new Induction(tree(), true).value());
    const decided = lazyWork(function* () {
      const decisions: Decisions = [];
      return { decisions, mean: yield* new Induction(tree()).value(decisions) };
    });
    const symmetric = (): ReturnType<typeof decided> => {
      if (contract.foresight === 0) return decided();
      throw new NoAnswer("The law of the payment is given under symmetric information only.");
    };
    const moments = lazyWork(function* () {
      const { decisions, mean } = yield* symmetric();
      return yield* paymentMoments(tree(), decisions, mean);
    });
    const tail = lazyWork(function* () {
      return yield* paymentTail(tree(), (yield* symmetric()).decisions, values.confidence);
    });
    const from = <T>(work: () => Work<T>, figure: (result: T) => number): Figure =>
      function* () {
        return figure(yield* work());
      };

    return {
      method() {
        const measure = drift === undefined ? "market-consistent" : "real-world, with the given drift";
        return `Binomial tree of ${showCount(contract.latest)} steps, ${measure}; ${contract.threshold ? "fixed surrender rule" : "optimal surrender"}`;
      },
      cost: cost((substeps ?? 1) * contract.latest),
      figures: () => ({
        value: from(value, (unit) => premium * unit),
        "held value": from(held, (unit) => premium * unit),
        *"surrender option"() {
          const option = premium * ((yield* value()) - (yield* held()));
          // Only a fixed rule can do worse than holding on; otherwise that is rounding.
          return contract.threshold ? option : Math.max(option, 0);
        },
        margin: from(value, (unit) => premium * (1 - unit)),
        "standard deviation": from(moments, (law) => premium * law.standardDeviation),
        percentile: from(tail, (law) => premium * law.percentile),
        "tail mean": from(tail, (law) => premium * law.tailMean),
        "surrender probability": from(moments, (law) => law.surrenderProbability),
      }),
      *schedule() {
        return yield* scheduleOf(tree(), (yield* decided()).decisions, premium);
      },
      fair: { premium: contract.threshold ? undefined : noFairPremium },
      derived: () => ({
        information: isAsymmetric(values) ? "asymmetric" : "symmetric",
        foresight: isAsymmetric(values) ? term : "none",
        "latest surrender": term,
      }),
    };
  },
});

function* scheduleOf(tree: SurrenderTree, decisions: Decisions, premium: number): Work<Schedule> {
  const column = <T>(entry: (step: number) => T): T[] => tabulate(tree.steps + 1, entry);
  const exits = { surrender: column(() => 0), death: column(() => 0), maturity: column(() => 0) };
  const value = column(() => 0);
  yield* visitExits(tree, decisions, (exit, step, probability, payment) => {
    exits[exit][step] += probability;
    value[step] += premium * probability * payment;
  });
  const [below, above]: (number | string)[][] = [[], []];
  for (let step = 0; step <= tree.steps; step++) {
    const boundary = surrenderBoundary(tree, decisions, step);
    below.push(boundary.below === undefined ? "" : premium * boundary.below);
    above.push(boundary.above === undefined ? "" : premium * boundary.above);
    if (step % 256 === 255) yield;
  }
  return {
    step: column((step) => step),
    time: column((step) => step / tree.contract.stepsPerYear),
    "surrender guarantee": column((step) => (premium * tree.surrenderFloor[step]) / tree.discount[step]),
    "surrender boundary": below,
    "upper surrender boundary": above,
    "surrender probability": exits.surrender,
    "death probability": exits.death,
    "maturity probability": exits.maturity,
    value,
  };
}
