// What the benchmarks and studies need from below the public interface.

export { Matrix, scope, Vector } from '../src/kernel/memory.js';
export { AdaptiveCurve, RecursiveCurve } from '../src/models/caviar/curves.js';
export { LocationScaleCurve } from '../src/models/location-scale/curve.js';
export { shapeOf } from '../src/models/location-scale/estimator.js';
export { MeanModel } from '../src/models/shared/arma.js';
export { lossAt } from '../src/numeric/quantile-descent.js';
export { Random } from '../src/numeric/random.js';
export { fitFirstStage } from '../src/models/smooth-transition/first-stage.js';
export { sampleOf } from '../src/models/smooth-transition/sample.js';
export { GridWalk, regressionOf } from '../src/models/smooth-transition/second-stage.js';
