export { countLargerMeans, resampleBlocks } from './bootstrap';
export { testHits } from './hits';
