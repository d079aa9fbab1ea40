// Inputs that break other libraries, run over every registered model.

import { describe, expect, test } from 'vitest';
import { needsFuture } from '../../src/estimation/horizon.js';
import { deserialize, forecast, garch, serialize, simulate, summary, update } from '../../src/index.js';
import { memorySize } from '../../src/kernel/memory.js';
import { engineOf } from '../../src/verbs/catalogue.js';
import { describeModel } from '../../src/verbs/describe.js';
import { Random } from '../../src/numeric/random.js';
import { backtest, fit, inputsFor } from '../support/exogenous.ts';
import {
  codesOf,
  expectClose,
  expectFinite,
  expectRefusal,
  series,
  sharedTest,
  sp500,
  typicalReturns,
} from '../support/index.ts';
import { MODELS } from '../support/models.ts';

const returns = sp500().slice(0, 800);
/** Every model finds a response to a fall here. On real data a quantile regression may put it at 0. */
const reactive = simulate(
  garch({ delta: 1 }),
  { omega: 0.2, alphaPlus: 0.25, alphaMinus: 0.35, beta: 0.55 },
  { n: 3000 },
).returns;
const isClosedForm = (model) => ['ewma', 'historical', 'pooled'].includes(model.kind) || model.archOnly;
const quantilesOf = (result) => result.levels[0].quantiles;

describe.each(MODELS.map((model) => [describeModel(model), model]))('%s', (name, model) => {
  // The bootstrap is slow, so only its model's default form runs it, and briefly.
  const quick =
    model.kind === 'smoothTransition' && name !== model.kind ? { inference: 'sandwich' } : { replications: 10 };
  const rolling = { tau: 0.05, start: 740, refitEvery: 4 };
  const base = () => backtest(model, returns, rolling);

  test('units do not matter', () => {
    const {
      levels: [expected],
    } = base();
    for (const unit of [1e-4, 100, 1e4]) {
      const {
        levels: [level],
      } = backtest(
        model,
        returns.map((value) => value * unit),
        rolling,
      );
      expect(level.evaluation.hits).toBe(expected.evaluation.hits);
      expectClose(
        level.quantiles.map((value) => value / unit),
        expected.quantiles,
        1e-5,
      );
      expectClose(
        level.expectedShortfall.map((value) => value / unit),
        expected.expectedShortfall,
        1e-5,
      );
    }
  });

  // A threshold puts a day that equals it in one regime, and the pooled model knows that falls differ from rises.
  if (model.transition !== 'threshold' && model.kind !== 'pooled')
    test('the negated series at 1 - tau gives mirrored quantiles', () => {
      const mirrored = backtest(
        model,
        returns.map((value) => -value),
        { ...rolling, tau: 0.95 },
      );
      expectClose(
        quantilesOf(mirrored).map((value) => -value),
        quantilesOf(base()),
        1e-5,
      );
    });

  test('no forecast sees its own day or a later one', () => {
    const expected = quantilesOf(base());
    for (const k of [740, 772]) {
      const changed = quantilesOf(
        backtest(
          model,
          returns.map((value, t) => (t >= k ? 100 * value : value)),
          rolling,
        ),
      );
      expect(changed.slice(0, k - 739)).toEqual(expected.slice(0, k - 739));
      expect(changed).not.toEqual(expected);
    }
  });

  test('a crash is a hit, with its own forecast unchanged and the next one further out', () => {
    const [calm, crashed] = [reactive, reactive.with(2980, -20)].map((data) =>
      quantilesOf(backtest(model, data, { start: 2950, refitEvery: 20 })),
    );
    expect(crashed[30]).toBe(calm[30]);
    expect(crashed[30]).toBeGreaterThan(-20);
    // These two count a hit, whatever its size.
    expect(crashed[31]).toBeLessThan((model.kind === 'historical' || model.form === 'adaptive' ? 1 : 1.5) * calm[31]);
  });

  test("300 returns and a window of 250 give 50 forecasts, and tomorrow's", () => {
    const result = backtest(model, returns.slice(0, 300), { window: 250, refitEvery: 10 });
    expect([result.start, quantilesOf(result).length, result.levels[0].evaluation.n]).toEqual([250, 50, 50]);
    expect(result.next.levels[0].expectedShortfall).toBeLessThanOrEqual(result.next.levels[0].quantile);
    expectFinite(result);
  });

  test('a warm rolling run forecasts as a cold fit on that window does', () => {
    const result = backtest(model, returns, { window: 760 });
    for (const day of [0, 13, 39]) {
      const options = { inference: false, ...inputsFor(model, returns, day, day + 760) };
      const cold = forecast(fit(model, returns.slice(day, day + 760), options)).levels[0];
      expectClose(
        [quantilesOf(result)[day], result.levels[0].expectedShortfall[day]],
        [cold.quantile, cold.expectedShortfall],
        1e-4,
      );
    }
  });

  test('a result is plain data, aligned with an input that is left alone', () => {
    const input = returns.slice();
    const fitted = fit(model, input, { ...quick, tau: [0.05, 0.01] });
    expect(input).toEqual(returns);
    expect(fitted.converged).toBe(true);
    expect(fitted.levels.map(({ tau, quantiles }) => [tau, quantiles.length])).toEqual([
      [0.05, 800],
      [0.01, 800],
    ]);
    expect(structuredClone(fitted)).toEqual(fitted);
    expect(fit(JSON.parse(JSON.stringify(model)), [...returns], { ...quick, tau: [0.05, 0.01] })).toEqual(fitted);
    expect(forecast(structuredClone(fitted))).toEqual(forecast(fitted));
    expect(summary(fitted)).toMatch(/VaR \(loss\)/);
    expectFinite(fitted);
  });

  test('a fit that is saved, read and updated is the same as running on through the new returns', () => {
    const tau = [0.01, 0.95];
    const fitted = fit(model, returns.slice(0, 500), { ...quick, tau });
    const restored = deserialize(serialize(fitted));
    expect(restored).toEqual(fitted);
    const moved = (before, from, to) => update(before, returns.slice(from, to), inputsFor(model, returns, from, to));
    const updated = moved(moved(restored, 500, 503), 503, 510);
    const { next, levels } = backtest(model, returns.slice(0, 510), { tau, start: 500, refitEvery: 100 });
    expect([updated.n, updated.offset, forecast(updated)]).toEqual([510, 503, next]);
    expect(updated.levels.map(({ quantiles }) => quantiles)).toEqual(levels.map(({ quantiles }) => quantiles.slice(3)));
    expect(restored).toEqual(fitted);
    expect(deserialize(serialize(updated))).toEqual(updated);
    expect(summary(updated)).toMatch(/510 returns/);
    expectRefusal(() => update(fitted, [...returns].with(17, NaN)), 'INVALID_VALUE', /index 17/);
  });

  test('ten days ahead lie further out than one, by seed, or are refused', () => {
    const fitted = fit(model, returns, { inference: false });
    const future = needsFuture(engineOf(model), model) ? inputsFor(model, returns, 790) : {};
    const ahead = () => forecast(fitted, { horizon: 10, paths: 2000, ...future });
    if (model.kind === 'caviar') return expectRefusal(ahead, 'UNSUPPORTED', /defines no path/);
    const [{ quantile, expectedShortfall }] = ahead().levels;
    expect(quantile).toBeLessThan(forecast(fitted).levels[0].quantile);
    expect(expectedShortfall).toBeLessThan(quantile);
    expect(ahead()).toEqual(ahead());
  });

  test('a value that is not a finite number is refused by its index', () => {
    for (const bad of [NaN, Infinity, null, undefined, '0.1']) {
      for (const verb of [fit, backtest])
        expectRefusal(() => verb(model, [...returns].with(17, bad)), 'INVALID_VALUE', /index 17/);
    }
  });

  test('empty, short and constant series are refused by their cause', () => {
    for (const verb of [fit, backtest]) {
      expectRefusal(() => verb(model, []), 'TOO_SHORT', /empty/);
      expectRefusal(() => verb(model, returns.slice(0, 10)), 'TOO_SHORT', /only 10.*at least/);
      expectRefusal(() => verb(model, new Float64Array(500)), 'CONSTANT_SERIES', /all zero/);
      expectRefusal(() => verb(model, new Float64Array(500).fill(0.3)), 'CONSTANT_SERIES', /equal to 0.3/);
    }
  });

  test('prices draw a warning', () => {
    let price = 100;
    const fitted = fit(
      model,
      returns.map((value) => (price *= Math.exp(value / 100))),
      quick,
    );
    expect(codesOf(fitted)).toContain('LOOKS_LIKE_PRICES');
    expectFinite(fitted);
  });

  test('a bad level or a misspelt option is refused with what is accepted', () => {
    for (const tau of [0, 1, 95, NaN, [0.05, 2], []])
      expectRefusal(() => fit(model, returns, { tau }), 'INVALID_OPTION', /tau.*between 0 and 1/);
    expectRefusal(() => fit(model, returns, { taus: 0.05 }), 'INVALID_OPTION', /"taus".*accepts tau/);
    expectRefusal(() => backtest(model, returns, { refitevery: 5 }), 'INVALID_OPTION', /"refitevery".*refitEvery/);
    expectRefusal(() => fit({ ...model, detla: 1 }, returns), 'INVALID_OPTION', /"detla".*accepts/);
  });

  if (!isClosedForm(model))
    test('an iteration limit of 1 does not pass for convergence', () => {
      const fitted = fit(model, returns, { ...quick, maxIterations: 1 });
      expect([fitted.converged, codesOf(fitted).includes('NOT_CONVERGED')]).toEqual([false, true]);
      expectFinite(fitted);
    });

  test('no negative return, and mostly zeros, each give a finite fit with a warning', () => {
    const random = new Random(1);
    const sparse = Array.from({ length: 500 }, () => (random.uniform() < 0.8 ? 0 : 2 * random.index(2) - 1));
    for (const [data, code] of [
      [returns.map(Math.abs), 'LOOKS_LIKE_PRICES'],
      [sparse, 'MANY_ZEROS'],
    ]) {
      const fitted = fit(model, data, quick);
      expect(codesOf(fitted)).toContain(code);
      expectFinite([fitted, forecast(fitted)]);
    }
  });

  test('a flat stretch longer than the window is listed in failures', () => {
    const result = backtest(model, returns.slice().fill(0, 300, 600), { window: 250, refitEvery: 25 });
    const flat = result.failures.filter(({ code }) => code === 'CONSTANT_SERIES').map(({ index }) => index);
    expect(flat).toEqual([550, 575, 600]);
    expect(codesOf(result)).toContain('FAILED_WINDOWS');
    expectFinite(result);
  });

  test('an explosive path gives finite forecasts', () => {
    const { returns: path } = simulate(
      garch(),
      { omega: 0.1, alphaPlus: 0.2, alphaMinus: 0.15, beta: 0.9 },
      { n: 1500 },
    );
    expectFinite([fit(model, path, quick), backtest(model, path, { start: 1400, refitEvery: 60 })]);
  });

  sharedTest('illiquid, pegged, failing and wild series give finite forecasts', () => {
    for (const file of ['sieb_illiquid_2006_2016', 'eurchf_1999_2025', 'radioshack_2005_2015', 'bitcoin_2018_2024']) {
      const data = series(file);
      const result = backtest(model, data, { window: 1000, refitEvery: 1000, tau: [0.01, 0.95] });
      expectFinite([result, fit(model, data.slice(-2500), quick)], file);
      expect(codesOf(result).includes('MANY_ZEROS')).toBe(file.startsWith('sieb'));
    }
  });

  test('sizes beyond the limits are refused, and memory is flat over fits and errors', () => {
    expectRefusal(() => fit(model, { length: 1e9 }), 'LIMIT_EXCEEDED', /limit of 5000000/);
    expectRefusal(
      () => fit(model, returns, { tau: Array.from({ length: 201 }, (_, i) => (i + 1) / 1000) }),
      'LIMIT_EXCEEDED',
      /limit of 200/,
    );
    const stop = () => expect.fail('stop');
    const work = () => expect(() => backtest(model, returns, { start: 790, onProgress: stop })).toThrow('stop');
    work();
    const before = memorySize();
    for (let run = 0; run < 5; run++) work();
    expect(memorySize()).toBe(before);
  });
});

test('a result outlives a fit of a million, and memory is flat over 10,000 more', () => {
  const short = typicalReturns(200);
  const first = fit(garch(), short);
  const copy = structuredClone(first);
  expectClose(fit(garch(), typicalReturns(1e6)).volatility.params.beta, 0.87, 0.01);
  expect(fit(garch(), short)).toEqual(copy);
  const before = memorySize();
  for (let run = 0; run < 10000; run++) fit(garch(), short, { inference: false });
  expect(memorySize()).toBe(before);
  expect(first).toEqual(copy);
});
