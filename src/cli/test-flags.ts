// The tests that `quantail fit` runs on request.

import { type Command, Option } from 'commander';
import { coreOf } from '../contract/fit-access.js';
import { formatTail } from '../contract/format.js';
import { type Fit, portmanteauTest, QuantailError, ratioTest, waldTest } from '../index.js';
import type { Finding } from '../report/fit-tests.js';
import { CLUSTERING } from '../contract/presentation.js';
import { oneOf } from '../schema.js';
import type { Model } from '../verbs/catalogue.js';
import { parseEquations } from './equations.js';
import type { Flags } from './model-flags.js';
import { parseFields, parseValue } from './values.js';

const MEANING = ['The data contradict this restriction.', 'No sign that this restriction is wrong.'] as const;

const repeatable = (flags: string, description: string): Option =>
  new Option(flags, description).argParser((text: string, earlier: string[] = []) => [...earlier, text]);

const textsOf = (flag: unknown): string[] => (flag as string[] | undefined) ?? [];

export function addTestFlags(command: Command): Command {
  const options = [
    repeatable('--wald <equations>', 'a Wald test, such as "alphaPlus=alphaMinus"; commas join equations in one test'),
    new Option('--wald-tau <level>', "test this level's coefficients, not the volatility's").argParser(parseValue),
    repeatable('--ratio <equations>', 'zeroDrift: a likelihood-ratio test, such as "alpha+beta=1"'),
    repeatable('--portmanteau <options>', 'zeroDrift: a portmanteau test with these options, such as lags=12,s=2'),
    new Option('--tests', "with --json, add the report's tests"),
  ];
  for (const option of options) command.addOption(option.helpGroup('Tests:'));
  return command;
}

/** Refuses what can be refused before the fit. */
export function checkTestFlags(flags: Flags, model: Model): void {
  const { kind } = coreOf(model);
  const misplaced = ['ratio', 'portmanteau'].find((name) => flags[name] !== undefined && kind !== 'zeroDrift');
  if (misplaced) {
    const instead = misplaced === 'ratio' ? 'use --wald' : 'see the Ljung-Box tests in its report';
    throw new QuantailError('UNSUPPORTED', `--${misplaced} needs --model zeroDrift. For ${kind}, ${instead}.`);
  }
  if (flags.waldTau !== undefined && flags.wald === undefined)
    throw new QuantailError('INVALID_OPTION', '--wald-tau chooses the level for --wald, so give that too.');
}

/** Without a level, it tests the volatility, or else each level if the equations name what only levels have. */
function waldTests(fit: Fit, text: string, chosen: unknown): Finding[] {
  const [own, atLevels] = [fit.volatility, fit.levels[0]].map((part) => Object.keys(part?.params ?? {}));
  const restrictions = parseEquations(text, [...own, ...atLevels], '--wald');
  const used = restrictions.flatMap(({ weights }) => Object.keys(weights));
  const fitted = fit.levels.map(({ tau }) => tau);
  const isOfLevels = !fit.volatility || used.some((name) => atLevels.includes(name) && !own.includes(name));
  const levels =
    chosen !== undefined ? [oneOf(...fitted).read(chosen, '--wald-tau')] : isOfLevels ? fitted : [undefined];
  const stage = used.every((name) => atLevels.includes(name)) ? ', volatility' : '';
  return levels.map((tau) => ({
    name: `Wald, ${text}${tau === undefined ? stage : `, ${formatTail(tau)}`}`,
    meaning: MEANING,
    result: waldTest(fit, restrictions, { tau }),
  }));
}

export function requestedTests(fit: Fit, flags: Flags): Finding[] {
  return [
    ...textsOf(flags.wald).flatMap((text) => waldTests(fit, text, flags.waldTau)),
    ...textsOf(flags.ratio).map((text) => ({
      name: `Ratio, ${text}`,
      meaning: MEANING,
      result: ratioTest(fit, parseEquations(text, [], '--ratio')),
    })),
    ...textsOf(flags.portmanteau).map((text) => ({
      name: `Portmanteau, ${text}`,
      meaning: CLUSTERING,
      result: portmanteauTest(fit, parseFields(text)),
    })),
  ];
}
