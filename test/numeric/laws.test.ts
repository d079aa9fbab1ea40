import { describe, expect, test } from 'vitest';
import { chiSquareUpper, normalCdf, normalQuantile } from '../../src/numeric/distributions.js';
import { Distribution } from '../../src/numeric/laws.js';
import { Random } from '../../src/numeric/random.js';
import { expectClose } from '../support/index.ts';
import { mean } from '../twins/vector.ts';

/** By the midpoint rule in asinh(z), which reaches far into the tails. */
function integrate(f, from, to) {
  const [a, b, steps] = [Math.asinh(from), Math.asinh(to), 40000];
  const terms = Array.from({ length: steps }, (_, i) => a + ((i + 0.5) * (b - a)) / steps).map(
    (u) => f(Math.sinh(u)) * Math.cosh(u),
  );
  return mean(terms) * (b - a);
}

test('known values, far into the tail', () => {
  expectClose(normalQuantile(0.025), -1.959963984540054, 1e-14);
  expectClose(normalCdf(-15), 3.670966199312751e-51, 1e-12);
  expectClose(chiSquareUpper(400, 2), Math.exp(-200), 1e-12);
  expectClose(new Distribution({ kind: 't', nu: 5 }).tail(0.01).quantile, -3.364929998907218 * Math.sqrt(3 / 5), 1e-12);
  expectClose(new Distribution({ kind: 'ged', nu: 1 }).tail(0.01).quantile, Math.log(0.02) / Math.SQRT2, 1e-12);
});

describe.each([
  { kind: 'normal' },
  { kind: 't', nu: 5 },
  { kind: 'skewT', nu: 6, skew: 0.7 },
  { kind: 'skewT', nu: 8, skew: 1.5 },
  { kind: 'ged', nu: 1.3 },
])('%j', (law) => {
  const distribution = new Distribution(law);
  const moment = (power, from = -1e4, to = 1e4) => integrate((z) => z ** power * distribution.density(z), from, to);

  test('has mean 0 and variance 1, and tails that match its density', () => {
    expectClose([moment(0), moment(1), moment(2)], [1, 0, 1], 0, 1e-6);
    for (const tau of [0.001, 0.05, 0.4, 0.5, 0.6, 0.99]) {
      const { quantile, shortfall } = distribution.tail(tau);
      expectClose(moment(0, -1e4, quantile), tau, 1e-5);
      expectClose(shortfall, tau > 0.5 ? moment(1, quantile) / (1 - tau) : moment(1, -1e4, quantile) / tau, 1e-5);
    }
  });

  test('draws fall below its quantiles at their rates', () => {
    const random = new Random(1);
    const draws = Float64Array.from({ length: 100000 }, () => distribution.draw(random));
    for (const tau of [0.01, 0.3, 0.95]) {
      const { quantile } = distribution.tail(tau);
      const rate = mean(draws.map((z) => Number(z < quantile)));
      expect(Math.abs(rate - tau)).toBeLessThan(4 * Math.sqrt((tau * (1 - tau)) / draws.length));
    }
  });
});
