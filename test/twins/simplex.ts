// Independent checks of assembly/simplex: every vertex by brute force, and the optimality conditions.

import { dot, rho } from './vector.ts';

/** Gaussian elimination with partial pivoting; null if singular. */
export function solveLinear(matrix, right) {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (let j = 0; j < rows.length; j++) {
    const best = rows.reduce((at, row, i) => (i > j && Math.abs(row[j]) > Math.abs(rows[at][j]) ? i : at), j);
    if (Math.abs(rows[best][j]) < 1e-11) return null;
    [rows[j], rows[best]] = [rows[best], rows[j]];
    rows.forEach((row, i) => {
      if (i !== j) rows[i] = row.map((value, k) => value - (row[j] / rows[j][j]) * rows[j][k]);
    });
  }
  return rows.map((row, i) => row.at(-1) / row[i]);
}

export const lossOf = (rows, y, tau, b, weights?) =>
  rows.reduce((total, row, i) => total + (weights?.[i] ?? 1) * rho(y[i] - dot(row, b), tau), 0) / rows.length;

function* subsets(items, size, from = 0) {
  if (size === 0) return yield [];
  for (let i = from; i < items.length; i++)
    for (const rest of subsets(items, size - 1, i + 1)) yield [items[i], ...rest];
}

/** The least loss over every point at which p constraints meet: rows, bounds, or coefficients at 0. */
export function bruteForce(rows, y, tau, lower, upper, weights?) {
  const constraints = rows.map((row, i) => [row, y[i]]);
  lower.forEach((_, j) => {
    const normal = lower.map((_, k) => Number(k === j));
    for (const value of new Set([0, lower[j], upper[j]])) if (Number.isFinite(value)) constraints.push([normal, value]);
  });
  let best = Infinity;
  for (const active of subsets(constraints, lower.length)) {
    const b = solveLinear(
      active.map(([normal]) => normal),
      active.map(([, value]) => value),
    );
    if (b?.every((value, j) => value >= lower[j] - 1e-10 && value <= upper[j] + 1e-10)) {
      best = Math.min(best, lossOf(rows, y, tau, b, weights));
    }
  }
  return best;
}

/** For data without ties: how far the multipliers at b lie outside the ranges that prove it optimal. */
export function optimalityGap(rows, y, tau, b, signs) {
  const gradient = b.map(() => 0);
  const normals = [];
  const ranges = [];
  rows.forEach((row, i) => {
    const residual = y[i] - dot(row, b);
    if (Math.abs(residual) < 1e-11) {
      normals.push(row);
      ranges.push([tau - 1, tau]);
    } else row.forEach((value, j) => (gradient[j] -= value * (residual < 0 ? tau - 1 : tau)));
  });
  b.forEach((value, j) => {
    if (value !== 0 || !signs[j]) return;
    normals.push(b.map((_, k) => (k === j ? signs[j] : 0)));
    ranges.push([0, Infinity]);
  });
  if (normals.length !== b.length) return Infinity;
  const multipliers = solveLinear(
    b.map((_, j) => normals.map((normal) => normal[j])),
    gradient,
  );
  return Math.max(0, ...multipliers.map((value, k) => Math.max(ranges[k][0] - value, value - ranges[k][1])));
}
