// Whether a model's backtest on a book held, in one sentence.

import { type Standing, standingOf } from '../backtest/verdict.js';
import type { Period } from '../contract/period.js';
import type { PortfolioBacktest } from '../portfolio/backtest.js';
import { confidenceOf } from './money.js';
import { inPeriod } from './period.js';

export interface BookVerdict {
  standing: Standing;
  /** The level that it is about: the first, unless another failed. Null without a backtest. */
  tau: number | null;
  sentence: string;
}

const count = (value: number): string => value.toLocaleString('en-US', { maximumFractionDigits: value < 20 ? 1 : 0 });

export function bookVerdict({ levels }: PortfolioBacktest, period?: Period): BookVerdict {
  const { tau, evaluation } = levels.find((level) => standingOf(level.evaluation) === 'failed') ?? levels[0];
  const { hits, n, expectedHits } = evaluation;
  const standing = standingOf(evaluation);
  const facts = `the one-day ${confidenceOf(tau)} VaR was exceeded on ${count(hits)} of ${count(n)} days, against ${count(expectedHits)} expected`;
  const sentence = {
    held: `The backtest held: ${facts}.`,
    failed: `The backtest FAILED: ${facts}, so these figures understate the risk.`,
    cautious: `The backtest was too cautious: ${facts}, so these figures overstate the risk.`,
    clustered: `The backtest held only on average: ${facts}, but those days were bunched or foreseeable.`,
    unclear: `The backtest is too short to judge: ${facts}.`,
  }[standing];
  return { standing, tau, sentence: inPeriod(sentence, period) };
}
