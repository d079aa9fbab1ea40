import { tableFive } from './applications.js';
import { BETA, N } from './design.js';
import { archCoverage, coverage, knownStart, shortSeries, tableOne, tablesTwoToFour } from './estimates.js';
import { ratioByStart, ratioInference } from './ratio.js';
import { portmanteauPower, sizes, stabilityPower } from './tests.js';

export function run(report, { runs }) {
  report.title('Replication: zero-drift GARCH');
  report.text(`Figures in [brackets] are from Dong Li, Shiqing Ling and Ke Zhu, "ZD-GARCH model: a new way to study
    heteroscedasticity". A figure after ± is one Monte Carlo standard error.`);
  report.text(`Simulations follow the paper's design: ${N} returns unless marked, \`beta\`
    ${BETA}, and normal or Student innovations of variance 1. Fits use the default backcast start unless marked. Runs are seeded from 1
    upwards; cells share their seeds, so their errors are correlated. A missing interval counts as not covering, and a
    missing p-value as not rejecting.`);
  tableOne(report);
  coverage(report, tablesTwoToFour(report, runs ?? 1000));
  knownStart(report, runs ?? 1000);
  archCoverage(report, runs ?? 1000);
  shortSeries(report, runs ?? 1000);
  knownStart(report, runs ?? 1000, 500);
  ratioInference(report, runs ?? 2000);
  ratioByStart(report, runs ?? 1000);
  sizes(report, runs ?? 2000);
  stabilityPower(report, runs ?? 250);
  portmanteauPower(report, runs ?? 250);
  tableFive(report);
}
