// Table 5: dollar exchange rates from 2007 to 2009.

import { fit, stabilityTest, zeroDrift } from 'quantail';
import { hasShared, series } from '../../../scripts/series.js';
import { beside } from '../report.js';
import { TABLE_5 } from './published.js';

const withStdError = ([estimate, stdError]) => `${estimate.toFixed(4)} (${stdError.toFixed(4)})`;

export function tableFive(report) {
  report.section('Table 5: exchange rates');
  if (!hasShared) return report.skip('Table 5');
  report.text(`Fits with \`r\` 1 and the paper's \`start: 'first'\` to daily percent log returns of the Federal Reserve's
    H.10 dollar rates, 2007 to 2009. Standard errors are in parentheses. The yuan is left out, because the paper fits it
    only after an ARMA filter.`);
  const results = Object.entries(TABLE_5).map(([currency, published]) => {
    const fitted = fit(zeroDrift({ r: 1, start: 'first' }), series(`usd${currency.toLowerCase()}_2007_2009`));
    const { params, stdErrors, lyapunov, lyapunovStdError, aic, varianceGrowth } = fitted.volatility;
    const ours = {
      alpha: [params.alpha, stdErrors.alpha],
      beta: [params.beta, stdErrors.beta],
      exponent: [lyapunov, lyapunovStdError],
      statistic: stabilityTest(fitted).statistic,
      aic,
      growth: varianceGrowth,
    };
    return { ours, published, converged: fitted.converged };
  });
  const row = (label, key, show) => [
    label,
    ...results.map(({ ours, published }) => beside(show(ours[key]), show(published[key]))),
  ];
  const estimates = ['alpha', 'beta', 'exponent'];
  report.table(
    ['', ...Object.keys(TABLE_5)],
    [
      ...estimates.map((name) => row(name, name, withStdError)),
      row('Stability statistic', 'statistic', (value) => value.toFixed(4)),
      row('AIC', 'aic', (value) => value.toFixed(1)),
      row('Daily growth of the variance', 'growth', (value) => value.toFixed(4)),
      ['Converged', ...results.map(({ converged }) => (converged ? 'yes' : 'no'))],
    ],
  );
  const gaps = results.flatMap(({ ours, published }) =>
    estimates.map((name) => Math.abs(ours[name][0] - published[name][0]) / published[name][1]),
  );
  const gap = Math.max(...gaps);
  report.check('largest gap to a published estimate, in its standard errors', gap.toFixed(2), 'at most 1', gap <= 1);
  report.text(`Both rates give a smaller \`alpha\`, a larger \`beta\` and a lower AIC than the published fits. As in the
    paper, stability is not rejected for either.`);
}
