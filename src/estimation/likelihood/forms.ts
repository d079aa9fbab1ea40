// The options that garch and egarch share: held parameters, integration, regressors and a volatility in the mean.

import type { Problem, Walker } from '../../contract/engine.js';
import type { Interval, Params } from '../../contract/results.js';
import { QuantailError, show } from '../../errors.js';
import {
  boolean,
  dictionary,
  either,
  type Fields,
  finite,
  list,
  number,
  oneOf,
  optional,
  record,
  type Schema,
  schema,
  text,
} from '../../schema.js';
import type { MeanModel } from '../arma.js';
import { byName, readParams } from '../estimates.js';
import { minimumLength } from '../power/options.js';
import { type Drive, type Process, processWalker, steer } from '../process.js';
import type { Innovations } from './criteria.js';
import { ExtendedMean } from './extended-mean.js';
import { type Mean, meanModelOf, simulatedMean } from './options.js';
import { Regressors } from './regressors.js';

const MAX_REGRESSORS = 10;
const EXPONENTS = { sigma: 1, variance: 2, logVariance: 0 };

export interface Forms {
  /** Parameters to hold, by their names in `params` and in the units of the data. */
  fixed?: Params;
  /**
   * Holds the persistence at 1. Over several days it is exactly 1 only with a symmetric fitted distribution, because
   * resampled residuals need not have a mean square of 1.
   */
  integrated?: boolean;
  /** Names of series in `exogenous`. A day's value acts on the next day. */
  regressors?: { mean?: string | string[]; variance?: string | string[] };
  /** Adds this term, times the parameter `inMean`, to the mean. True is `'sigma'`. */
  inMean?: boolean | keyof typeof EXPONENTS;
}

interface Formed extends Forms {
  mean: Mean;
  innovations: Innovations;
}

/** A volatility's parameters, without its regressors', and the values that each can be given. */
export type Rules = Record<string, Schema<number>>;

const names = optional(either<[string, string[]]>(text, list(text, 0, MAX_REGRESSORS)));

export const formFields: Fields<Forms> = {
  fixed: optional(dictionary(finite)),
  integrated: optional(boolean),
  regressors: optional(record<NonNullable<Forms['regressors']>>({ mean: names, variance: names })),
  inMean: optional(oneOf(true, false, 'sigma', 'variance', 'logVariance')),
};

export const namesIn = ({ regressors }: Forms, part: 'mean' | 'variance'): string[] =>
  regressors ? [regressors[part] ?? []].flat() : [];

export const regressorNames = (model: Forms): string[] => [...namesIn(model, 'mean'), ...namesIn(model, 'variance')];

export function refuse(message: string): never {
  throw new QuantailError('INVALID_OPTION', message);
}

export const between = (least: number, most: number): Schema<number> =>
  number(`a number from ${least} to ${most}`, (value) => value >= least && value <= most);

const exponentOf = ({ inMean }: Forms): number | undefined =>
  inMean ? EXPONENTS[inMean === true ? 'sigma' : inMean] : undefined;

/** Of the mean's and the volatility's parameters. Variance regressors take the rule of `variance_`. */
function dynamicRules(model: Formed, own: Rules): Rules {
  const rules: Rules = {};
  for (const name of meanModelOf(model.mean).names('mu', 'ar', 'ma')) rules[name] = finite;
  for (const name of namesIn(model, 'mean')) rules[`mean_${name}`] = finite;
  if (model.inMean) rules.inMean = finite;
  for (const name in own) if (name !== 'variance_') rules[name] = own[name];
  for (const name of namesIn(model, 'variance')) rules[`variance_${name}`] = own.variance_ ?? finite;
  return rules;
}

function lawRules({ innovations }: Formed): Rules {
  if (innovations === 'ged') return { nu: between(0.1, 100) };
  const nu = number('a number above 2, up to 10000', (value) => value > 2 && value <= 1e4);
  return innovations === 't' ? { nu } : innovations === 'skewT' ? { nu, skew: between(0.01, 100) } : {};
}

/** A model's options in one spelling, without those that are not in use; and checked together. `check` has the model's own rules. */
export function withForms<M extends Formed>(
  inner: Schema<M>,
  rulesOf: (model: M) => Rules,
  check: (model: M, path: string) => void,
): Schema<M> {
  return schema(inner.accepts, inner.fits, (given: Partial<M>, path) => {
    const model = inner.read(given, path);
    check(model, path);
    if (!(model.fixed || model.regressors || 'inMean' in model || 'integrated' in model)) return model;
    if (model.inMean === true) model.inMean = 'sigma';
    if (!model.inMean) delete model.inMean;
    if (!model.integrated) delete model.integrated;
    if (regressorNames(model).length === 0) delete model.regressors;
    for (const part of ['mean', 'variance'] as const) {
      const listed = namesIn(model, part);
      const twice = listed.find((name, j) => listed.indexOf(name) < j);
      if (twice !== undefined) refuse(`${path}.regressors.${part} lists ${show(twice)} twice.`);
      if (model.regressors?.[part] !== undefined) model.regressors[part] = listed;
    }
    if (model.mean === 'zero' && (model.inMean || namesIn(model, 'mean').length > 0)) {
      if (given.mean)
        refuse(
          `${path}.mean cannot be 'zero' with inMean or a mean regressor. Use 'constant', with fixed: { mu: 0 } if need be.`,
        );
      model.mean = 'constant';
    }
    if (model.fixed && Object.keys(model.fixed).length > 0) {
      const rules = { ...dynamicRules(model, rulesOf(model)), ...lawRules(model) };
      const optionals = byName(
        Object.keys(rules),
        Object.values(rules).map((rule) => optional(rule)),
      );
      model.fixed = record<Partial<Params>>(optionals).read(model.fixed, `${path}.fixed`) as Params;
      meanModelOf(model.mean).admissible(model.fixed);
    } else delete model.fixed;
    return model;
  });
}

/** Given parameters need only enough returns to start from. `held` has those that the model itself holds too. */
export function leastLength(model: Formed, rules: Rules, held: Params = {}): number {
  const free = (all: Rules): string[] => Object.keys(all).filter((name) => !(name in held));
  const dynamic = free(dynamicRules(model, rules));
  const isGiven = dynamic.length === 0 && free(lawRules(model)).length === 0 && model.innovations !== 'evt';
  if (isGiven) return Math.max(2, meanModelOf(model.mean).size);
  return minimumLength(dynamic.filter((name) => name !== 'delta').length);
}

export const heldBounds = (name: string, held: Params = {}): Interval | undefined =>
  name in held ? [held[name], held[name]] : undefined;

export function regressorsOf(
  model: Forms,
  part: 'mean' | 'variance',
  problem: Problem,
  centred: boolean,
): Regressors | undefined {
  const listed = namesIn(model, part);
  return listed.length > 0 ? new Regressors(part, listed, problem, centred, model.fixed) : undefined;
}

export function meanOf(model: Formed, problem: Problem, bySample = false): MeanModel {
  const [arma, regressors] = [meanModelOf(model.mean), regressorsOf(model, 'mean', problem, true)];
  return regressors || model.inMean ? new ExtendedMean(arma, regressors, exponentOf(model), bySample) : arma;
}

/** A path from given parameters. `resting` gives its first volatility, if the regressors add `driven` to omega each day. */
export function formedWalker(
  model: Formed,
  rules: Rules,
  given: Params,
  resting: (params: Params, driven: number) => Process['scale'],
): Walker {
  const all = dynamicRules(model, rules);
  const params = readParams(given, Object.keys(all), (name) => all[name]);
  const [arma, exponent] = [meanModelOf(model.mean), exponentOf(model)];
  const [ofMean, ofScale] = (['mean', 'variance'] as const).map((part): { drive?: Drive } => {
    const listed = namesIn(model, part);
    const weights = listed.map((name) => params[`${part}_${name}`]);
    return listed.length > 0 ? { drive: { names: listed, weights, value: 0 } } : {};
  });
  const process: Process = {
    mean: { ...simulatedMean(arma, arma.names('mu', 'ar', 'ma'), params), ...ofMean },
    scale: { ...resting(params, 0), ...ofScale },
  };
  if (exponent !== undefined) process.mean.premium = { exponent, weight: params.inMean };
  if (!model.regressors) return processWalker(process);
  return {
    ...processWalker(process),
    begin(day) {
      steer(ofScale.drive, day);
      process.scale = { ...resting(params, ofScale.drive?.value ?? 0), omega: params.omega, ...ofScale };
      steer(ofMean.drive, day);
      process.mean.returns = arma.resting([params.mu + (ofMean.drive?.value ?? 0), ...process.mean.ar]).returns;
    },
  };
}
