import fc from "fast-check";
import { smoothed } from "../../src/taskpane/charts/schedule";
import { progressText } from "../../src/taskpane/format";
import { fromLocal, localeOf, toLocal } from "../../src/taskpane/locale";
import { columns, example, pairs, total, ul } from "../support/ul";

test.each([
  ["en-US", "48,000", "48000"],
  ["en-US", "48.000", "48"],
  ["en-US", "1,5", "1.5"],
  ["de-DE", "48.000", "48000"],
  ["de-DE", "48,000", "48"],
  ["de-DE", "0.025", "0.025"],
  ["de-DE", "1.234,5", "1234.5"],
  ["fr-FR", "48 000,5", "48000.5"],
  ["de-CH", "48’000.50", "48000.5"],
  ["en-IN", "12,50,000", "1250000"],
  ["de-DE", "2,5 %", "2.5%"],
  ["de-DE", "none", "none"],
])("in %s, %s is %s", (locale, typed, meant) => expect(fromLocal(typed, locale)).toBe(meant));

test("whatever is shown reads back as itself, in any locale", () => {
  const locales = fc
    .constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "ar-EG", "he-IL", "es-ES")
    .map((tag) => localeOf(tag));
  fc.assert(
    fc.property(
      locales,
      fc.integer(),
      fc.integer({ min: 0, max: 6 }),
      fc.constantFrom("", "%"),
      (locale, digits, decimals, sign) => {
        const text = `${digits / 10 ** decimals}${sign}`;
        expect(fromLocal(toLocal(text, locale), locale)).toBe(text);
      },
    ),
    { numRuns: 1000 },
  );
});

test("Excel's own decimal mark outranks the browser's language", () => {
  expect([fromLocal("48.000", localeOf("en-US", ",")), fromLocal("48,000", localeOf("de-DE", "."))]).toEqual([
    "48000",
    "48000",
  ]);
});

test("the time left is at the pace so far", () => {
  expect([progressText(0.25, 10), progressText(0.01, 10), progressText(0, 3)]).toEqual([
    "25% after 10 s, about 30 s left",
    "1% after 10 s, about 17 min left",
    "0% after 3 s, time left not yet known",
  ]);
});

test("a smoothed boundary stays between the tree's nodes, and has lost the sawtooth", () => {
  const nodes = columns(ul("SCHEDULE", ...pairs(example("unit-linked-surrender"))))["surrender boundary"];
  const move = Math.sqrt(Math.expm1(0.15 ** 2 / 12));
  const gap = (1 + move) / (1 - move);
  const line = smoothed(nodes, gap);
  const steps = nodes.flatMap((node, step) => (node === "" ? [] : step));
  const bends = (values) =>
    total(steps.slice(1, -1).map((at) => Math.abs(values[at + 1] - 2 * values[at] + values[at - 1]) || 0));
  expect(bends(line)).toBeLessThan(bends(nodes) / 50);
  for (const step of steps)
    expect(Math.abs(Math.log(line[step] / nodes[step]) / Math.log(gap) - 0.5)).toBeLessThan(0.6);
});
