import { test } from 'vitest';
import { backtest, combine, compare, ewma, fit, summary } from '../../src/index.js';
import { expectRefusal, typicalReturns } from '../support/index.ts';

test('a model nested 5,000 deep is refused, given alone or within a result', () => {
  let model = ewma();
  for (let depth = 0; depth < 5000; depth++) model = { kind: 'combine', models: [model] };
  const [returns, options] = [typicalReturns(300), { tau: 0.05 }];
  const rolled = backtest(ewma(), returns, options);
  for (const action of [
    () => combine([model]),
    () => fit(model, returns, options),
    () => compare([{ ...rolled, model }, rolled]),
    () => summary({ ...rolled, model }),
  ])
    expectRefusal(action, 'INVALID_OPTION', /models\[0\] is itself a blend/);
});
