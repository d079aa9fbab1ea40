// Engle's DCC with whole matrices, as the textbook has it. Rows of z are days.

export function correlationOf(z) {
  const column = (i) => z.map((row) => row[i]);
  const centred = z[0].map((_, i) =>
    column(i).map((value, _, all) => value - all.reduce((a, b) => a + b) / all.length),
  );
  const dot = (x, y) => x.reduce((sum, value, t) => sum + value * y[t], 0);
  return centred.map((x) => centred.map((y) => dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y))));
}

/** R for each day, and for the day after. */
export function correlationPath(z, target, a, b) {
  let q = target;
  const scaled = () => q.map((row, i) => row.map((entry, j) => entry / Math.sqrt(q[i][i] * q[j][j])));
  const path = [scaled()];
  for (const day of z) {
    q = q.map((row, i) => row.map((entry, j) => (1 - a - b) * target[i][j] + a * day[i] * day[j] + b * entry));
    path.push(scaled());
  }
  return path;
}

/** The log density of the first two columns over what it would be if they were independent. */
export function pairLogLikelihood(z, target, a, b) {
  const path = correlationPath(z, target, a, b);
  return z.reduce((sum, [x, y], t) => {
    const rho = path[t][0][1];
    const form = (x * x - 2 * rho * x * y + y * y) / (1 - rho * rho);
    return sum - 0.5 * (Math.log(1 - rho * rho) + form - x * x - y * y);
  }, 0);
}

export const quadraticForm = (matrix, w) =>
  matrix.reduce((sum, row, i) => sum + w[i] * row.reduce((s, entry, j) => s + entry * w[j], 0), 0);
