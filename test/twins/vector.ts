// Plain twins of assembly/vector.ts, loss.ts and select.ts.

export const sum = (x) => {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i];
  return total;
};

export const mean = (x) => sum(x) / x.length;

export function dot(x, y) {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

export function combine(columns, c, out = new Float64Array(columns[0].length)) {
  for (let i = 0; i < out.length; i++) {
    let value = 0;
    for (let j = 0; j < c.length; j++) value += columns[j][i] * c[j];
    out[i] = value;
  }
  return out;
}

export const rho = (u, tau) => u * (u < 0 ? tau - 1 : tau);

export function checkLoss(y, q, tau) {
  let total = 0;
  for (let i = 0; i < y.length; i++) total += rho(y[i] - q[i], tau);
  return total / y.length;
}

export function countSign(x, sign) {
  let count = 0;
  for (let i = 0; i < x.length; i++) if (sign * x[i] > 0) count++;
  return count;
}

export function meanExcess(y, q, scale, side) {
  let [total, count] = [0, 0];
  for (let i = 0; i < y.length; i++) {
    const distance = (side * (y[i] - q[i])) / Math.abs(scale[i]);
    if (distance > 1e-6) [total, count] = [total + distance, count + 1];
  }
  return count ? total / count : 0;
}

export function empiricalTail(x, tau) {
  const sorted = Float64Array.from(x).sort();
  const position = tau * (x.length - 1);
  const k = Math.floor(position);
  const quantile = sorted[k] + (position - k) * ((sorted[k + 1] ?? sorted[k]) - sorted[k]);
  if (tau > 0.5) sorted.reverse();
  const mass = Math.min(tau, 1 - tau) * x.length;
  const tail = (sum(sorted.subarray(0, Math.floor(mass))) + (mass % 1) * sorted[Math.floor(mass)]) / mass;
  return { quantile, shortfall: tau > 0.5 ? Math.max(tail, quantile) : Math.min(tail, quantile) };
}

/** What a warm simplex does when its basis still holds: the residuals, and the gradient from their signs. */
export function quantileGradient(columns, y, b, tau) {
  const gradient = new Float64Array(b.length);
  for (let i = 0; i < y.length; i++) {
    let residual = y[i];
    for (let j = 0; j < b.length; j++) residual -= columns[j][i] * b[j];
    for (let j = 0; j < b.length; j++) gradient[j] -= columns[j][i] * (residual < 0 ? tau - 1 : tau);
  }
  return gradient;
}
