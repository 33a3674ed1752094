// Which method can value which market. The refusals and the reference come from a model's one list.
import { InputError } from "../engine/errors";
import type { Model } from "./model";
import { featuresOf, type MarketFeature, type MarketValues } from "./models/market";
import { listOf } from "./names";

export interface Methods {
  /** By method, what it takes beyond a curve and one volatility. The default gives way to the first that takes the market. */
  markets: Record<string, readonly MarketFeature[]>;
  /** Where no method takes a market: why, and the nearest model that does. */
  limit?: { reason: string; nearest: string };
}

/** The method that takes over from the default, and why; nothing if the one given will do. */
export function substituteMethod(
  model: Model,
  values: Record<string, unknown>,
): { method: string; reason: string } | undefined {
  const features = model.methods ? featuresOf(values as MarketValues) : [];
  if (features.length === 0) return undefined;
  const { markets, limit } = model.methods as Methods;
  const lacking = (method: string): MarketFeature[] =>
    features.filter((feature) => !markets[method].includes(feature));
  const given = (values.method as string | undefined) ?? Object.keys(markets)[0];
  if (lacking(given).length === 0) return undefined;

  const able = Object.keys(markets).filter((method) => lacking(method).length === 0);
  const cannot = `cannot take ${listOf(lacking(given))}`;
  if (able.length === 0)
    throw new InputError(
      `${model.name} ${cannot}: ${limit?.reason}. The nearest model that can is ${limit?.nearest}.`,
    );
  if (given === model.terms.method.default)
    return { method: able[0], reason: `in place of ${given}, which ${cannot}` };
  throw new InputError(`method is ${given}, which ${cannot}. Use ${listOf(able)}.`);
}
