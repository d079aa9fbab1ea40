// Linear algebra on matrices of a few rows, held as arrays of rows. The optimisers need it on their hot path, and a
// library would add a fifth to the bundle.

export type Rows = number[][];

/** A pivot this small beside its diagonal entry means that a matrix is singular. */
const SINGULAR = 1e-12;

export function filled(length: number, value = 0): number[] {
  const values: number[] = [];
  for (let i = 0; i < length; i++) values.push(value);
  return values;
}

export function tabulate<T>(length: number, entry: (index: number) => T): T[] {
  const values: T[] = [];
  for (let i = 0; i < length; i++) values.push(entry(i));
  return values;
}

export function zeroMatrix(rows: number, columns = rows): Rows {
  return tabulate(rows, () => filled(columns));
}

export function diagonal(entries: readonly number[]): Rows {
  return entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));
}

export function sum(values: readonly number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function transpose(a: Rows): Rows {
  return tabulate(a[0]?.length ?? 0, (j) => a.map((row) => row[j]));
}

export function apply(a: Rows, x: readonly number[]): number[] {
  const product: number[] = [];
  for (const row of a) {
    let total = 0;
    for (let j = 0; j < row.length; j++) total += row[j] * x[j];
    product.push(total);
  }
  return product;
}

export function multiply(a: Rows, b: Rows): Rows {
  const columns = transpose(b);
  return a.map((row) => apply(columns, row));
}

export function scaled(a: Rows, factor: number): Rows {
  return a.map((row) => row.map((entry) => entry * factor));
}

/** A M A', for a symmetric M. */
export function sandwich(bread: Rows, meat: Rows): Rows {
  // M is symmetric, so its rows are its columns.
  return bread.map((row) => apply(bread, apply(meat, row)));
}

/** Adds to the leading entries of row j, and of column j; so twice on the diagonal. */
export function addCross(matrix: Rows, j: number, values: readonly number[], factor = 1): void {
  values.forEach((value, i) => {
    matrix[i][j] += factor * value;
    matrix[j][i] += factor * value;
  });
}

export function submatrix(a: Rows, indices: readonly number[]): Rows {
  return indices.map((i) => indices.map((j) => a[i][j]));
}

/** Replaces the lower triangle of the leading `size` rows by its Cholesky factor, if it is positive definite. */
export function factorise(a: Rows, size = a.length): boolean {
  for (let i = 0; i < size; i++) {
    const row = a[i];
    for (let j = 0; j <= i; j++) {
      const other = a[j];
      let sum = row[j];
      for (let k = 0; k < j; k++) sum -= row[k] * other[k];
      if (j < i) row[j] = sum / other[j];
      else if (sum > SINGULAR * row[i] && sum < Infinity) row[i] = Math.sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** Replaces `b` by the solution of L L' x = b. */
export function substitute(factor: Rows, b: number[], size = b.length): number[] {
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) b[i] -= factor[i][k] * b[k];
    b[i] /= factor[i][i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) b[i] -= factor[k][i] * b[k];
    b[i] /= factor[i][i];
  }
  return b;
}

/** The inverse of a symmetric positive definite matrix, or null if it is not one. */
export function invert(a: Rows): Rows | null {
  const factor = a.map((row) => row.slice());
  if (!factorise(factor)) return null;
  return a.map((row, i) =>
    substitute(
      factor,
      row.map((_, j) => (i === j ? 1 : 0)),
    ),
  );
}

/** The inverse of the block of `a` on `indices`, with zeros elsewhere; null if that block is singular. */
export function invertBlock(a: Rows, indices: readonly number[]): Rows | null {
  const inverse = invert(submatrix(a, indices));
  if (!inverse) return null;
  const whole = zeroMatrix(a.length);
  indices.forEach((row, i) => indices.forEach((column, j) => (whole[row][column] = inverse[i][j])));
  return whole;
}

/** The columns of a Gram matrix that do not depend on earlier ones. */
export function independentColumns(gram: Rows): number[] {
  const kept: number[] = [];
  for (let j = 0; j < gram.length; j++) if (factorise(submatrix(gram, [...kept, j]))) kept.push(j);
  return kept;
}

/** b' A^-1 b over the independent columns of the Gram matrix A, and their number. */
export function explainedSquares(gram: Rows, b: readonly number[]): { squares: number; rank: number } {
  const [factor, kept, solved]: [Rows, number[], number[]] = [[], [], []];
  for (let j = 0; j < gram.length; j++) {
    // The next row of the Cholesky factor of the columns that are kept.
    const row: number[] = [];
    for (let i = 0; i < kept.length; i++) row.push((gram[j][kept[i]] - dot(row, factor[i])) / factor[i][i]);
    const pivot = gram[j][j] - dot(row, row);
    if (!(pivot > SINGULAR * gram[j][j] && pivot < Infinity)) continue;
    solved.push((b[j] - dot(row, solved)) / Math.sqrt(pivot));
    row.push(Math.sqrt(pivot));
    factor.push(row);
    kept.push(j);
  }
  return { squares: dot(solved, solved), rank: kept.length };
}
