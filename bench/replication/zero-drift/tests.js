// Size and power of the tests. The paper draws these as curves, so there are no published figures.

import { fit, portmanteauTest, stabilityTest, waldTest, zeroDrift } from 'quantail';
import { proportions, Tally, withError } from '../monte-carlo.js';
import { alphaScale, BETA, exponent, fitter, misspecifiedPath } from './design.js';
import { POWERS, TABLE_1 } from './published.js';

const law = 'normal';
const [STABLE] = TABLE_1[law].stable;
const TARGET = [0.035, 0.07];

/** The portmanteau test's powers `s` for each `r`: the paper's six pairs, and the default for r = 0. */
const S_BY_R = { 2: [2], 1: [2, 1], 0.5: [0.5], 0: [2, 1, 0] };

const show = (share) => withError(share, 1, 100);

const portmanteauRejects = (tally, fitted) =>
  S_BY_R[fitted.model.r].map((s) => tally.rejects(portmanteauTest(fitted, { s })));

const stabilityRejects = (tally, fitted) =>
  [false, true].map((smallSample) => tally.rejects(stabilityTest(fitted, { smallSample })));

export function sizes(report, runs) {
  report.section('Size of the tests');
  report.text(`The percentage of ${runs} runs in which a test rejects a true null at 5%, on stable paths with normal
    innovations. \`portmanteauTest\` has its default 6 lags. \`waldTest\` is given the true \`beta\`, and then the true
    \`alpha\` and \`beta\` together. The paper shows size and power only as curves.`);
  const tally = new Tally();
  const results = POWERS.map((r) => {
    const beta = { weights: { beta: 1 }, value: BETA };
    const alpha = { weights: { alpha: 1 }, value: STABLE * alphaScale({ law, r }) };
    const [stability, smallSample, single, joint, ...portmanteau] = proportions(
      tally.repeat(runs, fitter({ law, alpha: STABLE, r }), (fitted) => [
        ...stabilityRejects(tally, fitted),
        ...[waldTest(fitted, beta), waldTest(fitted, [alpha, beta])].map((test) => tally.rejects(test)),
        ...portmanteauRejects(tally, fitted),
      ]),
    );
    return { r, stability, smallSample, portmanteau, single, joint };
  });
  report.table(
    ['r', 'Stability', 'Stability, `smallSample`', 'Portmanteau', 'Wald, beta', 'Wald, both'],
    results.map(({ r, stability, smallSample, portmanteau, single, joint }) => [
      r,
      show(stability),
      show(smallSample),
      portmanteau.map((share, i) => `s ${S_BY_R[r][i]}: ${show(share)}`).join('; '),
      show(single),
      show(joint),
    ]),
  );
  report.text(`${tally}`);
  const targets = {
    stability: '`stabilityTest`',
    smallSample: '`stabilityTest` with `smallSample`',
    portmanteau: '`portmanteauTest`',
    single: '`waldTest` on `beta`',
    joint: '`waldTest` on both',
  };
  for (const [key, label] of Object.entries(targets)) {
    const shares = results.flatMap((result) => result[key]).map(({ value }) => value);
    report.checkRange(`size of ${label}`, shares, TARGET);
  }
  report.text(`The portmanteau test holds its level for every pair. The plain stability test rejects a little too
    often, because the denominator of its statistic inherits the error of \`alpha / beta\`. \`smallSample\` keeps the
    statistic and takes the p-value from a t law, which restores the level at a small cost in power, shown below. The
    Wald test rejects up to twice as often as it should: it rests on the standard errors whose intervals are short
    above.`);
}

export function stabilityPower(report, runs) {
  report.section('Power of the stability test');
  report.text(`The percentage of ${runs} runs rejected at 5%, with normal innovations and \`r\` 1.`);
  const tally = new Tally();
  const rows = [0.09, 0.1, 0.12, 0.13].map((alpha) => {
    const powers = proportions(
      tally.repeat(runs, fitter({ law, alpha, r: 1 }), (fitted) => stabilityRejects(tally, fitted)),
    );
    return [alpha, exponent({ law, alpha }).toFixed(4), ...powers.map(show)];
  });
  report.table(['alpha', 'Exponent', 'Rejected', 'With `smallSample`'], rows);
  report.text(`${tally}`);
}

export function portmanteauPower(report, runs) {
  report.section('Power of the portmanteau test');
  report.text(`The percentage of ${runs} runs rejected at 5% when the stable normal model gains a term that the fit
    lacks: 0.3 times the squared return of two days before, or a constant of 0.1. Paths start at a variance of 1.`);
  const tally = new Tally();
  const rows = POWERS.flatMap((r) => {
    const model = zeroDrift({ r });
    const powers = [{ alpha2: 0.3 }, { omega: 0.1 }].map((term) =>
      proportions(
        tally.repeat(
          runs,
          (seed) => fit(model, misspecifiedPath({ alpha: STABLE, ...term }, seed)),
          (fitted) => portmanteauRejects(tally, fitted),
        ),
      ),
    );
    return S_BY_R[r].map((s, i) => [r, s, ...powers.map((shares) => show(shares[i]))]);
  });
  report.table(['r', 's', 'Second lag', 'Constant'], rows);
  report.text(`${tally}`);
  report.text(`A missing lag is found readily, least so with \`s\` 0. The constant is not found in this design, although the
    paper reports power against one: it matters only while the variance is small, and these paths soon rise far above
    it. A pass is therefore no evidence that \`omega\` is 0.`);
}
