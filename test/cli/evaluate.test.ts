import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPrices } from '../../src/cli/prices.js';
import { weekdays } from '../support/files.ts';
import { quantail, scratchFolder } from '../support/index.ts';

test('evaluate leads with the light, fits 80 columns, and writes its files', () => {
  const cwd = scratchFolder();
  const days = weekdays(300);
  const rows = days.map((day, t) => `${day},${t % 40 === 20 ? -3000 : t % 2 ? 800 : -800},-2000`);
  writeFileSync(join(cwd, 'desk.csv'), ['Date,Result,VaR', ...rows].join('\n'));
  const run = (line: string) => quantail(`evaluate desk.csv ${line}`.split(' '), { cwd });

  expect(run('--json')).toMatchObject({ status: 1, stderr: expect.stringMatching(/"Result".*--pnl/s) });
  const { stdout } = run('--pnl Result --csv days.csv --report desk.html');
  expect(stdout.replaceAll('\n', ' ')).toMatch(/^The Basel traffic light is yellow: 6 hits .* plus factor of 0.50/);
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  expect(readFileSync(join(cwd, 'days.csv'), 'utf8').split('\n')[21]).toBe(`${days[20]},-3000,2000,1`);
  expect(readFileSync(join(cwd, 'desk.html'), 'utf8')).toContain('"kind":"evaluation"');
  const json = JSON.parse(run('--pnl 2 --confidence 97.5 --next-day --json').stdout);
  expect(json).toMatchObject({ confidence: 0.975, whole: { n: 299, hits: 7 }, plusFactor: null });
});

test('of a folder, only the files of the assets that are held are read', async () => {
  const folder = join(scratchFolder(), 'prices');
  mkdirSync(folder);
  const files = { 'ko.csv': 'Date,Close\n2024-01-02,5\n2024-01-03,6', 'broken.csv': '<html>', 'notes.pdf': '' };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const loaded = await loadPrices([folder], {}, ['KO']);
  expect(loaded).toMatchObject({ files: [join(folder, 'ko.csv')], table: { prices: { KO: Float64Array.of(5, 6) } } });
  expect(loaded.table.notes.at(-1)).toMatch(/Passed over notes.pdf/);
  await expect(loadPrices([folder], {})).rejects.toThrow(/"broken.csv"/);
});
