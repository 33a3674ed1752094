// Pure endowments on independent lives. A death cover makes its life's payment certain.
import { digitalRisk, riskLoading, type Attitude, type IndifferencePrice } from "./risks";

export interface Pool {
  lives: number;
  deathCovers: number;
  benefit: number;
}

export function poolPrices(
  { lives, deathCovers, benefit }: Pool,
  survival: number,
  attitude: Attitude,
  discount: number,
): IndifferencePrice & { extraLife: number; extraDeathCover: number } {
  const life = digitalRisk(benefit, Math.log(survival), Math.log1p(-survival));
  const loading = riskLoading(life, attitude);
  const uncovered = lives - deathCovers;
  return {
    bestEstimate: discount * (deathCovers * benefit + uncovered * life.mean),
    riskMargin: discount * uncovered * loading,
    extraLife: discount * (life.mean + loading),
    extraDeathCover: discount * (benefit - life.mean - loading),
  };
}
