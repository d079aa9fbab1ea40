// Follows the manual's recipe for a new model, in a copy of the source.

import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { scratchFolder, sp500File } from '../support/index.ts';

const USER = `
import { backtest, combine, deserialize, fit, flat, forecast, garch, serialize, simulate, summary, update } from './index.js';

const { returns } = simulate(garch(), { omega: 4, alphaPlus: 0, alphaMinus: 0, beta: 0 }, { n: 5000 });
const fitted = fit(flat(), returns);
const spread: number = fitted.levels[0].spread;
const restored = update(deserialize(serialize(fitted)), [1]);
const { hitRate } = backtest(combine([flat(), garch()]), returns, { refitEvery: 1000 }).levels[0].evaluation;
console.log(JSON.stringify([spread, restored.levels[0].spread, forecast(restored).sigma, hitRate, summary(restored)]));
`;

test('one folder and one line give a model its types, verbs, saved fits, reports and command', () => {
  const cwd = scratchFolder();
  for (const name of ['src', 'build', 'package.json']) cpSync(name, join(cwd, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const steps = [...readFileSync('docs/internals.md', 'utf8').matchAll(/^```ts file=(\S+)\n(.*?)^```/gms)];
  expect(steps.map(([, file]) => file)).toEqual(['src/models/flat/index.ts', 'src/models/registry.ts']);
  for (const [, file, code] of steps) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    appendFileSync(join(cwd, file), code);
  }
  execFileSync(process.execPath, [resolve('scripts/list-models.js')], { cwd });
  writeFileSync(join(cwd, 'src/user.ts'), USER);
  writeFileSync(
    join(cwd, 'tsconfig.json'),
    JSON.stringify({ extends: resolve('tsconfig.json'), include: ['src/user.ts'] }),
  );
  expect(spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });

  const run = (entry, ...args) => {
    const outfile = join(cwd, 'bundle.js');
    buildSync({
      entryPoints: [join(cwd, entry)],
      bundle: true,
      format: 'esm',
      packages: 'external',
      outfile,
    });
    return execFileSync(process.execPath, [outfile, ...args], { encoding: 'utf8', stdio: 'pipe' });
  };
  const [spread, saved, sigma, hitRate, report] = JSON.parse(run('src/user.ts'));
  expect(spread).toBeCloseTo(2, 1);
  expect([saved, sigma]).toEqual([spread, spread]);
  expect(hitRate).toBeCloseTo(0.05, 1);
  expect(report).toContain(`spread ${spread.toFixed(2)}`);
  writeFileSync(
    join(cwd, 'src/command.ts'),
    "import { main } from './cli/commands.js'; await main(process.argv.slice(2));",
  );
  expect(run('src/command.ts', 'fit', sp500File, '--model', 'flat')).toMatch(/flat on \d+ returns/);
});
