// Linear restrictions on named parameters, as a caller gives them to a test.

import { QuantailError, show } from '../errors.js';
import { invert, multiply, type Rows, transpose } from '../numeric/linear.js';
import { dictionary, finite, list, optional, record } from '../schema.js';

/** That a weighted sum of parameters has a value: `{ weights: { alpha: 1, beta: 1 }, value: 1 }`. */
export interface Restriction {
  weights: Record<string, number>;
  /** Default 0. */
  value?: number;
}

const restrictionList = list(
  record<Required<Restriction>>({ weights: dictionary(finite), value: optional(finite, 0) }),
  1,
  100,
);

function describe({ weights, value }: Required<Restriction>): string {
  const terms = Object.entries(weights).map(
    ([name, weight]) => `${weight < 0 ? '-' : '+'} ${Math.abs(weight) === 1 ? '' : `${Math.abs(weight)} `}${name}`,
  );
  return `${terms.join(' ').replace(/^\+ /, '')} = ${value}`;
}

/** `rows` times the parameters equals `values`. `used` names the parameters that were given a weight. */
export function readRestrictions(
  restrictions: Restriction | readonly Restriction[],
  names: readonly string[],
): { rows: Rows; values: number[]; used: string[]; nullHypothesis: string } {
  const checked = restrictionList.read([restrictions].flat(), 'restrictions');
  const used = checked.flatMap(({ weights }) => Object.keys(weights));
  const unknown = used.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new QuantailError(
      'INVALID_OPTION',
      `There is no parameter ${show(unknown)} here; there ${names.length > 0 ? `are ${names.join(', ')}` : 'is none'}.`,
    );
  }
  const rows = checked.map(({ weights }) => names.map((name) => weights[name] ?? 0));
  if (!invert(multiply(rows, transpose(rows)))) {
    throw new QuantailError(
      'INVALID_OPTION',
      'One of the restrictions is empty or follows from the others; leave it out.',
    );
  }
  const values = checked.map(({ value }) => value);
  return { rows, values, used, nullHypothesis: `${checked.map(describe).join(', and ')}.` };
}
