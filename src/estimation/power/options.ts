import { number } from '../../schema.js';

/** delta and r. Outside this range the powers of ordinary returns leave the range of a double. */
export const exponent = number('a number from 0.01 to 20', (value) => value >= 0.01 && value <= 20);

/** The fewest returns that so many parameters are fitted to. */
export function minimumLength(parameters: number): number {
  return Math.max(30, 5 * parameters);
}
