// A user's project outside the checkout, with one build of quantail installed in it.

import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FILES } from './data.js';
import { node, quantail } from './processes.js';

const SUITE = fileURLToPath(new URL('..', import.meta.url));
const CHECKOUT = resolve(SUITE, '../..');

export const PROGRAMS = ['entries', 'defaults', 'models', 'verbs', 'scoring', 'io', 'commands', 'stored'];

/** `build` is a built checkout. The project holds a copy of the suite, whose imports of quantail then lead there. */
export function createProject(build = CHECKOUT) {
  const folder = mkdtempSync(join(tmpdir(), 'quantail-compat-'));
  const path = (name) => join(folder, name);
  cpSync(SUITE, folder, { recursive: true });
  cpSync(join(CHECKOUT, 'test/fixtures'), path('stored'), { recursive: true });
  for (const name of ['node_modules', 'prices']) mkdirSync(path(name));
  symlinkSync(resolve(build), path('node_modules/quantail'));
  symlinkSync(join(CHECKOUT, 'node_modules/papaparse'), path('node_modules/papaparse'));
  writeFileSync(path('package.json'), '{ "type": "module" }');
  for (const [name, content] of Object.entries(FILES)) writeFileSync(path(name), content);

  return {
    folder,
    path,
    node: (args, options) => node(args, { cwd: folder, ...options }),
    quantail: (line) => quantail(line, { cwd: folder }),
    /** What a file of programs/ sees: `{ tolerance, seen }`, with a sketch of each case's value. */
    async observe(program) {
      const { status, stdout, stderr } = await this.node(['support/observe.js', program]);
      if (status !== 0) throw new Error(`programs/${program}.js failed:\n${stderr.slice(-2000)}`);
      return JSON.parse(stdout);
    },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
