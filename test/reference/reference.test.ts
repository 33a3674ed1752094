import { describeWithData } from "../support/reference-data";
import { ul } from "../support/ul";
import { CALLS, CASES, needsData, ourFigures } from "./cases";

function check(cases) {
  test.each(cases)("$source, case %#", (entry) => {
    const figures = ourFigures(entry);
    Object.values(entry.expected).forEach((expected, at) =>
      expect(figures[at]).toBeWithin(expected, entry.tolerance),
    );
  });
}

describe("reference cases on built-in tables", () => check(CASES.filter((entry) => !needsData(entry))));

describeWithData("reference cases on third parties' tables", () => check(CASES.filter(needsData)));

test.each(CALLS)("UL.$call.0, case %#", ({ call, expected, tolerance }) => {
  const result = ul(...call);
  expected.forEach((row, down) =>
    row.forEach((entry, across) => {
      if (typeof entry === "number") expect(result[down][across]).toBeWithin(entry, tolerance);
      else if (entry !== null) expect(result[down][across]).toBe(entry);
    }),
  );
});
