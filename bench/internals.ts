// What the benchmarks and studies need from below the public interface.

import '../src/index.js';
import '../src/io/index.js';

export { Matrix, scope, Vector } from '../src/kernel/memory.js';
export { AdaptiveCurve, RecursiveCurve } from '../src/models/caviar/curves.js';
export { LocationScaleCurve } from '../src/models/location-scale/curve.js';
export { shapeOf } from '../src/models/location-scale/estimator.js';
export { MeanModel } from '../src/estimation/arma.js';
export { lossAt } from '../src/numeric/quantile-descent.js';
export { Random } from '../src/numeric/random.js';
export { fitFirstStage } from '../src/models/smooth-transition/first-stage.js';
export { sampleOf } from '../src/models/smooth-transition/sample.js';
export { GridWalk, regressionOf } from '../src/models/smooth-transition/second-stage.js';
export { adaptiveLosses, adaptivePath } from '../src/kernel/adaptive.js';
export { hybridExcess, PowerRecursion } from '../src/kernel/power-garch.js';
export { egarchFilter, recurse, recurseVarying } from '../src/kernel/recursion.js';
export { compositeLoss, splitByRegime, transitionWeights } from '../src/kernel/regimes.js';
export { Simplex } from '../src/kernel/simplex.js';
export * as vector from '../src/kernel/vector.js';
export * as likelihoodTwin from '../test/twins/likelihood.ts';
export * as powerTwin from '../test/twins/power-garch.ts';
export * as pathTwin from '../test/twins/quantile-paths.ts';
export * as regimeTwin from '../test/twins/regimes.ts';
export * as vectorTwin from '../test/twins/vector.ts';
export { problemOf } from '../src/estimation/input.js';
export { engineOf, modelSchema } from '../src/verbs/catalogue.js';
export { holdingsIn } from '../src/io/series/index.js';
export { doubtsOn } from '../src/io/ledger/doubts.js';
export { tableOfFile } from '../src/io/files.js';
export { backtestPortfolio } from '../src/portfolio/backtest.js';
export { Lag } from '../src/portfolio/lag.js';
