import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { csv, weekdays } from '../support/files.ts';
import { quantail, scratchFolder, sp500, typicalReturns } from '../support/index.ts';

const { backtest, compare, deserialize, ewma, fit, forecast, hybrid, recommended, serialize, summary, update } =
  library;
const broken = typicalReturns(1200).map((value, t) => (t === 800 ? -14 : value / 20));
const options = { tau: 0.01, inference: false };
const shockOf = ({ warnings }) => warnings.find(({ code }) => code === 'RECENT_SHOCK');

test('a broken peg is named while it distorts the forecast, by a fit and through updates', () => {
  const before = fit(ewma(), broken.slice(0, 800), options);
  expect(shockOf(forecast(before))).toBeUndefined();
  const after = deserialize(serialize(update(before, broken.slice(800, 801))));
  for (const end of [801, 820, 860, 1000]) {
    const expected = end < 1000 ? 800 : undefined;
    expect(shockOf(forecast(update(after, broken.slice(801, end))))?.index).toBe(expected);
    expect(shockOf(forecast(fit(ewma(), broken.slice(0, end), options)))?.index).toBe(expected);
  }
});

test('the model that it names recovers where the default does not', () => {
  const [usual, named] = [hybrid(), recommended()].map((model) => forecast(fit(model, broken.slice(0, 802), options)));
  expect(shockOf(usual).message).toContain('"recommended"');
  expect(named.levels[0].expectedShortfall).toBeGreaterThan(usual.levels[0].expectedShortfall);
  expect(shockOf(forecast(fit(recommended(), broken.slice(0, 850), options)))).toBeUndefined();
});

test('it reaches a backtest and a comparison, whose reports give the date', () => {
  const dates = weekdays(810);
  const rolled = backtest(ewma(), broken.slice(0, 810), { window: 300, refitEvery: 100 });
  const comparison = compare([rolled, rolled], { monteCarlo: 19 });
  expect([shockOf(rolled.next).index, shockOf(comparison).index]).toEqual([800, 800]);
  for (const result of [rolled, comparison]) expect(summary(result, { dates }).split(dates[800])).toHaveLength(2);
});

test('a crisis is no lone shock', () => {
  const returns = sp500('2000', '2021');
  let fitted = fit(hybrid(), returns.slice(0, 500), options);
  for (let t = 500; t < returns.length; t += 10) {
    fitted = update(fitted, returns.slice(t, t + 10));
    expect(shockOf(forecast(fitted))).toBeUndefined();
  }
});

test('a saved fit keeps the date and the unit', () => {
  const [cwd, dates] = [scratchFolder(), weekdays(806)];
  let price = 100;
  const input = csv('date,close', dates, [
    price,
    ...broken.slice(0, 805).map((value) => (price *= Math.exp(value / 100))),
  ]);
  quantail(['fit', '-', '--save', 'fit.json'], { cwd, input });
  const { stdout, stderr } = quantail(['forecast', '--load', 'fit.json'], { cwd });
  expect(stdout).toMatch(
    new RegExp(`by hybrid[^]*percent of the position[^]*RECENT_SHOCK: The return of ${dates[801]}`),
  );
  expect(stderr).toBe('');
});
