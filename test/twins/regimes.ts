// Plain twins of assembly/regimes.ts.

export function weight(transition, { location, scale }, x) {
  if (transition === 'threshold') return x > location ? 1 : 0;
  if (transition === 'linear') return Math.min(1, Math.max(0, (x - location) / scale + 0.5));
  return 1 / (1 + Math.exp((location - x) / scale));
}

export function compositeLoss(
  y,
  s,
  weights,
  tau,
  quantiles,
  width,
  slopes = new Float64Array(y.length),
  curves = new Float64Array(y.length),
) {
  let loss = 0;
  for (let t = 0; t < y.length; t++) {
    slopes[t] = curves[t] = 0;
    for (let k = 0; k < tau.length; k++) {
      const u = y[t] - quantiles[k] * s[t];
      const inside = Math.abs(u) < width;
      loss += weights[t] * ((tau[k] - 0.5) * u + (inside ? (u * u) / (2 * width) : Math.abs(u) - width / 2) / 2);
      slopes[t] -= weights[t] * quantiles[k] * (tau[k] - 0.5 + (inside ? u / width : Math.sign(u)) / 2);
      if (inside) curves[t] += (weights[t] * quantiles[k] ** 2) / (2 * width);
    }
  }
  return { loss: loss / y.length, slopes, curves };
}
