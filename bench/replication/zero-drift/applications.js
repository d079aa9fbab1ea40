// Table 5: dollar exchange rates from 2007 to 2009.

import { fit, garch, zeroDrift } from 'quantail';
import { hasShared, series } from '../../../scripts/series.js';
import { sd } from '../monte-carlo.js';
import { beside } from '../report.js';
import { armaErrors } from './arma-filter.js';
import { TABLE_5, TABLE_5_GARCH } from './published.js';

const short = (value) => (Math.abs(value) < 1e-4 ? value.toExponential(1) : value.toFixed(4));
const withStdError = ([estimate, stdError]) => `${short(estimate)} (${short(stdError)})`;

function figuresOf({ volatility, converged }) {
  const { params, stdErrors, residuals, lyapunov, lyapunovStdError, lyapunovStatistic, aic } = volatility;
  return {
    ...Object.fromEntries(Object.keys(params).map((name) => [name, [params[name], stdErrors[name]]])),
    exponent: [lyapunov, lyapunovStdError],
    statistic: lyapunovStatistic,
    aic,
    growth: volatility.varianceGrowth ?? params.alpha * sd(residuals).value ** 2 + params.beta,
    converged,
  };
}

/** Prints one model's columns. `checked` names the estimates that are held to the published ones. */
function columns(report, model, table, returns, checked) {
  const results = Object.entries(table).map(([currency, published]) => ({
    currency,
    published,
    ours: figuresOf(fit(model, returns[currency])),
  }));
  const row = (label, key, show) => [
    label,
    ...results.map(({ ours, published }) => beside(show(ours[key]), show(published[key]))),
  ];
  report.table(
    ['', ...Object.keys(table)],
    [
      ...[...new Set([...checked, 'exponent'])].map((name) => row(name, name, withStdError)),
      row("The exponent's statistic", 'statistic', (value) => value.toFixed(4)),
      row('AIC', 'aic', (value) => value.toFixed(1)),
      row('Daily growth of the variance', 'growth', (value) => value.toFixed(4)),
      ['Converged', ...results.map(({ ours }) => (ours.converged ? 'yes' : 'no'))],
    ],
  );
  for (const { currency, ours, published } of results) {
    const gap = Math.max(...checked.map((name) => Math.abs(ours[name][0] - published[name][0]) / published[name][1]));
    const label = `largest gap to a published ${model.kind} estimate for ${currency}, in its standard errors`;
    report.check(label, gap.toFixed(2), 'at most 1', gap <= 1);
  }
}

export function tableFive(report) {
  report.section('Table 5: exchange rates');
  if (!hasShared) return report.skip('Table 5');
  report.text(`Fits with \`r\` 1 and the paper's \`start: 'first'\` to daily percent log returns of the Federal Reserve's
    H.10 dollar rates, 2007 to 2009. Standard errors are in parentheses. As in the paper, the yuan is first filtered by
    an ARMA(2,2) fitted by least absolute deviations. The paper does not print that filter, so ours may differ. We drop
    its first two errors, which lack their lags: the first is nearly 0, and starting from it gives an \`alpha\` of 18.`);
  const rate = (currency) => series(`usd${currency}_2007_2009`);
  const returns = { CNY: armaErrors(rate('cny')).slice(2), EUR: rate('eur'), GBP: rate('gbp') };
  columns(report, zeroDrift({ r: 1, start: 'first' }), TABLE_5, returns, ['alpha', 'beta', 'exponent']);
  report.text(`All three rates give a smaller \`alpha\`, a larger \`beta\` and a lower AIC than the published fits.
    The euro and the pound are within one published standard error, and the yuan just outside. As in the paper,
    stability is not rejected for any.`);
  report.text('The paper compares GARCH(1,1). Here is `garch({ r: 1, asymmetric: false })`, with its backcast:');
  columns(report, garch({ r: 1, asymmetric: false }), TABLE_5_GARCH, returns, ['omega', 'alpha', 'beta']);
  report.text(`The estimates for the euro and the pound agree with print. The yuan's do not; they rest on the filter
    and the start-up, and the paper gives neither in full. The published standard errors of the exponent are over 30
    times ours, and do not give the published statistics. The paper finds all three fits non-stationary, with a
    statistic above -1.65; ours reject that for the euro and the pound. The two models' AICs here differ in their
    start-up too, so they do not rank the models.`);
}
