// Variable annuities and dynamic lapse.
const { value } = require("../../lib");
const { timed } = require("./timing");
const { annuities, unitLinked } = require("./work");

let runs = 0;
/** A rate of its own for every run, so that none finds its value function kept. */
const afresh = (output, terms) => () => value(output, { ...terms, rate: terms.rate + 1e-12 * runs++ });

async function products() {
  const measured = async (terms) => ({
    time: await timed(afresh("value", terms)),
    value: value("value", terms),
  });
  const dynamic = {
    ...unitLinked,
    "dynamic lapse": [
      ["guarantee / fund", "factor"],
      [1.1, 1],
      [1.5, 0.5],
    ],
  };
  return {
    quarterly: await measured(annuities.quarterly),
    fairFee: await timed(afresh("fair fee", annuities.quarterly)),
    lifetime: await measured(annuities.lifetime),
    optimal: await measured(annuities.optimal),
    dynamic: await measured(dynamic),
  };
}

module.exports = { products };
