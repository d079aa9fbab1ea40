// A calibration of the long-memory models on paths with known parameters.

import { componentGarch, figarch, fit, simulate } from 'quantail';
import { holds, proportionError, quantile, Tally } from '../monte-carlo.js';
import { percent } from '../report.js';

const BURN_IN = 2000;
const FRACTIONAL = { omega: 0.05, phi: 0.15, d: 0.45, beta: 0.45 };
const COMPONENTS = { omega: 0.01, rho: 0.99, phi: 0.04, alpha: 0.1, beta: 0.7 };
const CLOSE = { omega: 0.005, rho: 0.995, phi: 0.03, alpha: 0.08, beta: 0.85 };
const STUDENT = { mean: 'constant', innovations: 't' };

const DESIGNS = [
  { label: 'normal', n: 2500, model: figarch(), params: FRACTIONAL },
  { label: 't', n: 2500, model: figarch(STUDENT), params: { mu: 0.05, ...FRACTIONAL, nu: 6 } },
  { label: 'normal', n: 2500, model: componentGarch(), params: COMPONENTS },
  { label: 'normal, close', n: 2500, model: componentGarch(), params: CLOSE },
  { label: 't', n: 2500, model: componentGarch(STUDENT), params: { mu: 0.05, ...COMPONENTS, nu: 6 } },
];

function study(report, kind, runs) {
  const tally = new Tally();
  const designs = DESIGNS.filter(({ model }) => model.kind === kind);
  const truth = designs.at(-1).params;
  const shares = [];
  const rows = designs.map(({ label, n, model, params }) => {
    const fits = tally.repeat(
      runs,
      (seed) => fit(model, simulate(model, params, { n, burnIn: BURN_IN, seed }).returns, { intervals: true }),
      ({ volatility: { params, stdErrors, intervals } }) => ({ params, stdErrors, intervals }),
    );
    const cells = Object.keys(truth).map((name) => {
      if (!(name in params)) return '';
      const covered = fits.filter(
        (one) => tally.available(one.stdErrors?.[name]) && holds(one.intervals[name], params[name]),
      );
      const estimates = fits.map((one) => one.params[name]);
      shares.push(covered.length / fits.length);
      return `${quantile(estimates, 0.5).toFixed(3)} (${percent(shares.at(-1))})`;
    });
    return [label, n, ...cells];
  });
  report.section(`\`${kind}\``);
  report.table(['Law', 'Days', ...Object.keys(truth)], [['Truth', '', ...Object.values(truth)], ...rows]);
  report.text(`${tally}`);
  report.checkRange('coverage', shares, [0.9, 0.98]);
}

export function run(report, { runs = 500 }) {
  report.title('Calibration: FIGARCH and component GARCH');
  report.text(`Each cell is the median estimate over ${runs} simulated paths, and in parentheses the percentage of 95%
    intervals that hold the truth, whose Monte Carlo error is ${percent(proportionError(0.95, runs))} points. Paths follow a
    burn-in of ${BURN_IN} days and are seeded from 1 upwards. Normal paths are fitted with the default options, and t paths
    with a constant mean and a t law. A fit without standard errors counts as not covering.`);
  study(report, 'figarch', runs);
  study(report, 'componentGarch', runs);
  const close = Object.entries(CLOSE).map(([name, value]) => `\`${name}\` ${value}`);
  report.text(`The close components, which are hard to tell apart, have ${close.join(', ')}.`);
}
