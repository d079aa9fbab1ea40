import { fit, garch, hybrid, quantileRegression, simulate } from 'quantail';
import { sp500 } from '../../scripts/series.js';
import { runR, time } from '../measure.js';
import { largestGap, race, RACE, table } from '../report.js';

function smallRegression() {
  const y = sp500();
  const h = fit(hybrid(), y).volatility.sigma.map((sigma) => sigma ** 2);
  const X = Array.from(y.slice(0, -1), (value, t) =>
    [1, Math.max(value, 0) ** 2, Math.min(value, 0) ** 2, h[t]].map((x) => x / h[t + 1]),
  );
  const target = y.slice(1).map((value, t) => (value * Math.abs(value)) / h[t + 1]);
  const r = runR(
    { X, target },
    'emit("coefficients", timed("small", function() rq.fit.br(X, target, 0.05))$coefficients)',
  );
  const regress = () => quantileRegression(X, target, 0.05);
  return race('2,138 days of the S&P 500 by 4 columns, against `rq.fit.br`', time(regress), r?.small, 5, () => {
    const gap = largestGap(regress().coefficients, r.coefficients);
    return [gap < 1e-9, `coefficients within ${gap.toExponential(0)}`];
  });
}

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

export default function regression() {
  return `## Linear quantile regression beside \`quantreg\`

${table(RACE, [smallRegression(), largeRegression()])}`;
}
