import { coreFit, estimatesAt, type LevelChoice, levelChoice } from '../../contract/fit-access.js';
import { readRestrictions, type Restriction } from '../../contract/restrictions.js';
import type { AnyFit } from '../../contract/results.js';
import { isHeld } from '../../estimation/intervals.js';
import { chiSquareTest, type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { apply, dot, invert, sandwich } from '../../numeric/linear.js';
import { engineOf } from '../catalogue.js';

/**
 * Tests linear restrictions, jointly, on the parameters of the volatility or of one level. A parameter that was held
 * fixed in the fit is taken as a known constant.
 */
export function waldTest(
  given: AnyFit,
  restrictions: Restriction | readonly Restriction[],
  options: LevelChoice = {},
): TestResult {
  const fit = coreFit(given);
  const { params, stdErrors, covariance } = estimatesAt(fit, levelChoice.read(options, 'options').tau);
  const { rows, values, used, nullHypothesis } = readRestrictions(restrictions, Object.keys(params));
  const lacking = used.find(
    (name) => typeof stdErrors?.[name] !== 'number' && !isHeld(engineOf(fit.model).bounds?.(name, fit.model)),
  );
  if (!covariance || lacking)
    return undefinedTest(nullHypothesis, `The fit has no standard error for ${lacking ?? used[0]}.`);
  const variances = sandwich(rows, covariance);
  // Where the model fixes a sum, its variance is not 0 but what rounding leaves of its terms'.
  const varies = rows.every(
    (row, i) =>
      variances[i][i] >
      1e-12 *
        dot(
          row,
          row.map((weight, j) => weight * covariance[j][j]),
        ),
  );
  const inverse = varies && invert(variances);
  if (!inverse) return undefinedTest(nullHypothesis, 'The model itself fixes one of these combinations.');
  const gaps = apply(rows, Object.values(params)).map((sum, i) => sum - values[i]);
  return chiSquareTest(nullHypothesis, dot(gaps, apply(inverse, gaps)), rows.length);
}
