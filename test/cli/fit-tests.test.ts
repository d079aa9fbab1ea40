// The tests and the table of coefficients that `quantail fit` gives on request.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { coefficientFormat } from '../../src/cli/coefficients.js';
import { parseEquations } from '../../src/cli/equations.js';
import { checkTestFlags, requestedTests } from '../../src/cli/test-flags.js';
import {
  asymmetryTest,
  caviar,
  fit,
  historical,
  hybrid,
  portmanteauTest,
  ratioTest,
  waldTest,
  zeroDrift,
} from '../../src/index.js';
import { quantail, scratchFolder, typicalReturns } from '../support/index.ts';

const returns = typicalReturns(400);
const input = ['return', ...returns].join('\n');
const fitted = fit(hybrid(), returns, { tau: [0.01, 0.05], intervals: true });

test.each([
  ['alpha+beta=1', [{ weights: { alpha: 1, beta: 1 }, value: 1 }]],
  [' -2*alpha + 1 = .5 beta - 1e-1 ', [{ weights: { alpha: -2, beta: -0.5 }, value: -1.1 }]],
  ['x_S&P (a-b)=0', [{ weights: { 'x_S&P (a-b)': 1 }, value: 0 }]],
  [
    'alpha=beta, beta1=0.9',
    [
      { weights: { alpha: 1, beta: -1 }, value: 0 },
      { weights: { beta1: 1 }, value: 0.9 },
    ],
  ],
])('%s is read as restrictions', (text, expected) => {
  expect(parseEquations(text, ['alpha', 'beta', 'x_S&P (a-b)'], '--wald')).toEqual(expected);
});

test.each(['', 'alpha', 'alpha=', 'alpha*beta=1', 'alpha=1=2', 'alpha=1,', 'alpha>0', 'alpha=1 2', 'alpha=1;'])(
  '"%s" is no equation',
  (text) => expect(() => parseEquations(text, ['alpha'], '--wald')).toThrow(/--wald takes linear equations/),
);

test('--wald tests the volatility, a chosen level, or each level of a model without one', () => {
  const restriction = { weights: { beta: 1 }, value: -1 };
  const resultsOf = (own, flags) => requestedTests(own, flags).map(({ result }) => result);
  expect(resultsOf(fitted, { wald: ['beta=-1'] })).toEqual([waldTest(fitted, restriction)]);
  expect(resultsOf(fitted, { wald: ['beta=-1'], waldTau: 0.05 })).toEqual([
    waldTest(fitted, restriction, { tau: 0.05 }),
  ]);
  const direct = fit(caviar(), returns, { tau: [0.05, 0.1] });
  const text = `${Object.keys(direct.levels[0].params)[0]}=0`;
  expect(requestedTests(direct, { wald: [text] }).map(({ name }) => name)).toEqual([
    `Wald, ${text}, 5%`,
    `Wald, ${text}, 10%`,
  ]);
  expect(() => requestedTests(fitted, { wald: ['beta=1'], waldTau: 0.2 })).toThrow(/--wald-tau.*0\.01.*0\.05/);
  expect(() => checkTestFlags({ ratio: ['beta=1'] }, hybrid())).toThrow(/--ratio needs --model zeroDrift/);
  expect(() => checkTestFlags({ waldTau: 0.05 }, hybrid())).toThrow(/--wald/);
});

test("--ratio and --portmanteau give the library's results", () => {
  const flags = 'fit - --json -m zeroDrift --ratio beta=0.9 --portmanteau lags=9,s=2 --tests'.split(' ');
  const { tests } = JSON.parse(quantail(flags, { input }).stdout);
  const own = fit(zeroDrift(), returns);
  expect(tests[0]).toMatchObject(ratioTest(own, { weights: { beta: 1 }, value: 0.9 }));
  expect(tests[1]).toMatchObject(portmanteauTest(own, { lags: 9, s: 2 }));
  expect(tests[2].name).toBe('Stability');
});

test("the report has the second step's asymmetry and the requested test, and the CSV has every digit", () => {
  const cwd = scratchFolder();
  const { stdout } = quantail(['fit', '-', '--wald', 'beta=0.9', '--coefficients', 'table.csv'], { input, cwd });
  const { statistic } = asymmetryTest(fitted, { tau: 0.05 });
  expect(stdout).toMatch(new RegExp(`Asymmetry, 5% +${statistic.toPrecision(4)} +\\d`));
  expect(stdout).toMatch(/Requested tests\n.*statistic +p-value\n +Wald, beta=0\.9, volatility +\d/);
  expect(stdout).toMatch(/not the recommended[^]*--model\s+recommended/);
  const { data } = Papa.parse(readFileSync(join(cwd, 'table.csv'), 'utf8').trim(), {
    header: true,
    dynamicTyping: true,
  });
  const { params, stdErrors, intervals } = fitted.levels[1];
  expect(data).toHaveLength(12);
  expect(data[11]).toMatchObject({ tau: 0.05, parameter: 'beta', estimate: params.beta, stdError: stdErrors.beta });
  expect([data[11].lower, data[11].upper]).toEqual(intervals.beta);
});

test('a refused test leaves no file', () => {
  const cwd = scratchFolder();
  const { status, stderr } = quantail(['fit', '-', '--wald', 'bta=1', '--coefficients', 'table.tex'], { input, cwd });
  expect([status, readdirSync(cwd)]).toEqual([1, []]);
  expect(stderr).toMatch(/no parameter "bta".*beta/);
});

test('only a report whose model was not named points to the recommended one', () => {
  expect(quantail(['forecast', '-'], { input }).stdout).toContain('Default model');
  expect(quantail(['backtest', '-', '--start', '380'], { input }).stdout).toContain('Default model');
  expect(quantail(['forecast', '-', '-m', 'hybrid'], { input }).stdout).not.toContain('Default model');
});

test('names stay text in both formats', () => {
  const name = '=a_b&50%\\x{}';
  const volatility = { params: { [name]: 2e-7 }, stdErrors: null, intervals: { [name]: [0, null] } };
  const odd = { ...fitted, volatility };
  expect(coefficientFormat('a.csv')(odd)).toContain(`"'${name}",2e-7,,,0.95,0,\n`);
  expect(coefficientFormat('a.TEX')(odd)).toContain(
    String.raw`=a\_b\&50\%\textbackslash{}x\{\} & $2.00 \times 10^{-7}$ & -- & -- & $[0, \infty)$ \\`,
  );
  expect(() => coefficientFormat('a.xlsx')).toThrow(/\.csv or \.tex/);
  expect(() => coefficientFormat('a.csv')(fit(historical(), returns))).toThrow(/no coefficients/);
});
