// Currencies, stress and trades, by cases that can be checked by hand.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ewma, portfolioRisk, stress, summary } from '../../src/index.js';
import { readPositions, readPrices } from '../../src/io/index.js';
import { csv, walk, weekdays } from '../support/files.ts';
import { codesOf, expectClose, expectRefusal, normals, quantail, scratchFolder } from '../support/index.ts';

const N = 700;
const dates = weekdays(N);
const tableOf = (prices, own = dates) => ({
  prices: Object.fromEntries(Object.entries(prices).map(([name, values]) => [name, Float64Array.from(values)])),
  dates: own,
  notes: [],
});
const wander = (seed, level) => Array.from(walk(N, seed), (price) => level * (price / 100) ** 0.25);
const [US, JP, UK] = [1, 2, 3].map((seed) => [...walk(N, seed)]);
const [USD, JPY, GBP] = [wander(4, 1.15), wander(5, 130), wander(6, 0.85)];
const prices = tableOf({ US, JP, UK });
const ecb = tableOf({ USD, JPY, GBP });
const inDollars = {
  US,
  JP: JP.map((price, t) => (price * USD[t]) / JPY[t]),
  UK: UK.map((price, t) => (0.01 * price * USD[t]) / GBP[t]),
};
const money = { currency: 'USD', currencies: { JP: 'JPY', UK: 'GBp' }, rates: ecb };
const POSITIONS = { US: 1e5, JP: { quantity: 2e5 }, UK: { quantity: -3e4 } };
const varOf = (...given) => portfolioRisk(...given).levels[0].valueAtRisk;

test("converting prices beforehand gives the same figure, from the ECB's table or from pairs", () => {
  const expected = varOf(tableOf(inDollars), POSITIONS);
  const pairs = { 'JPY=X': JPY.map((rate, t) => rate / USD[t]), 'GBP/USD': GBP.map((rate, t) => USD[t] / rate) };
  for (const rates of [
    ecb,
    tableOf(pairs),
    tableOf({ 'EURUSD=X': USD, EURJPY: JPY, GBPEUR: GBP.map((rate) => 1 / rate) }),
  ])
    expectClose(varOf(prices, POSITIONS, { ...money, rates }), expected, 1e-6);
  expectClose(varOf(tableOf({ US, JP, UK, ...pairs }), POSITIONS, { ...money, rates: undefined }), expected, 1e-6);
});

test('a foreign share that is hedged by its currency has its local risk, and cash has only that of its rate', () => {
  const options = { ...money, model: ewma() };
  const [hedged] = portfolioRisk(prices, { JP: 1e6, JPY: -1e6 }, options).levels;
  expectClose(hedged.valueAtRisk, varOf(prices, { JP: 1e6 }, { model: ewma() }), 0.02);
  expectClose(hedged.currencyContribution, 0, 0, 1e-6);
  const [cash] = portfolioRisk(prices, { EUR: { quantity: 1000 } }, options).levels;
  expectClose(
    [cash.valueAtRisk, cash.currencyContribution],
    Array(2).fill(varOf(ecb, { USD: { quantity: 1000 } }, { model: ewma() })),
    1e-9,
  );
});

test('a missing, stale or ambiguous rate is refused by name', () => {
  const refused = (options, pattern, code = 'INVALID_VALUE') =>
    expectRefusal(() => portfolioRisk(prices, POSITIONS, { ...money, ...options }), code, pattern);
  refused({ rates: tableOf({ USD, GBP }) }, /no rate between JPY and USD/);
  refused(
    { rates: tableOf({ USD, GBP, JPY: JPY.map((rate, t) => (t < N - 20 ? rate : NaN)) }) },
    /"JPY" is 28 days old/,
  );
  refused({ rates: tableOf({ EUR: GBP, JPY, GBP }) }, /which way they are quoted/);
  refused({ rates: tableOf({ USDJPY: JPY, JPYUSD: JPY, GBPUSD: USD }) }, /"USDJPY" and "JPYUSD" disagree/);
  refused({ rates: tableOf({ USD: USD.map(() => 1), JPY, GBP }) }, /which way they are quoted/);
  refused({ currencies: { JPN: 'JPY' } }, /"JPN", which is no position/, 'INVALID_OPTION');
  refused({ currency: undefined }, /several currencies/, 'INVALID_OPTION');
  refused({ currencies: undefined }, /no position has a currency/, 'INVALID_OPTION');
});

test("in a file, a value is in its row's currency unless its heading names another", () => {
  const valuesOf = (heading) => {
    const text = `Ticker,${heading},Currency\nUS,1000,USD\nJP,2000,JPY\nCash,300,EUR\nCash,50,USD`;
    return portfolioRisk(prices, readPositions(text, { currency: 'USD' }), {
      currency: 'USD',
      rates: ecb,
      model: ewma(),
    });
  };
  const [dollar, yen] = [USD.at(-1), USD.at(-1) / JPY.at(-1)];
  expectClose(valuesOf('Value').values, { US: 1000, JP: 2000 * yen, 'EUR cash': 300 * dollar }, 1e-12);
  const headed = valuesOf('Value (USD)');
  expect([headed.values, headed.currencies]).toEqual([
    { US: 1000, JP: 2000, 'EUR cash': 300 },
    { JP: 'JPY', 'EUR cash': 'EUR' },
  ]);
});

test('a file that leaves a currency in doubt is refused, and pence beside pounds are told apart', () => {
  const read = (text) => readPositions(text, { currency: 'USD' });
  expectRefusal(
    () => read('Ticker,Base Value,Currency\nUS,1,USD\nJP,2,JPY'),
    'INVALID_FILE',
    /"Base Value" seem to be converted/,
  );
  expectRefusal(() => read('Ticker,Value,Currency\nUS,1,USD\nJP,2,'), 'INVALID_FILE', /"JP" on line 3 has no currency/);
  expect(read('Ticker,Quantity,Price,Value,Currency\nUK,1000,250,2500,GBX').details.UK).toMatchObject({
    currency: 'GBX',
    valueCurrency: 'GBP',
  });
  expect(read('Ticker,Value,Currency\nUS,1,USD\nGBP,50,GBP\nUSD,7,USD').positions).toEqual({ US: 1, 'GBP cash': 50 });
});

test('a stress period equals buying and holding, and a period without prices is refused', () => {
  const result = stress(prices, { US: 1000, JP: -500 }, { ...money, from: dates[100], to: dates[160] });
  expectClose(result.profit, 1000 * (US[160] / US[100] - 1) - 500 * (inDollars.JP[160] / inDollars.JP[100] - 1), 1e-12);
  expect(summary(result)).toContain(`Held from ${dates[100]} to ${dates[160]}`);
  expect(stress(prices, { US: 1 }, { from: '2022', to: '2022' })).toMatchObject({
    from: '2022-01-03',
    to: '2022-12-30',
  });
  expectRefusal(
    () => stress(prices, { US: 1 }, { from: '2008-09', to: '2022' }),
    'INVALID_OPTION',
    /do not reach back to 2008-09/,
  );
  const young = tableOf({ US, NEW: US.map((price, t) => (t < 400 ? NaN : price)) });
  const filled = stress(young, { US: 1000, NEW: 100 }, { from: dates[100], to: dates[160] });
  expectClose(filled.profit, 1100 * (US[160] / US[100] - 1), 1e-6);
  expect(codesOf(filled)).toEqual(['FILLED_HISTORY']);
});

test('a shock moves the other assets by their conditional means', () => {
  const noise = normals(N, 9);
  const table = tableOf({ US, JP, TWICE: US.map((price, t) => (price * price * (1 + 0.0005 * noise[t])) / 100) });
  const { positions } = stress(table, { TWICE: 100, JP: 100 }, { shocks: { US: -0.1 } });
  expectClose([positions.TWICE.change, positions.JP.change, positions.US.profit], [-0.2, 0, 0], 0, 0.03);
  expectRefusal(() => stress(table, { US: 1 }, { shocks: { US: -20 } }), 'INVALID_OPTION', /fraction/);
});

test('in the command, a trade equals a fresh run, groups sum, and a limit sets the exit code', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'prices.csv'), csv('date,US,JP,UK', dates, US, JP, UK));
  writeFileSync(join(cwd, 'ecb.csv'), csv('Date,USD,JPY,GBP', dates, USD, JPY, GBP));
  writeFileSync(
    join(cwd, 'held.csv'),
    'Account,Ticker,Value,Currency\nIRA,US,6000,USD\nJoint,US,4000,USD\nJoint,JP,900000,JPY',
  );
  const run = (flags) =>
    quantail(
      `risk prices.csv --currency USD --rates ecb.csv --refit-every 500 --positions held.csv ${flags}`.split(' '),
      { cwd },
    );
  const { status, stdout } = run(
    '--by Account --trade US=-2500 --trade UK=3000 --currencies UK=GBX --stress 2022 --shock US=-10% --limit 10 --json',
  );
  const { levels, values, trade, stresses, worstStretches, limit } = JSON.parse(stdout);
  expect([status, limit.isExceeded, stresses.length]).toEqual([4, true, 2]);
  expectClose(levels[0].groups.IRA.contribution, 0.6 * levels[0].positions.US.contribution, 1e-12);
  const table = readPrices(csv('date,US,JP,UK', dates, US, JP, UK));
  expectClose(
    trade.levels[0].valueAtRisk,
    varOf(table, { US: 7500, JP: values.JP, UK: 3000 }, { ...money, tau: [0.01, 0.025] }),
    1e-9,
  );
  const [{ from, to, loss }] = worstStretches;
  expectClose(loss, -stress(table, values, { ...money, from, to }).profit, 1e-9);
  expect([
    run('--trade UK=10 --currencies UK=GBX --limit 1m').status,
    run('--trade US=-10000 --exclude JP --limit 1').status,
  ]).toEqual([0, 0]);
  expect(run('--trade UK=10').stderr).toMatch(/none is given for "UK" in the trade/);
  const screen = run('--limit 50% --all');
  expect([screen.status, screen.stdout]).toEqual([
    0,
    expect.stringMatching(/deepest drawdown[^]*Losses are in USD[^]*Exchange rates make/),
  ]);
});

test("a rate's heading counts, and one that its file's name contradicts is refused", () => {
  const options = (file) => ({
    currency: 'USD',
    currencies: { JP: 'EUR' },
    rates: readPrices({ [file]: csv('Date,EURUSD', dates, USD) }),
  });
  expect(varOf(prices, POSITIONS, options('fx.csv'))).toBe(varOf(prices, POSITIONS, options('EURUSD.csv')));
  expectRefusal(
    () => varOf(prices, POSITIONS, options('usd_eur.csv')),
    'INVALID_VALUE',
    /"usd_eur" is headed "EURUSD"/,
  );
});

test('rates that begin late are named, and no period before them is estimated', () => {
  const rates = tableOf({ USD: USD.slice(300), JPY: JPY.slice(300), GBP: GBP.slice(300) }, dates.slice(300));
  const { warnings } = portfolioRisk(prices, POSITIONS, { ...money, rates });
  expect(warnings.map(({ message }) => message).join()).toContain(`rates for JPY begin on ${dates[300]}`);
  const period = { ...money, rates, from: dates[100], to: dates[120] };
  expectRefusal(() => stress(prices, POSITIONS, period), 'INVALID_OPTION', /rates for JPY do not reach back/);
  expectRefusal(
    () => stress(prices, POSITIONS, { ...money, shocks: { USD: 0.1 } }),
    'INVALID_OPTION',
    /currency of the answer/,
  );
});

test('accounts keep lots that cancel between them', () => {
  const [cancelled, near] = [-1e5, -99_999].map((short) => {
    const book = readPositions(`Account,Ticker,Value\nA,US,100000\nB,US,${short}\nA,JP,50000\nB,UK,40000`, {
      by: 'Account',
    });
    return Object.values(portfolioRisk(prices, book).levels[0].groups.B);
  });
  expectClose(cancelled, near, 1e-3);
});

test('a trade in an asset whose prices ended long ago is refused', () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'prices.csv'),
    csv(
      'date,US,JP',
      dates,
      US,
      JP.map((price, t) => (t < 600 ? price : '')),
    ),
  );
  const { stderr } = quantail('risk prices.csv --position US=1m --trade JP=1m'.split(' '), { cwd });
  expect(stderr).toContain(`--to ${dates[599]}`);
});

test('a plain number as a trade in an asset that is held in shares is refused', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'prices.csv'), csv('Date,US,JP', dates, US, JP));
  const { stderr } = quantail(['risk', 'prices.csv', '--position', 'US=500 shares', '--trade', 'us=-100'], { cwd });
  expect(stderr).toContain('Write "-100 shares", or for money "-0.1k"');
});
