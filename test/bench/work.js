// The contracts that both sides of the benchmark value.
const unitLinked = {
  model: "unit-linked",
  fund: 15668,
  "saving premium": 2600,
  "maturity guarantee": 100000,
  "death guarantee": 100000,
  fee: 0.01,
  lapse: 0.04,
  term: 25,
  age: 40,
  mortality: "SULT",
  rate: 0.025,
  volatility: 0.1,
};

const withProfits = {
  model: "with-profits",
  premium: 100,
  term: 20,
  "continuous rate": 0.06,
  guarantee: 0.04,
  participation: 0.5,
  "terminal bonus": 0.3,
  volatility: 0.15,
};

/** With no deaths and a guarantee of the premium, this is the fund plus QuantLib's American put. */
const tree = {
  model: "unit-linked-surrender",
  premium: 100,
  term: 20,
  "steps per year": 250,
  "surrender guarantee rate": 0,
  "death guarantee rate": 0,
  mortality: "none",
  "continuous rate": 0.04,
  volatility: 0.2,
};

const rates = { "rate volatility": 0.01, "mean reversion": 0.05, "rate correlation": -0.2 };

const participating = {
  model: "participating",
  term: 20,
  "technical rate": 0.015,
  participation: 0.4,
  "surrender rule": "discount",
  "surrender parameter": 0.025,
  age: 40,
  mortality: "SULT",
  rate: 0.025,
  volatility: 0.06,
  ...rates,
};

/** Expiries down the side and tenors along the top, with a hump that Hull-White cannot fit exactly. */
const TENORS = [1, 2, 3, 4, 5, 7, 10, 15, 20, 30];
const swaptions = [
  ["expiry", ...TENORS],
  ...TENORS.map((expiry) => [
    expiry,
    ...TENORS.map((tenor) => 0.0095 * Math.exp(-0.016 * (expiry + tenor)) * (1 - 0.1 / expiry)),
  ]),
];

const annuity = {
  model: "variable-annuity",
  fund: 100,
  fee: 0.012,
  age: 60,
  mortality: "SULT",
  rate: 0.03,
  volatility: 0.2,
};
const withdrawal = { ...annuity, term: 10, "living benefit": "withdrawal", "withdrawal rate": 0.1 };
const annuities = {
  quarterly: { ...withdrawal, "periods per year": 4 },
  lifetime: {
    ...annuity,
    "living benefit": "lifetime withdrawal",
    "withdrawal rate": 0.045,
    "ratchet years": 1,
  },
  optimal: { ...withdrawal, behaviour: "optimal withdrawal", "surrender penalty": 0.1 },
};

/** Age, term and fund. */
const policyOf = (row) => [25 + (row % 35), 10 + (row % 31), 37 * (row % 997)];

const evenly = (count, low, high) =>
  Array.from({ length: count }, (_, at) => low + ((high - low) * at) / (count - 1));

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

module.exports = {
  median,
  unitLinked,
  withProfits,
  tree,
  rates,
  participating,
  swaptions,
  annuities,
  policyOf,
  book: { policies: 10_000, scenarios: 4096 },
  volatilities: evenly(50, 0.05, 0.35),
  shifts: evenly(50, -0.01, 0.03),
  pairs: 100_000,
  steps: 5000,
  tolerance: 0.01,
};
