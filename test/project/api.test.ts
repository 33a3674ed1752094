import {
  call,
  InputError,
  isError,
  NoAnswer,
  report,
  solve,
  startWorkers,
  termArguments,
  value,
} from "../../lib";
import { blackScholesPut } from "../support/black-scholes";

const PUT = {
  model: "unit-linked",
  mortality: "none",
  fund: 100,
  "maturity guarantee": 110,
  term: 2,
  "continuous rate": 0.03,
  volatility: 0.2,
  lapse: [0, 0],
};
const PRICE = blackScholesPut(100, 110, 0.03, 0.2, 2).value;

test("values, solves and reports", () => {
  expect(value("maturity guarantee value", PUT)).toBeWithin(PRICE, 1e-12);
  expect(
    solve("volatility", "maturity guarantee value", PRICE, { ...PUT, volatility: undefined }),
  ).toBeWithin(0.2, 1e-12);
  expect(report(PUT)[0]).toEqual({
    name: "value",
    value: expect.closeTo(100 + PRICE, 11),
    note: expect.any(String),
  });
});

test("throws for a call that fails, and marks a cell that does", () => {
  expect(() => value("value", { ...PUT, volatility: 20 })).toThrow(InputError);
  expect(() => call("FAIRCAP", 0.2, 0.1, 0.25)).toThrow(NoAnswer);
  expect(() => call("FAIRALFA")).toThrow('Did you mean "FAIRALPHA"?');
  expect(call("FAIRCAP", [0.02, 0.2], 0.1, 0.25).flat().map(isError)).toEqual([false, true]);
});

test("gives the same number from workers", async () => {
  const terms = { ...PUT, method: "simulation", "saving premium": 5, paths: 300_000 };
  const workers = startWorkers(2);
  expect(await workers.call("VALUE", "value", ...termArguments(terms))).toEqual([[value("value", terms)]]);
  workers.close();
});
