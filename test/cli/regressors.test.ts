import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backtest, combine, compare, fit, forecast, garch, realizedGarch, scenarios, update } from '../../src/index.js';
import { readReturns } from '../../src/io/index.js';
import { csv, weekdays } from '../support/files.ts';
import { expectClose, expectRefusal, normals, quantail, scratchFolder, typicalReturns } from '../support/index.ts';

const returns = [...typicalReturns(500)];
const vix = Array.from(normals(500, 2), (z, t) => 1 + returns[t] ** 2 * Math.exp(z));
const rv = Array.from(normals(500, 3), (z, t) => (0.5 + returns[t] ** 2) * Math.exp(z / 2));
const fileOf = (n) =>
  csv('date,return,vix,rv', ...[weekdays(500), returns, vix, rv].map((column) => column.slice(0, n)));
const driven = garch({ regressors: { variance: 'vix' } });

test('the reader gives named columns, which a model takes as they are', () => {
  const { regressors } = readReturns(fileOf(500), { regressors: ['VIX', 'rv'] });
  expect(regressors).toEqual({ VIX: Float64Array.from(vix), rv: Float64Array.from(rv) });
  expectRefusal(() => readReturns(fileOf(500), { regressors: ['oil'] }), 'INVALID_FILE', /no column "oil"/);
});

test('each model of a blend or a comparison takes its own series from one record', () => {
  const models = [driven, realizedGarch()];
  const alone = [vix, rv].map((exogenous, k) => forecast(fit(models[k], returns, { exogenous })).levels[0].quantile);
  const blend = fit(combine(models), returns, { exogenous: { rv, vix } });
  expectClose(forecast(blend).levels[0].quantile, (alone[0] + alone[1]) / 2, 1e-12);
  expectRefusal(
    () => fit(realizedGarch(), returns, { exogenous: { rv, vix } }),
    'INVALID_OPTION',
    /call it "exogenous"/,
  );
  expectRefusal(() => fit(driven, returns, { exogenous: { rv } }), 'INVALID_OPTION', /"vix".*It has "rv"/);
  // The realised model draws its own future, so only the other's is asked for.
  expect(scenarios(blend, { horizon: 3, paths: 100, exogenous: { vix: [1, 2] } }).totals).toHaveLength(100);
  const { levels } = compare(models, returns, {
    exogenous: { vix, exogenous: rv },
    refitEvery: 250,
    monteCarlo: false,
  });
  const aheads = levels[0].ranking.toSorted((a, b) => a.index - b.index).map(({ ahead }) => ahead);
  expect(aheads).toEqual([null, forecast(fit(realizedGarch(), returns, { exogenous: rv }), { horizon: 10 }).levels[0]]);
});

test('the command reads the columns that a model names, also for a saved fit, and takes their future', () => {
  const cwd = scratchFolder();
  for (const n of [480, 500]) writeFileSync(join(cwd, `${n}.csv`), fileOf(n));
  quantail('fit 480.csv -m garch --regressors variance=vix --tau 0.05 --save fit.json --report fit.html'.split(' '), {
    cwd,
  });
  const { stdout } = quantail('forecast 500.csv --load fit.json --horizon 3 --future vix=4 --json'.split(' '), { cwd });
  const early = fit(driven, returns.slice(0, 480), { exogenous: vix.slice(0, 480) });
  const moved = update(early, returns.slice(480), { exogenous: vix.slice(480) });
  expect(JSON.parse(stdout).levels).toEqual(forecast(moved, { horizon: 3, exogenous: [4, 4] }).levels);
});

test('a batch gives each model its series, over several days where it can', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'r.csv'), fileOf(500));
  const models = 'garch(regressors={variance=vix}),realizedGarch(measure=rv)';
  const flags = '--tau 0.05 --refit-every 250 --horizon 5 --no-overlap --paths 200 --threads 1 -o out.jsonl'.split(' ');
  expect(quantail(['batch', 'r.csv', '-m', models, ...flags], { cwd }).status).toBe(3);
  const lines = readFileSync(join(cwd, 'out.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const [refused, done] = ['garch', 'realizedGarch'].map((kind) => lines.find(({ model }) => model.kind === kind));
  expect(refused.error.message).toMatch(/must not see/);
  const options = { exogenous: rv, refitEvery: 250, horizon: 5, overlap: false, paths: 200 };
  expect(done.result.levels[0].quantiles).toEqual([...backtest(realizedGarch(), returns, options).levels[0].quantiles]);
});
