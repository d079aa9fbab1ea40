import { backtest, fit, simulate, smoothTransition } from 'quantail';
import { hasShared, series, sp500 } from '../../scripts/series.js';
import internals from '../load-internals.js';
import { runR, time } from '../measure.js';
import { DESIGN } from '../replication/smooth-transition/design.js';
import { digits, duration, largestGap, race, RACE, table } from '../report.js';

const { fitFirstStage, GridWalk, regressionOf, sampleOf, scope } = internals;

const R = `
designs <- unlist(lapply(locations, function(location) lapply(scales, function(scale) {
  G <- plogis((x - location) / scale)
  cbind(G * z, (1 - G) * z)
})), recursive = FALSE)
fits <- timed("grid", function() lapply(designs, function(X) rq.fit.fnc(X, y, R = -diag(6), r = rep(0, 6), tau = 0.05)))
emit("losses", mapply(function(X, fit) { u <- y - X %*% fit$coefficients; mean(u * (0.05 - (u < 0))) }, designs, fits))
`;

export default function smoothTransitionSuite() {
  const model = smoothTransition();
  const { returns } = simulate(model, DESIGN, { n: 1000, burnIn: 100 });
  const { volatility, levels } = fit(model, returns, { inference: false });
  const { locations, scales, losses } = levels[0].surface;
  const days = [...returns.keys()].filter((t) => !Number.isNaN(levels[0].quantiles[t]));
  const z = days.map((t) => [1, volatility.sigma[t - 1], Math.abs(returns[t - 1])]);
  const r = runR({ y: days.map((t) => returns[t]), x: days.map((t) => returns[t - 1]), z, locations, scales }, R);

  const secondStage = scope(() => {
    const sample = sampleOf(model, model.variable, returns);
    const regression = regressionOf(model, sample, fitFirstStage(model, sample, 300).fitted);
    return time(() => scope(() => new GridWalk(model, [0.05]).run(regression, sample, 0)));
  });
  const agreement = () => {
    const gap = largestGap(losses.flat(), r.losses);
    return [gap < 1e-7, `all 900 losses within ${gap.toExponential(0)}`];
  };
  const rows = [
    race('Stage 2 alone, from cold', secondStage, r?.grid, 20, agreement),
    race(
      'Both stages',
      time(() => fit(model, returns, { inference: false })),
      r?.grid,
      5,
      agreement,
    ),
    race(
      'Both stages with sandwich standard errors',
      time(() => fit(model, returns, { inference: 'sandwich' })),
      r?.grid,
      5,
      agreement,
    ),
  ];

  const real = (hasShared ? series('usdgbp_2002_2016') : sp500()).slice(-2000);
  const began = performance.now();
  const {
    failures,
    levels: [{ evaluation }],
  } = backtest(model, real, { window: 1000 });
  const rolling = performance.now() - began;
  return `## Smooth transition beside 900 calls of \`rq.fit.fnc\`

1,000 simulated returns, the 5% level and the 30 by 30 grid. R is timed on the regressions alone, with its designs ready.

${table(RACE, rows)}

With the default bootstrap the fit takes ${duration(time(() => fit(model, returns), 0.3))}. A backtest of ${evaluation.n} days of
${hasShared ? 'USD/GBP' : 'the S&P 500'}, refitted daily on a 1,000-day window, takes ${duration(rolling)} (${digits(100 * evaluation.hitRate)}% hits,
${failures.length} failed refits).`;
}
