import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatGrouped, formatTrimmed } from '../../src/contract/format.js';

test('numbers are grouped and rounded as Intl does it', () =>
  fc.assert(
    fc.property(fc.integer({ min: -1e12, max: 1e12 }), fc.nat(6), fc.nat(4), (digits, shift, decimals) => {
      const value = digits / 10 ** shift;
      fc.pre(Math.abs(value) * 10 ** decimals < 1e14);
      const most = { maximumFractionDigits: decimals };
      expect(formatGrouped(value, decimals)).toBe(
        value.toLocaleString('en-US', { ...most, minimumFractionDigits: decimals }),
      );
      expect(formatTrimmed(value, decimals)).toBe(value.toLocaleString('en-US', most));
    }),
    { numRuns: 1000 },
  ));
