// The first stage of the smooth transition, as one module.

export { minimiseSieve } from './descent';
export { openSieve, sieveLength } from './layout';
export { compositeLoss } from './loss';
export { evaluateSieve, sievePath } from './objective';
export { ratioQuantiles } from './quantiles';
export { resampleSieve } from './resample';
