// Builds the command: two small entries, the script that they load, and that script's bytecode. See src/cli/load.ts.

import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { LINE_LIMIT, standIns } from './rollup-plugins.js';

const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'error' };

const workbookLibraries = {
  name: 'workbook-libraries',
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/libraries\.js$/ }, () => ({ path: '#workbook-libraries', external: true })),
};

await build({
  ...common,
  entryPoints: { cli: 'src/cli/main.ts', 'cli-thread': 'src/cli/thread.ts' },
  format: 'esm',
  outdir: 'dist',
});
chmodSync('dist/cli.js', 0o755);
await build({
  ...common,
  entryPoints: ['src/cli/load.ts'],
  format: 'esm',
  outfile: 'build/load.js',
  define: { 'import.meta.url': JSON.stringify(pathToFileURL('dist/cli.js').href) },
});
await build({
  ...common,
  entryPoints: ['src/cli/commands.ts'],
  format: 'cjs',
  outfile: 'dist/commands.cjs',
  external: ['commander', 'cli-progress', 'bullmq', 'ioredis'],
  plugins: [standIns, workbookLibraries],
  define: { 'import.meta.url': 'scriptUrl' },
  // A script that is run from bytecode cannot import.
  supported: { 'dynamic-import': false },
  minifyWhitespace: true,
  legalComments: 'none',
  lineLimit: LINE_LIMIT,
});

execFileSync(process.execPath, ['scripts/cache-commands.js'], { stdio: ['ignore', 'ignore', 'pipe'] });
