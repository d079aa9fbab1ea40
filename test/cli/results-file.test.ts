import { once } from 'node:events';
import * as fs from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { ResultsFile } from '../../src/cli/results-file.js';
import { linesOf, portfolio, writeLines } from '../support/batch.ts';
import { quantail, scratchFolder, startQuantail, typicalReturns } from '../support/index.ts';

const [GOOD, FAILED] = linesOf('test/fixtures/results-v1.jsonl');

function fileWith(lines) {
  const folder = scratchFolder();
  writeLines(`${folder}/results`, lines);
  return { folder, path: `${folder}/results` };
}

async function compacted(path, meanwhile = () => undefined) {
  const file = await ResultsFile.open(path);
  try {
    meanwhile(file);
    return file.compact();
  } finally {
    file.close();
  }
}

test('of batches that start at once on one file, by any link, one runs; and its death frees the file', async () => {
  const { cwd, out } = portfolio(1);
  fs.writeFileSync(`${cwd}/long.csv`, ['return', ...typicalReturns(20000)].join('\n'));
  fs.writeFileSync(out, '');
  fs.symlinkSync(out, `${cwd}/soft`);
  fs.linkSync(out, `${cwd}/hard`);
  const refused = [];
  const children = [out, 'soft', 'hard'].map((name) => {
    const child = startQuantail(['batch', 'long.csv', '-m', 'smoothTransition', '--threads', '1', '-o', name], { cwd });
    void Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[code], said]) => refused.push([code, said]));
    return child;
  });
  await vi.waitUntil(() => refused.length >= 2, { timeout: 60000 });
  expect(refused).toEqual(Array(2).fill([1, expect.stringMatching(/^quantail: Another batch is running on .*\n$/)]));

  const holder = children.find(({ exitCode }) => exitCode === null);
  holder.kill('SIGKILL');
  await once(holder, 'exit');
  expect(quantail(['batch', 'data', '-m', 'ewma'], { cwd }).status).toBe(0);
  expect(linesOf(`${cwd}/hard`).map(({ id }) => id)).toEqual(['0.csv | ewma']);
});

test('a file that is not there yet is locked too, and no other file is', async () => {
  const folder = scratchFolder();
  fs.symlinkSync('new', `${folder}/link`);
  const opened = await Promise.allSettled(
    ['link', 'new', 'other'].map((name) => ResultsFile.open(`${folder}/${name}`)),
  );
  for (const { value } of opened) value?.close();
  expect(opened.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
});

test.each(['symlinkSync', 'linkSync'])('compaction keeps the mode and a link by %s, and no draft', async (link) => {
  const { folder, path } = fileWith([GOOD, FAILED]);
  fs.chmodSync(path, 0o600);
  fs[link](path, `${folder}/link`);
  fs.writeFileSync(`${fs.realpathSync(`${folder}/link`)}.123.tmp`, '{"version":1,"id":"left by a ki');
  fs.writeFileSync(`${path}.2024.tmp`, 'not ours');
  const renewed = { ...GOOD, key: 'new' };
  expect(await compacted(`${folder}/link`, (file) => file.store(renewed))).toBe(1);
  for (const name of [path, `${folder}/link`]) expect(linesOf(name)).toEqual([FAILED, renewed]);
  expect(fs.statSync(path).mode & 0o777).toBe(0o600);
  expect(fs.readdirSync(folder).sort()).toEqual(['link', 'results', 'results.2024.tmp']);
});

test('lines longer than a block, with CRLF or with no last newline, survive compaction', async () => {
  const { path } = fileWith([]);
  const long = { ...GOOD, notes: ['é'.repeat(2 ** 20)] };
  fs.writeFileSync(path, [GOOD, long, FAILED].map((line) => JSON.stringify(line)).join('\r\n'));
  const other = { ...GOOD, id: 'other' };
  expect(await compacted(path, (file) => file.store(other))).toBe(1);
  expect(linesOf(path)).toEqual([long, FAILED, other]);
});

test('compaction loses nothing that was written without the lock', async () => {
  const { path } = fileWith([GOOD, GOOD]);
  vi.spyOn(process.stderr, 'write').mockReturnValueOnce(true);
  expect(await compacted(path, () => fs.appendFileSync(path, `${JSON.stringify(FAILED)}\n`))).toBe(0);
  vi.restoreAllMocks();
  expect(linesOf(path)).toEqual([GOOD, GOOD, FAILED]);

  const replace = () => {
    fs.rmSync(path);
    writeLines(path, [FAILED]);
  };
  await expect(compacted(path, replace)).rejects.toThrow(/moved or replaced/);
  expect(linesOf(path)).toEqual([FAILED]);
});

test.each([
  { result: {} },
  { result: true },
  { result: { levels: [], failures: [] } },
  { result: { levels: [null], failures: [] } },
  { result: { levels: [{ tau: 0.01, evaluation: {} }], failures: [] } },
  { result: { levels: GOOD.result.levels } },
  { error: {} },
  { error: 'failed' },
])('malformed line %# is refused by its number', async (outcome) => {
  const lines = [GOOD, { version: 1, id: 'a', key: 'b', ...outcome }];
  const { path } = fileWith(lines);
  await expect(ResultsFile.open(path)).rejects.toThrow(/^Line 2 of .* is not a result of quantail batch/);
  expect(linesOf(path)).toEqual(lines);
});
