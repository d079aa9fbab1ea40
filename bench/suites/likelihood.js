import { fit, garch } from 'quantail';
import { sp500 } from '../../scripts/series.js';
import { runR, time } from '../measure.js';
import { digits, race, RACE, table } from '../report.js';

const R = `
student <- timed("student", function() garchFit(~garch(1, 1), y, cond.dist = "std", trace = FALSE))
arma <- timed("arma", function() garchFit(~arma(1, 1) + garch(1, 1), y, trace = FALSE))
emit("studentLikelihood", -student@fit$llh)
emit("armaParams", coef(arma))
`;

/** The Gaussian ARMA(1,1)-GARCH(1,1) log-likelihood under our start-up, written out plainly. */
function armaLikelihood(y, [mu, ar, ma, omega, alpha, beta]) {
  let error = 0;
  const errors = y.map((value, t) => (error = value - mu - ar * (t > 0 ? y[t - 1] : mu / (1 - ar)) - ma * error));
  let h = errors.reduce((sum, e) => sum + e * e, 0) / y.length;
  return errors.reduce((sum, e, t) => {
    h = omega + alpha * (t > 0 ? errors[t - 1] ** 2 : h) + beta * h;
    return sum - (Math.log(2 * Math.PI * h) + (e * e) / h) / 2;
  }, 0);
}

export default function likelihood() {
  const y = sp500();
  const r = runR({ y }, R);
  const common = { asymmetric: false, start: 'sample' };
  const student = () => fit(garch({ ...common, mean: 'constant', innovations: 't' }), y);
  const arma = () => fit(garch({ ...common, mean: { ar: 1, ma: 1 }, innovations: 'normal' }), y);
  const against = (run, theirs) => {
    const gain = run().volatility.logLikelihood - theirs;
    return [gain > -1e-8, `log-likelihood higher by ${digits(gain, 1)}`];
  };
  const rows = [
    race('GARCH(1,1)-t, constant mean', time(student), r?.student, 50, () => against(student, r.studentLikelihood)),
    race('ARMA(1,1)-GARCH(1,1), normal', time(arma), r?.arma, 50, () => against(arma, armaLikelihood(y, r.armaParams))),
  ];
  return `## Maximum likelihood beside \`fGarch::garchFit\`

The S&P 500 of 2008-2016, with standard errors on both sides. \`start: 'sample'\` is \`fGarch\`'s start-up for the variance. It also
sets the first ARMA error to zero, so there its estimates are scored by our likelihood.

${table(RACE, rows)}`;
}
