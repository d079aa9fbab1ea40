import { backtest, fit, garch, hybrid } from 'quantail';
import { corpus } from '../../scripts/series.js';
import { fastest, runR, time } from '../measure.js';
import { describeCorpus, digits, duration, geometricMean, median, overCorpus, table, times } from '../report.js';
import { target } from '../targets.js';

const TAU = [0.01, 0.025, 0.05, 0.95, 0.975, 0.99];
const [START, DAYS, EVERY] = [1000, 1500, 25];
const SAMPLED = Array.from({ length: DAYS / EVERY }, (_, i) => START + EVERY * i + (EVERY >> 1));

// A day on which tseries gives no usable variances is timed as far as it gets, and has no forecast.
const R = `
day <- function(past) tryCatch({
  n <- length(past)
  h <- garch(past, trace = FALSE)$fitted.values[, 1]^2
  t <- 3:n
  design <- cbind(1, past[t - 1]^2, h[t - 1]) / h[t]
  signed <- past[t] * abs(past[t]) / h[t]
  q <- sapply(tau, function(level) sum(rq.fit.br(design, signed, level)$coefficients * c(1, past[n]^2, h[n])))
  sign(q) * sqrt(abs(q))
}, error = function(problem) rep(NaN, length(tau)))
least <- function(name, work, calls) {
  best <- Inf
  for (call in 1:calls) {
    began <- Sys.time()
    value <- work()
    best <- min(best, as.numeric(Sys.time() - began, units = "secs"))
  }
  emit(name, 1000 * best)
  value
}
emit("params", coef(least("fit", function() { for (i in 1:5) fitted <- garch(y, trace = FALSE); fitted }, 10)))
emit("expandingQuantiles", least("expanding", function() sapply(days, function(n) day(y[1:n])), 2))
emit("movingQuantiles", least("moving", function() sapply(days, function(n) day(y[(n - ${START - 1}):n])), 2))
`;

const PLAIN = { asymmetric: false };
const FITS = {
  plain: garch(PLAIN),
  normal: garch({ ...PLAIN, mean: 'constant', innovations: 'normal' }),
  t: garch({ ...PLAIN, mean: 'constant', innovations: 't' }),
};
const WINDOWS = { expanding: 'expanding', moving: START };
const roll = (model, returns, window) => backtest(model, returns, { start: START, window, tau: TAU });

/** The sides take turns series by series, as a slow spell of the machine can outlast a whole measurement. */
function measure({ returns }) {
  const r = runR({ y: returns, tau: TAU, days: SAMPLED }, R);
  const ours = {};
  for (const [name, model] of Object.entries(FITS))
    ours[name] =
      fastest(() => {
        for (let i = 0; i < 5; i++) fit(model, returns);
      }, 100) / 5;
  for (const [name, window] of Object.entries(WINDOWS)) ours[name] = fastest(() => roll(hybrid(), returns, window), 3);
  if (!r) return { ours };

  const { params, stdErrors } = fit(FITS.plain, returns).volatility;
  const gaps = {
    plain: Math.max(...Object.keys(params).map((name, j) => Math.abs(params[name] - r.params[j]) / stdErrors[name])),
  };
  for (const [name, window] of Object.entries(WINDOWS)) {
    const { levels } = roll(hybrid({ ...PLAIN, r: 2, constrained: false }), returns, window);
    const same = SAMPLED.flatMap((t) => levels.map(({ quantiles }) => quantiles[t - START]));
    gaps[name] = median(same.map((value, i) => Math.abs(value / r[`${name}Quantiles`][i] - 1)).filter(Number.isFinite));
  }
  return { ours, gaps, peer: { plain: r.fit / 5, expanding: EVERY * r.expanding, moving: EVERY * r.moving } };
}

export default function core() {
  const data = corpus();
  for (const model of Object.values(FITS)) time(() => data.forEach(({ returns }) => fit(model, returns)));
  time(() => roll(hybrid(), data[0].returns, START));
  const runs = data.map(measure);
  const typical = (side, name) => duration(geometricMean(runs.map((run) => run[side][name])));

  const race = (task, name, [mean, worst], limit, describeGap) => {
    if (!runs[0].peer) return [task, typical('ours', name), 'R is not installed', '', '', ''];
    const ratio = overCorpus(
      data,
      runs.map(({ ours, peer }) => peer[name] / ours[name]),
    );
    const gap = median(runs.map(({ gaps }) => gaps[name]));
    const isMet = ratio.mean >= mean && ratio.worst >= worst && gap < limit;
    target(
      `${task}: ${digits(ratio.mean)}x and ${digits(ratio.worst)}x`,
      `${mean}x and ${worst}x, with answers that agree`,
      isMet,
    );
    const agreement = `${gap < limit ? '' : 'DISAGREES: '}${describeGap(gap)}`;
    return [
      task,
      typical('ours', name),
      typical('peer', name),
      times(ratio.mean),
      `${times(ratio.worst)}, ${ratio.name}`,
      agreement,
    ];
  };
  const inPercent = (gap) => `${digits(100 * gap, 1)}%`;
  const rows = [
    race('GARCH(1,1) with standard errors', 'plain', [12, 4], 0.25, (gap) => `${digits(gap, 1)} standard errors`),
    race('1,500 daily refits of `hybrid()` at six levels, expanding window', 'expanding', [90, 50], 0.02, inPercent),
    race('The same on a window of 1,000 days', 'moving', [60, 30], 0.02, inPercent),
  ];
  const withMean = ['normal', 't'].map((law) => {
    const { mean, worst, name } = overCorpus(
      data,
      runs.map(({ ours }) => ours[law] / ours.plain),
      Math.max,
    );
    target(
      `A constant mean with ${law} innovations: ${digits(mean)}x and ${digits(worst)}x the plain fit`,
      'at most 3x',
      worst <= 3,
    );
    return `${typical('ours', law)} with ${law} innovations (${digits(mean, 2)} times the plain fit; at worst ${digits(worst, 2)} times, on ${name})`;
  });
  return `## Fits and backtests beside R

${describeCorpus(data)}. Times and ratios are geometric means, with the worst series beside them. The peer is
\`tseries::garch\`, and for a backtest a loop of that and \`rq.fit.br\`, timed on every ${EVERY}th day and scaled. It fits only the
symmetric Gaussian model, which is smaller than \`hybrid()\`, and starts its recursion another way. The last column is the
median gap between its answers and ours for that same model.

${table(['Task', 'quantail', 'R', 'Ratio', 'Worst', 'Gap'], rows)}

With a constant mean, the GARCH(1,1) fit takes ${withMean.join(', and ')}.`;
}
