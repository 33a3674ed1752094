import type { Model } from "../model";
import { equityLinked } from "./equity-linked";
import { insuranceIndex } from "./insurance-index";
import { participating } from "./participating";
import { survivorPool } from "./survivor-pool";
import { unitLinked } from "./unit-linked";
import { unitLinkedSurrender } from "./unit-linked-surrender";
import { variableAnnuity } from "./variable-annuity";
import { withProfits } from "./with-profits";

export const MODELS: readonly Model[] = [
  equityLinked,
  participating,
  unitLinked,
  unitLinkedSurrender,
  withProfits,
  survivorPool,
  insuranceIndex,
  variableAnnuity,
];
