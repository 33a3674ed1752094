import { InputError, show } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { cashFlowsOf } from "../../engine/models/cash-flows";
import {
  PUTS,
  recipesOf,
  type Account,
  type Item,
  type Recipe,
} from "../../engine/models/unit-linked/accounts";
import type { UnitLinked } from "../../engine/models/unit-linked/contract";
import { expectedFund } from "../../engine/models/unit-linked/fund";
import type { Ledger } from "../../engine/models/unit-linked/ledger";
import { exactLedger, simulatedMethod } from "../../engine/models/unit-linked/methods";
import { project, type Projection } from "../../engine/models/unit-linked/projection";
import type { PutMethod } from "../../engine/models/unit-linked/puts";
import type { TariffFlows } from "../../engine/models/unit-linked/tariff";
import { lazy } from "../../engine/work";
import { declareModel, type Figure, type Schedule } from "../model";
import { sharedBy } from "../sharing";
import type { Term, Values } from "../term";
import { hasLapses, noFairFee } from "./charges";
import { lifeOf, unusedLife } from "./life";
import { EVERY_MARKET, marketOf, unusedMarket, volatilityOf } from "./market";
import { checkVectorsByYear, entriesOf, MOST_PERIODS, periodsIn } from "./periods";
import { samplingOf, unusedSimulation } from "./simulation";
import { flowsOf, unitLinkedTerms as terms } from "./unit-linked-terms";

const BY_YEAR = [
  "savingPremium",
  "totalPremium",
  "surrenderCharge",
  "expenses",
  "lapse",
  "deathGuarantee",
  "commission",
] as const;

const METHODS = {
  quadrature: "Quadrature on the law of the fund",
  geometric: "The geometric upper bound",
  comonotonic: "The upper bound by a weighted average of European puts",
  lognormal: "A lognormal with two matched moments",
  edgeworth3: "Edgeworth's expansion with three moments",
  edgeworth4: "Edgeworth's expansion with four moments",
};

const accountsOf = sharedBy(
  ["feeKept", "chargeCappedAtFund"],
  [16, () => 1],
  ({ feeKept, chargeCappedAtFund }: Values<typeof terms>) => {
    const recipes = recipesOf(feeKept, chargeCappedAtFund);
    return { recipes, accounts: Object.keys(recipes) as Account[] };
  },
);

export const unitLinked = declareModel({
  name: "unit-linked",
  summary: "Regular premiums into a fund, with guarantees on death and at maturity (Jori 2008).",
  terms,
  outputs: {
    value: { description: "Fund plus maturity guarantee value plus risk and cost value." },
    "maturity guarantee value": {
      description: "The present value of topping the fund up to the guarantee at maturity.",
    },
    "death guarantee value": {
      description: "The present value of topping the fund up to the guarantee on death.",
    },
    "risk premium value": { description: "The present value of total premiums less saving premiums." },
    "expense value": { description: "The present value of the expenses." },
    "surrender charge value": { description: "The present value of the surrender charges." },
    "fee value": { description: "The present value of the whole fee." },
    "risk and cost value": {
      description: "Death guarantee and expenses, less risk premiums, charges and the fee kept.",
    },
    margin: { description: "Fund less value: what is left to the insurer after the guarantees and costs." },
    "annual premium": { description: "The coming year's total premium." },
  },
  levers: ["fee", "total premium", "maturity guarantee", "death guarantee"],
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
    if (values.maturityReturn === 0 && values.deathReturn === 0)
      unused.push(terms.pastPremiums, terms.rollUp);
    if (!hasLapses(values.lapse)) unused.push(terms.dynamicLapse);
    return unused;
  },

  price(values) {
    const { periodsPerYear, method, feeKept, chargeCappedAtFund } = values;
    const periods = periodsIn("term", values.term, periodsPerYear, MOST_PERIODS);
    const years = Math.ceil(periods / periodsPerYear);
    const [market, life] = [marketOf(values), lifeOf(values)];
    const vectors = BY_YEAR.filter((key) => Array.isArray(values[key]));
    const vectorWarnings = checkVectorsByYear(
      vectors.map((key) => [terms[key].name, values[key]]),
      periods,
      years,
    );
    const flows = flowsOf(values, life, years);
    const contract = contractOf(values, flows, periods, years);
    const projection = lazy(() => project(contract, market.curve, life));
    const sampling =
      method === "simulation"
        ? samplingOf(values, market, { periods, length: 1 / periodsPerYear })
        : undefined;
    const simulated = sampling && simulatedMethod(contract, projection, sampling.source);
    const { recipes, accounts } = accountsOf(values);
    const ledgerOf = (means: number[], byPeriod: boolean): Ledger =>
      simulated?.ledger(means, byPeriod) ??
      exactLedger(contract, projection, volatilityOf(values), method as PutMethod);

    return {
      method: () => sampling?.description ?? METHODS[method as PutMethod],
      cost:
        (sampling?.cost ?? 0.02 + 1e-3 * periods ** 1.5) * (contract.dynamicLapse ? (sampling ? 2 : 6) : 1),
      sharedCost:
        sampling?.source.kind === "generated" && !contract.dynamicLapse ? sampling.cost / 10 : undefined,
      simulation: sampling &&
        simulated && {
          ...sampling,
          outputs: accounts.filter((output) =>
            recipes[output].some(([item]) => simulated.items.includes(item as Item)),
          ),
          payoff: simulated.payoff,
          // The puts come first, and cannot be below 0.
          possible: (means) => means.map((mean, at) => (at < PUTS.length ? Math.max(mean, 0) : mean)),
        },
      figures(means) {
        const ledger = ledgerOf(means, false);
        const total =
          (account: Account, base = 0): Figure =>
          () =>
            ledger.total(recipes[account], base);
        return {
          value: total("value", contract.fund),
          "maturity guarantee value": total("maturity guarantee value"),
          "death guarantee value": total("death guarantee value"),
          "risk premium value": total("risk premium value"),
          "expense value": total("expense value"),
          "surrender charge value": total("surrender charge value"),
          "fee value": total("fee value"),
          "risk and cost value": total("risk and cost value"),
          margin: total("margin"),
          "annual premium": () => flows.totalPremium[0],
        };
      },
      *schedule(means) {
        return scheduleOf(projection(), yield* ledgerOf(means, true).complete(), recipes);
      },
      *cashFlows(means) {
        return cashFlowsOf(
          (yield* ledgerOf(means, true).complete()).presentFlows(feeKept),
          periodsPerYear,
          market.curve,
        );
      },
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

function contractOf(
  values: Values<typeof terms>,
  flows: TariffFlows,
  periods: number,
  years: number,
): UnitLinked {
  const { maturityGuarantee, maturityReturn, method } = values;
  if (maturityGuarantee === undefined && maturityReturn === 0)
    throw new InputError(
      "maturity guarantee is missing; unit-linked needs it, or a maturity return of premium above 0.",
    );
  const dynamicLapse = hasLapses(values.lapse) ? values.dynamicLapse : undefined;
  if (dynamicLapse && method !== "quadrature" && method !== "simulation")
    throw new InputError(
      `method is ${method}, which values each put on its own and cannot take dynamic lapse. Use quadrature or simulation.`,
    );
  return {
    periods,
    periodsPerYear: values.periodsPerYear,
    fund: values.fund * values.fundFactor,
    savingPremium: flows.savingPremium,
    totalPremium: flows.totalPremium,
    surrenderCharge: flows.surrenderCharge,
    chargeCappedAtFund: values.chargeCappedAtFund,
    maturityGuarantee: maturityGuarantee ?? 0,
    deathGuarantee: entriesOf("death guarantee", values.deathGuarantee, years),
    maturityReturn,
    deathReturn: values.deathReturn,
    pastPremiums: values.pastPremiums,
    rollUp: values.rollUp,
    fee: values.fee,
    expenses: entriesOf("expenses", values.expenses, years),
    expenseFactor: values.expenseFactor,
    expenseInflation: values.expenseInflation,
    commission: entriesOf("commission share", values.commission, years),
    lapse: entriesOf("lapse", values.lapse, years),
    lapseFactor: values.lapseFactor,
    dynamicLapse,
    massLapse: values.massLapse,
  };
}

function chargeWarnings({ amounts: { charge }, fund }: Projection): string[] {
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

function scheduleOf(projection: Projection, ledger: Ledger, recipes: Record<string, Recipe>): Schedule {
  const { inForce, lapse, fund } = ledger.expectations();
  const periods = tabulate(projection.discount.length, (period) => period + 1);
  const schedule: Schedule = {
    period: periods,
    time: periods.map((period) => period / projection.contract.periodsPerYear),
    "in force": inForce,
    "death probability": projection.death,
    "lapse probability": lapse,
    "discount factor": projection.discount,
    "saving premium": projection.fund.premiums,
    "expected fund": fund,
  };
  for (const [output, recipe] of Object.entries(recipes))
    if (output !== "value") schedule[output] = ledger.byPeriod(recipe);
  return schedule;
}
