import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { CLI, scratchFolder, typicalReturns } from './index.ts';

export const linesOf = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export const writeLines = (file, lines) =>
  writeFileSync(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));

/** A folder whose `data` holds `count` series. */
export function portfolio(count) {
  const cwd = scratchFolder();
  mkdirSync(`${cwd}/data`);
  const write = (k, seed) => writeFileSync(`${cwd}/data/${k}.csv`, ['return', ...typicalReturns(700, seed)].join('\n'));
  for (let k = 0; k < count; k++) write(k, k);
  return { cwd, write, out: `${cwd}/quantail-results.jsonl` };
}

/** Runs the command as "$@" of a shell script, which can set its limits and redirect its streams. */
export const inShell = (script, args, options = {}) =>
  spawnSync('bash', ['-c', script, 'bash', process.execPath, CLI, ...args], { encoding: 'utf8', ...options });
