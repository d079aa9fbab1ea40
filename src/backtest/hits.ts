/** The days on which the return passed its quantile, out of `n`, at a nominal `rate`. */
export interface Hits {
  days: number[];
  n: number;
  rate: number;
}
