// The flags that specify a model.

import { type Command, Option } from 'commander';
import { type Model, modelKinds, modelSchema } from '../verbs/catalogue.js';
import { recommended } from '../index.js';
import { isRecord } from '../schema.js';
import { collect, parseValue, pick } from './values.js';

export type Flags = Record<string, unknown>;

const MODEL_FLAGS: [flags: string, description: string][] = [
  ['--delta <power>', 'hybrid, garch: the power of sigma in the recursion; garch also takes estimate (default: 2)'],
  ['--r <power>', 'hybrid, garch, zeroDrift: the power in the quasi-likelihood; 2 is Gaussian, 1 Laplace'],
  ['--p <lags>', 'garch: lags of the shocks; locationScale, smoothTransition: lags of the volatility (default: 1)'],
  ['--q <lags>', 'garch: lags of the volatility; locationScale, smoothTransition: lags of the shocks (default: 1)'],
  ['--ar <lags>', 'locationScale: lags of the returns in the mean (default: 1)'],
  ['--ma <lags>', 'locationScale: lags of the errors in the mean (default: 0)'],
  ['--regimes <count>', 'smoothTransition: how many regimes, 2 or 1 (default: 2)'],
  [
    '--transition <shape>',
    'smoothTransition: the shape of the transition, which is logistic, linear or threshold (default: logistic)',
  ],
  [
    '--variable <variable>',
    'smoothTransition: what drives the transition, which is lag=1, mean=5, exogenous, or a list to choose from, such as "[lag=1,mean=5]"',
  ],
  ['--sieve <form>', 'smoothTransition: the form of the first stage, separable or local (default: separable)'],
  [
    '--recursion <form>',
    'smoothTransition: separable or nonSeparable adds a third stage; smoothTransitionGarch: which of these two forms to use',
  ],
  ['--grid <sizes>', 'smoothTransition: how many locations and scales to search (default: 30,30)'],
  ['--form <form>', 'caviar: asymmetricSlope, symmetricAbsolute, indirectGarch or adaptive (default: asymmetricSlope)'],
  [
    '--steepness <G>',
    'adaptive caviar: how sharply it separates breaches from other days (default: scaled to the data)',
  ],
  [
    '--mean <mean>',
    'GARCH models: the mean, which is zero, constant, or ARMA orders such as ar=1,ma=1 (default: zero)',
  ],
  [
    '--innovations <name>',
    'GARCH models: the distribution of the innovations, which is empirical, normal, t, skewT, ged or evt (default: empirical)',
  ],
  ['--fixed <values>', 'garch, egarch: parameters to hold fixed, such as nu=5 or omega=0,beta=0.94'],
  ['--integrated [boolean]', 'garch, egarch: hold the persistence at 1'],
  [
    '--regressors <columns>',
    'garch, egarch: columns to use as regressors, such as variance=vix or "mean=[rate,oil],variance=vix"',
  ],
  ['--in-mean [term]', 'garch, egarch: put sigma (the default), variance or logVariance in the mean'],
  [
    '--start-up <rule>',
    'how the variance starts; garch: backcast or sample; zeroDrift: backcast, first or estimate (default: backcast)',
  ],
  ['--arch-only [boolean]', 'zeroDrift: fix beta at 0'],
  ['--lambda <weight>', "ewma: the weight of yesterday's variance (default: 0.94)"],
  [
    '--weights <weights>',
    'combine: the weights, which are equal, inverseLoss, or one number for each model (default: equal)',
  ],
  ['--history <days>', 'historical: how many past returns to use (default: 250)'],
  ['--asymmetric [boolean]', 'use separate coefficients for rises and falls (default: true)'],
  ['--no-asymmetric', 'use one coefficient for rises and falls'],
  ['--constrained [boolean]', 'hybrid: hold the quantile coefficients to one sign (default: true)'],
  ['--no-constrained', 'hybrid: let the quantile coefficients take either sign'],
];

const modelOptions = (): Option[] =>
  MODEL_FLAGS.map(([flags, description]) => {
    const option = new Option(flags, description).helpGroup('Model:');
    return option.required || option.optional ? option.argParser(parseValue) : option;
  });

const NAMES = [...modelKinds, 'recommended'].join(', ');

export function addModelFlags(command: Command): Command {
  const description = `one of ${NAMES}; its options may follow, as in "garch(delta=1)" (default: hybrid)`;
  command.addOption(new Option('-m, --model <model>', description).argParser(parseValue).helpGroup('Model:'));
  for (const option of modelOptions()) command.addOption(option);
  return command;
}

/** A bare kind stands for its model, within another model too. */
function asModel(entry: unknown, extra: Flags = {}): Flags {
  const own: Flags = {
    ...(isRecord(entry) ? entry : entry === 'recommended' ? recommended() : { kind: entry }),
    ...extra,
  };
  if (Array.isArray(own.models)) own.models = own.models.map((member) => asModel(member));
  if (own.model !== undefined) own.model = asModel(own.model);
  return own;
}

/** A model from a bare kind or a parsed `kind(options)`, with `extra` options on top. */
export function readModel(value: unknown, extra: Flags = {}): Model {
  return modelSchema.read(asModel(value, extra), 'model');
}

/** Model options whose own names the backtest's flags have taken. */
const RENAMED: Record<string, string> = { startUp: 'start', history: 'window' };

function givenOptions(flags: Flags): Flags {
  const given = pick(
    flags,
    modelOptions().map((option) => option.attributeName()),
  );
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [RENAMED[name] ?? name, value]));
}

export function modelFlagsGiven(flags: Flags): boolean {
  return flags.model !== undefined || Object.keys(givenOptions(flags)).length > 0;
}

export function modelOf(flags: Flags): Model {
  return readModel(flags.model ?? 'hybrid', givenOptions(flags));
}

const USUAL_MODELS = 'combine,garch,garch(innovations=t),hybrid,zeroDrift,ewma,historical';
export const COMPARED_MODELS = `${USUAL_MODELS},recommended`;

export function addModelListFlag(command: Command, usual = USUAL_MODELS): Command {
  const description = `any of ${NAMES}, separated by commas, with any options in brackets (default: ${usual.replaceAll(',', ', ')})`;
  return command.option('-m, --models <models>', description, collect);
}

export function modelsOf(flags: Flags, usual = USUAL_MODELS): Model[] {
  return ((flags.models as unknown[] | undefined) ?? collect(usual)).map((value) => readModel(value));
}
