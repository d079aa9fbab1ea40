// "99% VaR", as people say it, is the level 0.01.

import { Option } from 'commander';
import { QuantailError, show } from '../errors.js';

function levelOf(text: string): number {
  const given = Number(text.replace(/%$/, ''));
  const percent = given < 1 && !text.endsWith('%') ? 100 * given : given;
  // Rounded, because 1 - 0.99 is not 0.01.
  const tau = Number(((100 - percent) / 100).toFixed(12));
  if (tau > 0 && tau <= 0.5) return tau;
  throw new QuantailError(
    'INVALID_OPTION',
    `--confidence must be from 50 to below 100, such as 99 or 97.5 (or 0.99); got ${show(text)}.`,
  );
}

/** The levels tau of confidences such as `99,97.5`, `99%` or `0.99`, after those of an earlier use of the flag. */
export function parseConfidence(text: string, earlier: number[] = []): number[] {
  const levels = [...earlier, ...text.split(',').map((part) => levelOf(part.trim()))];
  if (new Set(levels).size === levels.length) return levels;
  throw new QuantailError('INVALID_OPTION', '--confidence lists a level twice; give each once.');
}

/** The flag, whose value is then a list of levels tau: `--confidence 99` gives `[0.01]`. */
export function confidenceOption(
  description = 'the confidence of the VaR, such as 99 or 99,97.5 (default: 99,95)',
): Option {
  return new Option('--confidence <percent>', description).argParser(parseConfidence);
}
