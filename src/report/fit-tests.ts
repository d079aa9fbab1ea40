// The tests that a report runs on a fit.

import { coreFit } from '../contract/fit-access.js';
import { formatTail } from '../contract/format.js';
import { CLUSTERING, type NamedTest } from '../contract/presentation.js';
import { isRefusal } from '../errors.js';
import type { TestResult } from '../numeric/hypothesis.js';
import { engineOf } from '../verbs/catalogue.js';
import { asymmetryTest, stationarityTest } from '../verbs/diagnostics/power.js';
import { type ResidualTests, residualTests } from '../verbs/diagnostics/residuals.js';
import type { Fit } from '../verbs/fit-types.js';

export interface Finding extends Pick<NamedTest, 'name' | 'meaning'> {
  result: TestResult;
}

const ASYMMETRY = [
  'Falls and rises move the risk differently.',
  'No sign that falls and rises act differently.',
] as const;

function dynamicsTests(fit: Fit): NamedTest[] {
  return [
    {
      name: 'Stationarity',
      meaning: ['Volatility returns to a long-run level.', 'Volatility may wander without returning to a level.'],
      run: () => stationarityTest(fit),
    },
    { name: 'Asymmetry', meaning: ASYMMETRY, run: () => asymmetryTest(fit) },
    // Only hybrid's second step has standard errors that this test can rely on.
    ...(fit.model.kind === 'hybrid' ? fit.levels : []).map(({ tau }) => ({
      name: `Asymmetry, ${formatTail(tau)}`,
      meaning: ASYMMETRY,
      run: () => asymmetryTest(fit, { tau }),
    })),
  ];
}

function leftoverTests(fit: Fit): NamedTest[] {
  let known: ResidualTests | undefined;
  const pick = (name: keyof ResidualTests) => (): TestResult => (known ??= residualTests(fit))[name];
  return [
    {
      name: 'Ljung-Box',
      meaning: ['Returns are partly predictable from their past.', 'No sign that returns are predictable.'],
      run: pick('ljungBox'),
    },
    { name: 'Ljung-Box, squares', meaning: CLUSTERING, run: pick('ljungBoxSquared') },
    {
      name: 'ARCH-LM',
      meaning: ['Recent surprises still predict the next one.', 'No sign that surprises predict the next.'],
      run: pick('archLM'),
    },
    {
      name: 'Sign bias',
      meaning: ['The model misjudges falls against rises.', 'No sign that it misjudges falls or rises.'],
      run: pick('signBias'),
    },
  ];
}

/** The tests that apply to this fit. */
export function testsOf(given: Fit): Finding[] {
  const fit = coreFit(given);
  const own = engineOf(fit.model).presentation ?? {};
  const atLevels = fit.levels.flatMap((level) =>
    (own.levelTests?.(level) ?? []).map((test) => ({ ...test, name: `${test.name}, ${formatTail(level.tau)}` })),
  );
  return [...dynamicsTests(fit), ...(own.tests?.(fit) ?? []), ...leftoverTests(fit), ...atLevels].flatMap(
    ({ name, meaning, run }) => {
      try {
        return { name, meaning, result: run() };
      } catch (error) {
        if (isRefusal(error)) return [];
        throw error;
      }
    },
  );
}
