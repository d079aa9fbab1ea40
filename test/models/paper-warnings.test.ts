// The warnings of tails too heavy for zeroDrift's r, and of a first stage on the edge of its grid.

import { expect, test } from 'vitest';
import {
  deserialize,
  fit,
  forecast,
  garch,
  serialize,
  simulate,
  smoothTransition,
  zeroDrift,
} from '../../src/index.js';
import { series } from '../../scripts/series.js';
import { codesOf, sharedTest } from '../support/index.ts';

const pathOf = (seed, innovations?) =>
  simulate(zeroDrift(), { alpha: 0.1, beta: 0.9 }, { n: 1000, seed, innovations }).returns;
const heavyWarning = (r, returns) =>
  fit(zeroDrift({ r, start: 'estimate' }), returns).warnings.find(({ code }) => code === 'HEAVY_TAILS');
const T3 = { kind: 't', nu: 3 };

test('zeroDrift warns of tails too heavy for its r, and seldom of normal ones', () => {
  const count = (r, innovations?) =>
    Array.from({ length: 40 }, (_, i) => heavyWarning(r, pathOf(i + 1, innovations))).filter(Boolean).length;
  expect(count(2, T3)).toBeGreaterThanOrEqual(36);
  expect(count(2)).toBeLessThanOrEqual(2);
  expect(count(0, T3)).toBe(0);
});

test('the advised r ends the warning, which forecasts do not carry', () => {
  const returns = pathOf(1, T3);
  const advised = Number(/Set r to ([\d.]+)\.$/.exec(heavyWarning(2, returns).message)[1]);
  expect(advised).toBeLessThan(1.5);
  expect(heavyWarning(advised, returns)).toBeUndefined();
  expect(codesOf(forecast(fit(zeroDrift({ r: 2 }), returns)))).not.toContain('HEAVY_TAILS');
});

const quick = { tau: 0.05, inference: false };

test("a first stage on its grid's edge warns, in a saved fit's forecasts too", () => {
  const regimes = { beta0I: 0.2, beta1I: 0.1, gamma1I: 0.1, beta0II: 1.5, beta1II: 0.1, gamma1II: 0.3 };
  const { returns } = simulate(smoothTransition(), { ...regimes, location: 0, scale: 0.1 }, { n: 1500 });
  const fitOn = (options) => fit(smoothTransition({ grid: [6, 4], sieveLags: 3, ...options }), returns, quick);
  const beside = fitOn({ locationRange: [0.5, 1] });
  expect(beside.volatility.params.location).toBeCloseTo(0.5, 10);
  expect(codesOf(forecast(deserialize(serialize(beside))))).toContain('GRID_EDGE');
  for (const options of [{}, { regimes: 1 }, { sieve: 'local' }, { locationRange: [0.5, 0.5] }])
    expect(codesOf(fitOn(options))).not.toContain('GRID_EDGE');
});

sharedTest("on the pound, the VaR agrees with garch's and the standard deviation comes with the warning", () => {
  const returns = series('usdgbp_2002_2016');
  const [own, plain] = [smoothTransition(), garch()].map((model) => forecast(fit(model, returns, quick)));
  expect(own.levels[0].quantile).toBeCloseTo(plain.levels[0].quantile, 1);
  expect(own.warnings.find(({ code }) => code === 'GRID_EDGE').message).toMatch(/regime I rests on 1\d%.*deviation/);
});
