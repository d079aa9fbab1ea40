// Each method's own picture, as data that the page draws.

import { QuantailError } from '../errors.js';
import { hillEstimator } from '../verbs/diagnostics/hill.js';
import { fit } from '../estimation/fit.js';
import { forecast } from '../verbs/forecast.js';
import { exogenousFor } from '../estimation/input.js';
import type { Fit } from '../verbs/catalogue.js';
import type { Level } from '../contract/results.js';
import { update } from '../verbs/update.js';
import { portmanteauTest } from '../models/zero-drift/tests.js';
import { tabulate } from '../numeric/linear.js';
import { variance } from '../numeric/statistics.js';
import { formatLevel } from './text.js';

/** Null leaves a gap. */
type Values = (number | null)[];

export interface Plot {
  xLabel: string;
  yLabel: string;
  x: number[];
  lines: { label: string; values: Values; dashed?: boolean }[];
  band?: [lower: Values, upper: Values];
}

export interface Picture {
  title: string;
  caption: string;
  plots?: Plot[];
  surface?: Level['surface'];
}

/** The returns that were fitted. */
export interface Sample {
  returns: Float64Array;
  exogenous?: Float64Array;
}

function banded(estimates: Values, errors: Values): Plot['band'] {
  const edge = (side: number): Values =>
    estimates.map((value, i) => (value === null || errors[i] === null ? null : value + side * 1.96 * errors[i]));
  return [edge(-1), edge(1)];
}

function newsImpact(fitted: Fit, { returns, exogenous }: Sample): Picture {
  const spread = Math.sqrt(variance(returns));
  const x = tabulate(41, (i) => ((i - 20) / 5) * spread);
  const options = { exogenous: exogenousFor(fitted.model, exogenous?.slice(-1)) };
  const forecasts = x.map((value) => forecast(update(fitted, [value], options)).levels);
  const lines = fitted.levels.map(({ tau }, i) => ({
    label: formatLevel(tau),
    values: forecasts.map((levels) => levels[i].quantile),
  }));
  return {
    title: 'News-impact curve',
    caption:
      "How the next return would move the following day's quantile. A steeper left side means that falls raise the risk more than rises do.",
    plots: [{ xLabel: 'next return', yLabel: 'quantile', x, lines }],
  };
}

const PROCESS_LEVELS = [0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975];

function acrossLevels({ model }: Fit, { returns }: Sample): Picture | undefined {
  if (!['hybrid', 'locationScale', 'caviar'].includes(model.kind)) return undefined;
  const { levels } = fit(model, returns, { tau: PROCESS_LEVELS });
  // The median is a gap, so that no line joins the two tails.
  const along = (pick: (level: Level) => number | null): Values => levels.map(pick).toSpliced(7, 0, null);
  const plots = Object.keys(levels[0].params).map((name): Plot => {
    const values = along(({ params, unidentified }) => (unidentified?.includes(name) ? null : params[name]));
    const band = banded(
      values,
      along(({ stdErrors }) => stdErrors?.[name] ?? null),
    );
    return {
      xLabel: 'level',
      yLabel: name,
      x: PROCESS_LEVELS.toSpliced(7, 0, 0.5),
      lines: [{ label: name, values }],
      band,
    };
  });
  return {
    title: 'Coefficients across levels',
    caption:
      'Each level is fitted apart. Bands are 95% intervals. Near the median the coefficients are not identified.',
    plots,
  };
}

function regimeWeights({ levels }: Fit): Picture | undefined {
  const days = Math.min(120, levels[0].quantiles.length);
  const lines = levels.flatMap(({ tau, regimeWeights: weights }) =>
    weights
      ? [
          {
            label: formatLevel(tau),
            values: Array.from(weights.subarray(-days), (weight) => (Number.isNaN(weight) ? null : weight)),
          },
        ]
      : [],
  );
  if (lines.length === 0) return undefined;
  const plots = [
    { xLabel: 'days before the last', yLabel: 'weight of regime I', x: tabulate(days, (i) => i + 1 - days), lines },
  ];
  return {
    title: 'Regime weights',
    caption: 'Regime I rules when the transition variable is high, and regime II when it is low.',
    plots,
  };
}

function lossSurface({ levels: [{ tau, surface }] }: Fit): Picture | undefined {
  const caption =
    'The loss at each location and scale of the transition. Darker is lower, and the ring marks the estimate. A wide dark area means that the data hardly place it.';
  return surface && { title: `Loss surface at ${formatLevel(tau)}`, caption, surface };
}

function hillPlot(fitted: Fit): Picture | undefined {
  if (!fitted.volatility) return undefined;
  const estimates = hillEstimator(fitted);
  const values = estimates.map(({ tailIndex }) => tailIndex);
  const band = banded(
    values,
    estimates.map(({ stdError }) => stdError),
  );
  return {
    title: 'Hill plot',
    caption:
      "The tail index of the residuals, with its 95% band. Lower means heavier tails. Standard errors need it above twice the model's r.",
    plots: [
      {
        xLabel: 'largest residuals used',
        yLabel: 'tail index',
        x: estimates.map(({ k }) => k),
        lines: [{ label: 'tail index', values }],
        band,
      },
    ],
  };
}

function portmanteau(fitted: Fit): Picture | undefined {
  if (fitted.model.kind !== 'zeroDrift') return undefined;
  const x = tabulate(12, (i) => i + 1);
  const lines = [1, 2].map((s) => ({
    label: `s = ${s}`,
    values: x.map((lags) => portmanteauTest(fitted, { s, lags }).pValue),
  }));
  return {
    title: 'Portmanteau p-values',
    caption: 'A value below the dashed line says that the model has left clustering in its residuals.',
    plots: [
      {
        xLabel: 'lags',
        yLabel: 'p-value',
        x,
        lines: [...lines, { label: '5%', values: x.map(() => 0.05), dashed: true }],
      },
    ],
  };
}

export function picturesOf(fitted: Fit, sample: Sample): Picture[] {
  return [newsImpact, regimeWeights, lossSurface, portmanteau, hillPlot, acrossLevels].flatMap((draw) => {
    try {
      return draw(fitted, sample) ?? [];
    } catch (error) {
      if (!(error instanceof QuantailError)) throw error;
      return { title: 'A picture could not be drawn', caption: error.message };
    }
  });
}
