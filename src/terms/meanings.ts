// What actuaries also say, and what UL calls it. These are only ever offered in an error, so that none can change a price.
import { Names } from "./names";

/** By our name, the other words for it. A word may have several meanings, of which a model has one. */
function meanings(table: Record<string, string>): (word: string) => string[] {
  const words = Object.entries(table).map(([name, others]) => [name, Names.of(others.split(", "))] as const);
  return (word) => words.filter(([, others]) => others.get(word)).map(([name]) => name);
}

const FREQUENCY =
  "frequency, freq, premium frequency, payment frequency, monthly, quarterly, periodicity, time step, timestep, periods";
const MONEY_BACK =
  "money back, money-back guarantee, return of premium, ROP, premium guarantee, capital guarantee";
const GUARANTEED_RATE =
  "guaranteed rate, guarantee rate, minimum rate, guaranteed interest, minimum return, floor, g";

export const termsMeant = meanings({
  model: "product, product type, contract, contract type, type, policy type",
  volatility: "vol, sigma, equity volatility, fund volatility, equity vol, implied volatility",
  "rate volatility": "rate vol, interest volatility, interest rate volatility, short rate volatility",
  rate: "r, rf, rfr, interest, interest rate, risk free, risk-free rate, discount rate, yield, yield curve, curve",
  term: "maturity, years, duration, tenor, horizon, T, policy term, years to maturity, remaining term",
  age: "x, current age, attained age",
  elapsed: "years in force, duration in force, policy year, years since issue",
  sex: "gender",
  mortality: "table, life table, mortality table, qx",
  "periods per year": FREQUENCY,
  "participations per year": FREQUENCY,
  "premium mode": FREQUENCY,
  "steps per year": `${FREQUENCY}, steps`,
  "maturity return of premium": MONEY_BACK,
  "living benefit": `${MONEY_BACK}, rider, benefit type, guarantee type, GMAB, GMMB, GMWB, GLWB, GMIB`,
  "maturity guarantee":
    "guarantee, guaranteed amount, maturity benefit, sum insured, sum assured, GMAB, GMMB",
  "death guarantee": "death benefit, death cover, GMDB",
  "death benefit": "death guarantee, death cover, GMDB",
  "benefit base": "base, guarantee, guarantee base, guaranteed amount",
  guarantee: `${GUARANTEED_RATE}, ${MONEY_BACK}`,
  "surrender guarantee rate": `${GUARANTEED_RATE}, guarantee, ${MONEY_BACK}`,
  "technical rate": `${GUARANTEED_RATE}, guarantee, pricing rate, tariff rate`,
  "sum insured": "sum assured, face amount, face, benefit, SA",
  "total premium": "gross premium, office premium",
  "saving premium": "premium, annual premium, regular premium, net premium, contribution, savings",
  premium: "single premium, deposit, investment",
  fund: "account value, AV, fund value, unit value, premium, single premium, deposit",
  fee: "charge, AMC, management charge, management fee, annual charge, MER, M&E",
  participation: "bonus, profit share, profit sharing, bonus share, alpha",
  lapse: "lapses, surrender rate, surrenders, withdrawals",
  "surrender penalty": "surrender charge, penalty, exit charge",
  "surrender charge": "surrender penalty, penalty, exit charge",
  expenses: "costs, cost, admin",
  "ratchet years": "ratchet, step-up, reset",
  paths: "scenarios, simulations, sims, trials, runs, N",
});

export const choicesMeant = meanings({
  "unit-linked": "UL, unit link, fund-linked, ULIP",
  "variable-annuity": "VA, GMxB, GMAB, GMMB, GMDB, GMWB, GLWB, GMIB",
  participating: "endowment, par, traditional",
  "equity-linked": "index-linked, equity-indexed, EIA",
  "with-profits": "WP, UWP",
  simulation: "Monte Carlo, MC, stochastic",
  quadrature: "exact, analytic, closed form",
  formula: "exact, analytic, closed form, Black-Scholes",
  binomial: "tree, CRR",
  "black-scholes": "lognormal, BS",
  annual: "regular, yearly, periodic, level",
  accumulation: MONEY_BACK,
  static: "passive, none",
  "optimal surrender": "rational, optimal",
});

export const outputsMeant = meanings({
  value: "price, fair value, PV, NPV, liability, BEL, market value",
  margin: "profit, surplus, VIF",
  "time value of value": "TVOG, TVFOG, time value",
  "maturity guarantee value": "MV1, guarantee, GMAB, GMMB",
  "death guarantee value": "GMDB",
  "risk and cost value": "MV2",
});

const TIMES_A_YEAR = meanings({
  1: "yearly, annual, annually",
  2: "half-yearly, semi-annual, semi-annually",
  4: "quarterly",
  12: "monthly",
  52: "weekly",
  365: "daily",
});

/** The end of a message about a word that stands where a term needs a number. */
export function numberMeant(term: string, word: string): string {
  const [times] = term.endsWith("per year") ? TIMES_A_YEAR(word) : [];
  if (times) return ` Did you mean ${times}?`;
  const [, side] = /^(maturity|death) guarantee$/.exec(term) ?? [];
  if (side && termsMeant(word).includes("maturity return of premium"))
    return ` For that, set ${side} return of premium to 1.`;
  return term.endsWith("return of premium") && /^\s*(yes|true)\s*$/i.test(word) ? " Did you mean 1?" : "";
}
