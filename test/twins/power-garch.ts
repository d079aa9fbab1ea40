// Plain twins of assembly/power-garch.ts. `start` is the positive shock, negative shock and h before the sample.

export const signedPower = (x, delta) => Math.sign(x) * Math.abs(x) ** delta;

/** h before the sample, for each return, and for the next day. */
export function filter(
  shocks,
  [omega, alphaPlus, alphaMinus, beta],
  start,
  levels = new Float64Array(shocks.length + 2),
) {
  let [plus, minus] = start;
  levels[0] = start[2];
  for (let t = 0; t <= shocks.length; t++) {
    levels[t + 1] = omega + alphaPlus * plus + alphaMinus * minus + beta * levels[t];
    if (t === shocks.length) break;
    plus = Math.max(shocks[t], 0);
    minus = Math.max(-shocks[t], 0);
  }
  return levels;
}

export function objective(shocks, sizes, theta, start, k) {
  const levels = filter(shocks, theta, start);
  let total = 0;
  for (let t = 0; t < shocks.length; t++) {
    const h = levels[t + 1];
    if (k > 0) total += k * Math.log(h) + sizes[t] / h ** k;
    else if (sizes[t] > -Infinity) total += (sizes[t] - Math.log(h) / 2) ** 2;
  }
  return total / shocks.length;
}

/** The objective, its gradient, and the expected curvature, for k > 0. */
export function likelihood(shocks, sizes, theta, start, k) {
  const n = shocks.length;
  const z = Float64Array.of(1, ...start);
  const dh = new Float64Array(4);
  const gradient = new Float64Array(4);
  const curvature = new Float64Array(16);
  let value = 0;
  for (let t = 0; t < n; t++) {
    const h = theta[0] + theta[1] * z[1] + theta[2] * z[2] + theta[3] * z[3];
    const u = sizes[t] / (k === 1 ? h : k === 0.5 ? Math.sqrt(h) : h ** k);
    const [slope, curve] = [(k * (1 - u)) / (h * n), (k * k) / (h * h * n)];
    value += k * Math.log(h) + u;
    for (let i = 0; i < 4; i++) {
      dh[i] = z[i] + theta[3] * dh[i];
      gradient[i] += slope * dh[i];
      for (let j = 0; j <= i; j++) curvature[4 * i + j] += curve * dh[i] * dh[j];
    }
    z[1] = Math.max(shocks[t], 0);
    z[2] = Math.max(-shocks[t], 0);
    z[3] = h;
  }
  for (let i = 0; i < 4; i++) for (let j = 0; j < i; j++) curvature[4 * j + i] = curvature[4 * i + j];
  return { value: value / n, gradient, curvature };
}

const fourColumns = (n) => [0, 1, 2, 3].map(() => new Float64Array(n));

/** The columns of (z_t + beta dh_{t-1}) / h_t: with beta 0 that is the hybrid design. */
export function regressors(shocks, levels, start, beta, out = fourColumns(shocks.length)) {
  let [a, b, c, d] = [0, 0, 0, 0];
  for (let t = 0; t < shocks.length; t++) {
    const inverse = 1 / levels[t + 1];
    out[0][t] = (a = 1 + beta * a) * inverse;
    out[1][t] = (b = (t ? Math.max(shocks[t - 1], 0) : start[0]) + beta * b) * inverse;
    out[2][t] = (c = (t ? Math.max(-shocks[t - 1], 0) : start[1]) + beta * c) * inverse;
    out[3][t] = (d = levels[t] + beta * d) * inverse;
  }
  return out;
}

export function growthMoments(shocks, levels, [, alphaPlus, alphaMinus, beta]) {
  const n = shocks.length;
  const moments = { log: 0, logSquare: 0, plus: 0, minus: 0, inverse: 0 };
  for (let t = 0; t < n; t++) {
    const plus = Math.max(shocks[t], 0) / levels[t + 1];
    const minus = Math.max(-shocks[t], 0) / levels[t + 1];
    const a = alphaPlus * plus + alphaMinus * minus + beta;
    const log = Math.log(a);
    const share = 1 / (a * n);
    moments.log += log / n;
    moments.logSquare += (log * log) / n;
    moments.plus += plus * share;
    moments.minus += minus * share;
    moments.inverse += share;
  }
  return moments;
}

export function hybridExcess(target, residuals, delta, side) {
  let [total, count] = [0, 0];
  for (let t = 0; t < target.length; t++) {
    if (side * residuals[t] <= 1e-9) continue;
    total += side * (signedPower(target[t], 1 / delta) - signedPower(target[t] - residuals[t], 1 / delta));
    count++;
  }
  return count ? total / count : 0;
}
