// Plain twins of assembly/regimes.ts and assembly/sieve.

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

/** The sieve's scale on day t of y, and its derivative by each parameter. `x` holds the coefficients, then any location. */
export function sieveDay(y, t, width, transition, scale, x) {
  const w = Array.from({ length: width }, (_, lag) => (lag === 0 ? 1 : Math.abs(y[t - lag])));
  const fitOf = (from) => w.reduce((sum, value, lag) => sum + value * x[from + lag], 0);
  if (!transition) return { fitted: fitOf(0), row: w };
  const G = weight(transition, { location: x[2 * width], scale }, y[t - 1]);
  const slope = transition === 'logistic' ? G * (1 - G) : Number(G > 0 && G < 1);
  return {
    fitted: G * fitOf(0) + (1 - G) * fitOf(width),
    row: [
      ...w.map((value) => G * value),
      ...w.map((value) => (1 - G) * value),
      ((fitOf(width) - fitOf(0)) * slope) / scale,
    ],
  };
}

/** The twin of assembly/regime-recursion.ts. `news` opens with the q values before the first day. */
export function regimePath({ p, q, separable, before }, regimes, weights, news) {
  const pasts = regimes.map(() => Array(p).fill(before));
  return weights.map((share, t) => {
    const own = regimes.map((coefficients, r) => {
      let value = coefficients[0];
      for (let i = 1; i <= p; i++) value += coefficients[i] * pasts[r].at(-i);
      for (let j = 1; j <= q; j++) value += coefficients[p + j] * news[q + t - j];
      return value;
    });
    const mixed = share * own[0] + (1 - share) * own[1];
    pasts.forEach((past, r) => past.push(separable ? own[r] : mixed));
    return mixed;
  });
}
