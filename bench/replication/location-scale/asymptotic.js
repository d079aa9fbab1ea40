// The ASD rows of Tables 1 and 2, which test the library's derivative recursions.

import internals from '../../load-internals.js';
import { beside } from '../report.js';
import { CASES, MODEL, N, path, truthAt } from './design.js';
import { LEVELS, NAMES, TABLES_1_AND_2 } from './published.js';

const { LocationScaleCurve, MeanModel, scope, shapeOf, Vector } = internals;

const LONG = 1_000_000;

function dot(a, b) {
  let total = 0;
  for (let t = 0; t < a.length; t++) total += a[t] * b[t];
  return total;
}

/** Gauss-Jordan elimination, for a positive definite matrix. */
function solve(matrix, right) {
  let rows = matrix.map((row, i) => [...row, right[i]]);
  for (let k = 0; k < rows.length; k++) {
    const pivot = rows[k].map((value) => value / rows[k][k]);
    rows = rows.map((row, i) => (i === k ? pivot : row.map((value, j) => value - row[k] * pivot[j])));
  }
  return rows.map((row) => row.at(-1));
}

/** The quantile's gradient at the truth in the curve's own parameters, and the Jacobian of NAMES in those. */
function derivatives(law, tau, returns) {
  const { xi, phi0, phi1, psi1, gammaPlus1, gammaMinus1, beta1 } = truthAt(law, tau);
  return scope(() => {
    const curve = new LocationScaleCurve(
      new MeanModel(MODEL),
      shapeOf(MODEL),
      Vector.from(returns),
      tau,
      Math.sign(xi),
    );
    const x = curve.fromRecursion([phi0, phi1, psi1, xi ** 2, xi ** 2 * gammaPlus1, xi ** 2 * gammaMinus1, beta1]);
    const { gradient } = curve.at(x, true);
    return { columns: x.map((_, j) => gradient.column(j).read()), jacobian: curve.reported(x, 1).jacobian };
  });
}

function deviations(law, tau, { returns, sigma }) {
  const { columns, jacobian } = derivatives(law, tau, returns);
  const { density } = CASES[law].at(tau);
  const moments = (left) => left.map((a) => columns.map((b) => dot(a, b) / returns.length));
  const meat = moments(columns);
  // f_u(xi) / h_t is the density of the standardised innovation over sigma_t.
  const bread = moments(columns.map((column) => column.map((value, t) => (value * density) / sigma[t])));
  return jacobian.map((row) => {
    const weights = solve(bread, row);
    const variance = dot(
      weights,
      meat.map((line) => dot(line, weights)),
    );
    return Math.sqrt((tau * (1 - tau) * variance) / N);
  });
}

export function asymptoticDeviations(report) {
  report.section('Tables 1 and 2: asymptotic standard deviations');
  report.text(`The covariance of the paper's Theorem 2 is \`tau (1 - tau) H^-1 V H^-1 / n\`, with \`V = mean(g g')\` and
    \`H = f_u(xi) mean(g g' / h)\`. Here \`g\` is the library's own gradient of the quantile, taken at the true parameters
    on one path of ${LONG.toLocaleString('en')} returns (seed 1), and \`n\` is ${N}. Nothing is estimated.`);
  const cells = Object.keys(CASES).flatMap((law) => {
    const long = path(law, 1, LONG);
    return LEVELS.map((tau, i) => ({
      law,
      tau,
      ours: deviations(law, tau, long),
      published: TABLES_1_AND_2[law][i].asd,
    }));
  });
  report.table(
    ['Law', 'tau', ...NAMES],
    cells.map(({ law, tau, ours, published }) => [
      CASES[law].label,
      tau,
      ...ours.map((value, j) => beside(value.toFixed(3), published[j].toFixed(3))),
    ]),
  );
  const gaps = cells
    .filter(({ law }) => law === 'normal')
    .flatMap(({ ours, published }) => ours.map((value, j) => value / published[j] - 1));
  report.checkRange("gap to the paper's figure with normal innovations", gaps, [-0.03, 0.03]);
  report.text(`The agreement for normal innovations confirms the derivative recursions. For the skewed t our figures
    are higher, by up to 11%. No close match can be expected: those returns lack a fourth moment, so averages of squared
    gradients settle slowly and depend on the path.`);
}
