import fc from "fast-check";
import { describeWithData, plainTable } from "../support/reference-data";
import { badInput, between, cell, example, value } from "../support/ul";

const Q = [0.02, 0.05, 0.09, 0.15];
const TABLE = Q.map((q, year) => [50 + year, q]);

/** The paper's tree: every history of yearly bonuses is a node of its own. */
function multinomialTree({ term, steps, rate, technical, share, volatility, rule, parameter, annual }) {
  const up = Math.exp(volatility / Math.sqrt(steps));
  const p = ((1 + rate) ** (1 / steps) - 1 / up) / (up - 1 / up);
  const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
  const endowment = (t) => (t === term ? 1 : (Q[t] + (1 - Q[t]) * endowment(t + 1)) / (1 + technical));
  const annuity = (t) => (t === term ? 0 : 1 + ((1 - Q[t]) * annuity(t + 1)) / (1 + technical));
  const premium = annual ? endowment(0) / annuity(0) : 0;

  function node(t, benefit) {
    let survivor = t === term - 1 ? benefit : 0;
    for (let ups = 0; t < term - 1 && ups <= steps; ups++) {
      const bonus = Math.max((share * (up ** (2 * ups - steps) - 1) - technical) / (1 + technical), 0);
      survivor +=
        choose(steps, ups) * p ** ups * (1 - p) ** (steps - ups) * node(t + 1, benefit * (1 + bonus));
    }
    const going = (Q[t] * benefit + (1 - Q[t]) * survivor) / (1 + rate);
    if (annual && t === 0) return going;
    const cash =
      rule === "discount"
        ? (annual ? t / term : 1) * (1 + parameter) ** (t - term)
        : parameter * (endowment(t) - premium * annuity(t));
    return Math.max(going - premium * benefit, cash * benefit);
  }
  return node(0, 1);
}

test("the recursion gives the value of the paper's full multinomial tree", () => {
  const contracts = fc.record({
    term: fc.integer({ min: 1, max: 4 }),
    steps: fc.integer({ min: 1, max: 7 }),
    rate: between(-0.02, 0.09),
    technical: between(-0.01, 0.04),
    share: between(0, 1),
    volatility: between(0.1, 0.6),
    rule: fc.constantFrom("discount", "reserve"),
    level: between(0, 1),
    annual: fc.boolean(),
  });
  fc.assert(
    fc.property(contracts, (contract) => {
      const parameter = contract.rule === "discount" ? 0.06 * contract.level : 0.9 + 0.1 * contract.level;
      const ours = value("value", {
        model: "participating",
        age: 50,
        mortality: TABLE,
        term: contract.term,
        "steps per year": contract.steps,
        rate: contract.rate,
        "technical rate": contract.technical,
        participation: contract.share,
        volatility: contract.volatility,
        "surrender rule": contract.rule,
        "surrender parameter": parameter,
        "premium mode": contract.annual ? "annual" : "single",
      });
      expect(ours).toBeWithin(multinomialTree({ ...contract, parameter }), 1e-13);
    }),
    { numRuns: 200 },
  );
});

const POLICY = { ...example("participating"), "sum insured": 1 };

test("a fine tree is the lognormal fund", () => {
  expect(value("value", { ...POLICY, "steps per year": 1e6 })).toBeWithin(
    value("value", { ...POLICY, method: "black-scholes" }),
    1e-7,
  );
});

test("the value is never below the cash value or the held value, at negative rates and no volatility too", () => {
  fc.assert(
    fc.property(between(-0.1, 0.1), fc.constantFrom(0, 0.001, 0.2), (rate, volatility) => {
      const terms = { ...POLICY, rate, volatility };
      expect(value("value", terms)).toBeGreaterThanOrEqual(
        Math.max(value("cash value", terms), value("held value", terms)),
      );
    }),
  );
});

test("the mortality factor moves neither the premium nor the cash value", () => {
  const terms = { ...POLICY, "surrender rule": "reserve", "surrender parameter": 0.95 };
  for (const output of ["actuarial premium", "cash value"])
    expect(value(output, { ...terms, "mortality factor": 3 })).toBe(value(output, terms));
});

test("where surrender at the full reserve keeps the margin at zero, the fair participation is that stretch's edge", () => {
  const terms = { ...POLICY, "surrender rule": "reserve", "surrender parameter": 1, rate: 0.05 };
  const edge = value("fair participation", terms);
  expect(value("margin", { ...terms, participation: edge - 1e-6 })).toBe(0);
  expect(value("margin", { ...terms, participation: edge + 1e-6 })).toBeLessThan(0);
});

test("terms that do not fit the model are refused", () => {
  expect(value("value", { ...POLICY, "surrender parameter": 0.985 })).toEqual(
    badInput("surrender parameter is 0.985"),
  );
  expect(value("value", { ...POLICY, "surrender parameter": "none" })).toEqual(
    badInput("surrender parameter is missing"),
  );
});

describeWithData("on the paper's table", () => {
  const figure = (...rule) =>
    cell("SURRENDERVALUE", 50, 5, 0.05, 0.02, ...rule.slice(0, 4), plainTable("SIF91.csv"), rule[4]);

  test("the base case's surrender option is 0.0128", () =>
    expect(figure(0.5, 0.15, "discount", 0.035)).toBeWithin(0.0128, 5e-5));

  test("the misprinted cases of tables 4 and 5 are worth their immediate surrender value", () => {
    for (const share of [0.1, 0.2, 0.3, 0.4, 0.45])
      expect(figure(share, 0.15, "reserve", 0.985, "value")).toBeWithin(0.8926, 5e-5);
    expect(figure(0.5, 0.1, "reserve", 0.985, "value")).toBeWithin(0.8926, 5e-5);
  });
});
