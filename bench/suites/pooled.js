import { backtest, fit, forecast, garch, pooled, recommended, trainPooled } from 'quantail';
import { assets, hasShared } from '../../scripts/series.js';
import { fastest } from '../measure.js';
import { digits, duration, overCorpus, table } from '../report.js';
import { target } from '../targets.js';

const MODELS = [
  ['`garch()`', garch(), false],
  ['`pooled()` from closes', pooled(), false],
  ['`pooled()` with ranges', pooled(), true],
  ['`recommended()` with ranges', recommended(), true],
];

const ROLLING = { window: 1000, tau: [0.01, 0.05] };

const tenDaysOverOne = (refitEvery) => (series) => {
  const [one, ten] = [1, 10].map((horizon) =>
    fastest(() => backtest(recommended(), series, { ...ROLLING, refitEvery, horizon }), 3),
  );
  return ten / one;
};

function forecastOverFit({ returns, ranges }) {
  const fitOnce = () => fit(recommended(), returns.slice(-1000), { tau: ROLLING.tau, ranges: ranges.slice(-1000) });
  const fitted = fitOnce();
  return fastest(() => forecast(fitted, { horizon: 10 }), 5) / fastest(fitOnce, 5);
}

function tenDayRows(data) {
  const recent = data.map(({ returns, ranges }) => ({ returns: returns.slice(-2500), ranges: ranges.slice(-2500) }));
  return [
    ['A forecast, over its fit', forecastOverFit, 0.2],
    ['A backtest, over one of one day', tenDaysOverOne(1), 2],
    ['The same, refitted every 50 days', tenDaysOverOne(50), 2],
  ].map(([name, ratioOf, most]) => {
    const { mean, worst } = overCorpus(data, recent.map(ratioOf), Math.max);
    target(`Ten days. ${name}: ${digits(mean)}x, at worst ${digits(worst)}x`, `${most}x`, mean <= most);
    return [name, ...[mean, worst].map((ratio) => ratio.toFixed(ratio < 0.1 ? 2 : 1))];
  });
}

export default async function pooledSpeed() {
  if (!hasShared) return '## The pooled model\n\nThis needs the corpus in ../shared.';
  const data = await assets();
  const bySeries = data.map(({ returns, ranges }) =>
    MODELS.map(([, model, withRanges]) => {
      const options = { window: 1000, tau: [0.01, 0.05], ranges: withRanges ? ranges.slice(-2500) : undefined };
      return fastest(() => backtest(model, returns.slice(-2500), options), 2) / 1500;
    }),
  );
  const rows = MODELS.map(([name, { kind }], m) => {
    const ratio = overCorpus(
      data,
      bySeries.map((times) => times[m] / times[0]),
      Math.max,
    );
    if (kind === 'pooled')
      target(
        `${name}: ${digits(ratio.mean)}x the time of garch(), at worst ${digits(ratio.worst)}x`,
        '1x',
        ratio.worst <= 1,
      );
    return [
      name,
      duration(
        overCorpus(
          data,
          bySeries.map((times) => times[m]),
        ).mean,
      ),
      ratio.mean.toFixed(1),
      ratio.worst.toFixed(1),
    ];
  });
  return `## The pooled model

1,500 daily refits on 1,000 days of each of ${data.length} assets, at two levels: the geometric mean, and the worst series.

${table(['Model', 'A day', 'Over `garch()`', 'Worst'], rows)}

${table(['Ten days by `recommended()`', 'Time', 'Worst'], tenDayRows(data))}

\`trainPooled\` takes ${duration(fastest(() => trainPooled(data), 1))} on those assets' whole histories.`;
}
