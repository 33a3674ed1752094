import { formula } from "../../sheets/sheet-data";
import { lifeOf, type LifeValues } from "../../terms/models/life";
import type { MarketValues } from "../../terms/models/market";
import type { Book } from "../book";
import { addDeaths, addLife } from "../life";
import { discountFactor } from "../market";
import type { Formulas, Rebuild } from "../rebuild";
import { SHARE } from "../table";

const AVERSION = 'IF({side}="seller",1,IF({side}="buyer",-1,NA()))*{risk aversion}';
const GENERAL = {};
const OUTPUTS = {
  value: "[best estimate]+[risk margin]",
  "best estimate": "[best estimate]",
  "risk margin": "[risk margin]",
};

/** ln(eᵃ + eᵇ), which cannot overflow. */
const logSum = (a: string, b: string): string => `MAX(${a},${b})+LN(1+EXP(-ABS(${a}-${b})))`;

/** Far in the tail, the probability itself would round to 0. */
const logProbabilityBelow = (x: string): string =>
  `IF(${x}>-35,LN(NORMSDIST(${x})),-(${x}^2)/2-LN(-${x}*SQRT(2*PI()))+LN(1-1/${x}^2+3/${x}^4-15/${x}^6))`;

/** Near an aversion of 0 the exact loading loses its digits, and the variance principle has them all. */
function addLoading(book: Book, logMoment: string): void {
  const byVariance =
    'OR({method}="variance",ABS([aversion])*[size of the risk]<0.00002,[variance of the payoff]=0)';
  book.step(
    "loading",
    `IF(${byVariance},[aversion]*[variance of the payoff]/2,IF({method}="exact",(${logMoment})/[aversion]-[expected payoff],NA()))`,
  );
}

export function survivorPool(
  rebuild: Rebuild<MarketValues & LifeValues & { term: number; survival?: number }>,
): Formulas {
  const { book, inputs, values } = rebuild;
  if (values.survival === undefined) {
    const { table, age } = lifeOf(values);
    // To the table's end, so that a longer term can be tried.
    addLife(rebuild, Math.max(values.term, table ? table.firstAge + table.q.length - age : 0));
    const times = book
      .table("Survival", "Survival to the end of the first year, and to maturity", 2)
      .numbered("row", 1);
    addDeaths(rebuild, times.add("time", [formula("MIN({term},1)"), formula("{term}")], SHARE), "[row]=1");
    inputs.defaultTo("survival", "[Survival: alive last]");
  }
  book
    .step("discount factor", discountFactor(rebuild)("{term}"), SHARE)
    .step("aversion", AVERSION, GENERAL)
    .step("expected payoff", "{benefit}*{survival}")
    .step("variance of the payoff", "{benefit}^2*{survival}*(1-{survival})")
    .step("size of the risk", "{benefit}");
  addLoading(book, logSum("LN(1-{survival})", "(LN({survival})+[aversion]*{benefit})"));
  book
    .step(
      "best estimate",
      "[discount factor]*({death covers}*{benefit}+({lives}-{death covers})*[expected payoff])",
    )
    .step("risk margin", "[discount factor]*({lives}-{death covers})*[loading]");
  return {
    ...OUTPUTS,
    "extra life price": "[discount factor]*([expected payoff]+[loading])",
    "extra death cover price": "[discount factor]*({benefit}-[expected payoff]-[loading])",
  };
}

export function insuranceIndex(rebuild: Rebuild<MarketValues>): Formulas {
  const byPayoff = (below: string, option: string): string => `IF({payoff}="below",${below},${option})`;
  const [z, gap, deviation] = ["[that in deviations]", "[how far in the money]", "[deviation of the index]"];
  const density = `EXP(-(${z}^2)/2)/SQRT(2*PI())`;
  const t = "[aversion times size]";
  rebuild.book
    .step("discount factor", discountFactor(rebuild)("{term}"), SHARE)
    .step("aversion", `${AVERSION}*(1-{correlation}^2)`, GENERAL)
    .step(
      "expected index, after the price of risk",
      "{index}+({index drift}-{index volatility}*{correlation}*{market price of risk})*{term}",
    )
    .step("deviation of the index", "{index volatility}*SQRT({term})")
    .step(
      "how far in the money",
      'IF({payoff}="call",-1,IF(OR({payoff}="put",{payoff}="below"),1,NA()))*({strike}-[expected index, after the price of risk])',
    )
    .step("that in deviations", `IF(${deviation}=0,IF(${gap}>0,1000,-1000),${gap}/${deviation})`)
    .step("probability of a payoff", `NORMSDIST(${z})`, SHARE)
    .step(
      "expected payoff",
      `{benefit}*${byPayoff("[probability of a payoff]", `${gap}*[probability of a payoff]+${deviation}*${density}`)}`,
    )
    .step("size of the risk", `{benefit}*${byPayoff("1", deviation)}`)
    .step(
      "variance of the payoff",
      `[size of the risk]^2*${byPayoff(
        `[probability of a payoff]*NORMSDIST(-${z})`,
        `[probability of a payoff]*(1+${z}^2*NORMSDIST(-${z}))+${z}*${density}*(1-2*[probability of a payoff])-${density}*${density}`,
      )}`,
    )
    .step("aversion times size", "[aversion]*[size of the risk]", GENERAL)
    .step("deviations out of the money", `-${z}`)
    .step("deviations in the money, weighted by utility", byPayoff(z, `${z}+${t}`))
    .step("log of the weight of no payoff", logProbabilityBelow("[deviations out of the money]"), GENERAL)
    .step(
      "log of the weight of a payoff",
      `${byPayoff(t, `${t}*${z}+${t}^2/2`)}+${logProbabilityBelow("[deviations in the money, weighted by utility]")}`,
      GENERAL,
    );
  addLoading(rebuild.book, logSum("[log of the weight of no payoff]", "[log of the weight of a payoff]"));
  rebuild.book
    .step("best estimate", "[discount factor]*[expected payoff]")
    .step("risk margin", "[discount factor]*[loading]");
  return OUTPUTS;
}
