// Builds the kernel and the bundles, unless they were built from the sources as they stand.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import './list-models.js';

function filesIn(path) {
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesIn(join(path, name)))
    : [path];
}

function buildIfChanged(product, sources, build) {
  const hash = createHash('sha256');
  for (const file of sources.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = `build/${product.replaceAll('/', '-')}.stamp`;
  if (existsSync(product) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  rmSync(stamp, { force: true });
  build();
  writeFileSync(stamp, digest);
}

// workerd compiles an imported module when it is deployed, and forbids compiling bytes later.
const workerd = (entry) => `import module from './quantail.wasm';
import { init } from './${entry}.js';

init(module);
export * from './${entry}.js';
`;

// src/io/cells/libraries.ts, for Node: `require` is the one way to load a package late without a promise. The small
// build of SheetJS lacks only other formats than .xlsx. It needs nothing from Node, so this file can be bundled too.
const LAZY_LIBRARIES = `let sheetJs, fflate;
exports.sheetJs = () => (sheetJs ??= require('@e965/xlsx/dist/xlsx.mini.min.js'));
exports.fflate = () => (fflate ??= require('fflate'));
`;

// Standard output stays clean for `npm pack --json`.
const run = (...command) => execFileSync(process.execPath, command, { stdio: ['ignore', 2, 2] });

buildIfChanged(
  'build/wasm.ts',
  ['assembly', 'asconfig.json', 'scripts/build-kernel.js', 'scripts/split-kernel.js'],
  () => run('scripts/build-kernel.js'),
);
buildIfChanged(
  'dist/index.js',
  [
    'src',
    'build/wasm.ts',
    'rollup.config.js',
    'scripts/rollup-plugins.js',
    'scripts/rollup-async.js',
    'scripts/build.js',
    'scripts/build-commands.js',
    'scripts/cache-commands.js',
    'package.json',
  ],
  () => {
    rmSync('dist', { recursive: true, force: true });
    run('node_modules/rollup/dist/bin/rollup', '--config', '--silent');
    for (const unused of ['thread', 'queue-thread']) rmSync(`dist/${unused}.cjs`);
    copyFileSync('build/quantail.wasm', 'dist/quantail.wasm');
    writeFileSync('dist/workerd.js', workerd('index'));
    writeFileSync('dist/workerd-slim.js', workerd('slim'));
    writeFileSync('dist/workbook-libraries.cjs', LAZY_LIBRARIES);
    run('scripts/build-commands.js');
  },
);
