// FIGARCH and the component GARCH, as their papers write them.

/** The coefficients of 1 - (1 - phi L)(1 - L)^d / (1 - beta L), from lag 1 on. */
export function fractionalWeights(phi, d, beta, lags) {
  const weights = [d + phi - beta];
  for (let lag = 2, delta = d; lag <= lags; lag++) {
    const next = (delta * (lag - 1 - d)) / lag;
    weights.push(beta * weights.at(-1) + next - phi * delta);
    delta = next;
  }
  return weights;
}

export const slide = (signal, weights) =>
  Array.from({ length: signal.length - weights.length + 1 }, (_, t) =>
    weights.reduce((total, weight, j) => total + weight * signal[t + j], 0),
  );

/** For each error and the day after. */
export function figarchVariances({ omega, phi, d, beta }, errors, before, lags) {
  const squares = [...new Array(lags).fill(before), ...errors.map((error) => error ** 2)];
  return slide(squares, fractionalWeights(phi, d, beta, lags).reverse()).map((total) => omega / (1 - beta) + total);
}

/** From the state at which squares that all equal `before` leave the recursion. */
export function componentVariances({ omega, rho, phi, alpha, beta }, errors, before) {
  const share = alpha / (1 - beta);
  let q = (omega + phi * (1 - share) * before) / (1 - rho + phi * (1 - share));
  let h = q + share * (before - q);
  const path = { longRun: [q], variances: [h] };
  for (const error of errors) {
    const next = omega + rho * q + phi * (error ** 2 - h);
    [q, h] = [next, next + alpha * (error ** 2 - q) + beta * (h - q)];
    path.longRun.push(q);
    path.variances.push(h);
  }
  return path;
}

export function backcast(returns, centre) {
  const weights = Array.from({ length: 75 }, (_, i) => 0.94 ** i);
  const squares = weights.map((weight, i) => weight * (returns[i] - centre) ** 2);
  return squares.reduce((a, b) => a + b) / weights.reduce((a, b) => a + b);
}
