import { endowmentFactors } from "../../life/annuities";
import { contractualLife, type Life } from "../../life/life";
import { InputError, show } from "../../errors";
import { tabulate } from "../../math/arrays";

export interface Tariff {
  sumInsured: number;
  technicalRate: number;
  acquisitionCost: number;
  administrationCost: number;
}

/** By future year. */
export interface TariffFlows {
  totalPremium: number[];
  savingPremium: number[];
  surrenderCharge: number[];
}

/** The premiums and charges of an endowment issued `life.elapsed` years ago with `term` years to run. */
export function tariffFlows(tariff: Tariff, life: Life, term: number): TariffFlows {
  const { sumInsured, technicalRate, acquisitionCost, administrationCost } = tariff;
  const { elapsed } = life;
  const { annuity, endowment } = endowmentFactors(contractualLife(life), elapsed + term, technicalRate);
  const reserve = (year: number): number => sumInsured * (1 - annuity[year] / annuity[0]);
  const total =
    (sumInsured * (endowment[0] + acquisitionCost + administrationCost * annuity[0])) / annuity[0];
  const savingPremium = tabulate(
    term,
    (year) => reserve(elapsed + year + 1) / (1 + technicalRate) - reserve(elapsed + year),
  );
  const negative = savingPremium.findIndex((premium) => premium < 0);
  if (negative >= 0) {
    throw new InputError(
      `The tariff gives a saving premium of ${show(savingPremium[negative], 6)} in year ${negative + 1} from now; it must be 0 or more.`,
    );
  }
  return {
    totalPremium: tabulate(term, () => total),
    savingPremium,
    surrenderCharge: tabulate(
      term,
      (year) => (acquisitionCost * sumInsured * annuity[elapsed + year + 1]) / annuity[0],
    ),
  };
}
