import { expect, test } from 'vitest';
import {
  backtest,
  combine,
  egarch,
  ewma,
  fit,
  forecast,
  garch,
  historical,
  hybrid,
  simulate,
  smoothTransition,
  update,
} from '../../src/index.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { uncross } from '../../src/verbs/forecast.js';
import { Distribution } from '../../src/numeric/laws.js';
import { extremeValueTails } from '../../src/numeric/pareto.js';
import { Random } from '../../src/numeric/random.js';
import { codesOf, expectClose, expectRefusal, normals, sp500, TYPICAL, typicalReturns } from '../support/index.ts';
import { empiricalTail, sum } from '../twins/vector.ts';

const returns = sp500();

/** A Gaussian fit with its process replaced by known values. */
function known(scale, mean = {}) {
  const fitted = fit(garch({ innovations: 'normal' }), returns, { tau: [0.01, 0.95] });
  Object.assign(fitted.state.filter.process.scale, scale);
  Object.assign(fitted.state.filter.process.mean, mean);
  return fitted;
}

test('expected variances follow the recursion to its long-run level', () => {
  const fitted = known({
    omega: 0.1,
    alphaPlus: [0.1],
    alphaMinus: [0.1],
    beta: [0.8],
    plus: [3],
    minus: [0],
    levels: [2],
  });
  const { variances } = forecast(fitted, { horizon: 300, paths: 100 });
  expectClose([...variances.slice(0, 3), variances.at(-1)], [2, 1.9, 1.81, 1], 1e-12);
});

test('ten days of a Gaussian AR(1) match their closed form', () => {
  const fitted = known(
    { omega: 4, alphaPlus: [0], alphaMinus: [0], beta: [0] },
    { constant: 0, ar: [0.5], returns: [3] },
  );
  const days = Array.from({ length: 10 }, (_, k) => k + 1);
  const [centre, spread] = [
    sum(days.map((k) => 3 * 0.5 ** k)),
    2 * Math.sqrt(sum(days.map((k) => (2 * (1 - 0.5 ** k)) ** 2))),
  ];
  for (const { tau, quantile, expectedShortfall } of forecast(fitted, { horizon: 10, paths: 400000 }).levels) {
    const tail = new Distribution({ kind: 'normal' }).tail(tau);
    expectClose(
      [quantile, expectedShortfall],
      [centre + spread * tail.quantile, centre + spread * tail.shortfall],
      0.01,
    );
  }
});

test('fitted models give the shortfall and ten-day tail of the true one', () => {
  const { omega, alphaPlus, alphaMinus, beta } = TYPICAL;
  const step = (h, y) => omega + (y > 0 ? alphaPlus : alphaMinus) * y * y + beta * h;
  const { returns: y, sigma } = simulate(garch(), TYPICAL, { n: 100000 });
  const next = step(sigma.at(-1) ** 2, y.at(-1));
  const random = new Random(9);
  const sums = Float64Array.from({ length: 300000 }, () => {
    let [h, total] = [next, 0];
    for (let day = 0; day < 10; day++) {
      const value = Math.sqrt(h) * random.normal();
      [h, total] = [step(h, value), total + value];
    }
    return total;
  });
  const truth = empiricalTail(sums, 0.025);
  for (const model of [garch(), garch({ innovations: 'evt' }), garch({ innovations: 't' }), hybrid()]) {
    const fitted = fit(model, y, { tau: 0.025, inference: false });
    expectClose(forecast(fitted).levels[0].expectedShortfall, -2.3378028 * Math.sqrt(next), 0.03);
    expectClose(
      forecast(fitted, { horizon: 10 }).levels[0],
      { quantile: truth.quantile, expectedShortfall: truth.shortfall },
      0.04,
    );
  }
});

test('the Pareto tail recovers an exact one, beyond the data too', () =>
  scope(() => {
    const random = new Random(1);
    const draws = Vector.from(Array.from({ length: 200000 }, () => random.uniform() ** -0.25));
    const [{ quantile, shortfall, pareto }] = extremeValueTails(draws, [1 - 1e-6]);
    expectClose(pareto.shape, 0.25, 0, (4 * 1.25) / Math.sqrt(20000));
    expectClose([quantile, shortfall], [1e-6 ** -0.25, 1e-6 ** -0.25 / 0.75], 0.2);
    expectClose(
      extremeValueTails(draws, [0.99])[0],
      { quantile: 0.01 ** -0.25, shortfall: 0.01 ** -0.25 / 0.75 },
      0.02,
    );
    expect(extremeValueTails(draws, [0.8])[0].pareto).toBeUndefined();
  }));

test('crossed levels are sorted, and said to be', () => {
  const prediction = { quantiles: [-2, -1.5, 1], shortfalls: [-2.5, -1.7, 2] };
  expect(uncross(prediction, [0.05, 0.01, 0.9], [1, 0, 2])).toBe(true);
  expect(prediction).toEqual({ quantiles: [-1.5, -2, 1], shortfalls: [-2, -2.5, 2] });
  const result = backtest(hybrid(), returns, { tau: [0.049, 0.05], start: 1500 });
  expect(codesOf(result)).toContain('CROSSED_QUANTILES');
  expect(result.levels[0].quantiles.every((quantile, t) => quantile <= result.levels[1].quantiles[t])).toBe(true);
});

test('an update shares the history rather than copying it', () => {
  const fitted = fit(garch(), typicalReturns(5000));
  const updated = update(fitted, [-3]);
  expect(updated.state.residuals).toBe(fitted.state.residuals);
  expect([...updated.volatility.sigma, ...updated.volatility.residuals]).toEqual([
    forecast(fitted).sigma,
    -3 / forecast(fitted).sigma,
  ]);
});

test('a blend is the weighted mean of its models, at any horizon', () => {
  const models = [garch(), ewma(), historical()];
  const weighted = (values) => (2 * values[0] + values[1] + values[2]) / 4;
  const blend = combine(models, { weights: [2, 1, 1] });
  const each = models.map((model) => backtest(model, returns, { start: 2100 }).levels[0]);
  const { quantiles, expectedShortfall } = backtest(blend, returns, { start: 2100 }).levels[0];
  expectClose(
    quantiles,
    quantiles.map((_, t) => weighted(each.map((level) => level.quantiles[t]))),
    1e-12,
  );
  expectClose(
    expectedShortfall,
    quantiles.map((_, t) => weighted(each.map((level) => level.expectedShortfall[t]))),
    1e-12,
  );
  const ahead = (model) => forecast(fit(model, returns), { horizon: 5, paths: 2000 }).levels[0].quantile;
  expectClose(ahead(blend), weighted(models.map(ahead)), 1e-12);
  const { weights } = fit(combine(models, { weights: 'inverseLoss' }), returns.slice(0, 400)).levels[0];
  expect(weights[2]).toBeLessThan(Math.min(weights[0], weights[1]));
  expectRefusal(() => combine(models, { weights: [1] }), 'INVALID_OPTION', /each of the 3 models/);
  expectRefusal(() => combine([combine()]), 'INVALID_OPTION', /itself a blend/);
});

test('a horizon is refused with an exogenous variable, and beyond its limits', () => {
  const fitted = fit(smoothTransition({ variable: 'exogenous', grid: [3, 3] }), returns, {
    exogenous: normals(2139),
    inference: false,
  });
  expectRefusal(() => forecast(fitted, { horizon: 2 }), 'UNSUPPORTED', /future values/);
  expectRefusal(
    () => forecast(fit(garch(), returns), { horizon: 1000, paths: 1e6 }),
    'LIMIT_EXCEEDED',
    /simulated days/,
  );
});

test('a model that breaks down says so, and so do prices in an update', () => {
  expect(codesOf(forecast(update(fit(egarch(), returns), [-150])))).toEqual(['RECENT_SHOCK', 'IMPLAUSIBLE']);
  expect(codesOf(update(fit(hybrid(), returns), [2000]))).toContain('LOOKS_LIKE_PRICES');
  expect(codesOf(fit(garch(), returns.with(900, -100)))).toContain('DOMINANT_OUTLIER');
  expectRefusal(
    () =>
      fit(
        ewma(),
        returns.map((value) => 1e-170 * value),
      ),
    'LIMIT_EXCEEDED',
    /Rescale/,
  );
  expectRefusal(() => fit(smoothTransition(), normals(100001)), 'LIMIT_EXCEEDED', /limit of 100000/);
});

test("a VaR over several days that is below tomorrow's is doubted", () => {
  // Each day undoes the one before.
  const fitted = fit(
    garch({ mean: { ar: 1 }, fixed: { mu: 0, ar1: -0.9, omega: 1, alphaPlus: 0, alphaMinus: 0, beta: 0 } }),
    [...typicalReturns(300), 20],
  );
  expect(codesOf(forecast(fitted, { horizon: 2, paths: 2000 }))).toContain('IMPLAUSIBLE');
});
