// A payoff on a normal index that is not traded, but moves with the market.
import { logProbabilityBelow } from "../../math/normal";
import { digitalRisk, positivePartRisk, riskLoading, type Attitude, type IndifferencePrice } from "./risks";

export interface IndexContract {
  payoff: "below" | "put" | "call";
  benefit: number;
  strike: number;
  term: number;
  index: number;
  indexDrift: number;
  indexVolatility: number;
  correlation: number;
  marketPriceOfRisk: number;
}

export function indexPrice(contract: IndexContract, attitude: Attitude, discount: number): IndifferencePrice {
  const { payoff, benefit, term, correlation, indexVolatility } = contract;
  const drift = contract.indexDrift - indexVolatility * correlation * contract.marketPriceOfRisk;
  const deviation = indexVolatility * Math.sqrt(term);
  const gap = contract.strike - (contract.index + drift * term);
  // With no volatility an index that ends on the strike is not below it.
  const below = deviation > 0 ? gap / deviation : gap > 0 ? Infinity : -Infinity;
  const risk =
    payoff === "below"
      ? digitalRisk(benefit, logProbabilityBelow(below), logProbabilityBelow(-below))
      : positivePartRisk(benefit * (payoff === "put" ? gap : -gap), benefit * deviation);
  // Only the part of the index that the market does not hedge is charged for.
  const loading = riskLoading(risk, { ...attitude, aversion: attitude.aversion * (1 - correlation ** 2) });
  return { bestEstimate: discount * risk.mean, riskMargin: discount * loading };
}
