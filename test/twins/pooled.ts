// The pooled model's features and network, written plainly from their definitions.

const MEMORY = 256;

const weighted = (values, rate) => {
  const weights = values.map((_, t) => rate ** (values.length - 1 - t));
  return values.reduce((sum, value, t) => sum + weights[t] * value, 0) / weights.reduce((a, b) => a + b, 0);
};
const squashed = (x) => x / Math.sqrt(1 + (x * x) / 9);
const atLags = (values, lags, usual) =>
  lags.reduce((sum, lag) => sum + Math.abs(values.at(-lag) ?? usual), 0) / lags.length;
const [QUARTERS, YEAR, WEEKS] = [
  [62, 63, 63, 64, 125, 126, 188, 189],
  [251, 252, 252, 253],
  [5, 10, 15, 20],
];

/** Of the day after these, with all ranges known or none given. */
export function featuresOf(allReturns, allRanges) {
  const [y, r] = [allReturns, allRanges].map((values) => values && [...values].slice(-MEMORY));
  const sizes = y.map(Math.abs);
  const level = (rate) => (r ? weighted(r, rate) / 1.85 : weighted(sizes, rate));
  const [slow, usual] = [level(0.996), weighted(sizes, 0.996)];
  const base = 0.8 * level(0.96) + 0.2 * slow;
  const log = (x, unit, least) => Math.log(x / unit + least);
  const rootMean = (values, rate) => weighted(values.map(Math.sqrt), rate) ** 2;
  const features = [
    ...[0.5, 0.85].map((rate) => log(weighted(sizes, rate), base, 0.15)),
    ...[0.96, 0.996].map((rate) => log(weighted(sizes, rate), base, 0.05)),
    ...[0.5, 0.85, 0.96, 0.996].map((rate, k) => squashed(([1, 2, 3, 5][k] * weighted(y, rate)) / base)),
    ...[0.9, 0.99].map((rate) =>
      log(
        Math.sqrt(
          weighted(
            y.map((value) => value * value),
            rate,
          ),
        ),
        1.35 * base,
        0.05,
      ),
    ),
    ...[0.9, 0.99].map((rate) => log(rootMean(sizes, rate), 0.85 * base, 0.05)),
    squashed((0.5 * y.at(-1)) / base),
    squashed((0.5 * sizes.at(-1)) / base - 0.5),
    ...[QUARTERS, YEAR].map((lags) => log(atLags(y, lags, usual), usual, 0.3)),
    1,
    12 / Math.sqrt((1 - 0.996 ** y.length) / 0.004) - 1,
  ];
  if (!r) return { features, base };
  features.push(
    ...[weighted(r, 0.5), weighted(r, 0.85), r.at(-1), weighted(r, 0.996)].map((x) => log(x, 1.85 * base, 0.05)),
    ...[0.9, 0.99].map((rate) => log(rootMean(r, rate), 0.93 * 1.85 * base, 0.05)),
    ...[[...QUARTERS, ...YEAR], WEEKS].map((lags) => log(atLags(r, lags, 1.85 * slow), 1.85 * slow, 0.1)),
  );
  return { features, base };
}

/** The logarithms of the lower and the upper scale, over the base. */
export function outputsOf(weights, hidden, x) {
  const dot = (row) => x.reduce((sum, value, k) => sum + value * weights[row * x.length + k], 0);
  const units = Array.from({ length: hidden }, (_, j) => dot(2 + j) / Math.hypot(1, dot(2 + j)));
  return [0, 1].map((side) =>
    units.reduce((sum, unit, j) => sum + unit * weights[(2 + hidden) * x.length + 2 * j + side], dot(side)),
  );
}
