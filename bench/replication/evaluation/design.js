// GARCH paths, and right and wrong forecasts of their tails.

import { garch, simulate } from 'quantail';
import { LAWS } from '../laws.js';
import { proportion, withError } from '../monte-carlo.js';
import { percent } from '../report.js';

export const PARAMS = { omega: 0.03, alphaPlus: 0.04, alphaMinus: 0.16, beta: 0.87 };
export const BURN_IN = 200;
export const SIZE_TARGET = [0.03, 0.07];
export const LAW_NAMES = { normal: 'Normal', t5: 'Student' };

export const CELLS = [
  { n: 250, tau: 0.01 },
  { n: 1000, tau: 0.01 },
  { n: 1000, tau: 0.05 },
  { n: 2500, tau: 0.05 },
];

const LONG_RUN_SIGMA = Math.sqrt(PARAMS.omega / (1 - (PARAMS.alphaPlus + PARAMS.alphaMinus) / 2 - PARAMS.beta));
const STREAM = 1_000_000;

function normalTail(tau, z) {
  return { quantile: -z, shortfall: -Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / tau };
}

/** From the critical value `t` of Student's law with 5 degrees of freedom, rescaled to variance 1. */
function studentTail(tau, t) {
  const density = 8 / (3 * Math.PI * Math.sqrt(5) * (1 + (t * t) / 5) ** 3);
  const scale = Math.sqrt(3 / 5);
  return { quantile: -scale * t, shortfall: (-scale * density * (5 + t * t)) / (4 * tau) };
}

/** Closed forms, so that the truth owes nothing to the library. */
export const TAILS = {
  normal: { 0.01: normalTail(0.01, 2.326347874), 0.05: normalTail(0.05, 1.644853627) },
  t5: { 0.01: studentTail(0.01, 3.364929999), 0.05: studentTail(0.05, 2.015048373) },
};

export const label = ({ n, tau }) => `${n} days at ${percent(tau, 0)}%`;

export const showRate = (share) => withError(share, 1, 100);

/** Gives `runOne(seed)` for seeds 1 to `runs`. */
export const repeat = (runs, runOne) => Array.from({ length: runs }, (_, k) => runOne(k + 1));

/** A seed for a run's other draws, which must not repeat those of its path. */
export const otherSeed = (seed, stream = 1) => stream * STREAM + seed;

/** The share of p-values that reject at 5%. A missing one does not reject. */
export const rejected = (pValues) => proportion(pValues.map((pValue) => pValue != null && pValue <= 0.05));

export const path = ({ n, law = 'normal' }, seed) =>
  simulate(garch(), PARAMS, { n, seed, burnIn: BURN_IN, innovations: LAWS[law].law });

export function innovations(law, n, seed) {
  const { returns, sigma } = path({ n, law }, seed);
  return returns.map((value, t) => value / sigma[t]);
}

/** Forecasts from the scales `sigma`, as if the innovations followed `assumed`. */
export function forecasts({ tau, law = 'normal', assumed = law, scale = (value) => value }, sigma) {
  const { quantile, shortfall } = TAILS[assumed][tau];
  return {
    quantiles: sigma.map((value) => quantile * scale(value)),
    expectedShortfall: sigma.map((value) => shortfall * scale(value)),
  };
}

export const WRONG = {
  constant: { name: 'Constant volatility', scale: () => LONG_RUN_SIGMA },
  low: { name: 'Volatility 10% too low', scale: (sigma) => 0.9 * sigma },
  thin: { name: 'Normal tail on Student returns', law: 't5', assumed: 'normal' },
};
