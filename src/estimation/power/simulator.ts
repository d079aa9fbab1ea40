import { normalAbsoluteMoment } from '../../numeric/distributions.js';
import { filled, sum } from '../../numeric/linear.js';
import type { PowerScale } from '../process.js';
import type { PowerCoefficients } from './path.js';

/**
 * The start of a simulated path: the long-run mean of h under normal innovations where that exists,
 * otherwise the level that omega alone sustains, and 1 where omega is 0.
 */
export function restingScale(coefficients: PowerCoefficients): PowerScale {
  const { delta, omega, alphaPlus, alphaMinus, beta } = coefficients;
  const halfMoment = normalAbsoluteMoment(delta) / 2;
  const persistence = sum(beta) + halfMoment * (sum(alphaPlus) + sum(alphaMinus));
  const level = omega / (1 - (persistence < 0.9999 ? persistence : sum(beta) < 1 ? sum(beta) : 0)) || 1;
  const shocks = filled(alphaPlus.length, halfMoment * level);
  return { kind: 'power', ...coefficients, plus: shocks, minus: shocks.slice(), levels: filled(beta.length, level) };
}
