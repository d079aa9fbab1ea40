// The generalised QMLE of h_t = alpha y_{t-1}^2 + beta h_{t-1}, after Li, Ling and Zhu, "ZD-GARCH
// model: a new way to study heteroscedasticity".

import type { Problem, ReportRequest } from '../../contract/engine.js';
import { QuantailError, type Warning } from '../../errors.js';
import { estimates, namesOnBound, rescaled, warnOnBound } from '../../estimation/estimates.js';
import { informationCriteria, powerLogConstant } from '../../estimation/likelihood/criteria.js';
import { lyapunovOf } from '../../estimation/power/inference.js';
import { PowerQmle } from '../../estimation/power/qmle.js';
import type { PowerProcess } from '../../estimation/process.js';
import type { Paths, VolatilityEstimates, VolatilityEstimator } from '../../estimation/scale-model.js';
import { scope, Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { scaled, sum } from '../../numeric/linear.js';
import { exp, ln, pow } from '../../numeric/math.js';
import { bridgeZeros } from './criterion.js';
import { FreeStart } from './free-start.js';
import { warnOfHeavyTails } from './heavy-tails.js';
import type { ZeroDriftModel } from './model.js';
import { centredSizes, momentsOf } from './moments.js';
import { Ratio } from './ratio.js';
import type { ZeroDriftVolatility } from './results.js';

const LEAST_NON_ZERO = 10;
/** Above this Lyapunov exponent the backcast lies far enough above the first variance to bias alpha. */
const FAST_GROWTH = 0.035;

export class ZeroDriftEstimator implements VolatilityEstimator<PowerProcess, ZeroDriftVolatility> {
  private readonly model: ZeroDriftModel;
  private readonly qmle: PowerQmle;
  private readonly freeStart: FreeStart | undefined;

  constructor(model: ZeroDriftModel, problem: Problem) {
    const { r, start, archOnly } = (this.model = model);
    const slots = [-1, 0, 0, archOnly ? -1 : 1] as const;
    this.qmle = new PowerQmle({ delta: 2, r, slots, start: start === 'estimate' ? 'backcast' : start }, problem);
    if (archOnly) bridgeZeros(this.qmle.recursion.shocks);
    else if (start === 'estimate') this.freeStart = new FreeStart(model, problem);
  }

  estimate(from: number, to: number): boolean {
    const { qmle, model } = this;
    const { returns } = qmle.problem;
    let seen = 0;
    for (let t = to - 1; t >= from && seen < LEAST_NON_ZERO; t--) if (returns[t] !== 0) seen++;
    if (seen < LEAST_NON_ZERO) {
      throw new QuantailError(
        'CONSTANT_SERIES',
        `Only ${seen} of the returns are not zero; zeroDrift needs at least ${LEAST_NON_ZERO}.`,
      );
    }
    while ((model.start === 'first' || model.archOnly) && returns[from] === 0) from++;
    if (this.freeStart) {
      const { x, converged } = this.freeStart.estimate(from, to);
      qmle.setWindow(from, to);
      this.adoptFrom(exp(x[2]), x.slice(0, 2));
      return converged;
    }
    if (!model.archOnly) return qmle.estimate(from, to);

    // With alpha at 1 the residuals are y_t / |y_{t-1}|, and alpha follows from their mean size.
    qmle.setWindow(from, to);
    qmle.adopt([1]);
    // An estimated first variance touches only the first return, and equals its square.
    const skipped = model.start === 'estimate' ? 1 : 0;
    const size = scope(() => centredSizes(qmle.paths().residuals.slice(skipped), model.r).centre);
    const alpha = model.r > 0 ? pow(size, 2 / model.r) : exp(2 * size);
    if (skipped) this.adoptFrom(qmle.returns.get(0) ** 2, [alpha]);
    else qmle.adopt([alpha]);
    return true;
  }

  /** Takes these parameters, with the start-up values that lead to this first variance. */
  private adoptFrom(firstVariance: number, x: number[]): void {
    const before = firstVariance / sum(x);
    this.qmle.recursion.startUp.write([before, 0, before]);
    this.qmle.adopt(x);
  }

  process(): PowerProcess {
    return this.qmle.process();
  }

  paths(): Paths {
    return this.qmle.paths();
  }

  report(request: ReportRequest): VolatilityEstimates & ZeroDriftVolatility {
    const { qmle } = this;
    const { r, start, archOnly } = this.model;
    const { x } = qmle;
    const [alpha, beta = 0] = x;
    const names = archOnly ? ['alpha'] : ['alpha', 'beta'];
    const n = qmle.returns.length;
    const { residuals } = qmle.paths();
    const moments = momentsOf(residuals, r, alpha, archOnly ? undefined : beta);
    const { warnings } = request;

    const zeros = n - vector.countSign(qmle.returns, 1) - vector.countSign(qmle.returns, -1);
    if (zeros > 0 && (r === 0 || archOnly)) {
      const treatment = [
        r === 0 && 'left out of the objective',
        archOnly && 'replaced, as lags, by the last non-zero return',
      ];
      warnings.push({
        code: 'ZERO_RETURNS',
        message: `${zeros} zero returns were ${treatment.filter(Boolean).join(' and ')}.`,
      });
    }
    warnOnBound(namesOnBound(names, x, qmle), 'the volatility', warnings);
    if (alpha === 0) {
      warnings.push({
        code: 'UNSUITABLE_MODEL',
        message:
          'alpha is 0: the series looks stationary, and zeroDrift does not suit it. Try garch, or with very heavy tails a smaller r.',
      });
    }

    if (request.inference) warnOfHeavyTails(residuals, r, warnings);

    const { counted, kappa, inverseInformation } = moments;
    const objective = (qmle.objective() * n) / counted + r * ln(qmle.problem.scale);
    const centred = vector.affine(residuals, 1, -vector.mean(residuals), new Vector(n));
    const volatility: VolatilityEstimates & ZeroDriftVolatility = {
      ...estimates(
        rescaled(names, x, [1, 1].slice(0, x.length)),
        request,
        'the volatility',
        () => inverseInformation && scaled(inverseInformation, kappa / counted),
      ),
      objective,
      ...informationCriteria(
        r > 0 ? -n * (objective / r + powerLogConstant(r)) : logNormalLikelihood(qmle, objective, counted),
        x.length + Number(start === 'estimate'),
        counted,
      ),
      ...lyapunovOf(qmle.recursion.growthMoments(), n, 0),
      varianceGrowth: alpha * vector.meanProduct(centred, centred) + beta,
    };
    if (request.confidence) {
      volatility.intervals = new Ratio(this.model, volatility.params, residuals.read()).intervals(request.confidence);
      warnIfStartMatters(this.model, volatility.lyapunov, warnings);
    }
    return volatility;
  }
}

function warnIfStartMatters({ start, archOnly }: ZeroDriftModel, lyapunov: number | null, warnings: Warning[]): void {
  if (archOnly || start === 'estimate' || (start === 'backcast' && (lyapunov ?? 0) < FAST_GROWTH)) return;
  const cause = start === 'first' ? 'A start from the first return' : 'On a path that grows this fast, the backcast';
  warnings.push({
    code: 'NARROW_INTERVALS',
    message: `${cause} biases alpha and beta, so their intervals miss too often. Set start to 'estimate'.`,
  });
}

/** For r = 0: the likelihood of the non-zero returns if log |eta| is normal with the fitted variance. */
function logNormalLikelihood({ sizes, problem }: PowerQmle, variance: number, counted: number): number {
  const logSizes = sizes.read().reduce((total, size) => total + (size > -Infinity ? size + ln(problem.scale) : 0), 0);
  return -logSizes - counted * (Math.LN2 + 0.5 * ln(2 * Math.PI * Math.E * Math.max(variance, Number.MIN_VALUE)));
}
