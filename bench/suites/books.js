import { readdirSync, readFileSync } from 'node:fs';
import { backtestPortfolio, dcc, garch, recommended } from 'quantail';
import { readPrices } from 'quantail/io';
import { hasShared, sharedFolder } from '../../scripts/series.js';
import internals from '../load-internals.js';
import { loadRelease } from '../release.js';
import { geometricMean, table } from '../report.js';
import { target } from '../targets.js';

export const page = 'replication/portfolio';

const ROUTES = { '`garch()`': garch(), '`recommended()`': recommended(), '`dcc()`': dcc() };
const BOOKS = 10;
const LEAST_DAYS = 2500;
const percent = (share) => `${(100 * share).toFixed(2)}%`;

export function panels() {
  const folder = `${sharedFolder}/data/assets`;
  const files = readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`)]);
  return {
    '20 US shares': readPrices(readFileSync(`${sharedFolder}/data/us20_2000_2022.csv`)),
    '37 mixed assets': readPrices(Object.fromEntries(files)),
  };
}

/** From 4 to 15 assets with enough days in common. With shorts, every other one is short. */
export function drawBook({ prices, dates }, hasShorts, random, least = LEAST_DAYS) {
  for (;;) {
    const names = Object.keys(prices)
      .map((name) => [random.uniform(), name])
      .sort(([a], [b]) => a - b)
      .slice(0, 4 + random.index(12))
      .map(([, name]) => name);
    if (dates.filter((_, t) => names.every((name) => prices[name][t] > 0)).length < least) continue;
    return Object.fromEntries(names.map((name, i) => [name, (hasShorts && i % 2 ? -1 : 1) * (0.2 + random.uniform())]));
  }
}

/** So that every route is scored on the same days. */
function onCommonDays({ prices, ranges, dates }, names) {
  const rows = [...dates.keys()].filter((t) => names.every((name) => prices[name][t] > 0));
  const kept = (lists) =>
    lists &&
    Object.fromEntries(
      names.filter((name) => lists[name]).map((name) => [name, Float64Array.from(rows, (t) => lists[name][t])]),
    );
  return { prices: kept(prices), ranges: kept(ranges), dates: rows.map((t) => dates[t]), notes: [] };
}

/** For each book, each route's evaluation, and the default's score over that of the release's default. */
const scoresOf = (prices, hasShorts, random, release) =>
  Array.from({ length: BOOKS }, () => {
    const book = drawBook(prices, hasShorts, random);
    const options = { tau: 0.01, window: 1000, refitEvery: 50 };
    const common = onCommonDays(prices, Object.keys(book));
    const routes = Object.values(ROUTES).map(
      (model) => backtestPortfolio(common, book, { ...options, model }).levels[0].evaluation,
    );
    const released = release?.backtestPortfolio(common, book, options).levels[0].evaluation;
    return Object.assign(routes, { gain: released && routes[1].loss / released.loss });
  });

function compareWithRelease(groups) {
  const check = (name, scores, most) => {
    const gains = scores.map(({ gain }) => gain);
    const mean = geometricMean(gains);
    target(
      `${name}: ${mean.toFixed(4)} of the release's score, at worst ${Math.max(...gains).toFixed(3)}`,
      most,
      mean <= most,
    );
  };
  for (const [name, scores] of groups) check(name, scores, 1);
  for (const [side, most] of [
    ['long', 0.995],
    ['long and short', 0.98],
  ])
    check(
      `All ${side}`,
      groups.flatMap(([name, scores]) => (name.endsWith(side) ? scores : [])),
      most,
    );
}

/** The score of ten-day forecasts within one market, over what it would be without the allowance for closing hours. */
function checkLagCost(prices, random) {
  const ratios = Array.from({ length: BOOKS }, (_, k) => {
    const book = drawBook(prices, k % 2, random);
    const options = { tau: 0.01, window: 1000, refitEvery: 50, horizon: 10 };
    const scoreOf = () => internals.backtestPortfolio(prices, book, options).levels[0].evaluation.loss;
    const { before } = internals.Lag.prototype;
    internals.Lag.prototype.before = () => 0;
    const without = scoreOf();
    internals.Lag.prototype.before = before;
    return scoreOf() / without;
  });
  const mean = geometricMean(ratios);
  const figure = `${mean.toFixed(4)}, at worst ${Math.max(...ratios).toFixed(3)}`;
  target(`The allowance for closing hours, within one market: a score of ${figure}`, 1.005, mean < 1.005);
}

function cellsOf(scores, k) {
  const rates = scores.map((routes) => routes[k].hitRate);
  const ratios = scores.map((routes) => routes[k].loss / routes[0].loss);
  const rate = rates.reduce((a, b) => a + b) / rates.length;
  const wins = scores.filter((routes) => routes.every(({ loss }) => loss >= routes[k].loss)).length;
  const range = `${percent(Math.min(...rates))} to ${percent(Math.max(...rates))}`;
  return {
    rate,
    cells: [percent(rate), range, geometricMean(ratios).toFixed(3), Math.max(...ratios).toFixed(3), wins],
  };
}

function worldRate(random) {
  const read = (name) => readPrices(readFileSync(`${sharedFolder}/data/${name}.csv`));
  const [prices, rates] = [read('world_2013_2024'), read('euro_rates_2012_2026')];
  const codes = 'USD USD USD USD EUR GBP CHF JPY JPY HKD INR BRL CAD CAD'.split(' ');
  const currencies = Object.fromEntries(Object.keys(prices.prices).map((name, i) => [name, codes[i]]));
  const options = { tau: 0.01, window: 1000, refitEvery: 50, currency: 'USD', currencies, rates };
  const hitRates = Array.from(
    { length: BOOKS },
    (_, k) => backtestPortfolio(prices, drawBook(prices, k % 2, random, 2000), options).levels[0].evaluation.hitRate,
  );
  const rate = hitRates.reduce((a, b) => a + b) / BOOKS;
  target(`World portfolios in dollars: ${percent(rate)}`, '0.8-1.25%', rate >= 0.008 && rate <= 0.0125);
  return `On ${BOOKS} portfolios of shares and indices in eight currencies, taken in dollars, the default was breached on ${percent(rate)} of days (${percent(Math.min(...hitRates))} to ${percent(Math.max(...hitRates))} by portfolio).`;
}

export default async function books() {
  if (!hasShared) return '## Which method wins\n\nThis needs the corpus in ../shared.';
  const random = new internals.Random(1);
  const [release, tables] = [await loadRelease('0.2.0'), panels()];
  const groups = Object.entries(tables).flatMap(([name, prices]) =>
    [false, true].map((hasShorts) => [
      `${name}, ${hasShorts ? 'long and short' : 'long'}`,
      scoresOf(prices, hasShorts, random, release),
    ]),
  );
  if (release) compareWithRelease(groups);
  checkLagCost(tables['20 US shares'], new internals.Random(2));
  const rows = [...groups, ['All', groups.flatMap(([, scores]) => scores)]].flatMap(([name, scores]) =>
    Object.keys(ROUTES).flatMap((route, k) => {
      const { rate, cells } = cellsOf(scores, k);
      if (k === 0 && name !== 'All') return [];
      if (k > 0) target(`${route} on ${name}: ${percent(rate)}`, '0.8-1.25%', rate >= 0.008 && rate <= 0.0125);
      return [[name, route, ...cells]];
    }),
  );
  return `## Which method wins

From \`npm run bench -- books\`: ${BOOKS} random portfolios of 4 to 15 assets in each group, each with at least 1,500 forecasts of the
99% VaR from a 1,000-day window refitted every 50 days. Score is the geometric mean of the quantile score over that of
\`garch()\` on the portfolio's history, so lower is better. Wins counts the portfolios on which a method has the best score of the
three. The pooled part of \`recommended()\` was trained on the 37 assets one by one, and on no portfolio.

${table(['Portfolios', 'Method', 'Breached', 'By portfolio', 'Score', 'Worst', 'Wins'], rows)}

${worldRate(random)}`;
}
