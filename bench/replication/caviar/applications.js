// Table 1: General Motors, IBM and the S&P 500.

import { backtest, caviar, fit } from 'quantail';
import { hasShared, readRecords, series, sharedFolder } from '../../../scripts/series.js';
import { beside, percent } from '../report.js';

const IN_SAMPLE = 2892;
const FORMS = { SAV: 'symmetricAbsolute', AS: 'asymmetricSlope', IGARCH: 'indirectGarch', Adaptive: 'adaptive' };
const LABELS = { gm: 'GM', ibm: 'IBM', sp500: 'S&P 500' };

/** The best known losses of `symmetricAbsolute` as it is defined. The published ones have |y| rounded down. */
const CORRECTED = {
  0.01: { gm: 170.485, ibm: 182.648, sp500: 107.886 },
  0.05: { gm: 551.292, ibm: 521.507, sp500: 306.506 },
};

function refit(published) {
  const form = FORMS[published.model];
  const tau = Number(published.theta);
  const model = caviar(form === 'adaptive' ? { form, steepness: 10 } : { form });
  const returns = series(`caviar_${published.series}`);
  const {
    converged,
    levels: [level],
  } = fit(model, returns.slice(0, IN_SAMPLE), { tau });
  const {
    failures,
    levels: [{ evaluation }],
  } = backtest(model, returns, { tau, start: IN_SAMPLE, refitEvery: 1000 });
  return {
    key: [tau, form, LABELS[published.series]],
    published,
    converged: converged && failures.length === 0,
    level,
    evaluation,
    loss: IN_SAMPLE * level.loss,
    corrected: form === 'symmetricAbsolute' ? CORRECTED[tau][published.series] : undefined,
  };
}

const KEY = ['tau', 'Form', 'Series'];
const fourDigits = (value) => (value == null ? 'none' : Number(value).toFixed(4));

function losses(report, results) {
  report.text(`Each form is fitted to the first ${IN_SAMPLE.toLocaleString('en')} of the authors' daily percent returns,
    \`adaptive\` with their \`steepness\` of 10. The loss is the check loss summed over those days. The published
    \`symmetricAbsolute\` rows follow from their coefficients only if the absolute return is rounded down to a whole number,
    so those fits are held against the best loss known for the form as it is defined, which is not the paper's figure.`);
  report.table(
    [...KEY, 'Coefficients', 'Loss', 'Best known'],
    results.map(({ key, level, loss, corrected, published }) => [
      ...key,
      beside(
        Object.values(level.params).map(fourDigits).join(', '),
        Object.keys(level.params)
          .map((name) => fourDigits(published[name]))
          .join(', '),
      ),
      beside(loss.toFixed(3), Number(published.rq).toFixed(2)),
      corrected ?? '',
    ]),
  );
  report.text(`Fits: ${results.length}. Not converged: ${results.filter(({ converged }) => !converged).length}.`);
  const gaps = results.map(({ loss, corrected, published }) => loss - (corrected ?? Number(published.rq)));
  report.check(
    'our loss less the published or best known one',
    `${Math.min(...gaps).toFixed(3)} to ${Math.max(...gaps).toFixed(3)}`,
    'at most 0.01',
    gaps.every((gap) => gap <= 0.01),
  );
  report.text(`Eighteen fits give the published coefficients to four decimals. The six \`symmetricAbsolute\` fits
    differ because of the rounding, and one of them improves on the best known loss.`);
  report.text(`For \`adaptive\` at 0.01, IBM and the S&P 500 have lower losses at coefficients of 2 to 3. The recursion
    is chaotic there, so that a change in the fourth decimal can move the loss by several units and a low value is luck.
    The search stops at the onset of chaos, and below it the published coefficients are the minima that it finds.`);
}

function hitsAndTests(report, results) {
  report.section('Table 1: hits and tests');
  report.text(`Our coefficients run on through the last 500 days without a refit, by \`backtest\` with \`start\` ${IN_SAMPLE}
    and \`refitEvery\` 1000. The in-sample p-value is the fit's \`dynamicQuantile\`.`);
  report.table(
    [...KEY, 'Hits out of sample, %', 'DQ p-value out of sample', 'DQ p-value in sample'],
    results.map(({ key, level, evaluation, published }) => [
      ...key,
      beside(percent(evaluation.hitRate), Number(published.hits_out_pct).toFixed(1)),
      beside(fourDigits(evaluation.dynamicQuantile.pValue), fourDigits(published.dq_out_p)),
      beside(fourDigits(level.dynamicQuantile.pValue), fourDigits(published.dq_in_p)),
    ]),
  );
  report.text(`Out of sample, the eighteen fits with the published coefficients have the published hit rates and
    p-values. The other six differ because their coefficients do.`);
  report.text(`In sample the p-values differ even where the coefficients agree, for three reasons. The test needs a
    density at the quantile, and our bandwidth follows Hall and Sheather's rule. A fit passes exactly through a few
    returns, which we never count as hits, while in an inexact solution they fall on either side. And the published
    values appear to pair the lagged hits with gradients four days out of step in the correction for estimation. A
    separate calculation, not rerun here, with that shift, a bandwidth of the 40 or 60 nearest residuals and a
    suitable choice of those hits, matches the six \`asymmetricSlope\` values and four of the \`adaptive\`
    ones to three decimals. It does not match most \`indirectGarch\` values; the published standard errors of that
    form come from a derivative recursion with one index off, which would affect the test too.`);
}

export function tableOne(report) {
  report.section('Table 1: coefficients and losses');
  if (!hasShared) return report.skip('Table 1');
  const results = readRecords(`${sharedFolder}/data/published_caviar_table1.csv`).map(refit);
  losses(report, results);
  hitsAndTests(report, results);
}
