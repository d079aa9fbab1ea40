// The shortfall and ten-day forecasts of fitted models, against the process that made their data.

import { fit, forecast, garch, hybrid } from 'quantail';
import { mean, quantile, Tally, withError } from '../monte-carlo.js';
import { percent } from '../report.js';
import { innovations, otherSeed, PARAMS, path, repeat, TAILS } from './design.js';

const TAU = 0.01;
const LAW = 't5';
const HORIZON = 10;
const PATHS = 100_000;
const N = 2500;
const MODELS = {
  garch: garch(),
  'garch-t': garch({ innovations: 't' }),
  'garch-evt': garch({ innovations: 'evt' }),
  hybrid: hybrid(),
};

const nextVariance = (variance, y) =>
  PARAMS.omega + (y > 0 ? PARAMS.alphaPlus : PARAMS.alphaMinus) * y * y + PARAMS.beta * variance;

/** The one-day shortfall, and the quantile and shortfall of the summed return, from tomorrow's true variance. */
function truthOf(start, seed) {
  const shocks = innovations(LAW, PATHS * HORIZON, otherSeed(seed, 2));
  const sums = new Float64Array(PATHS).map((_, k) => {
    let [variance, total] = [start, 0];
    for (let day = 0; day < HORIZON; day++) {
      const y = Math.sqrt(variance) * shocks[k * HORIZON + day];
      variance = nextVariance(variance, y);
      total += y;
    }
    return total;
  });
  const cut = quantile(sums, TAU);
  return [TAILS[LAW][TAU].shortfall * Math.sqrt(start), cut, mean(sums.filter((total) => total < cut)).value];
}

function errorsOf(fitted, truth, seed) {
  const [day] = forecast(fitted).levels;
  const [ahead] = forecast(fitted, { horizon: HORIZON, seed: otherSeed(seed) }).levels;
  return [day.expectedShortfall, ahead.quantile, ahead.expectedShortfall].map((value, j) => value / truth[j] - 1);
}

export function fittedForecasts(report, runs) {
  report.section('Shortfall and ten-day forecasts of fitted models');
  report.text(`Each model is fitted to ${runs} paths of ${N} returns with Student innovations and forecasts the ${percent(TAU, 0)}% tail from the
    last day. The true one-day shortfall has a closed form; the true ten-day figures are from
    ${PATHS.toLocaleString('en')} continuations of each path by the true model. A pair is the mean and the root mean
    square of the relative error, in percent. A positive error overstates the risk.`);
  const tally = new Tally();
  const samples = repeat(runs, (seed) => {
    const { returns, sigma } = path({ n: N, law: LAW }, seed);
    return { returns, truth: truthOf(nextVariance(sigma.at(-1) ** 2, returns.at(-1)), seed) };
  });
  const rows = Object.entries(MODELS).map(([name, model]) => {
    const errors = tally.repeat(
      runs,
      (seed) => {
        const fitted = fit(model, samples[seed - 1].returns, { tau: TAU, inference: false });
        return { converged: fitted.converged, fitted, seed };
      },
      ({ fitted, seed }) => errorsOf(fitted, samples[seed - 1].truth, seed),
    );
    const pairs = [0, 1, 2].map((j) => {
      const column = errors.map((each) => each[j]);
      const root = Math.sqrt(mean(column.map((error) => error ** 2)).value);
      return `${withError(mean(column), 1, 100)}, ${percent(root)}`;
    });
    return [name, ...pairs];
  });
  report.table(['Model', 'One-day shortfall', 'Ten-day quantile', 'Ten-day shortfall'], rows);
  report.text(`${tally}`);
  report.text(`No model shows a bias that these runs can resolve, and the error of any one forecast is far larger. The
    Student fit, whose law is the true one, is the most precise. The Pareto tail changes only the one-day figure, since
    longer horizons resample the residuals.`);
}
