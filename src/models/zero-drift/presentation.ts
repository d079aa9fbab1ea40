import { CLUSTERING, type Picture, type Presentation } from '../../contract/presentation.js';
import type { AnyFit, AnyModel } from '../../contract/results.js';
import { tabulate } from '../../numeric/linear.js';
import type { ZeroDriftResults } from './results.js';
import { portmanteauTest, stabilityTest } from './tests.js';

function portmanteau(fitted: AnyFit): Picture {
  const x = tabulate(12, (i) => i + 1);
  const lines = [1, 2].map((s) => ({
    label: `s = ${s}`,
    values: x.map((lags) => portmanteauTest(fitted, { s, lags }).pValue),
  }));
  return {
    title: 'Portmanteau p-values',
    caption: 'A value below the dashed line says that the model has left clustering in its residuals.',
    plots: [
      {
        xLabel: 'lags',
        yLabel: 'p-value',
        x,
        lines: [...lines, { label: '5%', values: x.map(() => 0.05), dashed: true }],
      },
    ],
  };
}

export const presentation: Presentation<AnyModel, ZeroDriftResults> = {
  figures: ({ volatility }) => ({ 'variance growth': volatility?.varianceGrowth }),
  tests: (fit) => [
    {
      name: 'Stability',
      meaning: ['Volatility drifts steadily up or down.', 'No sign that volatility drifts one way.'],
      run: () => stabilityTest(fit),
    },
    { name: 'Portmanteau', meaning: CLUSTERING, run: () => portmanteauTest(fit) },
  ],
  pictures: (fit) => [() => portmanteau(fit)],
};
