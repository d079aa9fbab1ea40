import { backtest, componentGarch, egarch, figarch, fit, garch, realizedGarch, simulate } from 'quantail';
import { assets, hasShared } from '../../scripts/series.js';
import { fastest } from '../measure.js';
import { digits, duration, geometricMean, overCorpus, table } from '../report.js';
import { target } from '../targets.js';

const TITLE = '## Held parameters, regressors and further models';
const [DAYS, REFITS] = [2500, 100];

/** With the series that it takes, and the most that its fit may cost beside a GARCH(1,1). */
const MODELS = [
  ['`garch`, t with `nu` held', garch({ innovations: 't', fixed: { nu: 5 } })],
  ['`garch`, integrated', garch({ integrated: true })],
  ['`garch`, a regressor in the mean', garch({ regressors: { mean: ['x'] } }), 'measure'],
  ['`garch`, a regressor in the variance', garch({ regressors: { variance: ['x'] } }), 'measure'],
  ['`garch`, in the mean', garch({ inMean: true })],
  ['`egarch`, a regressor in the mean', egarch({ regressors: { mean: ['x'] } }), 'logMeasure'],
  ['`egarch`, in the mean', egarch({ inMean: true })],
  ['`egarch`, a regressor in the variance', egarch({ regressors: { variance: ['x'] } }), 'logMeasure'],
  ['`componentGarch()`', componentGarch()],
  ['`realizedGarch()`', realizedGarch(), 'measure'],
  ['`figarch()`', figarch(), undefined, 100],
];

function sampleOf(returns, sizes) {
  const floor = 1e-3 * geometricMean([...sizes].filter((size) => size > 0));
  const measure = sizes.map((size) => (size + floor) ** 2);
  return { returns, measure, logMeasure: measure.map(Math.log) };
}

function simulatedSample(n, seed) {
  const draw = (own) =>
    simulate(
      garch(),
      { omega: 0.03, alphaPlus: 0.04, alphaMinus: 0.16, beta: 0.87 },
      { n, seed: own, innovations: { kind: 't', nu: 8 } },
    );
  const [{ returns, sigma }, noise] = [draw(seed), draw(seed + 100)];
  return sampleOf(
    returns,
    returns.map((value, t) => Math.abs(value) + sigma[t] * Math.exp(0.2 * (noise.returns[t] / noise.sigma[t]))),
  );
}

function coldFit(model, series, sample, days = sample.returns.length) {
  const [returns, exogenous] = [sample.returns, sample[series]].map((values) => values?.subarray(-days));
  return fastest(() => fit(model, returns, { exogenous }), 4);
}

/** The first fit of a backtest is cold, so it is taken off. */
function refit(model, series, sample) {
  const run = (days) => {
    const [returns, exogenous] = [sample.returns, sample[series]].map((values) => values?.subarray(0, DAYS + days));
    return fastest(() => backtest(model, returns, { exogenous, window: DAYS }), 2);
  };
  return (run(REFITS) - run(1)) / (REFITS - 1);
}

export default async function extensions() {
  if (!hasShared) return `${TITLE}\n\nThis needs the corpus in ../shared.`;
  const data = (await assets()).map(({ name, returns, ranges }) => ({
    name,
    ...sampleOf(...[returns, ranges].map((values) => values.slice(-DAYS - REFITS))),
  }));
  const [short, long] = [DAYS, 10 * DAYS].map((n) => [1, 2, 3].map((seed) => simulatedSample(n, seed)));
  for (let round = 0; round < 10; round++) for (const sample of data) coldFit(garch(), undefined, sample, DAYS);
  const rows = MODELS.map(([name, model, series, allowed = 20]) => {
    for (const sample of data) coldFit(model, series, sample, DAYS);
    const times = data.map((sample) => ({
      plain: coldFit(garch(), undefined, sample, DAYS),
      cold: coldFit(model, series, sample, DAYS),
      warm: refit(model, series, sample),
    }));
    const cost = overCorpus(
      data,
      times.map(({ cold, plain }) => cold / plain),
      Math.max,
    );
    const share = overCorpus(
      data,
      times.map(({ cold, warm }) => warm / cold),
      Math.max,
    );
    const growth = geometricMean(
      long.map((sample, k) => coldFit(model, series, sample) / coldFit(model, series, short[k])),
    );
    target(
      `${name}: ${digits(cost.mean)}x a GARCH(1,1), at worst ${digits(cost.worst)}x (${cost.name})`,
      `${allowed}x`,
      cost.mean <= allowed,
    );
    target(
      `${name}: a refit is ${digits(share.mean, 2)} of a fit, at worst ${digits(share.worst, 2)} (${share.name})`,
      '0.25',
      share.mean <= 0.25,
    );
    target(`${name}: ten times the days cost ${digits(growth)}x`, '15x', growth <= 15);
    const pair = ({ mean, worst }, unit = '') => [mean, worst].map((value) => digits(value, 2) + unit);
    return [
      name,
      duration(geometricMean(times.map(({ cold }) => cold))),
      ...pair(cost, 'x'),
      ...pair(share),
      `${digits(growth, 2)}x`,
    ];
  });
  return `${TITLE}

A fit with standard errors to the last 2,500 days of each of ${data.length} assets, beside that of \`garch()\`; and one of ${REFITS} daily refits
on as many days, as a share of that fit. Each is a geometric mean with the worst series beside it. The other series is the
squared range. The last column is the cost of 25,000 simulated days over that of 2,500.

${table(['Model', 'A fit', 'Over `garch()`', 'Worst', 'A refit', 'Worst', 'Ten times the days'], rows)}`;
}
