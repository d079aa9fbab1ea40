// A forecast in words, ready to be shown.

import type { RankedModel } from '../backtest/compare.js';
import { type Reading, readingOf, type Standing } from '../backtest/verdict.js';
import { formatLevel } from '../contract/format.js';
import type { ForecastLevel } from '../contract/results.js';
import type { Context } from './context.js';
import { inPeriod } from './period.js';
import { lossesOf } from './units.js';

export interface RiskFigures {
  tau: number;
  /** Such as "99% VaR". It says so if it is of the upper tail. */
  title: string;
  /** Losses, with a percent sign where they are shares of the position. */
  valueAtRisk: string;
  expectedShortfall: string;
  /** Over several periods, with a label such as "10-day". */
  ahead: { label: string; valueAtRisk: string; expectedShortfall: string } | null;
  /** Of the backtest, if there was one. */
  standing: Standing | null;
  reading: Reading | null;
  verdict: string | null;
}

export function riskFigures(
  level: ForecastLevel,
  { changes, period }: Context,
  entry?: RankedModel,
  horizon?: number | null,
): RiskFigures {
  const { tau } = level;
  const isUpper = tau > 0.5;
  const [valueAtRisk, expectedShortfall] = lossesOf(level, changes);
  const ahead = entry?.ahead && lossesOf(entry.ahead, changes);
  const untested =
    ahead && horizon !== (entry.evaluation.horizon ?? 1) ? ` The ${horizon}-day figures were not tested.` : '';
  return {
    tau,
    title: isUpper ? `${formatLevel(tau)} VaR of a short position (upper tail)` : `${formatLevel(1 - tau)} VaR`,
    valueAtRisk,
    expectedShortfall,
    ahead: ahead
      ? { label: inPeriod(`${horizon}-day`, period), valueAtRisk: ahead[0], expectedShortfall: ahead[1] }
      : null,
    standing: entry?.standing ?? null,
    reading: entry ? readingOf(entry) : null,
    verdict: entry ? inPeriod(entry.verdict + untested, period) : null,
  };
}
