import { deathsToTheEnd, type Life } from "../../life/life";
import type { Discounting } from "../../market/curve";
import { sum } from "../../math/arrays";

/** By year from maturity, the chance that a life annuity-due which starts then is paid. */
export function annuityPayments(life: Life, term: number): number[] {
  let alive = 1;
  return [
    1,
    ...deathsToTheEnd(life, term, 1)
      .slice(0, -1)
      .map((death) => (alive *= 1 - death)),
  ];
}

/** Its price at maturity, on today's forward rates. */
export function forwardAnnuity(payments: number[], curve: Discounting, term: number): number {
  return sum(payments.map((chance, year) => chance * curve.discount(term + year))) / curve.discount(term);
}
