import { caviar, fit, locationScale, simulate } from 'quantail';
import { hasShared, series, sp500 } from '../../scripts/series.js';
import { caviarByRandomStarts, locationScaleByNelderMead, PAPER_DESIGN } from '../baselines.js';
import { time } from '../measure.js';
import { race, RACE, table } from '../report.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Times both sides over a list of [returns, tau], as the mean of one fit. */
function contest(task, model, cases, baseline, target) {
  const ours = () => cases.map(([returns, tau]) => fit(model, returns, { tau }).levels[0].loss);
  baseline(model, ...cases[0]);
  const began = performance.now();
  const theirs = cases.map((entry) => baseline(model, ...entry));
  const elapsed = performance.now() - began;
  return race(task, time(ours, 0.5) / cases.length, elapsed / cases.length, target, () => {
    const gaps = ours().map((loss, i) => loss / theirs[i] - 1);
    const [lower, higher] = [-1, 1].map((side) => sum(gaps.map((gap) => Number(side * gap > 1e-6))));
    return [higher === 0, `of ${cases.length} losses, ${lower} lower and ${higher} higher`];
  });
}

export default function nonlinear() {
  const atLevels = (list, levels) => list.flatMap((returns) => levels.map((tau) => [returns, tau]));
  const levels = [0.05, 0.25, 0.75, 0.95];
  const arma = locationScale({ ma: 1 });
  const simulated = [1, 2, 3].map((seed) => simulate(arma, PAPER_DESIGN, { n: 2000, seed, burnIn: 200 }).returns);
  const real = hasShared ? [sp500(), series('hsi_1993_2012')] : [sp500()];
  const stocks = hasShared ? ['gm', 'ibm', 'sp500'].map((name) => series(`caviar_${name}`).slice(0, 2892)) : [sp500()];
  const rows = [
    contest(
      '`locationScale()`, real series',
      locationScale(),
      atLevels(real, [0.01, ...levels]),
      locationScaleByNelderMead,
      5,
    ),
    contest(
      "`locationScale({ ma: 1 })`, the paper's design",
      arma,
      atLevels(simulated, levels),
      locationScaleByNelderMead,
      5,
    ),
    ...['symmetricAbsolute', 'asymmetricSlope', 'indirectGarch', 'adaptive'].map((form) =>
      contest(
        `\`caviar\`, ${form}`,
        caviar(form === 'adaptive' ? { form, steepness: 10 } : { form }),
        atLevels(stocks, [0.01, 0.05]),
        caviarByRandomStarts,
        30,
      ),
    ),
  ];
  return `## Nonlinear quantile regression

The peers here run on our own kernel's loss, are timed once, and compute no standard errors. For \`locationScale\` it is
Nelder-Mead from the Gaussian QMLE, restarted until it gains nothing, on the S&P 500${hasShared ? ' and the Hang Seng' : ''} or
simulated series of 2,000 days. For \`caviar\` it is 10,000 random starts with the best ten refined likewise, on
${hasShared ? "Engle and Manganelli's three series" : 'the S&P 500'}. Losses within 1e-6 of each other count as equal.

${table(RACE, rows)}`;
}
