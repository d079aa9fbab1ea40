import { backtest, fit, garch, hybrid, quantileRegression, simulate } from 'quantail';
import { sp500 } from '../../scripts/series.js';
import { runR, time } from '../measure.js';
import { digits, largestGap, race, RACE, table } from '../report.js';

const TAU = [0.01, 0.025, 0.05, 0.95, 0.975, 0.99];

const R = `
emit("garchParams", coef(timed("garch", function() garch(y, trace = FALSE))))
emit("coefficients", timed("regression", function() rq.fit.br(X, target, 0.05))$coefficients)
quantiles <- timed("backtest", batches = 2, function() sapply(756:(length(y) - 1), function(n) {
  past <- y[1:n]
  h <- garch(past, trace = FALSE)$fitted.values[, 1]^2
  t <- 3:n
  design <- cbind(1, past[t - 1]^2, h[t - 1]) / h[t]
  signed <- past[t] * abs(past[t]) / h[t]
  q <- sapply(tau, function(level) sum(rq.fit.br(design, signed, level)$coefficients * c(1, past[n]^2, h[n])))
  sign(q) * sqrt(abs(q))
}))
emit("quantiles", t(quantiles))
`;

/** Apart from the rest, whose garbage collections its rows would slow. */
function largeRegression() {
  const noise = (seed) =>
    simulate(garch(), { omega: 1, alphaPlus: 0, alphaMinus: 0, beta: 0 }, { n: 200000, seed }).returns;
  const [errors, ...regressors] = [0, 1, 2, 3, 4, 5].map(noise);
  const largeX = Array.from(errors, (_, i) => [1, ...regressors.map((column) => column[i])]);
  const largeY = errors.map(
    (error, i) => largeX[i].reduce((sum, value) => sum + value) + error * Math.exp(largeX[i][1] / 4),
  );
  const r = runR(
    { largeX, largeY },
    'emit("coefficients", timed("large", function() rq.fit.pfn(largeX, largeY, 0.05))$coefficients)',
  );
  const regress = () => quantileRegression(largeX, largeY, 0.05);
  return race('200,000 simulated rows by 6 columns, against `rq.fit.pfn`', time(regress), r?.large, 2, () => {
    const gap = largestGap(regress().coefficients, r.coefficients);
    return [gap < 1e-6, `coefficients within ${gap.toExponential(0)}`];
  });
}

export default function core() {
  const y = sp500();
  const h = fit(hybrid(), y).volatility.sigma.map((sigma) => sigma ** 2);
  const X = Array.from(y.slice(0, -1), (value, t) =>
    [1, Math.max(value, 0) ** 2, Math.min(value, 0) ** 2, h[t]].map((x) => x / h[t + 1]),
  );
  const target = y.slice(1).map((value, t) => (value * Math.abs(value)) / h[t + 1]);

  const fitGarch = () => fit(garch({ asymmetric: false }), y);
  const regress = () => quantileRegression(X, target, 0.05);
  const rollSame = () => backtest(hybrid({ r: 2, asymmetric: false, constrained: false }), y, { start: 756, tau: TAU });
  const rollDefault = () => backtest(hybrid(), y, { start: 756, tau: TAU });

  // The sides take turns, as a slow spell of the machine can outlast one side's whole measurement.
  const rounds = [1, 2, 3].map(() => ({
    peer: runR({ y, X, target, tau: TAU }, R),
    ours: new Map([fitGarch, regress, rollSame, rollDefault].map((work) => [work, time(work)])),
  }));
  const r = rounds[0].peer;
  const fastest = (work, name) => [
    Math.min(...rounds.map(({ ours }) => ours.get(work))),
    r ? Math.min(...rounds.map(({ peer }) => peer[name])) : undefined,
  ];

  const rows = [
    race('GARCH(1,1) with standard errors, against `tseries::garch`', ...fastest(fitGarch, 'garch'), 20, () => {
      const { params, stdErrors } = fitGarch().volatility;
      const gap = Math.max(
        ...Object.keys(params).map((name, j) => Math.abs(params[name] - r.garchParams[j]) / stdErrors[name]),
      );
      return [gap < 0.25, `within ${digits(gap, 1)} standard errors`];
    }),
    race('Cold quantile regression, 4 columns, against `rq.fit.br`', ...fastest(regress, 'regression'), 5, () => {
      const gap = largestGap(regress().coefficients, r.coefficients);
      return [gap < 1e-9, `coefficients within ${gap.toExponential(0)}`];
    }),
    race('Daily-refit backtest, six levels, against a loop of those two', ...fastest(rollSame, 'backtest'), 60, () => {
      const ours = rollSame().levels.flatMap(({ quantiles }) => [...quantiles]);
      const gap = ours.reduce((sum, value, i) => sum + Math.abs(value / r.quantiles[i] - 1), 0) / ours.length;
      return [gap < 0.02, `quantiles within ${digits(100 * gap, 1)}% on average`];
    }),
    race('The same with `hybrid()` as it comes, against that loop', ...fastest(rollDefault, 'backtest'), 60, () => [
      true,
      'a larger model than the loop fits',
    ]),
    largeRegression(),
  ];
  return `## Fits and backtests beside R

The S&P 500 of 2008-2016: 2,139 returns, the last 1,383 of them forecast from an expanding window. \`tseries\` starts
its recursion another way and fits only the symmetric Gaussian model, so its answers are close to ours, not equal.
For the first four rows the two sides take three turns each, and each keeps its fastest.

${table(RACE, rows)}`;
}
