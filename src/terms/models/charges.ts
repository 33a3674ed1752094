// What the models with a policyholder's fund share: the fee, the premium, lapses, and the stresses of those.
import { NoAnswer } from "../../engine/errors";
import type { DynamicLapse } from "../../engine/life/lapses";
import { declareTerm, number, onceChanged, SHARE, vector } from "../term";
import { FACTOR } from "./life";

export const feeTerm = number("fee", "The yearly fraction taken from the fund.", {
  ...SHARE,
  default: 0,
  twin: "decay",
  example: 0.01,
  bump: 2e-4,
  refusesPlainOne: true,
  usuallyAtMost: 0.1,
});

export function noFairPremium(): never {
  throw new NoAnswer(
    "No premium is fair: the value is proportional to the premium, so changing it cannot close the margin.",
  );
}

export function noFairFee(): never {
  throw new NoAnswer(
    "No fee is fair while fee kept is 0: the insurer then earns nothing from it. Set fee kept above 0.",
  );
}

export const lapseTerms = {
  lapse: vector("lapse", "The yearly fraction that lapses; a number or a vector by future year.", {
    ...SHARE,
    default: 0,
    example: 0.04,
    usuallyAtMost: 0.99,
  }),
  lapseFactor: number("lapse factor", "Scales each lapse rate, capped at 1.", FACTOR),
  dynamicLapse: declareTerm<DynamicLapse, { optional: true; later: true }>(
    "lapse table",
    "dynamic lapse",
    'A range of ratios and factors on the lapse rate, headed "fund / guarantee" or "guarantee / fund".',
    { optional: true, later: true },
  ),
};

export const stressTerms = {
  fundFactor: number("fund factor", "Scales today's fund, and no guarantee.", {
    ...FACTOR,
    later: true,
    bump: onceChanged("fundFactor", 1, 1e-3),
  }),
  massLapse: number("mass lapse", "The share that surrenders today.", {
    ...SHARE,
    default: 0,
    later: true,
    bump: onceChanged("massLapse", 0, 1e-3),
  }),
};

export function hasLapses(lapse: number | number[]): boolean {
  return typeof lapse === "number" ? lapse > 0 : lapse.some((rate) => rate > 0);
}
