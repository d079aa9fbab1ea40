import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minimiseOnInterval } from '../../src/numeric/interval-minimum.js';

test('a smooth dip, a kink and an end of the interval are all found', () =>
  fc.assert(
    fc.property(fc.double({ min: -15, max: 25, noNaN: true }), (centre) => {
      for (const shape of [(x) => Math.expm1(x) - x, Math.abs, (x) => x * x]) {
        const found = minimiseOnInterval((x) => shape(x - centre), -12, 20);
        expect(Math.abs(found - Math.min(20, Math.max(-12, centre)))).toBeLessThan(1e-6);
      }
    }),
  ));
