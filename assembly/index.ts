export { adaptiveLosses, adaptivePath } from './adaptive';
export { calendarScales } from './calendar';
export { correlationPath, pairLikelihood, varianceParts } from './correlation';
export { egarchFilter } from './egarch';
export { fractionalWeights } from './fractional';
export { minimiseOnHost, planStep } from './host-newton';
export { inMeanDerivatives, inMeanFilter } from './in-mean';
export { evaluateLikelihood, minimiseLikelihood, openPass, passLength, seriesOf, setDesign } from './likelihood';
export { checkLoss, countNegative, meanExcess, watchShocks } from './loss';
export { fitPareto } from './pareto';
export { plainRows } from './plain-rows';
export { pooledFeatures } from './pooled-features';
export { pooledGradient, pooledScales } from './pooled-network';
export { capRanges } from './pooled-ranges';
export { addLagMoments, bentLogarithm, clip, smooth } from './portfolio';
export { growthMoments, hybridDesign, hybridExcess, powerDerivatives, powerFilter } from './power-garch';
export {
  evaluateWithMean,
  minimisePower,
  minimiseWithMean,
  powerGradient,
  powerLikelihood,
  profileOverBetas,
} from './power-fit';
export { powerPaths } from './power-paths';
export { caviarPath, locationScalePath, pathLoss } from './quantile-paths';
export { resample } from './random';
export { backcast, recurse, recurseOnce, recurseVarying, sumLogs } from './recursion';
export { regimeDerivatives, regimePath } from './regime-recursion';
export { groupBySign, splitByRegime, transitionWeights } from './regimes';
export { countLargerMeans, resampleBlocks, testHits } from './scoring';
export { kthSmallest, rollingQuantile, tailQuantile } from './select';
export {
  compositeLoss,
  evaluateSieve,
  minimiseSieve,
  openSieve,
  ratioQuantiles,
  resampleSieve,
  sieveLength,
  sievePath,
} from './sieve';
export { columnMoments, columnSums } from './simplex/measure';
export { shiftBasis, simplexWorkSize, solveQuantile } from './simplex/solve';
export { slide } from './sliding';
export {
  addGram,
  addScaled,
  affine,
  combine,
  dot,
  dots,
  exponential,
  largest,
  logarithm,
  positiveParts,
  power,
  product,
  quotient,
  quotientOrZero,
  sum,
} from './vector';

/** The first byte after the kernel's own constants: where the caller's arena begins. */
export function arenaStart(): usize {
  return __heap_base;
}
