import fc from "fast-check";

// Seeded, so that a failure repeats. UL_TEST_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.UL_TEST_SEED ?? 20261218), numRuns: 60 });

expect.extend({
  toBeWithin(received, expected, tolerance) {
    return {
      pass: typeof received === "number" && Math.abs(received - expected) <= tolerance,
      message: () =>
        `expected ${JSON.stringify(received)} to be within ${tolerance} of ${expected}; off by ${received - expected}`,
    };
  },
});
