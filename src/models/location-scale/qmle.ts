// The Gaussian QMLE in the paper's parameters: h_t^2 has the constant 1, and omega is the variance of
// the innovations u_t = e_t / h_t.

import type { Problem, ReportRequest } from '../../contract/engine.js';
import type { MeanModel } from '../../estimation/arma.js';
import type { Reported } from '../../estimation/estimates.js';
import { criterionOf } from '../../estimation/likelihood/criteria.js';
import { LikelihoodEstimator } from '../../estimation/likelihood/estimator.js';
import { PowerFamily } from '../../estimation/power/family.js';
import type { PowerShape } from '../../estimation/power/path.js';
import type { PowerScale } from '../../estimation/process.js';
import type { VolatilityEstimates } from '../../estimation/scale-model.js';
import { diagonal, sum } from '../../numeric/linear.js';
import { mean as average, variance } from '../../numeric/statistics.js';
import { scaleNames } from './curve.js';
import type { LocationScaleResults } from './results.js';

export class LocationScaleQmle extends LikelihoodEstimator<PowerScale> {
  private readonly shape: PowerShape;

  constructor(mean: MeanModel, shape: PowerShape, problem: Problem) {
    super({ mean, family: new PowerFamily(shape), criterion: criterionOf('empirical') }, problem);
    this.shape = shape;
  }

  /** Adds the check of the paper's section 5: the quantile estimates are normal only if the returns have a variance. */
  override report(request: ReportRequest): VolatilityEstimates & LocationScaleResults['volatility'] {
    const estimates = super.report(request);
    const { alphaPlus, alphaMinus, beta } = this.process().scale;
    const [rise, fall, carried] = [alphaPlus, alphaMinus, beta].map(sum);
    const terms = this.paths()
      .residuals.read()
      .map((eta) => carried + (eta > 0 ? rise : fall) * eta * eta);
    const value = average(terms);
    if (!(value < 1)) {
      request.warnings.push({
        code: 'INFINITE_VARIANCE',
        message: `The moment condition is ${value.toPrecision(4)}, not below 1: the returns may have no variance, and then the standard errors do not hold.`,
      });
    }
    return {
      ...estimates,
      momentCondition: { value, stdError: Math.sqrt(variance(terms) / terms.length), holds: value < 1 },
    };
  }

  protected override reported(): Reported {
    const { mean } = this.parts;
    const { x } = this.minimum;
    const unit = this.problem.scale;
    const omega = x[mean.size];
    const betasAt = x.length - this.shape.levelLags;
    const units = [
      ...mean.units(unit),
      ...x
        .slice(mean.size)
        .map((_, j) => (j === 0 ? unit ** 2 : mean.size + j < betasAt ? 1 / (omega * unit ** 2) : 1)),
    ];
    const values = x.map((value, j) => value * units[j]);
    const jacobian = diagonal(units);
    for (let j = mean.size + 1; j < betasAt; j++) jacobian[j][mean.size] = -values[j] / omega;
    return { names: [...mean.names('phi0', 'phi', 'psi'), 'omega', ...scaleNames(this.shape)], values, jacobian };
  }
}
