import { lapseTerms } from "../terms/models/charges";
import { lifeTerms } from "../terms/models/life";
import { marketTerms } from "../terms/models/market";
import { simulationTerms } from "../terms/models/simulation";
import type { Term } from "../terms/term";

export const GROUPS = ["Contract", "Market", "Life", "Method"] as const;
export type Group = (typeof GROUPS)[number];

const namesOf = (...terms: Record<string, Term>[]): string[] =>
  terms.flatMap(Object.values).map(({ name }) => name);

const MEMBERS: Partial<Record<Group, string[]>> = {
  Market: [
    ...namesOf(marketTerms),
    "drift",
    "index",
    "index drift",
    "index volatility",
    "correlation",
    "market price of risk",
  ],
  Life: [
    ...namesOf(lifeTerms, lapseTerms),
    "survival",
    "mass lapse",
    "behaviour",
    "information",
    "foresight",
  ],
  Method: [...namesOf(simulationTerms), "method", "steps per year", "confidence"],
};

export function groupOf(name: string): Group {
  return GROUPS.find((group) => MEMBERS[group]?.includes(name)) ?? "Contract";
}
