// Tables 1 to 4, and the coverage of confidence intervals.

import { mean, proportion, proportionError, sd, Tally, withError } from '../monte-carlo.js';
import { beside, percent } from '../report.js';
import { betaBound, boundary, exponent, fitter, SLOPES, truth } from './design.js';
import { MODELS, TABLE_1, TABLE_1_ALPHAS, TABLE_2, TABLES_3_AND_4 } from './published.js';

export function tableOne(report) {
  report.section('Table 1: the bound on beta at the boundary');
  report.text(`At the boundary of stationarity the paper's limit needs \`beta\` below \`1 / ||1 / a(eta)||_p\`, where \`a\`
    is the factor by which \`h\` grows. Here is that bound by quadrature, for \`beta\` 0.9, the \`alphaMinus\` of each
    column, and the \`alphaPlus\` that puts the exponent at 0. It runs no estimator. The third law reads t2 in our copy,
    which has no variance to standardise; we take the t3 of the paper's other tables.`);
  const results = TABLE_1.map((row) => ({
    ...row,
    ours: TABLE_1_ALPHAS.map((alphaMinus) => betaBound({ ...row, alphaMinus })),
  }));
  report.table(
    ['delta', 'Law', 'p', ...TABLE_1_ALPHAS],
    results.map(({ delta, law, p, ours, bounds }) => [
      ...[delta, law, p],
      ...ours.map((bound, j) => beside(bound.toFixed(4), bounds[j].toFixed(4))),
    ]),
  );
  for (const law of ['normal', 't5', 't3']) {
    const rows = results.filter((row) => row.law === law);
    const gap = Math.max(...rows.flatMap(({ ours, bounds }) => ours.map((bound, j) => Math.abs(bound - bounds[j]))));
    report.check(`largest gap to a published bound, ${law}`, gap.toExponential(1), 'at most 1e-4', gap <= 1e-4);
  }
  const least = Math.min(...results.flatMap(({ ours }) => ours));
  report.check('smallest bound', least.toFixed(4), 'above 0.9', least > 0.9);
  report.text(`The normal and t5 rows agree with print. The third law's do not: they rise and fall irregularly, and
    in our copy its row for \`delta\` 1 and p 2 repeats the normal row for p 6. The conclusion stands, as every bound
    is above 0.9.`);
}

export function tableTwo(report) {
  report.section('Table 2: the boundary of stationarity');
  report.text(`The Lyapunov exponent by quadrature, and the \`alphaPlus\` that puts it at 0 by bisection. This checks
    the true values that the simulations below rely on; it runs no estimator.`);
  const gaps = [];
  const rows = TABLE_2.map(({ delta, law, root, exponents }) => {
    const ours = boundary({ delta, law });
    gaps.push(Math.abs(ours - root));
    const sides = [0.05, 0.2].map((alphaPlus, i) =>
      beside(exponent({ delta, law, alphaPlus }).toFixed(4), exponents[i].toFixed(4)),
    );
    return [delta, law, beside(ours.toFixed(8), root), ...sides];
  });
  report.table(['delta', 'Law', 'alphaPlus at the boundary', 'Exponent at 0.05', 'Exponent at 0.2'], rows);
  const gap = Math.max(...gaps);
  report.check('largest gap to a published boundary', gap.toExponential(1), 'at most 1e-6', gap <= 1e-6);
  report.text(`Under Student innovations the published exponents are ours times a constant, about 0.87 for t5 and 0.71
    for t3. A density that does not integrate to 1 would do that, and would leave the boundary where it is.`);
}

export function tablesThreeAndFour(report, runs) {
  report.section('Tables 3 and 4: bias and spread of the second step');
  report.text(`The stationary case (\`alphaPlus\` 0.05) with \`r\` 2, which is the legible block. All figures are
    multiplied by 10.`);
  const tally = new Tally();
  const ratios = { sd: [], stdError: [] };
  const rows = TABLES_3_AND_4.flatMap((published) => {
    const { delta, law, tau, n } = published;
    const cell = { delta, law, n, alphaPlus: 0.05, r: 2 };
    const { second } = truth(cell, tau);
    const fits = tally.repeat(runs, fitter(cell, { tau }), ({ levels: [{ params, stdErrors }] }) => ({
      params,
      stdErrors,
    }));
    return SLOPES.map((name, j) => {
      const errors = fits.map(({ params }) => params[name] - second[name]);
      const stdErrors = fits.map((level) => level.stdErrors?.[name]).filter((value) => tally.available(value));
      const ours = { bias: mean(errors), sd: sd(errors), stdError: mean(stdErrors) };
      for (const key of Object.keys(ratios)) ratios[key].push((10 * ours[key].value) / published[key][j]);
      const cells = Object.keys(ours).map((key) => beside(withError(ours[key], 2, 10), published[key]?.[j].toFixed(2)));
      return [delta, law, tau, n, name, ...cells];
    });
  });
  report.table(['delta', 'Law', 'tau', 'n', 'Parameter', 'Bias', 'Standard deviation', 'Mean standard error'], rows);
  report.text(`${tally}`);
  const show = (ratio) => ratio.toFixed(2);
  report.checkRange("standard deviation over the paper's", ratios.sd, [0.85, 1.15], show);
  report.checkRange("mean standard error over the paper's", ratios.stdError, [0.85, 1.15], show);
  report.text(`The alphas' spread and standard errors are close to the paper's. As there, the sign constraint brings
    a bias: \`alphaPlus\` comes out too large in size and \`beta\` too small. Our \`beta\` varies more than the
    published one, most of all for \`delta\` 1. The likely cause is the start of the path, which the paper does not
    give: a path that climbs from a very low volatility separates \`beta\` from \`omega\`, which narrows \`beta\` and
    leaves the alphas alone.`);
}

const TARGET = [0.9, 0.98];

function coverageOf(cell, tally, runs) {
  const tau = 0.05;
  const { first, second } = truth(cell, tau);
  const gamma = exponent(cell);
  const covered = ({ params, stdErrors }, values) =>
    SLOPES.map((name) => tally.covers(params[name], stdErrors?.[name], values[name]));
  const free = tally.repeat(runs, fitter({ ...cell, constrained: false }, { tau }), ({ volatility, levels }) => ({
    first: covered(volatility, first),
    second: covered(levels[0], second),
    lyapunov: tally.covers(volatility.lyapunov, volatility.lyapunovStdError, gamma),
  }));
  const constrained = tally.repeat(runs, fitter(cell, { tau }), ({ levels }) => covered(levels[0], second));
  const shares = (flags) => SLOPES.map((_, j) => proportion(flags.map((run) => run[j])).value);
  return {
    first: shares(free.map((run) => run.first)),
    second: shares(free.map((run) => run.second)),
    constrained: shares(constrained),
    lyapunov: [proportion(free.map((run) => run.lyapunov)).value],
  };
}

export function coverage(report, runs) {
  report.section('Coverage of 95% intervals');
  report.text(`The percentage of runs in which the estimate lies within 1.96 standard errors of the truth, for n = 2000,
    normal innovations and \`tau\` 0.05. Triples are \`alphaPlus\`, \`alphaMinus\`, \`beta\`. \`omega\` is left out, as
    it cannot be estimated consistently without stationarity. The Monte Carlo error at 95% is
    ${percent(proportionError(0.95, runs))} points. The paper has no such table.`);
  const columns = {
    first: 'First step',
    constrained: 'Second step',
    second: 'Second step, free',
    lyapunov: 'Lyapunov exponent',
  };
  const tally = new Tally();
  const results = MODELS.flatMap(({ delta, r }) => {
    const law = 'normal';
    const regimes = { stationary: 0.05, boundary: boundary({ delta, law }), explosive: 0.2 };
    return Object.entries(regimes).map(([regime, alphaPlus]) => ({
      labels: [delta, r, regime],
      ...coverageOf({ delta, law, alphaPlus, r, n: 2000 }, tally, runs),
    }));
  });
  report.table(
    ['delta', 'r', 'Series', ...Object.values(columns)],
    results.map((result) => [
      ...result.labels,
      ...Object.keys(columns).map((key) => result[key].map((share) => percent(share)).join(', ')),
    ]),
  );
  report.text(`${tally}`);
  for (const [key, label] of Object.entries(columns)) {
    const shares = results.flatMap((result) => result[key]);
    report.checkRange(`coverage under "${label}"`, shares, TARGET);
  }
  report.text(`Intervals are slightly short at this sample size, on either side of the boundary. The sign
    constraint cuts off the errors of a small \`alphaPlus\` on one side, so that interval covers too often.`);
}
