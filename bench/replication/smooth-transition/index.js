import { applications } from './applications.js';
import { oneRegime, twoRegimes } from './coverage.js';
import { BURN_IN, DESIGN, SIZES } from './design.js';
import { againstLikelihood, outliers, sampleSizes, sieveLags, sieveLevels } from './estimates.js';
import { longSamples, separability } from './forms.js';
import { scoreTests, thirdStage } from './inference.js';

export function run(report, { runs = 100 }) {
  report.title('Replication: smooth-transition quantiles');
  report.text(`Figures in [brackets] are from Hubner and Čížek, "Quantile-based smooth transition value at risk
    estimation". A figure after ± is one Monte Carlo standard error.`);
  const design = Object.entries(DESIGN).map(([name, value]) => `\`${name}\` ${value}`);
  report.text(`Simulations follow the paper's design: a logistic transition in the last return, with ${design.join(', ')}.
    Unless marked, a path is non-separable, the form that matches the paper's tables, and has ${SIZES[0]} returns with normal innovations, after a burn-in of ${BURN_IN}
    days, and \`smoothTransition()\` fits its 5% quantile. Each cell has ${runs} runs, seeded from 1; cells share their
    seeds, so their errors are correlated.`);
  report.text(`In Tables S.5 to S.11 a pair is the mean over the runs and the root mean square (RMSE), which for a parameter
    are those of its error. Coefficients are \`globalParams\`, put on the scale of innovations with variance 1. The mean
    error and the absolute error are of the fitted quantile less the true one, averaged over the sample: the paper's MPE
    and MAPE. The forecast error, its MAFE, is the absolute error on the next day.`);
  thirdStage(report, Math.ceil(1.5 * runs));
  scoreTests(report, runs);
  const bySize = sampleSizes(report, runs);
  sieveLags(report, runs);
  sieveLevels(report, runs);
  againstLikelihood(report, runs);
  outliers(report, runs);
  twoRegimes(report, bySize, runs);
  oneRegime(report, runs);
  separability(report, bySize, runs);
  longSamples(report, Math.min(runs, 10));
  applications(report);
}
