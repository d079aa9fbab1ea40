// ARMA(2,2) by least absolute deviations, with which the paper filters the yuan.

import { quantileRegression } from 'quantail';

const STEPS = 100;

/** The errors at (constant, ar1, ar2, ma1, ma2), from zeros before the sample, and their negated derivatives. */
function errorsAt(y, x) {
  const [errors, slopes] = [[], []];
  y.forEach((value, t) => {
    const row = [1, y[t - 1] ?? 0, y[t - 2] ?? 0, errors[t - 1] ?? 0, errors[t - 2] ?? 0];
    errors.push(row.reduce((rest, term, j) => rest - term * x[j], value));
    slopes.push(row.map((term, j) => term - x[3] * (slopes[t - 1]?.[j] ?? 0) - x[4] * (slopes[t - 2]?.[j] ?? 0)));
  });
  return { x, errors, slopes, loss: errors.reduce((total, error) => total + Math.abs(error), 0) };
}

const isInvertible = ([, , , ma1, ma2]) => ma2 < 1 && Math.abs(ma1) < 1 + ma2;

function descend(y, start) {
  let point = errorsAt(y, start);
  for (let step = 0; step < STEPS; step++) {
    const { x, slopes, errors, loss } = point;
    const { coefficients } = quantileRegression(slopes, errors, 0.5);
    for (let share = 1; share > 1e-4 && point.x === x; share /= 2) {
      const trial = errorsAt(
        y,
        x.map((value, j) => value + share * coefficients[j]),
      );
      if (isInvertible(trial.x) && trial.loss < loss) point = trial;
    }
    if (point.x === x) break;
  }
  return point;
}

/** The loss has many minima along the ridge where the two polynomials cancel, so the starts lie on it. */
export function armaErrors(y) {
  const starts = [-0.8, 0, 0.8].flatMap((one) => [-0.7, -0.2, 0.1].map((two) => [0, one, two, 0.05 - one, -two]));
  return starts.map((start) => descend(y, start)).reduce((best, point) => (point.loss < best.loss ? point : best))
    .errors;
}
