import { NoAnswer } from "../../engine/errors";
import { tabulate } from "../../engine/math/arrays";
import { cashFlowsOf } from "../../engine/models/cash-flows";
import { balancesOf } from "../../engine/models/variable-annuity/balances";
import { annuityPayments } from "../../engine/models/variable-annuity/income";
import { annuityPayoff } from "../../engine/models/variable-annuity/payoff";
import {
  AnnuityPricer,
  holdingOf,
  marginOf,
  massLapseOf,
  presentFlowsOf,
} from "../../engine/models/variable-annuity/pricer";
import {
  DEATH_GUARANTEE,
  FEE,
  FLOWS,
  LIVING_GUARANTEE,
  PENALTY,
  Rules,
  VALUE,
} from "../../engine/models/variable-annuity/rules";
import { atOnce, lazy, lazyWork, type Work } from "../../engine/work";
import { declareModel, type Figure, type Schedule } from "../model";
import { sharedBy } from "../sharing";
import type { Term } from "../term";
import { hasLapses } from "./charges";
import { lifeOf, unusedLife } from "./life";
import { EVERY_MARKET, lognormalMarketOf, marketOf, unusedMarket } from "./market";
import { checkVectorsByYear } from "./periods";
import { samplingOf, unusedSimulation } from "./simulation";
import { annuityOf, annuityTerms as terms, withdraws, type AnnuityValues } from "./variable-annuity-terms";

const OUTPUT_FLOWS = {
  value: VALUE,
  "death guarantee value": DEATH_GUARANTEE,
  "living guarantee value": LIVING_GUARANTEE,
  "fee value": FEE,
  "penalty value": PENALTY,
};
type Output = keyof typeof OUTPUT_FLOWS | "margin";

const METHODS = {
  static: "Quadrature on the fund over the base",
  "optimal surrender": "Quadrature on the fund over the base, with optimal surrender",
  "optimal withdrawal": "Quadrature on the fund and the balance, with optimal withdrawals",
};

/** The terms that no value function depends on. Policies that differ only in these are one product. */
const OWN_TERMS = ["fund", "base", "fundFactor", "massLapse", "feeKept"];
const KEPT_BYTES = 48 * 2 ** 20;

const productOf = sharedBy(
  Object.keys(terms).filter((key) => !OWN_TERMS.includes(key)) as (keyof AnnuityValues)[],
  [KEPT_BYTES, ({ rules }: { rules: Rules }) => 30_000 + 400 * rules.contract.periods],
  (values: AnnuityValues) => {
    const [market, life] = [marketOf(values), lifeOf(values)];
    const rules = new Rules(annuityOf(values, life), life);
    const { periods, periodsPerYear, livingBenefit } = rules.contract;
    const vectors = checkVectorsByYear(
      [
        ["lapse", values.lapse],
        ["surrender penalty", values.penalty],
      ],
      periods,
      Math.ceil(periods / periodsPerYear),
    );
    const payments = livingBenefit === "income" ? annuityPayments(life, periods / periodsPerYear) : undefined;
    const dates = { periods, length: 1 / periodsPerYear, needsBonds: payments !== undefined };
    const sampling = values.method === "simulation" ? samplingOf(values, market, dates) : undefined;
    const balances = values.behaviour === "optimal withdrawal" ? balancesOf(rules.allowance).length : 0;
    const pricer = lazy(
      () => new AnnuityPricer(rules, values.behaviour, lognormalMarketOf(values), payments),
    );
    const cost = sampling
      ? 2 * sampling.cost
      : 0.01 * periods ** 1.4 * (values.behaviour === "static" ? 1 : 3 + balances);
    return { market, rules, vectors, payments, sampling, pricer, cost };
  },
);

export const variableAnnuity = declareModel({
  name: "variable-annuity",
  summary: "A single premium with guarantees on death, at maturity, of withdrawals or of an income.",
  later: true,
  terms,
  outputs: {
    value: { description: "The present value of all payments to the holder." },
    "death guarantee value": { description: "The part of the death payments that the fund does not cover." },
    "living guarantee value": {
      description: "The part of the withdrawals and of the payment at maturity that the fund does not cover.",
    },
    "fee value": { description: "The present value of both fees, whole." },
    "penalty value": { description: "The present value of the surrender penalties." },
    margin: { description: "The fees kept and the penalties, less both guarantees." },
  },
  levers: ["fee", "base fee", "withdrawal rate", "roll-up"],
  methods: { markets: { quadrature: ["a volatility table"], simulation: EVERY_MARKET } },
  greeks: { held: ["benefit base"] },

  unused(values) {
    const unused: Term[] = [
      ...unusedMarket(values),
      ...unusedLife(values),
      ...unusedSimulation(values, values.method === "simulation"),
    ];
    if (!withdraws(values.livingBenefit))
      unused.push(terms.deferral, ...(values.livingBenefit === "income" ? [] : [terms.withdrawalRate]));
    if (!hasLapses(values.lapse)) unused.push(terms.dynamicLapse);
    return unused;
  },

  price(values) {
    const { behaviour, feeKept, periodsPerYear, base = values.fund } = values;
    const { market, rules, vectors, payments, sampling, pricer, cost } = productOf(values);
    const { periods, livingBenefit } = rules.contract;
    const holding = holdingOf(values.fund * values.fundFactor, base, payments);
    const today = massLapseOf(rules, holding.fund, values.massLapse);
    const withToday = (flows: number[]): number[] =>
      flows.map((value, flow) => today.flows[flow] + today.staying * value);

    function* byPeriod(means: number[]): Work<number[][]> {
      if (behaviour === "optimal withdrawal")
        throw new NoAnswer(
          "There is no schedule under optimal withdrawal, whose choices depend on both the fund and the balance.",
        );
      const flows = sampling
        ? tabulate(FLOWS, (flow) => means.slice(flow * periods, (flow + 1) * periods))
        : yield* pricer().flows(holding);
      return flows.map((column, flow) => [
        today.flows[flow],
        ...column.map((value) => today.staying * value),
      ]);
    }

    return {
      method: () => sampling?.description ?? METHODS[behaviour],
      cost,
      sharedCost: sampling || behaviour === "optimal withdrawal" ? undefined : 0.02,
      simulation: sampling && {
        ...sampling,
        outputs: [...(Object.keys(OUTPUT_FLOWS) as Output[]), "margin"],
        payoff: (isByPeriod) => annuityPayoff(rules, holding, sampling.source, isByPeriod),
        possible: (means) => means.map((mean) => Math.max(mean, 0)),
      },
      figures(means) {
        const whole = lazyWork(() => (sampling ? atOnce(() => means) : pricer().values(holding, true)));
        const alone =
          behaviour === "optimal withdrawal" ? lazyWork(() => pricer().values(holding, false)) : whole;
        const figures = {} as Record<Output, Figure>;
        for (const [output, flow] of Object.entries(OUTPUT_FLOWS))
          figures[output as Output] = function* () {
            return withToday(yield* (flow === VALUE ? alone : whole)())[flow];
          };
        figures.margin = function* () {
          // By the balance, which spares the optimal withdrawal its parts.
          if (alone !== whole && feeKept === 1) return holding.fund - withToday(yield* alone())[VALUE];
          return marginOf(withToday(yield* whole()), feeKept);
        };
        return figures;
      },
      *schedule(means) {
        const schedule = scheduleOf(yield* byPeriod(means), rules, feeKept, (time) =>
          market.curve.discount(time),
        );
        if (behaviour === "optimal surrender") {
          const stretches = [{}, ...(yield* pricer().boundaries(holding))];
          schedule["surrender boundary"] = stretches.map(({ from }) => from ?? "");
          schedule["upper surrender boundary"] = stretches.map(({ to }) => to ?? "");
        }
        // Today has a row only for a mass lapse.
        return values.massLapse > 0
          ? schedule
          : Object.fromEntries(Object.entries(schedule).map(([name, column]) => [name, column.slice(1)]));
      },
      *cashFlows(means) {
        if (behaviour !== "static")
          throw new NoAnswer(`UL.CASHFLOWS is for static behaviour, and behaviour is ${behaviour}.`);
        return cashFlowsOf(presentFlowsOf(yield* byPeriod(means), feeKept), periodsPerYear, market.curve);
      },
      closeEnough: 1e-7,
      // Where some of a fee is paid away, a high one can cost more in guarantees than it brings in.
      monotone: feeKept === 1 ? ["fee", "base fee"] : [],
      derived: () => ({
        "benefit base": base,
        term: periods / periodsPerYear,
        "living benefit": livingBenefit,
      }),
      warnings: () => vectors,
    };
  },
});

/** A row for each date from today. */
function scheduleOf(
  flows: number[][],
  { contract, death }: Rules,
  feeKept: number,
  discount: (time: number) => number,
): Schedule {
  const dates = tabulate(contract.periods + 1, (date) => date);
  return {
    period: dates,
    time: dates.map((date) => date / contract.periodsPerYear),
    "death probability": [0, ...death],
    "discount factor": dates.map((date) => discount(date / contract.periodsPerYear)),
    ...Object.fromEntries(Object.entries(OUTPUT_FLOWS).map(([output, flow]) => [output, flows[flow]])),
    margin: dates.map((date) =>
      marginOf(
        flows.map((column) => column[date]),
        feeKept,
      ),
    ),
  };
}
