import { expect, test } from 'vitest';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import { pathLoss } from '../../src/kernel/quantile-paths.js';
import { columnMoments } from '../../src/kernel/simplex.js';
import { expectClose, normals } from '../support/index.ts';
import { checkLoss, dot, sum } from '../twins/vector.ts';

// The paths themselves meet their twins in test/models/nonlinear.test.ts.
test.each([1, 2, 7, 600, 1001])('the loss of a path and the moments of columns, on %i rows', (n) =>
  scope(() => {
    const [y, q] = [normals(n), normals(n, 2)];
    const residuals = new Vector(n);
    const loss = checkLoss(y, q, 0.05);
    expectClose(pathLoss(Vector.from(y), Vector.from(q), 0.05, residuals), loss, 1e-13);
    expect(residuals.read()).toEqual(y.map((value, t) => value - q[t]));
    expectClose(pathLoss(residuals, undefined, 0.05), loss, 1e-13);

    const x = new Matrix(n, 2);
    [y, q].forEach((column, j) => x.column(j).write(column));
    const moments = [sum, (column) => sum(column.map(Math.abs)), (column) => dot(column, column)];
    expectClose(
      columnMoments(x).toArray(),
      moments.flatMap((moment) => [moment(y), moment(q)]),
      1e-12,
    );
  }),
);
