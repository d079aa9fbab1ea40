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

test('a half is rounded up, and the number just below it is not', () =>
  expect([1.005, 3.015, 1.005 * 3, -1.005].map((value) => formatGrouped(value, 2))).toEqual([
    '1.01',
    '3.02',
    '3.01',
    '-1.01',
  ]));
