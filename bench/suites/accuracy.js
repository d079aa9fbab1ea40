import * as quantail from 'quantail';
import { assets, hasShared, series } from '../../scripts/series.js';
import { leftOut, leftOutBefore } from '../left-out.js';
import { geometricMean, table } from '../report.js';
import { target } from '../targets.js';

const { backtest, combine, garch, recommended } = quantail;

const SINGLE = {
  'garch()': garch(),
  'combine()': combine(),
  "garch({ delta: 1, innovations: 'evt' })": garch({ delta: 1, innovations: 'evt' }),
  "garch({ innovations: 't' })": garch({ innovations: 't' }),
  'egarch()': quantail.egarch(),
  'componentGarch()': quantail.componentGarch(),
  'figarch()': quantail.figarch(),
  'hybrid()': quantail.hybrid(),
  'hybrid({ delta: 1 })': quantail.hybrid({ delta: 1 }),
  'zeroDrift()': quantail.zeroDrift(),
  'locationScale()': quantail.locationScale(),
  'caviar()': quantail.caviar(),
  'smoothTransition()': quantail.smoothTransition(),
  'ewma()': quantail.ewma(),
  'historical()': quantail.historical(),
};

const weekly = (returns) =>
  Float64Array.from({ length: Math.floor(returns.length / 5) }, (_, t) =>
    returns.subarray(5 * t, 5 * t + 5).reduce((a, b) => a + b),
  );

export const page = 'replication/accuracy';

const TAU = [0.01, 0.05, 0.025];
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const percent = (share) => `${(100 * share).toFixed(2)}%`;

/** Each series' evaluations, level by level. */
const scoresOf = (data, modelAt, { withRanges, ...options } = {}) =>
  data.map(({ returns, ranges, start }, s) =>
    backtest(modelAt(s), returns, {
      tau: TAU,
      window: 1000,
      refitEvery: 50,
      start,
      ranges: withRanges ? ranges : undefined,
      ...options,
    }).levels.map(({ evaluation }) => evaluation),
  );

const coverageOf = (scores, i) => ({
  hitRate: mean(scores.map((levels) => levels[i].hitRate)),
  failures: scores.filter((levels) => levels[i].kupiec.pValue < 0.05).length,
});

function beside(scores, base) {
  const ratios = [0, 1].map((i) => scores.map((levels, s) => levels[i].loss / base[s][i].loss));
  const gains = scores.map((levels, s) => levels[2].shortfall.jointLoss - base[s][2].shortfall.jointLoss);
  return {
    losses: ratios.map(geometricMean),
    worst: Math.max(...ratios.flat()),
    ...coverageOf(scores, 0),
    joint: mean(gains),
    wins: gains.filter((gain) => gain < 0).length,
  };
}

const HEADER = ['Model', 'Score 1%', 'Score 5%', 'Worst', 'Breaches 1%', 'Kupiec fails', 'Joint score', 'Wins'];
const rowOf = (name, { losses, worst, hitRate, failures, joint, wins }) => [
  name,
  ...[...losses, worst].map((ratio) => ratio.toFixed(3)),
  percent(hitRate),
  failures,
  joint.toFixed(3),
  wins,
];

const SOURCES = [
  ['from closes', false],
  ['with ranges', true],
];

function checkTargets(data, label, found, upper, [atOne, atFive]) {
  const { losses, worst, hitRate, failures, wins } = found;
  const name = `recommended() ${label}`;
  target(
    `${name}: ${losses.map((loss) => loss.toFixed(4)).join(' and ')}`,
    `${atOne} and ${atFive}`,
    losses[0] <= atOne && losses[1] <= atFive,
  );
  target(`${name}: ${worst.toFixed(3)} on the worst asset`, '1.03', worst <= 1.03);
  target(`${name}: a lower joint loss on ${wins} assets`, 'four in five', wins >= 0.8 * data.length);
  for (const tail of [{ hitRate, failures }, upper]) {
    const isMet = Math.abs(tail.hitRate - 0.01) <= 0.001 && tail.failures <= 4;
    target(
      `${name}, ${tail === upper ? 'upper' : 'lower'} tail: ${percent(tail.hitRate)} hits, ${tail.failures} rejections`,
      '0.9-1.1%, and 4',
      isMet,
    );
  }
}

function onTheCorpus(data, { alone, blended }) {
  const base = scoresOf(data, () => garch());
  const uppers = [];
  const pooledRows = SOURCES.flatMap(([label, withRanges]) => {
    const found = beside(scoresOf(data, blended, { withRanges }), base);
    const upper = coverageOf(scoresOf(data, blended, { withRanges, tau: 0.99 }), 0);
    checkTargets(data, label, found, upper, withRanges ? [0.943, 0.968] : [0.97, 0.983]);
    uppers.push(`${percent(upper.hitRate)} of days ${label}, where Kupiec's test rejects on ${upper.failures} assets`);
    return [
      rowOf(`\`recommended()\` ${label}`, found),
      rowOf(`\`pooled()\` ${label}`, beside(scoresOf(data, alone, { withRanges }), base)),
    ];
  });
  const rows = Object.entries(SINGLE).map(([name, model]) =>
    rowOf(
      `\`${name}\``,
      beside(
        scoresOf(data, () => model),
        base,
      ),
    ),
  );
  return `## Accuracy out of sample

From \`npm run bench -- accuracy\`: ${data.length} assets (shares, indices, funds, currencies and a coin), with a 1,000-day window
refitted every 50 days. The pooled coefficients that score an asset were trained without it and a quarter of the others.
Score is the geometric mean of the quantile score over that of \`garch()\`, and Worst the highest ratio of any asset at either
level. Kupiec fails counts the assets on which that test rejects the 1% level at 5%. Joint score is the mean score of VaR and shortfall together
at 2.5% less that of \`garch()\`, and Wins counts the assets on which it is lower.

${table(HEADER, [...pooledRows, ...rows])}

The 99% quantile of \`recommended()\` is passed on ${uppers.join('; and on ')}.`;
}

const EXPANDING = { window: 'expanding' };

function harderCases(data, models) {
  const { early, later } = leftOutBefore(data, '2013');
  const recent = data.map((asset) => ({ ...asset, start: Math.max(1000, asset.returns.length - 2500) }));
  const cases = [
    ['Trained before 2013, scored from then', later, early.blended, {}, {}],
    ['Expanding window, last 2,500 days', recent, models.blended, EXPANDING, EXPANDING],
    ['250 days of history', data, models.blended, { window: 250, start: 1000 }, { window: 250, start: 1000 }],
    ['`pooled()` on 60 days, beside 1,000', data, models.alone, { window: 60, start: 1000, refitEvery: 1 }, {}],
  ];
  const rows = cases.flatMap(([name, own, modelAt, options, baseOptions]) => {
    const base = scoresOf(own, () => garch(), baseOptions);
    return SOURCES.map(([label, withRanges]) => {
      const found = beside(scoresOf(own, modelAt, { ...options, withRanges }), base);
      if (options === EXPANDING) target(`${name}, ${label}: ${found.failures} rejections`, '3', found.failures <= 3);
      return rowOf(`${name}, ${label}`, found);
    });
  });
  const named = (...names) => names.map((name) => ({ returns: series(name) }));
  const weeks = data.map(({ returns }) => ({ returns: weekly(returns) }));
  const others = [
    [
      'Five series of the 1980s and 1990s',
      named('caviar_sp500', 'caviar_gm', 'caviar_ibm', 'nikkei_laurent', 'dem2gbp'),
    ],
    ['A peg that broke, EUR/CHF', named('eurchf_1999_2025')],
    ['A failing company, RadioShack', named('radioshack_2005_2015')],
    ['An illiquid share, Siebert', named('sieb_illiquid_2006_2016')],
  ].map(([name, own]) =>
    rowOf(
      name,
      beside(
        scoresOf(own, () => recommended()),
        scoresOf(own, () => garch()),
      ),
    ),
  );
  const [ours, theirs] = [models.blended, () => garch()].map((modelAt) => scoresOf(weeks, modelAt, { window: 400 }));
  return `## Where the pooled model has it harder

\`recommended()\` beside \`garch()\` on the same history, unless a row says otherwise. The first two rows are out of sample in
both the asset and the time. The rows of other series use the shipped coefficients and closes alone.

${table(['Case', ...HEADER.slice(1)], [...rows, rowOf('Weekly returns, 400 of them', beside(ours, theirs)), ...others])}`;
}

export default async function accuracy() {
  if (!hasShared) return '## Accuracy out of sample\n\nThis needs the corpus in ../shared.';
  const data = await assets();
  const models = leftOut(data);
  return `${onTheCorpus(data, models)}\n\n${harderCases(data, models)}`;
}
