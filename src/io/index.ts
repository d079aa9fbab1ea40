export { toCsv } from './csv.js';
export type { CsvOptions } from './csv.js';
export { toJson } from './json.js';
export { readReturns } from './reader/index.js';
export type { Period, ReadOptions, Series } from './reader/index.js';
