// The general models one day at a time, in the caller's units: twins of what src/models composes
// from assembly/recursion.ts.

import { Distribution } from '../../src/numeric/laws.js';
import { mean, sum } from './vector.ts';

export function recurse(x, coefficients, before) {
  for (let t = 0; t < x.length; t++) {
    for (let j = 1; j <= coefficients.length; j++) x[t] += coefficients[j - 1] * (t >= j ? x[t - j] : before);
  }
  return x;
}

export function recurseVarying(x, coefficients) {
  for (let t = 1; t < x.length; t++) x[t] += coefficients[t - 1] * x[t - 1];
  return x;
}

export function egarchFilter(
  errors,
  [constant, alpha, gamma, beta],
  first,
  logs = new Float64Array(errors.length + 1),
) {
  logs[0] = first;
  for (let t = 0; t < errors.length; t++) {
    const z = errors[t] / Math.exp(logs[t] / 2);
    logs[t + 1] = constant + alpha * Math.abs(z) + gamma * z + beta * logs[t];
  }
  return logs;
}

/** The parameters called `name`, `name1`, `name2`... */
export const lagsOf = (params, name) =>
  Object.keys(params)
    .filter((key) => new RegExp(`^${name}\\d*$`).test(key))
    .map((key) => params[key]);

export function armaErrors(y, constant, ar, ma) {
  const errors = new Float64Array(y.length);
  for (let t = 0; t < y.length; t++) {
    errors[t] = y[t] - constant;
    ar.forEach((phi, j) => (errors[t] -= phi * (t > j ? y[t - j - 1] : constant / (1 - sum(ar)))));
    ma.forEach((psi, j) => (errors[t] -= t > j ? psi * errors[t - j - 1] : 0));
  }
  return errors;
}

export function backcast(x) {
  const weights = x.slice(0, 75).map((_, i) => 0.94 ** i);
  return sum(weights.map((weight, i) => weight * x[i])) / sum(weights);
}

function garchSigma(model, params, errors) {
  const delta = params.delta ?? model.delta;
  const sides = [1, -1].map((side) => errors.map((error) => Math.max(side * error, 0) ** delta));
  const alphas = ['alphaPlus', 'alphaMinus'].map((name) => lagsOf(params, model.asymmetric ? name : 'alpha'));
  const b = backcast(errors.map((error) => Math.abs(error) ** delta));
  const before = model.start === 'sample' ? sides.map(mean) : [b / 2, b / 2];
  const news = errors.map(
    (_, t) =>
      params.omega +
      sum([0, 1].flatMap((s) => alphas[s].map((alpha, i) => alpha * (t > i ? sides[s][t - i - 1] : before[s])))),
  );
  const first = model.start === 'sample' ? mean(errors.map((error) => error ** 2)) ** (delta / 2) : b;
  return recurse(news, lagsOf(params, 'beta'), first).map((h) => h ** (1 / delta));
}

function egarchSigma({ omega, alpha, gamma, beta }, errors) {
  const first = omega + beta * Math.log(backcast(errors.map((error) => error ** 2)));
  return egarchFilter(errors, [omega - alpha * Math.sqrt(2 / Math.PI), alpha, gamma, beta], first)
    .slice(0, -1)
    .map((log) => Math.exp(log / 2));
}

export function paths(model, params, y) {
  const errors = armaErrors(y, params.mu ?? 0, lagsOf(params, 'ar'), lagsOf(params, 'ma'));
  return { errors, sigma: model.kind === 'egarch' ? egarchSigma(params, errors) : garchSigma(model, params, errors) };
}

/** Each day's log-likelihood; for empirical innovations, without its constant. */
export function logLikelihoods(model, params, y) {
  const { errors, sigma } = paths(model, params, y);
  const { r = 2, innovations: kind } = model;
  const law = kind === 'empirical' ? null : new Distribution({ kind, nu: params.nu, skew: params.skew });
  return errors.map(
    (error, t) =>
      (law ? Math.log(law.density(error / sigma[t])) : -(Math.abs(error / sigma[t]) ** r) / r) - Math.log(sigma[t]),
  );
}
