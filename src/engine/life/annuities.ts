import { periodDeaths, type Life } from "./life";

export interface EndowmentFactors {
  /** ä(x + t, T − t) for t = 0 … T. */
  annuity: number[];
  /** A(x + t, T − t): 1 at the end of the year of death or at maturity. */
  endowment: number[];
}

export function endowmentFactors(life: Life, term: number, rate: number): EndowmentFactors {
  const death = periodDeaths(life, term);
  const discount = 1 / (1 + rate);
  const annuity = new Array<number>(term + 1).fill(0);
  const endowment = new Array<number>(term + 1).fill(1);
  for (let year = term - 1; year >= 0; year--) {
    annuity[year] = 1 + discount * (1 - death[year]) * annuity[year + 1];
    endowment[year] = discount * (death[year] + (1 - death[year]) * endowment[year + 1]);
  }
  return { annuity, endowment };
}
