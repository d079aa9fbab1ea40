// Coverage of the likelihood-ratio intervals, and the size of the ratio test.

import { portmanteauTest, ratioTest } from 'quantail';
import { proportionError, proportions, Tally } from '../monte-carlo.js';
import { percent } from '../report.js';
import { alphaScale, BETA, fitter, hasNormalLimit } from './design.js';
import { POWERS, TABLE_1 } from './published.js';

const SEED_OFFSET = 500_000;
const REGIMES = Object.keys(TABLE_1.normal);
const TAIL_INDEX = { normal: Infinity, t5: 5, t3: 3 };

const isNearLimit = ({ law, r }) => TAIL_INDEX[law] <= 2 * r + 1;

/** The shares of runs in which each interval covers, the joint test rejects, and each of `flags` holds. */
function measure(cell, tally, runs, flags = () => []) {
  const truth = { alpha: cell.alpha * alphaScale(cell), ...(!cell.archOnly && { beta: BETA }) };
  const restrictions = Object.entries(truth).map(([name, value]) => ({ weights: { [name]: 1 }, value }));
  const fitOne = fitter(cell, { intervals: true });
  const shares = proportions(
    tally.repeat(
      runs,
      (seed) => fitOne(SEED_OFFSET + seed),
      (fitted) => [
        ...Object.entries(truth).map(([name, value]) => {
          const [lower, upper] = fitted.volatility.intervals[name];
          return lower <= value && value <= (upper ?? Infinity);
        }),
        tally.rejects(ratioTest(fitted, restrictions)),
        ...flags(fitted),
      ],
    ),
  ).map(({ value }) => value);
  const coverage = shares.splice(0, restrictions.length);
  return { ...cell, coverage, size: shares[0], flags: shares.slice(1) };
}

const listed = (shares) => shares.map((share) => percent(share)).join(', ');

export function ratioInference(report, runs) {
  report.section('Ratio intervals and the ratio test');
  report.text(`With \`start: 'estimate'\`: the percentage of ${runs} runs in which the 95% \`intervals\` of \`alpha\` and
    \`beta\` hold the truth, and after the semicolon that in which \`ratioTest\` rejects both true values at 5%. Seeds start
    at ${SEED_OFFSET + 1}. The Monte Carlo error is ${percent(proportionError(0.95, runs))} points.`);
  const tally = new Tally();
  const rows = REGIMES.flatMap((regime) =>
    Object.keys(TABLE_1).map((law) => ({
      labels: [regime, law],
      cells: POWERS.map((r) => measure({ law, alpha: TABLE_1[law][regime][0], r, start: 'estimate' }, tally, runs)),
    })),
  );
  report.table(
    ['Path', 'Law', ...POWERS.map((r) => `r ${r}`)],
    rows.map(({ labels, cells }) => [
      ...labels,
      ...cells.map(({ coverage, size }) => `${listed(coverage)}; ${percent(size)}`),
    ]),
  );
  report.text(`${tally}`);
  report.text(`The limit needs a tail index above \`2r\`. It is near that for t5 with \`r\` 2 and t3 with \`r\` 1, and
    below it for t3 with \`r\` 2, which the ranges leave out.`);
  const cells = rows.flatMap((row) => row.cells).filter(hasNormalLimit);
  for (const [label, group, covers, size] of [
    ['well above', cells.filter((cell) => !isNearLimit(cell)), [0.92, 0.97], [0.035, 0.075]],
    ['near', cells.filter(isNearLimit), [0.9, 0.97], [0.035, 0.1]],
  ]) {
    const where = `with a tail index ${label} \`2r\``;
    report.checkRange(
      `coverage ${where}`,
      group.flatMap(({ coverage }) => coverage),
      covers,
    );
    report.checkRange(
      `size ${where}`,
      group.map((cell) => cell.size),
      size,
    );
  }
}

export function ratioByStart(report, runs) {
  report.section('What the start does to inference');
  report.text(`The same percentages over ${runs} normal paths, with the size of \`portmanteauTest\` and the share of fits
    that warn \`NARROW_INTERVALS\`. The \`archOnly\` paths are stable.`);
  const tally = new Tally();
  const law = 'normal';
  const paths = [
    ...REGIMES.map((path) => ({ path, alpha: TABLE_1[law][path][0] })),
    { path: '`archOnly`', alpha: 1 / alphaScale({ law, r: 0 }), archOnly: true },
  ];
  const flags = (fitted) => [
    tally.rejects(portmanteauTest(fitted)),
    fitted.warnings.some(({ code }) => code === 'NARROW_INTERVALS'),
  ];
  const cells = ['estimate', 'backcast', 'first'].flatMap((start) =>
    paths.flatMap((path) => [1, 0].map((r) => measure({ law, r, start, ...path }, tally, runs, flags))),
  );
  report.table(
    ['Start', 'Path', 'r', 'Coverage', 'Ratio test', 'Portmanteau', 'Warned'],
    cells.map(({ start, path, r, coverage, size, flags }) => [
      ...[start, path, r, listed(coverage)],
      ...[size, ...flags].map((share) => percent(share)),
    ]),
  );
  report.text(`${tally}`);
  const unwarned = cells.filter(({ flags: [, warned] }) => warned < 0.5).flatMap(({ coverage }) => coverage);
  report.checkRange('coverage where fits do not warn', unwarned, [0.92, 0.97]);
}
