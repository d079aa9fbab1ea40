import { test } from 'vitest';
import { backtest, egarch, fit, forecast, garch, hybrid, zeroDrift } from '../../src/index.js';
import { expectClose, typicalReturns } from '../support/index.ts';

const returns = typicalReturns(3060).map((value, t) => (t === 3030 ? -12 : value));

test.each([
  garch(),
  garch({ delta: 1, r: 1 }),
  garch({ innovations: 't' }),
  garch({ mean: 'constant', innovations: 'skewT' }),
  egarch(),
  hybrid(),
  zeroDrift(),
])('on a long expanding window, every refit is the cold fit: %j', (model) => {
  for (const refitEvery of [1, 7]) {
    const { quantiles } = backtest(model, returns, { start: 3000, refitEvery }).levels[0];
    for (let day = 0; day < 60; day += refitEvery === 1 ? 3 : 7) {
      const cold = forecast(fit(model, returns.slice(0, 3000 + day), { inference: false }));
      expectClose(quantiles[day], cold.levels[0].quantile, 1e-5, 0, `day ${day}`);
    }
  }
});
