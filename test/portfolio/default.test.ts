// The default method for several assets: small holdings, windows, closing hours, holidays and young assets.

import { expect, test } from 'vitest';
import { backtestPortfolio, garch, portfolioRisk } from '../../src/index.js';
import { readPrices } from '../../src/io/index.js';
import { csv, weekdays } from '../support/files.ts';
import { codesOf, expectClose, normals, typicalReturns } from '../support/index.ts';

const DAYS = 1500;
const dates = weekdays(DAYS + 1);

function pricesFrom(returns) {
  let price = 100;
  return Float64Array.from([100, ...Array.from(returns, (value) => (price *= Math.exp(value / 100)))]);
}

const common = typicalReturns(DAYS + 1, 3);
const own = (seed, lag = 0, noise = 0.6) => normals(DAYS, seed).map((z, t) => common[t + 1 - lag] + noise * z);
const tableOf = (prices, more = {}) => ({ prices, dates, notes: [], ...more });
const PRICES = { A: pricesFrom(own(1)), B: pricesFrom(own(2)), C: pricesFrom(own(4, 0, 1.5)) };
const riskOf = (table, positions, options = {}) => portfolioRisk(table, positions, { tau: 0.01, ...options });
const varOf = (...given) => riskOf(...given).levels[0].valueAtRisk;
const without = (prices, isMissing) => prices.map((price, t) => (isMissing(t) ? NaN : price));

test('one dollar of a second asset changes nothing, whatever its days', () => {
  const ranges = { A: Float64Array.from([0, ...own(1).map((value, t) => Math.abs(value) + (t > DAYS - 5 ? 3 : 0.5))]) };
  const alone = [1, 10].map((horizon) => varOf(tableOf(PRICES, { ranges }), { A: 1e6 }, { horizon }));
  expect(alone[0]).toBeGreaterThan(1.1 * varOf(tableOf(PRICES), { A: 1e6 }));
  for (const isMissing of [() => false, (t) => t < 1200, (t) => t > 900, (t) => t % 7 === 3]) {
    const table = tableOf({ ...PRICES, B: without(PRICES.B, isMissing) }, { ranges });
    expectClose(
      [1, 10].map((horizon) => varOf(table, { A: 1e6, B: 1 }, { horizon })),
      alone,
      1e-3,
    );
  }
});

test('only the window counts, for any model', () => {
  const flat = tableOf({ ...PRICES, A: PRICES.A.map((price, t) => (t < 300 ? PRICES.A[300] : price)) });
  for (const model of [undefined, garch()]) {
    const options = { model, window: 1000, horizon: 10, paths: 2000 };
    expect(varOf(flat, { A: 1e6, B: -1e4 }, options)).toBe(varOf(tableOf(PRICES), { A: 1e6, B: -1e4 }, options));
  }
});

test.each([1, -1])('a market that closes a day late gets the ten-day ratio of the truth, with the sign %i', (sign) => {
  const ratios = [11, 12, 13].map((seed) => {
    const [news, first, second] = [0, 20, 40].map((k) => normals(DAYS + 1, seed + k));
    const [A, B] = [first, second].map((noise, lag) =>
      pricesFrom(noise.subarray(1).map((z, t) => 0.3 * (news[t + 1 - lag] + 0.6 * z))),
    );
    const [ten, one] = [10, 1].map((horizon) => varOf(tableOf({ A, B }), { A: 1e6, B: sign * 1e6 }, { horizon }));
    return ten / one;
  });
  const truth = Math.sqrt(10 + (18 * sign) / 2.72);
  expectClose(ratios.reduce((a, b) => a + b) / 3, truth, 0.12);
});

test("on a holiday a closed market's price is unchanged, and the day is kept", () => {
  const closed = (t) => t % 9 === 4;
  const { returns } = backtestPortfolio(
    tableOf({ ...PRICES, B: without(PRICES.B, closed) }),
    { A: 100, B: 50 },
    { refitEvery: 500 },
  );
  const carried = PRICES.B.map((price, t) => (closed(t) ? PRICES.B[t - 1] : price));
  const change = (prices, t) => prices[t + 1] / prices[t] - 1;
  expectClose(
    returns,
    returns.map((_, t) => 100 * change(PRICES.A, t) + 50 * change(carried, t)),
    1e-12,
    1e-12,
  );
  expect(returns.length).toBe(DAYS);
});

test("a young asset's past is filled with its own risk, and the others keep theirs", () => {
  const young = tableOf({ ...PRICES, C: without(PRICES.C, (t) => t < 1100) });
  const positions = { A: 1e6, B: 1e6, C: -1e6 };
  const [filled, whole] = [young, tableOf(PRICES)].map((table) =>
    backtestPortfolio(table, positions, { refitEvery: 500 }).returns.subarray(0, 1100),
  );
  expectClose(Math.hypot(...filled), Math.hypot(...whole), 0.08);
  const risk = riskOf(young, positions);
  expect([risk.n, codesOf(risk)]).toEqual([DAYS, ['FILLED_HISTORY']]);
  expectClose(risk.levels[0].valueAtRisk, varOf(tableOf(PRICES), positions), 0.08);
});

test('no forecast of a backtest sees ahead', () => {
  const spoilt = Object.fromEntries(
    Object.entries(PRICES).map(([name, prices], i) => [
      name,
      prices.map((price, t) => (t > 1200 ? price * (1 + 0.05 * Math.sin(i + t * t)) : price)),
    ]),
  );
  for (const horizon of [1, 5]) {
    const [a, b] = [PRICES, spoilt].map((prices) =>
      backtestPortfolio(
        tableOf(prices),
        { A: 2, B: -1, C: 1 },
        { start: 1000, refitEvery: 100, horizon },
      ).levels[0].quantiles.subarray(0, 201),
    );
    expectClose(a, b, 1e-6);
  }
});

test('contributions sum to their totals, by position and by group, and are near the derivative', () => {
  const positions = { A: 2e6, B: -1e6, C: 5e5 };
  for (const horizon of [1, 10]) {
    const [level] = riskOf(tableOf(PRICES), positions, { horizon, groups: { a: 'x', C: 'x' } }).levels;
    for (const parts of [level.positions, level.groups]) {
      const total = (field) => Object.values(parts).reduce((sum, part) => sum + part[field], 0);
      expectClose(
        [total('contribution'), total('shortfallContribution')],
        [level.valueAtRisk, level.expectedShortfall],
        1e-12,
      );
    }
    expect(level.groups).toMatchObject({ x: { value: 2.5e6 }, other: { value: -1e6 } });
    for (const name of Object.keys(positions)) {
      const [up, down] = [1.1, 0.9].map((factor) =>
        varOf(tableOf(PRICES), { ...positions, [name]: factor * positions[name] }, { horizon }),
      );
      expectClose(level.positions[name].contribution, (up - down) / 0.2, 0, 0.05 * level.valueAtRisk);
    }
  }
});

test('a quantity is valued at the traded price of the last day', () => {
  const close = Array.from(PRICES.A, (price) => 1.5 * price);
  const file = csv(
    'Date,High,Low,Close,Adj Close',
    dates,
    close.map((price) => 1.02 * price),
    close.map((price) => 0.98 * price),
    close,
    [...PRICES.A],
  );
  const cut = readPrices({ 'A.csv': file }, { to: dates[800] });
  expectClose(riskOf(cut, { A: { quantity: 10 } }).values.A, 10 * close[800], 1e-12);
  const bare = readPrices({ 'A.csv': csv('Date,Close,Adj Close', dates, close, [...PRICES.A]) }, { to: dates[800] });
  expectClose(riskOf(bare, { A: { quantity: 10 } }).values.A, 10 * close[800], 1e-12);
  const stale = tableOf({ ...PRICES, B: without(PRICES.B, (t) => t > 900) });
  const { values, lastDate } = riskOf(stale, { A: { quantity: 10 }, B: 1000 });
  expect([lastDate, values.A]).toEqual([dates[900], 10 * PRICES.A[900]]);
});
