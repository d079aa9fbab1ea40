// The usual ways of minimising a nonlinear check loss, run on our own kernel's loss.

import { fit, garch } from 'quantail';
import internals from './load-internals.js';

const { AdaptiveCurve, LocationScaleCurve, lossAt, MeanModel, Random, RecursiveCurve, scope, shapeOf, Vector } =
  internals;

/** With the start and the stopping rule of R's optim. */
function nelderMead(f, start) {
  const size = 0.1 * Math.max(...start.map(Math.abs));
  const at = (x) => ({ x, loss: f(x) });
  let points = [start, ...start.map((_, j) => start.with(j, start[j] + size))].map(at);
  for (let step = 0; step < 2000; step++) {
    points.sort((a, b) => a.loss - b.loss || 0);
    const [best, worst] = [points[0], points.at(-1)];
    if (worst.loss - best.loss <= 1e-8 * best.loss) break;
    const centre = start.map((_, j) => (points.reduce((sum, { x }) => sum + x[j], 0) - worst.x[j]) / start.length);
    const along = (share) => at(centre.map((value, j) => value + share * (value - worst.x[j])));
    let next = along(1);
    if (next.loss < best.loss) next = [next, along(2)].sort((a, b) => a.loss - b.loss)[0];
    else if (next.loss >= points.at(-2).loss) {
      const contracted = along(next.loss < worst.loss ? 0.5 : -0.5);
      next = contracted.loss < Math.min(next.loss, worst.loss) ? contracted : undefined;
    }
    points = next
      ? points.with(-1, next)
      : points.map((point, i) => (i === 0 ? point : at(point.x.map((value, j) => (value + best.x[j]) / 2))));
  }
  return points.sort((a, b) => a.loss - b.loss || 0)[0];
}

/** Restarts from its own answer until a run gains nothing. */
function restarted(f, start) {
  let best = { x: start, loss: f(start) };
  for (;;) {
    const next = nelderMead(f, best.x);
    if (!(next.loss < best.loss * (1 - 1e-8))) return next;
    best = next;
  }
}

const boundedLoss = (curve, x) =>
  x.every((value, j) => value >= curve.lower[j] && value <= curve.upper[j]) ? lossAt(curve, x) : Infinity;

/** Noh and Lee's way: Nelder-Mead in the paper's parameters, from the Gaussian QMLE. For orders p = q = 1. */
export function locationScaleByNelderMead(model, returns, tau) {
  const { volatility, levels } = fit(garch({ mean: { ar: model.ar, ma: model.ma } }), returns, {
    tau,
    inference: false,
  });
  const { omega, alphaPlus, alphaMinus, beta, ...mean } = volatility.params;
  const xi = Math.sqrt(omega) * levels[0].innovationQuantile;
  return scope(() => {
    const curve = new LocationScaleCurve(
      new MeanModel(model),
      shapeOf(model),
      Vector.from(returns),
      tau,
      Math.sign(xi),
    );
    const loss = ([size, ...rest]) => {
      const [plus, minus, persistence] = rest.slice(-3);
      const level = size ** 2 / (1 - persistence);
      return boundedLoss(curve, [...rest.slice(0, -3), level, level * plus, level * minus, persistence]);
    };
    return restarted(loss, [xi, ...Object.values(mean), alphaPlus / omega, alphaMinus / omega, beta]).loss;
  });
}

/** Engle and Manganelli's way: 10,000 uniform starts, of which the best ten are refined. */
export function caviarByRandomStarts({ form, steepness }, returns, tau) {
  return scope(() => {
    const y = Vector.from(returns);
    const curve = form === 'adaptive' ? new AdaptiveCurve(y, tau, steepness) : new RecursiveCurve(form, y, tau);
    const loss = (b) =>
      boundedLoss(curve, form === 'adaptive' ? b : b.map((value, j) => (j === 1 ? value : value / (1 - b[1]))));
    const random = new Random(1);
    const starts = Array.from({ length: 10000 }, () => curve.lower.map(() => random.uniform())).map((x) => ({
      x,
      loss: loss(x),
    }));
    const best = starts.sort((a, b) => a.loss - b.loss || 0).slice(0, 10);
    return Math.min(...best.map(({ x }) => restarted(loss, x).loss));
  });
}

/** The simulation design of Noh and Lee's section 4. */
export const PAPER_DESIGN = {
  phi0: 0.04,
  phi1: 0.2,
  psi1: 0.1,
  omega: 0.2,
  gammaPlus1: 0.5,
  gammaMinus1: 1.25,
  beta1: 0.7,
};
