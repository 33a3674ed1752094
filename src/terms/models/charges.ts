// What a policyholder pays: the fee and the premium.
import { NoAnswer } from "../../engine/errors";
import { number, SHARE } from "../term";

export const feeTerm = number("fee", "The yearly fraction taken from the fund.", {
  ...SHARE,
  default: 0,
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
