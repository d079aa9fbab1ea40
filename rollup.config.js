import { readFileSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import dts from 'rollup-plugin-dts';
import esbuild, { minify } from 'rollup-plugin-esbuild';
import { notices, page, specialFunctions } from './scripts/rollup-plugins.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const external = [/^node:/, ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })];
const entries = {
  index: 'src/index.ts',
  io: 'src/io/index.ts',
  batch: 'src/batch/index.ts',
  queue: 'src/batch/queue.ts',
};

const compile = (browser = false) => [
  specialFunctions(Object.keys(manifest.devDependencies)),
  nodeResolve({ browser, extensions: ['.ts', '.js'] }),
  commonjs(),
  json(),
  esbuild({ target: 'es2022' }),
  minify({ target: 'es2022', legalComments: 'none' }),
];

const output = (format, extension) => ({
  dir: 'dist',
  format,
  hoistTransitiveImports: false,
  entryFileNames: `[name].${extension}`,
  // Beside the entries, since the pool finds its script relative to itself.
  chunkFileNames: `shared-[hash].${extension}`,
});

export default [
  {
    input: { ...entries, cli: 'src/cli/main.ts', thread: 'src/batch/thread.ts' },
    external,
    plugins: compile(),
    output: [output('es', 'js'), output('cjs', 'cjs')],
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
      page('quantail.html', 'src/app/page.html', ['node_modules/uplot/dist/uPlot.min.css', 'src/app/page.css']),
    ],
    output: { dir: 'dist', format: 'iife' },
  },
  { input: entries, external, plugins: [dts()], output: [output('es', 'd.ts'), output('es', 'd.cts')] },
];
