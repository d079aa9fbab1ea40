// Power GARCH with filtered historical simulation.

import { boolean, nonNegative, oneOf, optional, positive, record } from '../../schema.js';
import { type Engine, specifier } from '../engine.js';
import { POWER_NAMES, reportQmle, scoresOf } from '../power/inference.js';
import { exponent, MINIMUM_LENGTH } from '../power/options.js';
import { ASYMMETRIC, PowerQmle, SYMMETRIC } from '../power/qmle.js';
import { restingScale } from '../power/simulator.js';
import { readParams } from '../shared/estimates.js';
import { processWalker, zeroMean } from '../shared/process.js';
import { openScaleModel, scaleDynamics, type ScaleState } from '../shared/scale-model.js';

export interface GarchModel {
  kind: 'garch';
  delta: number;
  r: number;
  asymmetric: boolean;
}

const options = record<GarchModel>({
  kind: oneOf('garch'),
  delta: optional(exponent, 2),
  r: optional(exponent, 2),
  asymmetric: optional(boolean, true),
});

export const garch = specifier('garch', options);

export const garchEngine: Engine<GarchModel, ScaleState> = {
  ...scaleDynamics,
  options,
  inference: ['sandwich'],
  minimumLength: () => MINIMUM_LENGTH,
  open({ delta, r, asymmetric }, problem) {
    const qmle = new PowerQmle({ delta, r, slots: asymmetric ? ASYMMETRIC : SYMMETRIC, start: 'backcast' }, problem);
    return openScaleModel(
      {
        estimate: (from, to) => qmle.estimate(from, to),
        process: () => qmle.process(),
        paths: () => qmle.paths(),
        report: (request) => reportQmle(qmle, request.inference ? scoresOf(qmle) : undefined, request, true),
      },
      problem,
    );
  },
  simulator({ delta, asymmetric }, params) {
    const names = asymmetric ? POWER_NAMES : ['omega', 'alpha', 'beta'];
    const {
      omega,
      alpha,
      alphaPlus = alpha,
      alphaMinus = alpha,
      beta,
    } = readParams(params, names, (name) => (name === 'omega' ? positive : nonNegative));
    const scale = restingScale({ delta, omega, alphaPlus: [alphaPlus], alphaMinus: [alphaMinus], beta: [beta] });
    return processWalker({ mean: zeroMean(), scale });
  },
};
