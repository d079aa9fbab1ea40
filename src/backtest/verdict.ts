import { formatTrimmed } from '../contract/format.js';
import type { TestResult } from '../numeric/hypothesis.js';
import type { Adjustment } from './adjustment.js';
import type { Evaluation } from './evaluate.js';
import { overrunSlots, overrunText, type Tested } from './slots.js';

/** `failed`: too many hits. `cautious`: too few. `clustered`: right on average, but predictable. `unclear`: too few days. */
export type Standing = 'held' | 'failed' | 'cautious' | 'clustered' | 'unclear';

/**
 * What reports say. It follows the traffic light, so that the two never disagree: `low` is a yellow light, and `tooLow` a
 * red one. The others are green: `high` has too few hits, `uneven` has hits with a pattern, and `unproven` too few days.
 */
export type Reading = 'right' | 'low' | 'tooLow' | 'high' | 'uneven' | 'unproven';

/** Fewer expected hits than this say nothing about a model that passes. */
const LEAST_EXPECTED_HITS = 5;

/** With a margin, because 1 - tau is rounded. */
export const hasEnoughDays = ({ expectedHits }: Evaluation): boolean => expectedHits > LEAST_EXPECTED_HITS - 1e-9;

const rejects = ({ monteCarloPValue, pValue }: TestResult, level = 0.05): boolean =>
  monteCarloPValue === undefined ? (pValue ?? 1) < level : monteCarloPValue < 0.05;

/** Tests count at 5%, but the chi-square dynamic quantile test, which rejects too often, at 1%. */
const hasPattern = ({ independence, dynamicQuantile }: Evaluation): boolean =>
  rejects(independence) || rejects(dynamicQuantile, 0.01);

export function standingOf(evaluation: Evaluation, slots?: Tested['slots']): Standing {
  const { hits, expectedHits, kupiec } = evaluation;
  if (rejects(kupiec) && hits > expectedHits) return 'failed';
  // With fewer, even no hit at all has a chance above 5%, and only the luck of a tie rejects it.
  if (rejects(kupiec) && expectedHits > 3) return 'cautious';
  if (!hasEnoughDays(evaluation)) return 'unclear';
  return hasPattern(evaluation) || overrunSlots({ evaluation, slots }).length > 0 ? 'clustered' : 'held';
}

const READINGS: Record<Standing, Reading> = {
  held: 'right',
  failed: 'low',
  cautious: 'high',
  clustered: 'uneven',
  unclear: 'unproven',
};

export function readingOf(tested: Tested): Reading {
  const { zone } = tested.evaluation.trafficLight;
  if (zone !== 'green') return zone === 'red' ? 'tooLow' : 'low';
  const reading = READINGS[standingOf(tested.evaluation)];
  return reading !== 'low' && overrunSlots(tested).length > 0 ? 'uneven' : reading;
}

/** For a table's cell, and to follow "The VaR". */
export const READING_WORDS: Record<Reading, [brief: string, predicate: string]> = {
  right: ['passed', 'passed'],
  low: ['looks low', 'looks too low'],
  tooLow: ['TOO LOW', 'is too low, and understates the risk'],
  high: ['looks high', 'looks too high'],
  uneven: ['uneven', 'held unevenly'],
  unproven: ['unproven', 'has too short a record to judge'],
};

/** Whether hits followed each other more often than their number explains. The independence test also rejects the opposite. */
export const hasRepeats = ({ repeatedHits, hits, n }: Evaluation): boolean => repeatedHits * n > hits * (hits - 1);

/** What the tests found in the timing of the hits, in sentences. */
export function patternsOf(tested: Tested): string[] {
  const { evaluation } = tested;
  const slots = overrunText(tested);
  if (slots) return [`It was breached far too often ${slots}.`];
  if (!hasEnoughDays(evaluation)) return [];
  if (rejects(evaluation.independence) && hasRepeats(evaluation))
    return [`Breaches came in clusters${evaluation.adjustment ? ', so the interval may be too narrow' : ''}.`];
  // Both tests also react to a wrong number of hits, which is then all that they show.
  if (standingOf(evaluation) !== 'clustered') return [];
  return rejects(evaluation.independence)
    ? ['Breaches followed each other less often than they would by chance.']
    : ['The size of the VaR or recent breaches partly foretold the breaches.'];
}

/** A factor as a change, such as +9%. */
export function formatChange(factor: number): string {
  const size = Math.abs(100 * (factor - 1));
  const text = formatTrimmed(size, size < 1 ? 1 : 0);
  return `${text === '0' ? '' : factor > 1 ? '+' : '-'}${text}%`;
}

export function formatChanges([lower, upper]: Adjustment['interval']): string {
  if (lower === null) return upper === null ? 'any change' : `up to ${formatChange(upper)}`;
  return `${formatChange(lower)} ${upper === null ? 'or more' : `to ${formatChange(upper)}`}`;
}

export const formatCount = (value: number): string => formatTrimmed(value, value < 100 ? 1 : 0);

/** Plain sentences on a VaR's record: how it looks, the count, by how much it was off, and any pattern. */
export function verdictOf(tested: Tested, subject = 'The VaR'): string {
  const { hits, expectedHits, n, horizon, adjustment } = tested.evaluation;
  const days = `${formatCount(n)} ${horizon ? `spans of ${horizon} ` : ''}days`;
  const count = `${formatCount(hits)} ${hits === 1 ? 'breach' : 'breaches'} in ${days}, against ${formatCount(expectedHits)} expected`;
  const change = adjustment
    ? `To be breached as often as it should, it needed a change of ${formatChange(adjustment.factor)} (95% interval: ${formatChanges(adjustment.interval)}).`
    : [];
  return [`${subject} ${READING_WORDS[readingOf(tested)][1]}: ${count}.`, change, patternsOf(tested)].flat().join(' ');
}
