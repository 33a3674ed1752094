import fc from "fast-check";
import { Curve } from "../../src/engine/market/curve";
import { HullWhite } from "../../src/engine/market/hull-white";
import { LognormalMarket } from "../../src/engine/market/lognormal";
import { Volatility } from "../../src/engine/market/volatility";
import { ParticipatingPolicy } from "../../src/engine/models/participating/policy";
import { StochasticRatePricer } from "../../src/engine/models/participating/stochastic-rates";
import { finish } from "../../src/engine/work";
import { cumulative, density } from "../support/black-scholes";
import { CURVE, meanAndError, RATES } from "../support/markets";
import { between, cell, columns, noAnswer, outsideExcel, pairs, total, ul, value } from "../support/ul";

const POLICY = {
  model: "participating",
  term: 12,
  "technical rate": 0.015,
  participation: 0.4,
  "surrender rule": "discount",
  "surrender parameter": 0.025,
  age: 60,
  mortality: "SULT",
  rate: CURVE,
  volatility: 0.06,
  ...RATES,
};

test("the induction has converged, also where the bonus bends sharply", () => {
  const contracts = fc.record({
    term: fc.constantFrom(1, 2, 5, 20),
    technicalRate: between(-0.01, 0.04),
    participation: fc.oneof(between(0, 1), fc.constantFrom(0, 1)),
    surrenderRule: fc.constant("discount"),
    surrenderParameter: between(0, 0.05),
    annualPremiums: fc.boolean(),
  });
  const markets = fc.tuple(
    fc.oneof(between(0, 0.4), between(0, 0.02)),
    fc.oneof(between(1e-4, 0.02), between(1e-4, 0.1)),
    fc.oneof(between(0, 2), between(0, 0.1)),
    fc.oneof(between(-1, 1), fc.constantFrom(-1, 1)),
  );
  fc.assert(
    fc.property(contracts, markets, (contract, [volatility, eta, a, rho]) => {
      const market = new LognormalMarket(
        Curve.flat(0.025),
        Volatility.flat(volatility),
        new HullWhite(eta, a),
        rho,
      );
      const policy = new ParticipatingPolicy(contract, { age: 0, elapsed: 0, factor: 1 });
      const [plain, fine] = [1, 2.3].map((refinement) =>
        finish(
          new StochasticRatePricer(policy, market, refinement).worth(
            "bonus and surrender",
            policy.actuarialPremium,
          ),
        ),
      );
      expect(plain).toBeWithin(fine, 2e-6 * Math.max(fine, 1));
    }),
    { numRuns: 40 },
  );
});

test("with one date to surrender on and no bonus, the option is Jamshidian's put on a bond", () => {
  const [eta, a, rate, strike] = [0.02, 0.1, 0.03, 1 / 1.032];
  const deviation = (eta * Math.sqrt(-Math.expm1(-2 * a) / (2 * a)) * -Math.expm1(-a)) / a;
  const [short, long] = [1 / (1 + rate), (1 + rate) ** -2];
  const d = Math.log(long / (short * strike)) / deviation + deviation / 2;
  const terms = {
    ...POLICY,
    term: 2,
    participation: 0,
    mortality: "none",
    rate,
    "surrender parameter": 0.032,
  };
  const moving = { ...terms, "rate volatility": eta, "mean reversion": a };
  expect(value("surrender option", moving)).toBeWithin(
    strike * short * cumulative(deviation - d) - long * cumulative(-d),
    1e-8,
  );
  expect(columns(ul("SCHEDULE", ...pairs(moving)))["surrender above rate"][1]).toBeWithin(0.032, 1e-8);
});

test.each([-1, 0.3])("the held value is the mean over scenarios, at a correlation of %d", (correlation) => {
  const terms = { ...POLICY, mortality: "none", volatility: 0.15, "rate correlation": correlation };
  const rows = outsideExcel("SCENARIOS", 16_384, ...pairs(terms)).slice(1);
  const paid = Array.from({ length: 16_384 }, (_, at) => {
    const fund = rows[2 * at].slice(2, -1);
    const bonuses = fund
      .slice(1)
      .map((level, year) => 1 + Math.max((0.4 * (level / fund[year] - 1) - 0.015) / 1.015, 0));
    return bonuses.reduce((product, bonus) => product * bonus, rows[2 * at + 1].at(-1));
  });
  const [mean, error] = meanAndError(paid);
  expect(value("held value", terms)).toBeWithin(mean, error);
});

test("the chance of first surrendering follows from the critical rates", () => {
  const schedule = columns(ul("SCHEDULE", ...pairs(POLICY)));
  const [eta, a] = [RATES["rate volatility"], RATES["mean reversion"]];
  const [B, B2] = [(t) => -Math.expm1(-a * t) / a, (t) => -Math.expm1(-2 * a * t) / (2 * a)];
  const D = (time) => cell("DISCOUNT", CURVE, time);
  const boundary = (t) =>
    (Math.log((D(t + 1) / D(t)) * (1 + schedule["surrender above rate"][t])) -
      (B(1) ** 2 * eta ** 2 * B2(t)) / 2) /
      B(1) -
    (eta * B(t)) ** 2 / 2;
  const move = eta * Math.sqrt(B2(1));
  // The midpoint rule on a fine grid under each boundary.
  let alive = [[0, 1]];
  for (let year = 1; year < 5; year++) {
    const [edge, step, survives] = [boundary(year), move / 40, 1 - schedule["death probability"][year - 1]];
    const leaving =
      survives * total(alive.map(([x, mass]) => mass * cumulative((Math.exp(-a) * x - edge) / move)));
    expect(schedule["surrender probability"][year]).toBeWithin(leaving, 2e-5);
    alive = Array.from({ length: 600 }, (_, at) => edge - (at + 0.5) * step).map((to) => [
      to,
      (survives * total(alive.map(([x, mass]) => mass * density((to - Math.exp(-a) * x) / move))) * step) /
        move,
    ]);
  }
  expect(total(schedule["surrender probability"])).toBeWithin(0.6, 0.39);
});

test("Greeks are smooth: they agree with wider differences", () => {
  const rows = ul("GREEKS", "surrender option", ...pairs(POLICY)).slice(1);
  expect(rows.map(([name]) => name)).toEqual([
    "rate shift",
    "volatility",
    "rate volatility",
    "mean reversion",
    "rate correlation",
    "mortality factor",
  ]);
  for (const [name, level, first, second, bump] of rows.slice(0, 4)) {
    const [down, here, up] = [-3, 0, 3].map((steps) =>
      value("surrender option", { ...POLICY, [name]: level + steps * bump }),
    );
    expect(first / ((up - down) / (6 * bump))).toBeWithin(1, 0.005);
    expect(second / ((up - 2 * here + down) / (3 * bump) ** 2)).toBeWithin(1, 0.01);
  }
});

test("UL.SURRENDERVALUE takes the rate's terms last, and the option grows with their volatility", () => {
  const options = ul(
    "SURRENDERVALUE",
    60,
    12,
    0.02,
    0.015,
    0.4,
    0.06,
    "discount",
    0.025,
    "SULT",
    null,
    [[0, 0.005, 0.012]],
    0.08,
    -0.3,
  )[0];
  expect(options[2]).toBe(value("surrender option", { ...POLICY, rate: 0.02 }));
  expect(options[0]).toBeLessThan(options[1]);
  expect(options[1]).toBeLessThan(options[2]);
});

test("the fair annual premium closes the margin", () => {
  const annual = { ...POLICY, "premium mode": "annual" };
  expect(value("margin", { ...annual, premium: value("fair premium", annual) })).toBeWithin(0, 1e-9);
});

test("bond prices that overflow are refused", () =>
  expect(
    value("value", {
      ...POLICY,
      term: 120,
      mortality: "none",
      "rate volatility": 0.1,
      "mean reversion": 0,
      volatility: 0.5,
    }),
  ).toEqual(noAnswer("too large to compute")));
