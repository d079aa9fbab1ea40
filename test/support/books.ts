import { typicalReturns } from './index.ts';

/** Prices whose 100 x log returns are these. */
export function pricesOf(returns, first = 50) {
  let price = first;
  return Float64Array.from([first, ...Array.from(returns, (value) => (price *= Math.exp(value / 100)))]);
}

/** Assets A, B, ... that share a market. */
export function market(assets, n = 600) {
  const common = typicalReturns(n, 100);
  return Object.fromEntries(
    Array.from({ length: assets }, (_, i) => [
      i < 26 ? String.fromCharCode(65 + i) : `Z${i}`,
      pricesOf(typicalReturns(n, i + 1).map((own, t) => own + common[t])),
    ]),
  );
}

export const changesOf = (prices) => Array.from(prices.slice(1), (price, t) => price / prices[t] - 1);
