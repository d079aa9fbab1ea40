// Repeated runs, and summaries of them as { value, error }, where `error` is the Monte Carlo standard error.

import { QuantailError } from 'quantail';

const Z_95 = 1.959963984540054;

const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;

export function sd(values) {
  const n = values.length;
  const centre = average(values);
  const [second, fourth] = [2, 4].map((power) => average(values.map((value) => (value - centre) ** power)));
  // The error uses the fourth moment, since estimates are often far from normal.
  return { value: Math.sqrt((second * n) / (n - 1)), error: Math.sqrt((fourth - second ** 2) / (4 * second * n)) };
}

export function mean(values) {
  return { value: average(values), error: sd(values).value / Math.sqrt(values.length) };
}

export function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  const at = share * (sorted.length - 1);
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

/** The interquartile range, scaled to be the standard deviation of a normal law. */
export const robustSpread = (values) => (quantile(values, 0.75) - quantile(values, 0.25)) / 1.3489795;

export const proportionError = (share, runs) => Math.sqrt((share * (1 - share)) / runs);

export function proportion(flags) {
  const value = average(flags.map(Number));
  return { value, error: proportionError(value, flags.length) };
}

/** The proportion of each flag, where every run gives a list of them. */
export function proportions(runs) {
  if (runs.length === 0) throw new Error('Every run of an experiment failed; check its model and parameters.');
  return runs[0].map((_, j) => proportion(runs.map((flags) => flags[j])));
}

export const withError = ({ value, error }, digits, factor = 1) =>
  `${(factor * value).toFixed(digits)} ± ${(factor * error).toFixed(digits)}`;

/** Whether an interval, whose ends are null if open, holds a value. */
export const holds = ([lower, upper], value) => (lower ?? -Infinity) <= value && value <= (upper ?? Infinity);

/** Runs experiments and counts whatever went wrong in them, so that no run is lost unseen. */
export class Tally {
  fits = 0;
  notConverged = 0;
  /** Standard errors and p-values that were needed and null. */
  unavailable = 0;
  errors = [];

  /** Calls `fitOne(seed)` for seeds 1 to `runs`, and gives `read` of each fit, converged or not. */
  repeat(runs, fitOne, read) {
    const results = [];
    for (let seed = 1; seed <= runs; seed++) {
      this.fits++;
      try {
        const fitted = fitOne(seed);
        if (!fitted.converged) this.notConverged++;
        results.push(read(fitted));
      } catch (error) {
        if (!(error instanceof QuantailError)) throw error;
        this.errors.push(error.code);
      }
    }
    return results;
  }

  available(value) {
    if (value == null) this.unavailable++;
    return value != null;
  }

  /** Whether the 95% interval holds the truth. A missing interval does not. */
  covers(estimate, stdError, truth) {
    return this.available(stdError) && Math.abs(estimate - truth) <= Z_95 * stdError;
  }

  /** Whether a test rejects at 5%. One without a p-value does not. */
  rejects({ pValue }) {
    return this.available(pValue) && pValue < 0.05;
  }

  toString() {
    const codes = this.errors.length > 0 ? ` (${[...new Set(this.errors)].join(', ')})` : '';
    return `Fits: ${this.fits.toLocaleString('en')}. Not converged, and kept: ${this.notConverged}. Failed, and left
      out: ${this.errors.length}${codes}. Missing standard errors or p-values: ${this.unavailable}.`;
  }
}
