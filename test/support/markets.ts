// Markets for tests, and their law by plain numerical integration, which shares no formula with the engine.

export const CURVE = [
  [1, 0.01],
  [5, 0.02],
  [20, 0.03],
];
export const VOLATILITIES = [
  [0.7, 0.25],
  [2.5, 0.18],
  [10, 0.2],
];
export const RATES = { "rate volatility": 0.012, "mean reversion": 0.08, "rate correlation": -0.3 };

/** Simpson's rule. */
export function integral(f, from, to, steps = 200) {
  const step = (to - from) / steps;
  let sum = 0;
  for (let at = 0; at <= steps; at++)
    sum +=
      (at === 0 || at === steps ? 1 : at % 2 ? 4 : 2) *
      f(from + step * Math.min(Math.max(at, 1e-9), steps - 1e-9));
  return (sum * step) / 3;
}

/** σ(t) of a table of maturities and volatilities. */
export function localVolatility(table, time) {
  const at = Math.max(
    table.findIndex(([end]) => time < end),
    time < table.at(-1)[0] ? 0 : table.length - 1,
  );
  const [[from, before], [to, after]] = [table[at - 1] ?? [0, 0], table[at]];
  return Math.sqrt((after ** 2 * to - before ** 2 * from) / (to - from));
}

/** The covariance of Σ weight·I(time) + Σ weight·X(time), for two lists of [interest weight, fund weight, time]. */
export function covarianceOf({ table, eta, a, rho }, one, other) {
  const exposure = (terms, s) => {
    let [onRate, onFund] = [0, 0];
    for (const [interest, fund, time] of terms.filter((term) => s < term[2])) {
      onRate += interest * eta * (a === 0 ? time - s : -Math.expm1(-a * (time - s)) / a);
      onFund += fund * localVolatility(table, s);
    }
    return [onRate, onFund];
  };
  const ends = [0, ...table.map(([time]) => time), ...[...one, ...other].map((term) => term[2])].sort(
    (x, y) => x - y,
  );
  const product = (s) => {
    const [[z1, w1], [z2, w2]] = [exposure(one, s), exposure(other, s)];
    return z1 * z2 + w1 * w2 + rho * (z1 * w2 + z2 * w1);
  };
  return ends
    .slice(1)
    .reduce((sum, end, at) => sum + (end > ends[at] ? integral(product, ends[at], end) : 0), 0);
}

/** The wide shape in the long one. */
export function asLong([header, ...rows], time = "time") {
  const variables = [...new Set(rows.map((row) => row[1]))];
  const figures = new Map(rows.map((row) => [`${row[0]} ${row[1]}`, row]));
  return [
    ["scenario", time, ...variables],
    ...[...new Set(rows.map((row) => row[0]))].flatMap((scenario) =>
      header
        .slice(2)
        .map((at, column) => [
          scenario,
          at,
          ...variables.map((name) => figures.get(`${scenario} ${name}`)[column + 2]),
        ]),
    ),
  ];
}

export function meanAndError(figures) {
  const mean = figures.reduce((sum, figure) => sum + figure, 0) / figures.length;
  const squares = figures.reduce((sum, figure) => sum + (figure - mean) ** 2, 0);
  return [mean, Math.sqrt(squares / (figures.length - 1) / figures.length)];
}
