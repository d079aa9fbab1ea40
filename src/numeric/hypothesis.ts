import { finite, nullable, optional, record, text } from '../schema.js';
import { chiSquareUpper, normalTwoSided } from './distributions.js';

/** The result of a hypothesis test. */
export interface TestResult {
  /** Null, like `pValue`, where the test cannot be computed. */
  statistic: number | null;
  pValue: number | null;
  df?: number;
  nullHypothesis: string;
  /** Why the statistic is null, or why it should not be trusted. */
  reason?: string;
  /** In an evaluation, if asked for: the p-value by simulation, which for a test on hits is exact. */
  monteCarloPValue?: number;
}

export function undefinedTest(nullHypothesis: string, reason: string): TestResult {
  return { statistic: null, pValue: null, nullHypothesis, reason };
}

export function chiSquareTest(nullHypothesis: string, value: number, df: number): TestResult {
  if (!Number.isFinite(value)) return undefinedTest(nullHypothesis, 'The statistic has no variance in this sample.');
  // A likelihood ratio of 0 can round to either side.
  const statistic = value < 1e-10 ? 0 : value;
  return { statistic, pValue: chiSquareUpper(statistic, df), df, nullHypothesis };
}

export function normalTest(nullHypothesis: string, statistic: number, tail = normalTwoSided): TestResult {
  if (!Number.isFinite(statistic))
    return undefinedTest(nullHypothesis, 'The statistic has no variance in this sample.');
  return { statistic, pValue: tail(statistic), nullHypothesis };
}

export const testSchema = record<TestResult>({
  statistic: nullable(finite),
  pValue: nullable(finite),
  df: optional(finite),
  nullHypothesis: text,
  reason: optional(text),
  monteCarloPValue: optional(finite),
});
