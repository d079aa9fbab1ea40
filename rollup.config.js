import { readFileSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import dts from 'rollup-plugin-dts';
import esbuild, { minify } from 'rollup-plugin-esbuild';
import { workerScript } from './scripts/rollup-async.js';
import {
  chunkOf,
  importedAs,
  notices,
  page,
  pureDeclarations,
  specialFunctions,
  wrapInlined,
} from './scripts/rollup-plugins.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const external = [/^node:/, ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })];
const entries = {
  index: 'src/index.ts',
  slim: 'src/slim.ts',
  io: 'src/io/index.ts',
  batch: 'src/batch/index.ts',
  queue: 'src/batch/queue.ts',
  async: 'src/async/node.ts',
};
const workbookLibraries = 'src/io/cells/libraries.ts';

// A shared module goes into the first of these chunks whose entry needs it, so a chunk imports only those above it.
const chunks = {
  // The errors and the option readers, which quantail/async needs without the models.
  basics: 'src/batch/dispatch.ts',
  workers: 'src/async/functions.ts',
  'worker-script': 'src/async/browser.ts',
  core: entries.index,
  files: 'src/io/public.ts',
  workbooks: entries.io,
  job: 'src/batch/thread.ts',
  messages: 'src/batch/queue-thread.ts',
  pool: entries.batch,
  redis: entries.queue,
};

const compile = (browser = false) => [
  specialFunctions(Object.keys(manifest.devDependencies)),
  nodeResolve({ browser, extensions: ['.ts', '.js'] }),
  commonjs(),
  json(),
  esbuild({ target: 'es2022' }),
  browser ? minify({ target: 'es2022', legalComments: 'none' }) : wrapInlined(),
];

const output = (format, extension, chunkName = '[name]') => ({
  dir: 'dist',
  format,
  hoistTransitiveImports: false,
  minifyInternalExports: false,
  manualChunks: chunkOf(chunks),
  entryFileNames: `[name].${extension}`,
  // Beside the entries, since the pool finds its script relative to itself.
  chunkFileNames: `${chunkName}.${extension}`,
});

export default [
  {
    input: {
      ...entries,
      thread: chunks.job,
      'queue-thread': chunks.messages,
      'async-browser': 'src/async/browser.ts',
    },
    external,
    plugins: [workerScript(() => compile(true)), importedAs('#workbook-libraries', workbookLibraries), ...compile()],
    output: [{ ...output('es', 'js'), plugins: [pureDeclarations()] }, output('cjs', 'cjs')],
  },
  {
    input: workbookLibraries,
    external,
    plugins: compile(),
    output: { file: 'dist/workbook-libraries.js' },
  },
  {
    input: 'src/global.ts',
    plugins: compile(true),
    output: { file: 'dist/quantail.global.js', format: 'iife', name: 'quantail' },
  },
  {
    input: 'src/app/main.ts',
    // The page bundles every package that any other output does.
    plugins: [
      ...compile(true),
      notices('NOTICES.txt'),
      page('quantail.html', 'src/app/page.html', [
        'node_modules/uplot/dist/uPlot.min.css',
        'src/app/page.css',
        'src/app/results.css',
      ]),
    ],
    output: { dir: 'dist', format: 'iife' },
  },
  {
    input: entries,
    external,
    plugins: [dts()],
    output: ['d.ts', 'd.cts'].map((extension) => output('es', extension, '[name]-types')),
  },
];
