// The guide shows what the command prints.

import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI, scratchFolder, sharedFolder, sharedTest, sp500File } from './support/index.ts';

/** A line of three dots stands for any whole lines that the page leaves out. */
function patternOf(shown: string): RegExp {
  const parts = shown.split(/^\.\.\.\n/m).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('(?:.*\\n)+')}$`);
}

sharedTest('the output in the README and the guide is real', () => {
  const cwd = scratchFolder();
  copyFileSync(sp500File, join(cwd, 'prices.csv'));
  copyFileSync(`${sharedFolder}/data/us20_2000_2022.csv`, join(cwd, 'us20.csv'));
  const text = ['docs/guide.md', 'README.md'].map((page) => readFileSync(page, 'utf8')).join('\n');
  const steps = [...text.matchAll(/^\$ (cat|(?:npx )?quantail) (.*?)\n(.*?)(?=^\$ |^```)/gms)];
  expect(steps.length).toBeGreaterThan(4);
  for (const [, program, words, shown] of steps) {
    if (program === 'cat') writeFileSync(join(cwd, words), shown);
    else {
      const { stdout } = spawnSync(process.execPath, [CLI, ...words.split(' ')], { cwd, encoding: 'utf8' });
      expect(stdout).toMatch(patternOf(shown));
    }
  }
});
