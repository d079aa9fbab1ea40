// Loads the commands, which are built into one script. Compiling it would take a fifth of a short run, so the build
// leaves V8's bytecode beside it. That is used only with the Node that made it, and only if the script is unchanged.

import { createRequire } from 'node:module';
import type { Script } from 'node:vm';

type Commands = typeof import('./commands.js');

// Importing these would load more of Node than requiring them does.
const require = createRequire(import.meta.url);
const fs = require('node:fs') as typeof import('node:fs');
const url = require('node:url') as typeof import('node:url');
const vm = require('node:vm') as typeof import('node:vm');

const [SCRIPT, CACHE] = ['./commands.cjs', './commands.cache'].map((name) =>
  url.fileURLToPath(new URL(name, import.meta.url)),
);

/** What a cache begins with. V8 itself checks only its own version and the script's length. */
const headOf = (source: Buffer): Buffer[] => [
  Buffer.from(`${process.version} ${process.platform} ${process.arch} ${fs.statSync(process.execPath).size}\n`),
  source,
];

function bytecodeOf(source: Buffer): Buffer | undefined {
  try {
    let rest = fs.readFileSync(CACHE);
    for (const part of headOf(source)) {
      if (!part.equals(rest.subarray(0, part.length))) return undefined;
      rest = rest.subarray(part.length);
    }
    return rest;
  } catch {
    return undefined;
  }
}

/** `saveCache` keeps the bytecode of every function that has run. */
export function loadCommands(): Commands & { isCached: boolean; saveCache(): void } {
  const source = fs.readFileSync(SCRIPT);
  const script: Script = new vm.Script(`(function (module, require, scriptUrl) {${source.toString()}\n})`, {
    filename: SCRIPT,
    cachedData: bytecodeOf(source),
  });
  const module = { exports: {} as Commands };
  script.runInThisContext()(module, require, import.meta.url);
  return {
    ...module.exports,
    isCached: script.cachedDataRejected === false,
    saveCache: () => fs.writeFileSync(CACHE, Buffer.concat([...headOf(source), script.createCachedData()])),
  };
}
