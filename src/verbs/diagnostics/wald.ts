import { checkFit, estimatesAt, type LevelChoice, levelChoice } from '../../contract/fit-access.js';
import type { AnyFit } from '../../contract/results.js';
import { QuantailError, show } from '../../errors.js';
import { chiSquareTest, type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { apply, dot, invert, multiply, sandwich, transpose } from '../../numeric/linear.js';
import { dictionary, finite, list, optional, record } from '../../schema.js';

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

/** Tests linear restrictions, jointly, on the parameters of the volatility or of one level. */
export function waldTest(
  fit: AnyFit,
  restrictions: Restriction | readonly Restriction[],
  options: LevelChoice = {},
): TestResult {
  const { params, stdErrors, covariance } = estimatesAt(checkFit(fit), levelChoice.read(options, 'options').tau);
  const checked = restrictionList.read([restrictions].flat(), 'restrictions');
  const names = Object.keys(params);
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

  const nullHypothesis = `${checked.map(describe).join(', and ')}.`;
  const lacking = used.find((name) => typeof stdErrors?.[name] !== 'number');
  if (!covariance || lacking) return undefinedTest(nullHypothesis, `The fit has no standard error for ${lacking}.`);
  const inverse = invert(sandwich(rows, covariance));
  if (!inverse) return undefinedTest(nullHypothesis, 'The model itself fixes one of these combinations.');
  const gaps = apply(rows, Object.values(params)).map((sum, i) => sum - checked[i].value);
  return chiSquareTest(nullHypothesis, dot(gaps, apply(inverse, gaps)), checked.length);
}
