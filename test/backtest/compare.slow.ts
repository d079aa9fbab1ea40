import { test } from 'vitest';
import { confidenceSetPValues, dieboldMariano } from '../../src/backtest/loss-tests.js';
import { Random } from '../../src/numeric/random.js';
import { expectClose, normals } from '../support/index.ts';

test('with equal expected losses over 2,000 days both procedures keep their level', () => {
  let [rejected, lost] = [0, 0];
  for (let seed = 0; seed < 300; seed++) {
    const losses = [0, 1, 2].map((k) => normals(2000, 3 * seed + k).map((z, t, all) => z + 0.5 * (all[t - 1] ?? 0)));
    rejected += Number(dieboldMariano(losses[0], losses[1], '').pValue < 0.05);
    lost += Number(Math.min(...confidenceSetPValues(losses, new Random(seed))) < 0.1);
  }
  expectClose(rejected, 15, 0, 3 * Math.sqrt(300 * 0.05 * 0.95));
  expectClose(lost, 30, 0, 3 * Math.sqrt(300 * 0.1 * 0.9));
});
