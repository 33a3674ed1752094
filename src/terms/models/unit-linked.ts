import { NoAnswer, show } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { recipesOf, type Account, type Recipe } from "../../engine/models/unit-linked/accounts";
import { expectedFund } from "../../engine/models/unit-linked/fund";
import { Ledger } from "../../engine/models/unit-linked/ledger";
import { simulatedItems, unitLinkedPayoff } from "../../engine/models/unit-linked/payoff";
import { project, type Projection } from "../../engine/models/unit-linked/projection";
import { valuePuts, type PutMethod } from "../../engine/models/unit-linked/puts";
import { lazy, type Work } from "../../engine/work";
import { declareModel, type Figure, type Schedule } from "../model";
import type { Term } from "../term";
import { lifeOf, unusedLife } from "./life";
import { EVERY_MARKET, lognormalMarketOf, marketOf, unusedMarket } from "./market";
import { entriesOf, MOST_PERIODS, periodsIn } from "./periods";
import { samplingOf, unusedSimulation } from "./simulation";
import { checkVectorsByYear, flowsOf, unitLinkedTerms as terms } from "./unit-linked-terms";

const METHODS = {
  quadrature: "Quadrature on the law of the fund",
  geometric: "The geometric upper bound (UP1)",
  comonotonic: "The upper bound by a weighted average of European puts (UP2)",
  lognormal: "A lognormal with two matched moments (AP1)",
  edgeworth3: "Edgeworth's expansion with three moments (AP2)",
  edgeworth4: "Edgeworth's expansion with four moments (AP3)",
};

export const unitLinked = declareModel({
  name: "unit-linked",
  summary: "Regular premiums into a fund, with guarantees on death and at maturity (Jori 2008).",
  terms,
  outputs: {
    value: { description: "Fund plus maturity guarantee value plus risk and cost value." },
    "maturity guarantee value": { description: "The guarantee at maturity (the paper's MV1)." },
    "death guarantee value": { description: "The guarantee on death." },
    "risk premium value": { description: "The present value of total premiums less saving premiums." },
    "expense value": { description: "The present value of the expenses." },
    "surrender charge value": { description: "The present value of the surrender charges." },
    "fee value": { description: "The present value of the whole fee." },
    "risk and cost value": {
      description: "Death guarantee and expenses, less risk premiums, charges and the fee kept (MV2).",
    },
    margin: { description: "Fund less value: the risk-bearing capital." },
    "annual premium": { description: "The coming year's total premium." },
  },
  methods: {
    markets: {
      quadrature: ["a volatility table"],
      simulation: EVERY_MARKET,
      geometric: [],
      comonotonic: [],
      lognormal: [],
      edgeworth3: [],
      edgeworth4: [],
    },
  },

  unused(values) {
    const unused: Term[] = [
      ...unusedMarket(values),
      ...unusedLife(values),
      ...unusedSimulation(values, values.method === "simulation"),
    ];
    if (values.technicalRate === undefined) unused.push(terms.acquisitionCost, terms.administrationCost);
    return unused;
  },

  price(values) {
    const { fund, periodsPerYear, method, feeKept, chargeCappedAtFund } = values;
    const periods = periodsIn("term", values.term, periodsPerYear, MOST_PERIODS);
    const years = Math.ceil(periods / periodsPerYear);
    const [market, life] = [marketOf(values), lifeOf(values)];
    const vectorWarnings = checkVectorsByYear(values, periods, years);
    const flows = flowsOf(values, life, years);
    const { maturityGuarantee, deathGuarantee, fee, lapseFactor } = values;
    const contract = {
      periods,
      periodsPerYear,
      fund,
      maturityGuarantee,
      deathGuarantee,
      fee,
      expenses: entriesOf("expenses", values.expenses, years),
      lapse: entriesOf("lapse", values.lapse, years),
      lapseFactor,
      chargeCappedAtFund,
      ...flows,
    };
    const projection = lazy(() => project(contract, market.curve, life));
    const sampling =
      method === "simulation"
        ? samplingOf(values, market, { periods, length: 1 / periodsPerYear })
        : undefined;
    const recipes = recipesOf(feeKept, chargeCappedAtFund);
    const ledgerOf = (means: number[]): Ledger =>
      sampling
        ? Ledger.simulated(projection, simulatedItems(sampling.source), means)
        : Ledger.exact(projection, () =>
            valuePuts(projection(), lognormalMarketOf(values), method as PutMethod),
          );

    return {
      method: () => sampling?.description ?? METHODS[method as PutMethod],
      cost: sampling?.cost ?? 0.02 + 1e-3 * periods ** 1.5,
      simulation: sampling && {
        ...sampling,
        outputs: (Object.keys(recipes) as Account[]).filter((output) =>
          recipes[output].some(([item]) => simulatedItems(sampling.source).includes(item)),
        ),
        payoff: (byPeriod) => unitLinkedPayoff(projection(), sampling.source, byPeriod),
        possible:
          sampling.source.kind === "given" ? undefined : (means) => means.map((mean) => Math.max(mean, 0)),
      },
      figures(means) {
        const ledger = ledgerOf(means);
        const figures = { "annual premium": () => flows.totalPremium[0] } as Record<
          Account | "annual premium",
          Figure
        >;
        for (const output of Object.keys(recipes) as Account[])
          figures[output] = () => ledger.total(recipes[output], output === "value" ? fund : 0);
        return figures;
      },
      schedule: (means) => scheduleOf(projection(), ledgerOf(means), recipes, periodsPerYear),
      fair: { fee: feeKept > 0 ? undefined : noFairFee },
      derived: () => ({
        "saving premium": flows.savingPremium,
        "total premium": flows.totalPremium,
        "surrender charge": flows.surrenderCharge,
      }),
      warnings: () => [...vectorWarnings, ...(chargeCappedAtFund ? [] : chargeWarnings(projection()))],
    };
  },
});

function noFairFee(): never {
  throw new NoAnswer(
    "No fee is fair while fee kept is 0: the insurer then earns nothing from it. Set fee kept above 0.",
  );
}

function chargeWarnings({ charge, fund }: Projection): string[] {
  const expected = expectedFund(fund);
  const over = charge.flatMap((amount, period) => (amount > expected[period] ? [period] : []));
  if (over.length === 0) return [];
  const which =
    over.length > 8
      ? `${over.length} periods from ${over[0] + 1} to ${over[over.length - 1] + 1}`
      : `period ${over.map((period) => period + 1).join(", ")}`;
  return [
    `The surrender charge exceeds the expected fund in ${which} (first ${show(charge[over[0]], 6)} against ${show(expected[over[0]], 6)}). ` +
      `Set charge capped at fund to TRUE to limit it.`,
  ];
}

function* scheduleOf(
  projection: Projection,
  ledger: Ledger,
  recipes: Record<string, Recipe>,
  periodsPerYear: number,
): Work<Schedule> {
  const periods = tabulate(projection.discount.length, (period) => period + 1);
  const schedule: Schedule = {
    period: periods,
    time: periods.map((period) => period / periodsPerYear),
    "in force": projection.inForce,
    "death probability": projection.death,
    "lapse probability": projection.lapse,
    "discount factor": projection.discount,
    "saving premium": projection.fund.premiums,
    "expected fund": ledger.expectedFund(),
  };
  for (const [output, recipe] of Object.entries(recipes))
    if (output !== "value") schedule[output] = yield* ledger.byPeriod(recipe);
  return schedule;
}
