import * as current from 'quantail';
import { corpus } from '../../scripts/series.js';
import internals from '../load-internals.js';
import { loadRelease } from '../release.js';
import { describeCorpus, digits, duration, geometricMean, overCorpus, table } from '../report.js';
import { target } from '../targets.js';

const { engineOf, modelSchema, problemOf, scope } = internals;

const WINDOW = 1000;
const TAU = [0.01, 0.05];
/** Every so many days, a rolling fit is set beside a cold one. */
const EVERY = 10;

/** Each with how many days are forecast, and the least speed-up over the first release, where it is held to one. */
const MODELS = [
  ['hybrid()', { kind: 'hybrid' }, 1500],
  ['garch()', { kind: 'garch' }, 1500],
  ["garch({ mean: 'constant', innovations: 't' })", { kind: 'garch', mean: 'constant', innovations: 't' }, 500],
  ['egarch()', { kind: 'egarch' }, 500],
  ['combine()', { kind: 'combine' }, 1500, 4],
  ['caviar()', { kind: 'caviar' }, 500],
  ['locationScale()', { kind: 'locationScale' }, 250],
  ['smoothTransition()', { kind: 'smoothTransition' }, 60],
];

function timedBacktest(library, model, returns, days) {
  const began = performance.now();
  const result = library.backtest(model, returns, { window: WINDOW, start: returns.length - days, tau: TAU });
  return { result, daily: (performance.now() - began) / days };
}

const isQuantileModel = ({ kind }) => ['caviar', 'locationScale', 'smoothTransition'].includes(kind);

/** What a fit minimised: its likelihood, or its levels' check losses. */
function criteriaOf({ model, volatility, levels }) {
  const own = isQuantileModel(model) ? levels.map(({ loss }) => loss) : [];
  return volatility ? [volatility.objective, ...own] : own;
}

const cold = (library, model, sample) => library.fit(model, sample, { tau: TAU, inference: false });

/** The share of a rolling run's criteria that are above a cold fit's by over 1e-7. */
function besideCold(given, returns, days) {
  const model = modelSchema.read(given, 'model');
  const start = returns.length - days;
  const pairs = [];
  scope(() => {
    const engine = engineOf(model);
    const estimator = engine.open(
      model,
      problemOf(engine, model, returns, { tau: TAU, maxIterations: 300 }, start - WINDOW, start),
    );
    for (let end = start; end < returns.length; end++)
      scope(() => {
        estimator.estimate(end - WINDOW, end);
        if ((end - start + 1) % EVERY !== 0) return;
        const rolled = criteriaOf({ model, ...estimator.report({ inference: false, warnings: [] }) });
        criteriaOf(cold(current, model, returns.slice(end - WINDOW, end))).forEach((value, k) =>
          pairs.push([rolled[k], value]),
        );
      });
  });
  return pairs.filter(([rolled, value]) => rolled > value + 1e-7).length / pairs.length;
}

function measure(release, model, returns, days) {
  const [ours, theirs] = [current, release].map((library) => timedBacktest(library, model, returns, days));
  const losses = TAU.map((_, i) => ours.result.levels[i].evaluation.loss / theirs.result.levels[i].evaluation.loss);
  const excesses = [returns, returns.slice(-WINDOW)].flatMap((sample) => {
    const [now, then] = [current, release].map((library) => criteriaOf(cold(library, model, sample)));
    return now.map((value, k) => value - then[k]);
  });
  return {
    daily: ours.daily,
    failures: [ours, theirs].map(({ result }) => result.failures.length),
    speedUp: theirs.daily / ours.daily,
    loss: geometricMean(losses),
    excess: Math.max(0, ...excesses),
    worse: besideCold(model, returns, days),
  };
}

const signed = (ratio) => `${ratio < 1 ? '' : '+'}${(100 * (ratio - 1)).toFixed(2)}%`;

function holdToFirst(first, data, [name, model, days, least]) {
  timedBacktest(first, model, data[0].returns, days);
  const ratios = data.map(({ returns }) => {
    const [now, then] = [current, first].map((library) => timedBacktest(library, model, returns, days).daily);
    return then / now;
  });
  const { mean, worst } = overCorpus(data, ratios);
  target(`${name}: ${digits(mean)}x the first release, at worst ${digits(worst, 2)}x`, `${least}x`, mean >= least);
}

export default async function rolling() {
  const [first, release] = [await loadRelease('0.1.0'), await loadRelease('0.2.0')];
  if (!first || !release)
    return `## Daily refits\n\nThis checkout lacks the commit of a release, which they are measured beside.`;
  const data = corpus();
  let excess = 0;
  const rows = MODELS.map(([name, model, days, least]) => {
    measure(release, model, data[0].returns, days);
    const runs = data.map(({ returns }) => measure(release, model, returns, days));
    const of = (field) => runs.map((run) => run[field]);
    const speedUp = overCorpus(data, of('speedUp'));
    const loss = overCorpus(data, of('loss'), Math.max);
    const worse = of('worse').reduce((sum, share) => sum + share) / data.length;
    excess = Math.max(excess, ...of('excess'));
    const [now, then] = [0, 1].map((side) => runs.reduce((sum, { failures }) => sum + failures[side], 0));
    target(
      `${name}: ${now} failed refits`,
      `the release's ${then}, give or take chance`,
      now <= then + 3 * Math.sqrt(then + 1),
    );
    target(
      `${name}: ${digits(speedUp.mean)}x the release, at worst ${digits(speedUp.worst, 2)}x on ${speedUp.name}`,
      'no slower',
      speedUp.mean >= 1,
    );
    if (least) holdToFirst(first, data, [name, model, days, least]);
    target(
      `${name}: loss ${signed(loss.mean)}, at worst ${signed(loss.worst)}`,
      'within 0.2% of the release',
      Math.abs(loss.mean - 1) <= 0.002,
    );
    if (!isQuantileModel(model) && !Number.isNaN(worse))
      target(`${name}: a worse likelihood on ${digits(100 * worse, 2)}% of days`, '0.5%', worse <= 0.005);
    return [
      `\`${name}\``,
      days,
      duration(geometricMean(of('daily'))),
      duration(Math.max(...of('daily'))),
      Number.isNaN(worse) ? '' : `${(100 * worse).toFixed(2)}%`,
    ];
  });
  target(`Cold fits: at most ${excess.toExponential(0)} above the release's`, '1e-7', excess <= 1e-7);
  return `## Daily refits

${describeCorpus(data)} are forecast from a window of 1,000 days, at the levels 1% and 5%. A rolling fit follows earlier
optima, so it can end on another one than a cold fit of the same window, better or worse. The last column is the share of its
likelihoods and check losses that are over 1e-7 above the cold fit's.

${table(['Model', 'Days', 'A refit', 'Slowest series', 'Worse fits'], rows)}`;
}
