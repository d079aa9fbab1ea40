import { sp500 } from '../../scripts/series.js';
import internals from '../load-internals.js';
import { time } from '../measure.js';
import { digits, table } from '../report.js';

const {
  adaptiveLosses,
  adaptivePath,
  compositeLoss,
  egarchFilter,
  hybridExcess,
  Matrix,
  PowerRecursion,
  recurse,
  recurseVarying,
  scope,
} = internals;
const { Simplex, splitByRegime, transitionWeights, vector, Vector } = internals;
const { likelihoodTwin, pathTwin, powerTwin, regimeTwin, vectorTwin } = internals;

const CHAIN = 'each step waits for the last';
const MEMORY = 'loads and stores';
const POLYNOMIAL = 'arithmetic: a polynomial';

/** [name, kernel, twin, what bounds it, observations a call if not n]. */
function routines(y) {
  const n = y.length;
  const [theta, start] = [
    [0.03, 0.02, 0.2, 0.87],
    [1, 1, 2],
  ];
  const shocks = y.map((value) => value * Math.abs(value));
  const [squares, sizes] = [shocks.map(Math.abs), y.map((value) => Math.abs(value) + 0.1)];
  const levels = powerTwin.filter(shocks, theta, start);
  const columns = powerTwin.regressors(shocks, levels, start, 0);
  const [out, other, wide] = [new Float64Array(n + 2), new Float64Array(n), columns.map((column) => column.slice())];
  const [Y, Squares, Sizes, Out, Target] = [y, squares, sizes, y, y].map((values) => Vector.from(values));
  const [design, split] = [new Matrix(n, 4), new Matrix(n, 8)];
  const recursion = new PowerRecursion(Vector.from(shocks));
  recursion.theta.write(theta);
  recursion.startUp.write(start);
  recursion.filter();
  recursion.hybridDesign(design, Target);
  const simplex = new Simplex(4);
  const Residuals = new Vector(n);
  simplex.solve(design, Target, 0.05, Residuals);
  const [b, target, residuals] = [simplex.coefficients.toArray(), Target.read(), Residuals.read()];
  const tau = [0.05, 0.1, 0.15, 0.2, 0.25, 0.75, 0.8, 0.85, 0.9, 0.95];
  const composite = { y: Y, weights: Sizes, tau, quantiles: tau.map((level) => 3 * (level - 0.5)), width: 0.4 };
  const adaptive = { losses: vector.affine(Y, -1), first: 2, steepness: 10, rate: 0.05 };
  const candidates = Array.from({ length: 64 }, (_, i) => 0.01 * (i + 1));
  const [at, egarch, carry] = [{ location: 0, scale: 0.3 }, [-0.1, 0.15, -0.1, 0.97], y.map(Math.tanh)];
  const [Carry, low] = [Vector.from(carry), sizes.map(() => -2)];
  const Low = Vector.from(low);
  // Each twin of a map gets a loop of its own, as it would in plain code.
  const loop = (body) =>
    new Function(
      'y',
      's',
      'out',
      'n',
      `return () => { let sum = 0; for (let i = 0; i < n; i++) ${body}; return sum; }`,
    )(y, sizes, out, n);

  return [
    [
      'Likelihood, gradient and curvature',
      () => recursion.likelihood(Squares, 1, false),
      () => powerTwin.likelihood(shocks, squares, theta, start, 1),
      `${CHAIN}; 16 registers`,
    ],
    ['Power GARCH filter', () => recursion.filter(), () => powerTwin.filter(shocks, theta, start, out), CHAIN],
    [
      'Its four derivatives',
      () => recursion.logDerivatives(),
      () => powerTwin.regressors(shocks, levels, start, 0.87, wide),
      CHAIN,
    ],
    [
      'Hybrid design',
      () => recursion.hybridDesign(design, Target),
      () => powerTwin.regressors(shocks, levels, start, 0, wide),
      MEMORY,
    ],
    [
      'Lyapunov moments',
      () => recursion.growthMoments(),
      () => powerTwin.growthMoments(shocks, levels, theta),
      'a logarithm and two divisions',
    ],
    [
      'Hybrid shortfall',
      () => hybridExcess(Target, Residuals, 2, -1),
      () => powerTwin.hybridExcess(target, residuals, 2, -1),
      MEMORY,
    ],
    [
      'Warm simplex, 4 columns',
      () => simplex.solve(design, Target, 0.05, Residuals),
      () => vectorTwin.quantileGradient(columns, target, b, 0.05),
      MEMORY,
    ],
    [
      'Linear recursion',
      () => recurse(Out.copy(Y), [0.9]),
      () => likelihoodTwin.recurse(other.fill(1), [0.9], 0),
      CHAIN,
    ],
    [
      'Time-varying recursion',
      () => recurseVarying(split.sliceColumns(0, 2), Carry),
      () => likelihoodTwin.recurseVarying(other.fill(1), carry),
      CHAIN,
      2,
    ],
    [
      'EGARCH filter',
      () => egarchFilter(Y, egarch, 0),
      () => likelihoodTwin.egarchFilter(y, egarch, 0, out),
      `${CHAIN}, through exp`,
    ],
    [
      'Adaptive CAViaR path',
      () => adaptivePath(adaptive, 0.3),
      () => pathTwin.caviarPath('adaptive', [0.3], y, 0.05),
      `${CHAIN}, through exp`,
    ],
    [
      'The same, 64 side by side',
      () => adaptiveLosses(adaptive, candidates),
      () => pathTwin.caviarPath('adaptive', [0.3], y, 0.05),
      POLYNOMIAL,
      64,
    ],
    [
      'Composite loss, 10 levels',
      () => compositeLoss(composite, Sizes),
      () => regimeTwin.compositeLoss(y, sizes, sizes, tau, composite.quantiles, 0.4, out, other),
      'arithmetic',
    ],
    [
      'Logistic weights',
      () => transitionWeights(Y, 'logistic', at, Out),
      loop('out[i] = 1 / (1 + Math.exp(-y[i] / 0.3))'),
      POLYNOMIAL,
    ],
    [
      'Split by regime',
      () => splitByRegime(design, Sizes, split),
      loop('{ out[i] = y[i] * s[i]; out[n - i] = y[i] - out[i]; }'),
      MEMORY,
      4,
    ],
    ['Check loss', () => vector.checkLoss(Y, Low, 0.05), () => vectorTwin.checkLoss(y, low, 0.05), 'the running sum'],
    [
      'Mean excess',
      () => vector.meanExcess(Y, Low, Sizes, -1),
      () => vectorTwin.meanExcess(y, low, sizes, -1),
      'a branch at each hit',
    ],
    ['Count by sign', () => vector.countSign(Y, -1), () => vectorTwin.countSign(y, -1), MEMORY],
    [
      'Empirical tail (the twin sorts)',
      () => vector.empiricalTail(Y, 0.05),
      () => vectorTwin.empiricalTail(y, 0.05),
      'one scan, then a selection',
    ],
    [
      'Rolling quantile (the twin sorts)',
      () => vector.rollingQuantile(Y, 250, 0.05),
      () => y.map((_, t) => vectorTwin.empiricalTail(y.subarray(Math.max(0, t - 249), t + 1), 0.05).quantile),
      'two searches and a move',
    ],
    [
      'Matrix times vector, 4 columns',
      () => vector.combine(design, b, Out),
      () => vectorTwin.combine(columns, b, other),
      MEMORY,
    ],
    ['Dot product, and sum', () => vector.meanProduct(Y, Sizes), () => vectorTwin.dot(y, sizes), MEMORY],
    [
      'Gram matrix, for each product',
      () => vector.addGram(split, Out),
      () => vectorTwin.dot(y, sizes),
      'arithmetic',
      36,
    ],
    ['Affine map, and other plain maps', () => vector.affine(Y, 2, 1, Out), loop('out[i] = 2 * y[i] + 1'), MEMORY],
    ['Quotient', () => vector.quotient(Y, Sizes, Out), loop('out[i] = y[i] / s[i]'), 'the divider'],
    ['Logarithm', () => vector.logarithm(Sizes, Out), loop('out[i] = Math.log(s[i])'), POLYNOMIAL],
    ['Sum of logarithms', () => vector.meanLogarithm(Sizes), loop('sum += Math.log(s[i])'), 'the running product'],
    ['Exponential', () => vector.exponential(Y, Out), loop('out[i] = Math.exp(y[i])'), POLYNOMIAL],
    ['Power 1.3', () => vector.power(Sizes, 1.3, 1, Out), loop('out[i] = s[i] ** 1.3'), 'arithmetic: two polynomials'],
  ];
}

export const page = 'replication/kernel';

export default function kernel() {
  const y = sp500();
  const nanoseconds = (work, calls = 1) => (1e6 * time(work, 0.15)) / (y.length * calls);
  const rows = scope(() =>
    routines(y).map(([name, ours, twin, bound, calls]) => {
      const [fast, plain] = [nanoseconds(() => scope(ours), calls), nanoseconds(twin)];
      return [name, digits(fast, 2), digits(plain, 2), `${digits(plain / fast, 2)}x`, bound];
    }),
  );
  return `## The kernel beside its plain twins

Nanoseconds an observation on 2,139 returns. The twins are the plain JavaScript of \`test/twins\`. The simplex has no
plain twin but brute force, so its row is a solve whose basis still holds, beside the plain loop that verifies one. The
last column is read from each loop's structure, not from hardware counters.

${table(['Routine', 'Kernel', 'Twin', 'Ratio', 'Bound by'], rows)}`;
}
