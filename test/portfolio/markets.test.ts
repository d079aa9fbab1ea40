// The default method on vendors' prices, in the cases where a portfolio's figure is easily wrong.

import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { backtestPortfolio, portfolioRisk } from '../../src/index.js';
import { readPrices } from '../../src/io/index.js';
import { expectClose, sharedFolder, sharedTest } from '../support/index.ts';

const fileOf = (name) => `${sharedFolder}/data/${name === 'eurchf' ? 'eurchf_1999_2025' : `assets/${name}`}.csv`;
const pricesOf = (names, options) =>
  readPrices(Object.fromEntries(names.map((name) => [`${name}.csv`, readFileSync(fileOf(name))])), options);
const levelOf = (prices, positions, options) => portfolioRisk(prices, positions, { tau: 0.01, ...options }).levels[0];
const varOf = (...given) => levelOf(...given).valueAtRisk;

sharedTest('prices before the window change nothing, though the franc was pegged in them', () => {
  const [long, short] = ['2010-01-04', '2012-04-10'].map((from) =>
    varOf(
      pricesOf(['eurchf', 'uso'], { from, to: '2022-09-30' }),
      { eurchf: 1e6, uso: 1e4 },
      { window: 1000, horizon: 10 },
    ),
  );
  expect(long).toBe(short);
  expectClose(long, 58_700, 0.1);
});

sharedTest('one dollar of a second asset keeps the highs and lows of the first', () => {
  for (const to of ['2015-08-24', '2018-02-06', '2020-06-11']) {
    const prices = pricesOf(['iwm', 'gs', 'hsi'], { from: '2010-01-01', to });
    for (const other of ['gs', 'hsi'])
      expectClose(varOf(prices, { iwm: 1e6, [other]: 1 }), varOf(prices, { iwm: 1e6 }), 0.001);
  }
});

sharedTest('across time zones, ten days grow on one day about as the profits did', () => {
  const prices = pricesOf(['iwm', 'hsi', 'cac40', 'eem'], { from: '2008-01-01' });
  // Without the allowance for closing hours, these two ratios are 1.15 and 0.53.
  for (const [positions, least, most] of [
    [{ iwm: 1e6, hsi: 1e6, cac40: 1e6 }, 0.9, 1.1],
    [{ eem: 1e6, hsi: -1e6 }, 0.75, 1.1],
  ]) {
    const [one, ten] = [1, 10].map((horizon) =>
      backtestPortfolio(prices, positions, { tau: 0.05, window: 1000, refitEvery: 250, horizon }),
    );
    const needed = (outcomes, { levels: [{ quantiles }] }) =>
      quantiles.map((quantile, t) => outcomes[t] / -quantile).sort()[Math.round(0.05 * quantiles.length)];
    const ratio = needed(ten.outcomes, ten) / needed(one.returns.subarray(one.start), one);
    expect(ratio).toBeGreaterThan(least);
    expect(ratio).toBeLessThan(most);
  }
});

sharedTest('a little of a young asset leaves the others their worst day', () => {
  const table = pricesOf(['gs', 'aig', 'nflx']);
  const prices = {
    ...table,
    prices: { ...table.prices, nflx: table.prices.nflx.map((price, t) => (table.dates[t] < '2018' ? NaN : price)) },
  };
  const [without, held] = [{}, { nflx: 1000 }].map((young) =>
    Math.min(...backtestPortfolio(prices, { gs: 1e6, aig: 1e6, ...young }, { refitEvery: 5000 }).returns),
  );
  expectClose(held, without, 0.002);
});

sharedTest('the contributions of long and short positions are within 5% of the VaR of a finite difference', () => {
  const prices = pricesOf(['gs', 'iwm', 'pg', 'vz', 'dis', 'eem'], { from: '2014-01-01' });
  for (const positions of [
    { gs: 6e5, iwm: -5e5, pg: 9e5 },
    { vz: 8e5, dis: -7e5, eem: 4e5, gs: -1e5, pg: 2e5 },
  ]) {
    const level = levelOf(prices, positions);
    for (const [name, value] of Object.entries(positions)) {
      const [up, down] = [1.1, 0.9].map((factor) => varOf(prices, { ...positions, [name]: factor * value }));
      expectClose(level.positions[name].contribution, (up - down) / 0.2, 0, 0.05 * level.valueAtRisk, name);
    }
  }
});
