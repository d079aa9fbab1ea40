import { formatTail, formatNumber, formatValue } from '../../contract/format.js';
import type { NamedTest, Picture, Presentation } from '../../contract/presentation.js';
import type { AnyModel } from '../../contract/results.js';
import { tabulate } from '../../numeric/linear.js';
import type { TransitionFit, TransitionResults } from './results.js';
import { transitionTest } from './scores.js';
import { separabilityTest, type SeparabilityTest } from './separability.js';

function regimeWeights({ levels }: TransitionFit): Picture | undefined {
  const days = Math.min(120, levels[0].quantiles.length);
  const lines = levels.flatMap(({ tau, regimeWeights: weights }) =>
    weights
      ? [
          {
            label: formatTail(tau),
            values: Array.from(weights.subarray(-days), (weight) => (Number.isNaN(weight) ? null : weight)),
          },
        ]
      : [],
  );
  if (lines.length === 0) return undefined;
  const plots = [
    { xLabel: 'days before the last', yLabel: 'weight of regime I', x: tabulate(days, (i) => i + 1 - days), lines },
  ];
  return {
    title: 'Regime weights',
    caption: 'Regime I rules when the transition variable is high, and regime II when it is low.',
    plots,
  };
}

function lossSurface({ levels: [{ tau, surface }] }: TransitionFit): Picture | undefined {
  const caption =
    'The quantile score at each location and scale of the transition. Darker is lower, and the ring marks the estimate. A wide dark area means that the data hardly place it.';
  return surface && { title: `Score surface at ${formatTail(tau)}`, caption, surface };
}

function tests(fit: TransitionFit): NamedTest[] {
  let known: SeparabilityTest | undefined;
  const separability = (): SeparabilityTest => (known ??= separabilityTest(fit));
  const meaning = [
    "Each regime also feeds on the other's past.",
    'No sign that the regimes feed on each other.',
  ] as const;
  return [
    {
      name: 'One regime',
      meaning: ['The volatility moves between regimes.', 'No sign of a second regime.'],
      run: () => transitionTest(fit),
    },
    { name: 'Separability, score', meaning, run: () => separability().score },
    {
      name: 'Separability, robust',
      meaning: [meaning[0], 'This test seldom rejects, so go by the score.'],
      run: () => ({ ...separability(), pValue: separability().robustPValue }),
    },
  ];
}

export const presentation: Presentation<AnyModel, TransitionResults> = {
  // A sieve's many coefficients mean little one by one.
  hides: (name) => name.startsWith('alpha'),
  volatilityNotes: ({ variables = [] }) =>
    variables.map(
      ({ variable, loss, chosen }) =>
        `transition variable ${formatValue(variable)}: score ${formatNumber(loss)}${chosen ? ', chosen' : ''}`,
    ),
  levelNotes({ globalParams }) {
    const entries = Object.entries(globalParams ?? {}).map(([name, value]) => `${name} ${formatNumber(value)}`);
    return globalParams ? [`global: ${entries.join(', ')}`] : [];
  },
  tests,
  levelTests: ({ regimeTests = {} }) =>
    Object.entries(regimeTests).map(([name, test]) => ({
      name: `Equal ${name}`,
      meaning: ['This coefficient differs between the regimes.', 'No sign that it differs between the regimes.'],
      run: () => test,
    })),
  pictures: (fit) => [() => regimeWeights(fit), () => lossSurface(fit)],
};
