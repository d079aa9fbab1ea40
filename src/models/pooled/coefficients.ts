// What training learns: two networks, the distribution of the returns in units of their scales, and its growth.

import { QuantailError } from '../../errors.js';
import { CLOSE_FEATURES, FEATURES, networkSize } from '../../kernel/pooled.js';
import { exp, ln } from '../../numeric/math.js';
import { finite, list, oneOf, optional, positive, record, refined } from '../../schema.js';
import { type Growth, growthSchema } from './growth.js';

/** The tail probabilities at which the law is tabulated. */
export const RATES = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4];

/** The level that stands for a whole tail. */
export const TYPICAL_RATE = 0.05;

/** Each level that is trained on, a typical size of its quantile, and its typical loss, by which it is divided. */
export const TRAINED_LEVELS = [
  [0.01, 3.5, 0.048],
  [0.025, 2.7, 0.095],
  [0.05, 2.1, 0.155],
];

export interface Network {
  /** In the layout of assembly/pooled-network.ts. */
  weights: number[];
  /** At each of `RATES`, the size of the quantile over the scale. */
  lower: number[];
  upper: number[];
  /** Of the lower tail, then the upper. From version 2 on. */
  growths?: Growth[];
}

export interface Coefficients {
  /** Of the features and the layout. Version 2 adds `growths`. */
  version: 1 | 2;
  closes: Network;
  ranges: Network;
}

export const sideName = (side: number): 'lower' | 'upper' => (side < 0 ? 'lower' : 'upper');

const table = refined(list(positive, RATES.length, RATES.length), (sizes, path) => {
  if (sizes.some((size, k) => size >= sizes[k - 1]))
    throw new QuantailError('INVALID_OPTION', `${path} must fall from each entry to the next.`);
});
const network = record<Network>({
  weights: list(finite, 1, 10_000),
  lower: table,
  upper: table,
  growths: optional(list(growthSchema, 2, 2)),
});

export const coefficientsSchema = refined(
  record<Coefficients>({ version: oneOf(1, 2), closes: network, ranges: network }),
  ({ version, closes, ranges }, path) => {
    if ([closes, ranges].some(({ growths }) => (growths !== undefined) !== (version === 2)))
      throw new QuantailError('INVALID_OPTION', `${path} must have growths in version 2, and none in version 1.`);
    const hidden = (closes.weights.length - 2 * CLOSE_FEATURES) / (CLOSE_FEATURES + 2);
    if (hidden % 2 === 0 && hidden >= 0 && ranges.weights.length === networkSize(hidden, FEATURES)) return;
    throw new QuantailError('INVALID_OPTION', `${path} has too many or too few weights. Take it from trainPooled.`);
  },
);

/** The lower and the upper tail's from closes, then with ranges. Version 1 has none. */
export const growthsOf = ({ closes, ranges }: Coefficients): Growth[] =>
  [closes, ranges].flatMap(({ growths = [] }) => growths.map((growth) => ({ ...growth })));

/** The sizes follow a power of the rate between tabulated ones and beyond the first, and a line to 0 at the median. */
function powerAt(sizes: readonly number[], k: number): number {
  const power = (from: number, to: number): number => ln(sizes[from] / sizes[to]) / ln(RATES[to] / RATES[from]);
  return k < 0 ? Math.min(0.5, power(0, 3)) : power(k, k + 1);
}

const LAST = RATES.length - 1;

/**
 * The size of the quantile at a tail probability of up to 0.5. It follows a power law between the table's entries and
 * further out, and falls to 0 at the median.
 */
export function sizeAt(sizes: readonly number[], rate: number): number {
  if (rate >= RATES[LAST]) return (sizes[LAST] * (0.5 - rate)) / (0.5 - RATES[LAST]);
  const k = RATES.findLastIndex((each) => each <= rate);
  const from = Math.max(0, k);
  return sizes[from] * exp(powerAt(sizes, k) * ln(RATES[from] / rate));
}

/** The mean of `sizeAt` over the rates below this one. */
export function meanSizeBeyond(sizes: readonly number[], rate: number): number {
  let [from, integral] = [0, 0];
  for (let k = -1; k < LAST && from < rate; k++) {
    const to = Math.min(rate, RATES[k + 1]);
    const [start, end] = [from && from * sizeAt(sizes, from), to * sizeAt(sizes, to)];
    const slack = 1 - powerAt(sizes, k);
    integral += Math.abs(slack) < 1e-9 ? end * ln(to / from) : (end - start) / slack;
    from = to;
  }
  if (rate > from) integral += 0.5 * (rate - from) * (sizes[LAST] + sizeAt(sizes, rate));
  return integral / rate;
}
