import fc from "fast-check";
import { numberIn, settleColumn } from "../../src/terms/numbers";
import { badInput, cell, ul } from "../support/ul";

test.each([
  ["2.5%", 0.025],
  [" 2,5 % ", 0.025],
  ["2.9%", 0.029],
  ["1,234%", 0.01234],
  ["3‰", 0.003],
  ["100'000", 100_000],
  ["100’000.50", 100_000.5],
  ["1.234,5", 1234.5],
  ["1,234.5", 1234.5],
  ["1,234,567", 1_234_567],
  ["1.234.567", 1_234_567],
  ["1\u00a0234,5", 1234.5],
  ["1\u202f234,567", 1234.567],
  ["\u22120.5%", -0.005],
  ["(1.5)", -1.5],
  ["0,123", 0.123],
  ["1.234", 1.234],
  ["1,5E-3", 0.0015],
  ["CHF 2'600", 2600],
  ["-€5", -5],
  [".5", 0.5],
])("%j is %d", (text, expected) => expect(numberIn(text)).toBe(expected));

test.each([
  "1,234",
  "",
  "abc",
  "1.2.3",
  "12,34,56",
  "0x10",
  "Infinity",
  "NaN",
  "1e999",
  "5%%",
  "1 2",
  "--1",
  true,
  null,
])("%j is no number", (text) => expect(numberIn(text)).toBeUndefined());

test("a number written in any locale reads back", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -1e9, max: 1e9 }),
      fc.constantFrom("en-US", "de-DE", "de-CH", "fr-FR", "sv-SE"),
      (cents, locale) => {
        expect(numberIn((cents / 100).toLocaleString(locale, { minimumFractionDigits: 2 }))).toBe(
          cents / 100,
        );
      },
    ),
  );
});

test("a column settles a number that reads two ways", () => {
  expect(settleColumn(["1,234", "2,5"]).map(numberIn)).toEqual([1.234, 2.5]);
  expect(settleColumn(["1,234", "2.5"]).map(numberIn)).toEqual([1234, 2.5]);
  expect(settleColumn(["15.668", "2,5%"]).map(numberIn)).toEqual([15_668, 0.025]);
  expect(settleColumn(["1.234", "2,5", "2.5"]).map(numberIn)).toEqual([undefined, 2.5, 2.5]);
});

test("messages name the term, what was found and what is wanted", () => {
  const guarantee = (fund, rate, volatility) => cell("GUARANTEE", fund, 0, 100, 10, rate, volatility);
  expect(guarantee(100, 0.03, 20)).toEqual(
    badInput("volatility is 20; it must be between 0 and 2. Did you mean 20%?"),
  );
  expect(guarantee(100, 3, 0.2)).toEqual(
    badInput("rate is 3; it must be above -0.5 and below 0.5. Did you mean 3%?"),
  );
  expect(guarantee(true, 0.03, 0.2)).toEqual(badInput("fund is TRUE; it must be a number."));
  expect(guarantee("1,234", 0.03, 0.2)).toEqual(
    badInput('fund is "1,234", which is ambiguous: it could be 1.234 or 1234'),
  );
  expect(guarantee({ code: "#REF!" }, 0.03, 0.2)).toEqual(badInput("fund is the error #REF!"));
  expect(ul("GUARANTEE", [["1,234"], ["2.5"]], 0, 100, 10, 0.03, 0.2)[0][0]).toBe(guarantee(1234, 0.03, 0.2));
});
