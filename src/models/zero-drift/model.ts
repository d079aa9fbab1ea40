/** The model that `zeroDrift` specifies. */
export interface ZeroDriftModel {
  kind: 'zeroDrift';
  /** The power in the quasi-likelihood, from 0 (log least squares) up. Default 1. */
  r: number;
  /**
   * Start from the first 75 returns (the default), as the paper does from the first non-zero one, or
   * from a first variance that is estimated with the rest, which is the best for inference. That variance is
   * `sigma[0]` squared. It counts in `aic`, but is not in `params`, since only the first few dozen returns bear on it.
   */
  start: 'backcast' | 'first' | 'estimate';
  /** Fixes beta at 0, which has a closed form. Default false. */
  archOnly: boolean;
  /** Default `'empirical'`. */
  innovations?: 'empirical' | 'evt';
}
