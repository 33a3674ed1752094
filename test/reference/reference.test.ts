import { describeWithData } from "../support/reference-data";
import { CASES, needsData, ourFigures } from "./cases";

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
