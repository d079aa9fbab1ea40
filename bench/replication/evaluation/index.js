import { comparisonPower, comparisonSizes } from './comparisons.js';
import { BURN_IN, PARAMS } from './design.js';
import { fittedForecasts } from './fitted.js';
import { power, sizes } from './tests.js';

export function run(report, { runs }) {
  const params = Object.entries(PARAMS).map(([name, value]) => `\`${name}\` ${value}`);
  report.title('Simulation: the tests of forecasts');
  report.text(`How often each test of \`evaluate\` and \`compare\` rejects forecasts that are right (its size) and forecasts that
    are wrong (its power). A test rejects at a p-value of 0.05 or less. A figure after ± is one Monte Carlo standard error.`);
  report.text(`Returns follow a GJR-GARCH with ${params.join(', ')}, after a burn-in of ${BURN_IN} days. Innovations have
    variance 1 and are normal, or Student with 5 degrees of freedom where marked. A true forecast is the path's own
    volatility times the law's quantile or shortfall, so the sizes leave out estimation error. Runs are seeded from 1
    upwards; cells share their seeds, so their errors are correlated.`);
  sizes(report, runs ?? 2000);
  power(report, runs ?? 400);
  comparisonSizes(report, runs ?? 1000);
  comparisonPower(report, runs ?? 200);
  fittedForecasts(report, runs ?? 20);
}
