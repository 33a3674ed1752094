import fc from "fast-check";
import { blackScholesPut } from "../support/black-scholes";
import { badInput, between, columns, example, noAnswer, pairs, total, ul, value } from "../support/ul";

const Q = [0.05, 0.1, 0.2, 0.15, 0.3, 0.25, 0.1];
const TABLE = Q.map((q, year) => [60 + year, q]);

const contracts = fc.record({
  term: fc.integer({ min: 1, max: 7 }),
  rate: between(-0.01, 0.08),
  volatility: between(0.05, 0.6),
  fee: between(0, 0.03),
  "surrender guarantee rate": between(-0.01, 0.05),
  "death guarantee rate": between(0, 0.15),
  "earliest surrender": fc.integer({ min: 0, max: 1 }),
  confidence: between(0.51, 0.99),
});
const sheet = (contract) => ({
  model: "unit-linked-surrender",
  age: 60,
  mortality: TABLE,
  "steps per year": 1,
  ...contract,
});

/**
 * Every path of the fund and every year of death, with no recombining. `alive` lists the years of death that
 * the insured cannot yet tell apart, with their probabilities; the term stands for surviving.
 */
function enumerate(contract, foresight, threshold) {
  const { term, rate, volatility, fee } = contract;
  const move = Math.sqrt(Math.expm1(volatility ** 2));
  const worth = (atoms) => total(atoms.map(({ probability, payment }) => probability * payment));

  function visit(year, fund, alive, chance) {
    const seen = alive.filter(({ dies }) => dies < Math.min(year + foresight, term));
    if (alive.length > 1 && seen.length > 0) {
      const groups = [...seen.map((fate) => [fate]), alive.filter((fate) => !seen.includes(fate))];
      return groups.flatMap((group) => visit(year, fund, group, chance));
    }
    const mass = (fates) => chance * total(fates.map(({ probability }) => probability));
    const leave = [
      {
        probability: mass(alive),
        payment: Math.max(fund, (1 + contract["surrender guarantee rate"]) ** year) / (1 + rate) ** year,
        early: year < term,
      },
    ];
    if (year === term) return leave;
    const living = alive.filter(({ dies }) => dies > year);
    const claim =
      Math.max(fund, (1 + contract["death guarantee rate"]) ** (year + 0.5)) / (1 + rate) ** (year + 0.5);
    const stay = [
      { probability: mass(alive.filter(({ dies }) => dies === year)), payment: claim },
      ...(living.length > 0 ? [1 + move, 1 - move] : []).flatMap((shock) =>
        visit(year + 1, fund * (1 - fee) * (1 + rate) * shock, living, chance / 2),
      ),
    ];
    const surrenders = threshold === undefined ? worth(leave) > worth(stay) * (1 + 1e-12) : fund < threshold;
    return year >= contract["earliest surrender"] && surrenders ? leave : stay;
  }

  const survives = (years) => Q.slice(0, years).reduce((product, q) => product * (1 - q), 1);
  const fates = Array.from({ length: term + 1 }, (_, dies) => ({
    dies,
    probability: survives(dies) * (dies < term ? Q[dies] : 1),
  }));
  const atoms = visit(0, 1, fates, 1);
  return { atoms, value: worth(atoms) };
}

describe("against enumeration of all paths", () => {
  test("the value, for every foresight", () => {
    fc.assert(
      fc.property(contracts, fc.integer({ min: 0, max: 7 }), (contract, foresight) => {
        const terms = sheet({ ...contract, foresight });
        const { atoms, value: expected } = enumerate(contract, foresight);
        expect(value("value", terms)).toBeWithin(expected, 1e-12);
        const schedule = columns(ul("SCHEDULE", ...pairs(terms)));
        expect(total(schedule.value)).toBeWithin(expected, 1e-12);
        expect(total(schedule["surrender probability"])).toBeWithin(
          total(atoms.map((atom) => (atom.early ? atom.probability : 0))),
          1e-12,
        );
      }),
    );
  });

  test("the law of the payment, under the optimal rule and a fixed one", () => {
    fc.assert(
      fc.property(contracts, fc.constantFrom(undefined, 0.83, 1.07), (contract, threshold) => {
        const { atoms, value: mean } = enumerate(contract, 0, threshold);
        let [left, tail, percentile] = [1 - contract.confidence, 0, 0];
        for (const { probability, payment } of atoms.sort((a, b) => b.payment - a.payment)) {
          if (left < -1e-13 || probability === 0) continue;
          [tail, percentile] = [tail + Math.min(probability, left) * payment, payment];
          left -= probability;
        }
        const expected = {
          value: mean,
          "standard deviation": Math.sqrt(
            total(atoms.map(({ probability, payment }) => probability * (payment - mean) ** 2)),
          ),
          percentile,
          "tail mean": tail / (1 - contract.confidence),
          "surrender probability": total(atoms.map((atom) => (atom.early ? atom.probability : 0))),
        };
        const terms = sheet({ ...contract, "surrender below": threshold ?? "none" });
        for (const [output, figure] of Object.entries(expected))
          expect(value(output, terms)).toBeWithin(figure, 1e-11);
      }),
    );
  });
});

const POLICY = {
  ...example("unit-linked-surrender"),
  premium: 1,
  age: 65,
  "death guarantee rate": 0.07,
  "earliest surrender": 1,
};

test("the value never falls as foresight grows, from the symmetric to the asymmetric case", () => {
  const values = [0, 0.25, 1, 2, 5, 10, 19, 20].map((foresight) => value("value", { ...POLICY, foresight }));
  values.slice(1).forEach((figure, at) => expect(figure).toBeGreaterThanOrEqual(values[at] - 1e-12));
  expect(values[0]).toBe(value("value", POLICY));
  expect(values.at(-1)).toBe(value("value", { ...POLICY, information: "asymmetric" }));
  expect(values.at(-1)).toBeGreaterThan(values[0] + 1e-3);
});

describe("a long, fine tree", () => {
  const held = {
    ...POLICY,
    mortality: "none",
    fee: 0,
    term: 100,
    "steps per year": 200,
    "surrender guarantee rate": 0.03,
    rate: 0.03,
  };

  test.each([0.2, 1, 2])("is the fund and a Black-Scholes put at a volatility of %d", (volatility) => {
    expect(value("held value", { ...held, volatility })).toBeWithin(
      1 + blackScholesPut(1, 1, 0, volatility, 100).value,
      1e-4,
    );
  });

  test("keeps the fund's exact variance", () => {
    const fundOnly = {
      ...held,
      term: 40,
      "steps per year": 50,
      volatility: 0.5,
      "surrender guarantee rate": -0.49,
      "earliest surrender": 40,
    };
    expect(value("standard deviation", fundOnly) / Math.sqrt(Math.expm1(0.25 * 40))).toBeWithin(1, 1e-9);
  });

  test("keeps the fund's mean on the widest legal steps", () => {
    expect(
      value("held value", {
        ...held,
        term: 120,
        "steps per year": 6,
        volatility: 2,
        "surrender guarantee rate": -0.49,
      }),
    ).toBeWithin(1, 1e-9);
  });
});

test("the value is never below immediate surrender, at negative rates and no volatility too", () => {
  fc.assert(
    fc.property(between(-0.1, 0.1), fc.constantFrom(0, 0.15), (rate, volatility) => {
      expect(value("value", { ...POLICY, rate, volatility, "earliest surrender": 0 })).toBeGreaterThanOrEqual(
        1 - 1e-12,
      );
    }),
  );
});

test("the schedule's exits are certain, and a fixed rule's boundary is under its threshold", () => {
  const schedule = columns(ul("SCHEDULE", ...pairs({ ...POLICY, "surrender below": 0.9 })));
  expect(
    total(["surrender", "death", "maturity"].flatMap((exit) => schedule[`${exit} probability`])),
  ).toBeWithin(1, 1e-12);
  const boundary = schedule["surrender boundary"].slice(12, -1);
  expect(Math.max(...boundary)).toBeLessThan(0.9);
  expect(Math.min(...boundary)).toBeGreaterThan(0.9 * Math.exp((-2.1 * 0.15) / Math.sqrt(12)));
});

test.each([
  [{ information: "symmetric", foresight: 2 }, "foresight is given with symmetric information"],
  [{ foresight: 0.1 }, "foresight is 0.1; it must be a whole number of periods"],
  [{ "latest surrender": 25 }, "cannot be after the term"],
  [{ "earliest surrender": 9, "latest surrender": 8 }, "cannot be after the latest surrender"],
  [{ volatility: 0.9, "steps per year": 1 }, "Use at least 2 steps per year"],
  [{ "steps per year": 1001 }, "the limit is 20,000"],
  [{ "steps per year": 101, information: "asymmetric" }, "the limit is 2,000"],
  [{ "surrender below": [[1, 1]] }, "it needs one for each of the 240 steps"],
])("%j is refused", (more, message) =>
  expect(value("value", { ...POLICY, ...more })).toEqual(badInput(message)),
);

test("the law of the payment is for symmetric information only", () => {
  expect(value("percentile", { ...POLICY, foresight: 1 })).toEqual(noAnswer("symmetric information only"));
});
