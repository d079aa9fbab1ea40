// The built declarations, as a strict compiler and an editor see them.

import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const FILE = resolve('test/user.ts');
const OPENING = "import * as q from 'quantail'; declare const y: number[];\n";
let [text, version] = ['', 0];

const read = (file) => (file === FILE ? text : ts.sys.readFile(file));
const editor = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getScriptFileNames: () => [FILE],
  getScriptVersion: (file) => String(file === FILE ? version : 0),
  getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(read(file) ?? ''),
  getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2022.d.ts'], types: [] }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

function type(code) {
  [text, version] = [OPENING + code, version + 1];
}

function errorsOf(code) {
  type(code);
  return editor
    .getSemanticDiagnostics(FILE)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

function offeredAfter(code) {
  type(`${code}.`);
  return editor.getCompletionsAtPosition(FILE, text.length, {}).entries.map(({ name }) => name);
}

const CORE = ['covariance', 'intervals', 'loss', 'params', 'quantiles', 'stdErrors', 'tau'];

test('a model with a volatility has one without a check, and its parameters complete', () => {
  expect(
    errorsOf(`
      const beta: number = q.fit(q.garch(), y).volatility.params.beta;
      const growth: number = q.update(q.fit(q.zeroDrift(), y), y).volatility.varianceGrowth;
      const weights: number[] = q.fit(q.combine(), y).levels[0].weights;`),
  ).toEqual([]);
  expect(offeredAfter('q.fit(q.garch(), y).volatility.params')).toEqual(expect.arrayContaining(['beta', 'nu', 'mu']));
  expect(offeredAfter('q.fit(q.hybrid(), y).levels[0].stdErrors!')).toEqual([
    'alphaMinus',
    'alphaPlus',
    'beta',
    'omega',
  ]);
});

test('a result offers only what its model has', () => {
  expect(offeredAfter('q.fit(q.caviar(), y).levels[0]')).toEqual([...CORE, 'dynamicQuantile'].sort());
  expect(offeredAfter('q.fit(q.historical(), y).levels[0]')).toEqual(CORE);
  expect(offeredAfter('q.fit(q.caviar(), y)')).not.toContain('volatility');
  expect(errorsOf('q.fit(q.caviar(), y).volatility.sigma')).toEqual([expect.stringMatching(/possibly 'undefined'/)]);
  expect(errorsOf('q.fit(q.caviar(), y).levels[0].quantile')).toEqual([expect.stringMatching(/does not exist/)]);
});

test('a fit of an unknown model has every field, as optional', () => {
  for (const model of ['JSON.parse("") as q.Model', 'JSON.parse("")', 'y.length ? q.garch() : q.caviar()']) {
    expect(offeredAfter(`q.fit(${model}, y).levels[0]`)).toEqual(
      expect.arrayContaining([...CORE, 'surface', 'weights']),
    );
    expect(errorsOf(`q.fit(${model}, y).volatility.sigma`)).toEqual([expect.stringMatching(/possibly 'undefined'/)]);
  }
});

test('fits of different models, and their parts, can share a variable', () => {
  expect(
    errorsOf(`
      let best = q.fit(q.garch(), y);
      best = q.fit(q.caviar(), y);
      best = q.deserialize('');
      let level = q.fit(q.hybrid(), y).levels[0];
      level = best.levels[0];
      let { params } = best.volatility;
      params = { alpha: 1 };
      const shape: number | undefined = q.fit(q.caviar(), y).levels[0].pareto?.shape;`),
  ).toEqual([]);
});

test('generic code that takes any model or fit compiles', () => {
  expect(
    errorsOf(`
      const lossOf = <M extends q.Model>(model: M) => q.fit(model, y).levels[0].surface?.losses;
      const later = <F extends q.Fit>(fit: F): q.Fit => q.update(fit, y);
      const copy: q.Fit = q.update({ ...q.fit(q.garch(), y), n: 1 }, y);
      const all = [q.garch(), q.caviar()].map((model) => q.fit(model, y).volatility?.aic);`),
  ).toEqual([]);
});
