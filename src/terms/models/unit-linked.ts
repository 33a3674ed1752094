import { NoAnswer, show } from "../../engine/errors";
import { sum, tabulate } from "../../engine/math/arrays";
import { fundPayoff } from "../../engine/models/unit-linked/payoff";
import { project, type Projection } from "../../engine/models/unit-linked/projection";
import { valuePuts } from "../../engine/models/unit-linked/puts";
import { atOnce, lazy, lazyWork, type Work } from "../../engine/work";
import { declareModel, type Figure, type Schedule } from "../model";
import type { Term } from "../term";
import { marketOf, unusedMarket } from "./market";
import { periodsIn, entriesOf } from "./periods";
import { describeSimulation, simulationCost, simulationOf, simulationTerms } from "./simulation";
import { lifeOf, unusedLife } from "./life";
import { checkVectorsByYear, flowsOf, unitLinkedTerms as terms } from "./unit-linked-terms";

const MOST_PERIODS = 1500;

const METHODS = {
  quadrature: "Quadrature on the law of the fund",
  geometric: "The geometric upper bound (UP1)",
  comonotonic: "The upper bound by a weighted average of European puts (UP2)",
  lognormal: "A lognormal with two matched moments (AP1)",
  edgeworth3: "Edgeworth's expansion with three moments (AP2)",
  edgeworth4: "Edgeworth's expansion with four moments (AP3)",
};

/** The strips of puts, in the projection's order. */
const [MATURITY, DEATH, UNCOVERED_CHARGE] = [0, 1, 2];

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

  unused(values) {
    const unused: Term[] = [...unusedMarket(values), ...unusedLife(values)];
    if (values.method !== "simulation") unused.push(...Object.values(simulationTerms));
    if (values.technicalRate === undefined) unused.push(terms.acquisitionCost, terms.administrationCost);
    return unused;
  },

  price(values) {
    const { fund, periodsPerYear, method, feeKept, chargeCappedAtFund } = values;
    const periods = periodsIn("term", values.term, periodsPerYear, MOST_PERIODS);
    const years = Math.ceil(periods / periodsPerYear);
    const [market, life, settings] = [marketOf(values), lifeOf(values), simulationOf(values)];
    const vectorWarnings = checkVectorsByYear(values, periods, years);
    const flows = flowsOf(values, life, years);
    const expenses = entriesOf("expenses", values.expenses, years);
    const lapse = entriesOf("lapse", values.lapse, years).map((rate) =>
      Math.min(rate * values.lapseFactor, 1),
    );
    const { maturityGuarantee, deathGuarantee, fee } = values;
    const contract = {
      periods,
      periodsPerYear,
      fund,
      maturityGuarantee,
      deathGuarantee,
      fee,
      expenses,
      lapse,
      chargeCappedAtFund,
      ...flows,
    };
    const projection = lazy(() => project(contract, market, life));

    /** Each strip's values by period; simulated, `means` holds them whole or by period. */
    const stripsOf = (means: number[]): ((strip: number) => Work<number[]>) => {
      if (method === "simulation") {
        const length = means.length / 3;
        return (strip) => atOnce(() => means.slice(strip * length, (strip + 1) * length));
      }
      const puts = lazyWork(() => valuePuts(projection().fund, projection().strips, method));
      return function* (strip) {
        const found = (yield* puts())[strip];
        if (found instanceof NoAnswer) throw found;
        return found;
      };
    };

    return {
      method: () => (method === "simulation" ? describeSimulation(settings) : METHODS[method]),
      cost: method === "simulation" ? simulationCost(settings, periods) : 0.02 + 1e-3 * periods ** 1.5,
      simulation:
        method === "simulation"
          ? {
              settings,
              outputs: [
                "value",
                "maturity guarantee value",
                "death guarantee value",
                "risk and cost value",
                "margin",
                ...(chargeCappedAtFund ? (["surrender charge value"] as const) : []),
              ],
              payoff: (byPeriod) => fundPayoff(projection().fund, projection().strips, byPeriod),
              possible: (means) => means.map((mean) => Math.max(mean, 0)),
            }
          : undefined,
      figures(means) {
        const strips = stripsOf(means);
        const total = function* (strip: number): Work<number> {
          const value = sum(yield* strips(strip));
          // An expansion may round to just under 0.
          return method === "simulation" ? value : Math.max(value, 0);
        };
        const charges = function* (): Work<number> {
          return sum(projection().fullCharge) - (chargeCappedAtFund ? yield* total(UNCOVERED_CHARGE) : 0);
        };
        const riskAndCost = function* (): Work<number> {
          const { riskPremium, expense, fee } = projection();
          return (
            (yield* total(DEATH)) - sum(riskPremium) + sum(expense) - (yield* charges()) - feeKept * sum(fee)
          );
        };
        const withGuarantee = (sign: number, base: number): Figure =>
          function* () {
            return base + sign * ((yield* total(MATURITY)) + (yield* riskAndCost()));
          };
        return {
          value: withGuarantee(1, fund),
          "maturity guarantee value": () => total(MATURITY),
          "death guarantee value": () => total(DEATH),
          "risk premium value": () => sum(projection().riskPremium),
          "expense value": () => sum(projection().expense),
          "surrender charge value": charges,
          "fee value": () => sum(projection().fee),
          "risk and cost value": riskAndCost,
          margin: withGuarantee(-1, 0),
          "annual premium": () => flows.totalPremium[0],
        };
      },
      schedule: (means) => scheduleOf(projection(), stripsOf(means), periodsPerYear, feeKept),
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

function chargeWarnings({ charge, expectedFund }: Projection): string[] {
  const over = charge.flatMap((amount, period) => (amount > expectedFund[period] ? [period] : []));
  if (over.length === 0) return [];
  const which =
    over.length > 8
      ? `${over.length} periods from ${over[0] + 1} to ${over[over.length - 1] + 1}`
      : `period ${over.map((period) => period + 1).join(", ")}`;
  return [
    `The surrender charge exceeds the expected fund in ${which} (first ${show(charge[over[0]], 6)} against ${show(expectedFund[over[0]], 6)}). ` +
      `Set charge capped at fund to TRUE to limit it.`,
  ];
}

function* scheduleOf(
  projection: Projection,
  strips: (strip: number) => Work<number[]>,
  periodsPerYear: number,
  feeKept: number,
): Work<Schedule> {
  const { fund, riskPremium, expense, fee } = projection;
  const column = (entry: (period: number) => number): number[] => tabulate(fund.premiums.length, entry);
  const [maturity, death, uncovered] = [
    yield* strips(MATURITY),
    yield* strips(DEATH),
    yield* strips(UNCOVERED_CHARGE),
  ];
  const charges = column((period) => projection.fullCharge[period] - uncovered[period]);
  const riskAndCost = column(
    (period) =>
      death[period] - riskPremium[period] + expense[period] - charges[period] - feeKept * fee[period],
  );
  return {
    period: column((period) => period + 1),
    time: column((period) => (period + 1) / periodsPerYear),
    "in force": projection.inForce,
    "death probability": projection.death,
    "lapse probability": projection.lapse,
    "discount factor": projection.discount,
    "saving premium": fund.premiums,
    "expected fund": projection.expectedFund,
    "maturity guarantee value": maturity,
    "death guarantee value": death,
    "risk premium value": riskPremium,
    "expense value": expense,
    "surrender charge value": charges,
    "fee value": fee,
    "risk and cost value": riskAndCost,
    margin: column((period) => -maturity[period] - riskAndCost[period]),
  };
}
