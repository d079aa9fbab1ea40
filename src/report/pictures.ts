// The pictures that suit any fit, followed by its model's own.

import { coreFit, coreOf } from '../contract/fit-access.js';
import { formatTail } from '../contract/format.js';
import type { Picture, Plot, Values } from '../contract/presentation.js';
import { isRefusal } from '../errors.js';
import { type Exogenous, mapExogenous } from '../estimation/exogenous.js';
import { tabulate } from '../numeric/linear.js';
import { variance } from '../numeric/statistics.js';
import { engineOf, exogenousFor } from '../verbs/catalogue.js';
import { hillEstimator } from '../verbs/diagnostics/hill.js';
import type { Fit } from '../verbs/fit-types.js';
import { fit } from '../verbs/fit.js';
import { forecast } from '../verbs/forecast.js';
import { update } from '../verbs/update.js';
import { focused } from './focus.js';
import { transitionFunction } from './transition-picture.js';

/** The returns that were fitted. */
export interface Sample {
  returns: Float64Array;
  exogenous?: Exogenous;
  ranges?: Float64Array;
  dates?: string[];
  events?: string[];
}

/** A 95% band. */
function banded(estimates: Values, errors: Values): Plot['band'] {
  const edge = (side: number): Values =>
    estimates.map((value, i) => (value === null || errors[i] === null ? null : value + side * 1.96 * errors[i]));
  return [edge(-1), edge(1)];
}

function newsImpact(fitted: Fit, { returns, exogenous }: Sample): Picture {
  const spread = Math.sqrt(variance(returns));
  const x = tabulate(41, (i) => ((i - 20) / 5) * spread);
  const options = {
    dates: forecast(fitted).periods?.map(({ date }) => date),
    exogenous: exogenousFor(fitted.model, exogenous && mapExogenous(exogenous, (own) => own.slice(-1))),
  };
  const forecasts = x.map((value) => forecast(update(fitted, [value], options)).levels);
  const lines = fitted.levels.map(({ tau }, i) => ({
    label: formatTail(tau),
    values: forecasts.map((levels) => levels[i].quantile),
  }));
  return {
    title: 'News-impact curve',
    caption:
      "How the next return would move the following day's quantile. A steeper left side means that falls raise the risk more than rises do.",
    plots: [{ xLabel: 'next return', yLabel: 'quantile', x, lines }],
  };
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

export function picturesOf(fitted: Fit, sample: Sample): Picture[] {
  const { model } = fitted;
  const { returns, exogenous, ...inputs } = sample;
  const refit = (tau: number[]): Fit =>
    coreFit(fit(model, returns, { ...inputs, tau, intervals: true, exogenous: exogenousFor(model, exogenous) }));
  const own = engineOf(coreOf(model)).presentation?.pictures?.(coreFit(fitted), refit) ?? [];
  const common = [() => newsImpact(fitted, sample), () => hillPlot(fitted), () => transitionFunction(coreFit(fitted))];
  return [...common, ...own].flatMap((draw) => {
    try {
      const picture = draw();
      return picture ? focused(picture) : [];
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return { title: 'A picture could not be drawn', caption: error.message };
    }
  });
}
