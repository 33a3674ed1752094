import { plainTable } from "../support/reference-data";
import { pairs, ul } from "../support/ul";
import book from "./book.json";
import computed from "./computed.json";
import market from "./market.json";
import outside from "./outside.json";
import products from "./products.json";
import published from "./published.json";

/** Figures printed in the publications, and figures from an independent implementation in Python. */
export const CASES = [
  ...published,
  ...[...computed, ...[...market, ...products, ...book].filter((entry) => entry.terms)].map((entry) => ({
    source: `independent implementation, ${entry.terms.model}`,
    ...entry,
  })),
];

/** Cases of a function, whose `expected` is the result's top left corner. */
export const CALLS = [...market, ...book, ...outside].filter((entry) => entry.call);

export const needsData = ({ terms }) => Object.values(terms).some((entry) => entry?.file);

/** Our figures for a case's outputs, in their order. */
export function ourFigures({ terms, expected }) {
  const args = pairs(terms).map((entry) => (entry?.file ? plainTable(entry.file) : entry));
  return ul("VALUE", [Object.keys(expected)], ...args)[0];
}
