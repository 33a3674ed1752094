// Seeded contracts that between them use every term which a check workbook rebuilds.
import fc from "fast-check";
import { between, example } from "../support/ul";

const oneOf = fc.constantFrom;
const merged = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));
const some = (terms) => fc.record(terms, { requiredKeys: [] });
const ages = Array.from({ length: 81 }, (_, at) => 30 + at);
const q = (age) => (age === 110 ? 1 : 0.0004 * 1.09 ** (age - 30));

export const CURVE = [
  ["years", "spot rate"],
  [1, 0.011],
  [2.5, 0.019],
  [6, 0.031],
];
export const VOLATILITIES = [
  ["maturity", "volatility"],
  [1, 0.21],
  [3, 0.18],
  [4.5, 0.19],
];
export const SELECT = [
  ["age", "q", "q[x]", "q[x]+1"],
  ...ages.map((age) => [age, q(age), ...(age < 80 ? [0.6 * q(age), 0.8 * q(age + 1)] : ["", ""])]),
];
export const SCALE = [
  ["age", 2022, 2023, 2024],
  ...ages.slice(20, 45).map((age) => [age, 0.02, 0.015 - age / 1e4, 0.005 + age / 1e4]),
];
export const DYNAMIC = [
  ["fund / guarantee", "factor"],
  [0.5, 0.2],
  [1, 1],
  [1.6, 2.5],
];
export const IMPROVED = { "mortality improvement": SCALE, "table year": 2019, "valuation year": 2023 };

const interest = merged(
  oneOf({}, { rate: CURVE }, { "continuous rate": 0.02 }, { rate: CURVE, "curve reading": "half-yearly" }),
  some({ "rate shift": between(-0.01, 0.01) }),
);
const market = merged(
  interest,
  some({ volatility: oneOf(0, 0.3, VOLATILITIES), "volatility shift": between(0, 0.05) }),
);
const anyMarket = merged(
  market,
  oneOf({ paths: 4096 }, { paths: 4096, "rate volatility": 0.012, "rate correlation": -0.3 }),
);
const life = merged(
  oneOf({}, { mortality: SELECT }, { mortality: "US-SSA-2023", sex: "male" }, { mortality: "none" }),
  oneOf({}, IMPROVED, { ...IMPROVED, "mortality improvement": 0.015 }),
  some({
    age: oneOf(47.25, 60, 73.9),
    elapsed: oneOf(1, 4),
    "mortality factor": between(0.5, 3),
    "mortality shock": between(0, 0.05),
  }),
);
const lapses = some({
  lapse: oneOf(0.1, [0.2, 0.1, 0.05, 0.3]),
  "lapse factor": between(0, 4),
  "dynamic lapse": oneOf(DYNAMIC, [
    ["guarantee / fund", "factor"],
    [1, 1],
    [2, 0.3],
  ]),
  "mass lapse": between(0, 0.5),
  "fund factor": between(0.5, 1.2),
  "fee kept": between(0, 1),
  "continuous fee": between(0, 0.03),
  "periods per year": oneOf(1, 2),
});
const indifference = some({
  side: oneOf("buyer"),
  method: oneOf("variance"),
  "risk aversion": oneOf(0, 1e-9, 3e-7, 1e-5, 0.3, 50),
  term: between(0.1, 20),
});

const TERMS = {
  "equity-linked": [
    market,
    some({
      "participations per year": oneOf(1, 12),
      cap: between(0.04, 0.3),
      "continuous guarantee": between(-0.02, 0.03),
      participation: between(0, 2),
    }),
  ],
  participating: [
    market,
    life,
    some({
      "premium mode": oneOf("annual"),
      premium: between(5000, 12_000),
      participation: between(0, 1),
      "technical rate": between(-0.01, 0.04),
      method: oneOf("black-scholes"),
      "steps per year": oneOf(1, 7, 5000),
    }),
    oneOf({}, { "surrender rule": "none" }, { "surrender rule": "reserve", "surrender parameter": 0.97 }),
  ],
  "survivor-pool": [
    interest,
    indifference,
    fc.oneof(life, fc.record({ survival: oneOf(0, 0.4, 0.999, 1) })),
    some({ "death covers": oneOf(10, 1000) }),
  ],
  "insurance-index": [
    interest,
    indifference,
    some({
      payoff: oneOf("put", "call"),
      strike: between(-1, 3),
      correlation: between(-1, 1),
      "index volatility": oneOf(0, 0.01, 0.5),
    }),
  ],
  "unit-linked": [
    fc.constant({
      term: 3,
      "maturity guarantee": 24_000,
      "death guarantee": [30_000, 25_000, 20_000, 15_000],
    }),
    anyMarket,
    life,
    lapses,
    oneOf(
      {},
      { "surrender charge": [25_000, 900, 100], "charge capped at fund": true, "total premium": "default" },
      {
        "technical rate": 0.02,
        "acquisition cost": 0.04,
        "administration cost": 0.003,
        "saving premium": "none",
        "total premium": "none",
      },
      {
        "maturity guarantee": "none",
        "maturity return of premium": 1,
        "death return of premium": 1.2,
        "past premiums": 14_000,
        "roll-up": 0.01,
      },
    ),
    some({
      "commission share": oneOf(0.02, [0.3, 0.02, 0.01]),
      "expense inflation": between(0, 0.05),
      "expense factor": between(0, 2),
    }),
  ],
  "with-profits": [
    fc.constant({ term: 4 }),
    anyMarket,
    some({
      scheme: oneOf("geometric", "asset share"),
      assets: between(80, 120),
      "smoothing years": oneOf(1, 2, 9),
      "smoothing weight": between(0, 1),
    }),
  ],
  "variable-annuity": [
    fc.constant({ term: 4 }),
    anyMarket,
    life,
    lapses,
    oneOf(
      { "withdrawal rate": 0.4, "death benefit": true },
      { "withdrawal rate": 0.3, deferral: 2, "ratchet years": 1, "roll-up": 0.03 },
      {
        "living benefit": "lifetime withdrawal",
        "withdrawal rate": 0.25,
        deferral: 1,
        "ratchet years": 2,
        "roll-up": 0.04,
      },
      { "living benefit": "accumulation", "death benefit": true, "ratchet years": 2, "roll-up": 0.01 },
      { "living benefit": "none", "death benefit": true },
      { "living benefit": "income", mortality: SELECT, sex: "none", "roll-up": 0.02 },
    ),
    some({
      "benefit base": between(60_000, 130_000),
      "base fee": between(0, 0.02),
      "surrender penalty": oneOf([0.08, 0.05, 0.02, 0.01]),
    }),
  ],
};

export const REBUILT = Object.keys(TERMS);
export const contractsOf = (model) => merged(fc.constant(example(model)), ...TERMS[model]);
