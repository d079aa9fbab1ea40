// The mean smoothed loss of ./layout.ts by its parameters: the value, the gradient, and a Gauss-Newton curvature.

import { curvatureOf, Descent, gradientOf, xOf } from '../bounded-step';
import { at, get, getIndex, set, setIndex, total, zeros } from '../lanes';
import { LOGISTIC, transitionWeights } from '../regimes';
import { addProducts, multiply, plusProduct, spread, sumLags, widened } from './lanes';
import { BLOCK, BY_LOCATION, CURVES, FITTED, HIGH, LOW, narrow, NONE, Sieve, SLOPES, WEIGHTS, WORK, Y } from './layout';
import { smoothedLoss } from './loss';

/** Where few days lie within the smoothing, a little curvature everywhere keeps the steps finite. */
const LEAST_CURVE = 0.02;
/** The days of a stretch, which are a whole number of blocks. */
const STRETCH = 512;
const COLUMN = BLOCK + 16;

/** Fills in the series from FITTED to BY_LOCATION. */
function trace<T>(sieve: Sieve, x: usize): void {
  const width = sieve.width;
  const length = sieve.length;
  const fitted = sieve.series(FITTED);
  sumLags<T>(sieve.sizes, length, x, width, fitted);
  if (sieve.kind == NONE) return;

  const highs = sieve.series(HIGH);
  const lows = sieve.series(LOW);
  const byLocation = sieve.series(BY_LOCATION);
  const location = get(x, 2 * width);
  if (location != sieve.weighedLocation || sieve.scale != sieve.weighedScale) {
    sieve.weighedLocation = location;
    sieve.weighedScale = sieve.scale;
    transitionWeights(sieve.x, sieve.n, sieve.kind, location, sieve.scale, sieve.memo, sieve.exactWeights);
    // The smallest weights become 0 in f32, where their products would underflow slowly.
    narrow(sieve, sieve.exactWeights, sieve.n, 1, highs);
  }
  sumLags<T>(sieve.sizes, length, at(x, width), width, byLocation);
  const one = spread<T>(1);
  const isLogistic = sieve.kind == LOGISTIC;
  for (let i: usize = 0; i < length; i += 16) {
    const high = v128.load(highs + i);
    const low = v128.sub<T>(one, high);
    const second = v128.load(byLocation + i);
    const gap = v128.sub<T>(v128.load(fitted + i), second);
    const slope = v128.mul<T>(high, low);
    v128.store(lows + i, low);
    v128.store(fitted + i, plusProduct<T>(second, gap, high));
    v128.store(byLocation + i, isLogistic ? v128.mul<T>(gap, slope) : v128.and(gap, v128.ne<T>(slope, zeros())));
  }
}

function measureIn<T>(sieve: Sieve, point: usize): void {
  const n = <f64>sieve.n;
  const width = sieve.width;
  const length = sieve.length;
  const step = sieve.step;
  const slopes = sieve.series(SLOPES);
  trace<T>(sieve, xOf(point));
  const loss = smoothedLoss<T>(
    sieve.series(Y),
    sieve.series(FITTED),
    sieve.series(WEIGHTS),
    <i32>(length / sizeof<T>()),
    sieve.tau,
    sieve.quantiles,
    sieve.count,
    sieve.smoothing,
    slopes,
    sieve.series(CURVES),
  );
  set(point, 0, loss / n);

  const factors = sieve.series(HIGH);
  const pulls = sieve.series(WORK);
  let highs = zeros();
  let lows = zeros();
  let moves = zeros();
  for (let i: usize = 0; i < length; i += 16) {
    const slope = v128.load(slopes + i);
    const high = v128.mul<T>(slope, v128.load(factors + i));
    const low = v128.mul<T>(slope, v128.load(factors + step + i));
    v128.store(pulls + i, high);
    v128.store(pulls + step + i, low);
    highs = v128.add<T>(highs, high);
    lows = v128.add<T>(lows, low);
    moves = plusProduct<T>(moves, slope, v128.load(factors + 2 * step + i));
  }
  const sums = sieve.sums;
  const row = width + 4;
  memory.fill(sums, 0, 16 * row);
  set(sums, 0, total(widened<T>(highs)));
  set(sums, row, total(widened<T>(lows)));
  for (let lag = 1; lag < width; lag += 4)
    addProducts<T>(pulls, step, sieve.sizes - lag * sizeof<T>(), 0 - sizeof<T>(), length, at(sums, lag), 8 * row);
  const size = sieve.size;
  const gradient = gradientOf(point, size);
  for (let j = 0; j < size; j++) set(gradient, j, get(sums, j < width ? j : j + 4) / n);
  if (size > width) set(gradient, size - 1, -total(widened<T>(moves)) / (n * sieve.scale));
}

/** Adds X'X for the `count` parameters in `free` to the sums, in rows of `count` + 4. Gives the number of days in X. */
function addGram<T>(sieve: Sieve, free: usize, count: i32): f64 {
  const length = sieve.length;
  const width = sieve.width;
  const roots = sieve.series(WORK + 2);
  const curves = sieve.series(CURVES);
  const weights = sieve.series(WEIGHTS);
  const least = spread<T>(LEAST_CURVE);
  for (let i: usize = 0; i < length; i += 16)
    v128.store(roots + i, v128.sqrt<T>(plusProduct<T>(v128.load(curves + i), least, v128.load(weights + i))));
  for (let k = 0; k < 3; k++) multiply<T>(sieve.series(HIGH + k), roots, length, sieve.series(WORK + k));

  const columns = sieve.columns;
  const row = count + 4;
  let days = 0;
  for (let from: usize = 0; from < length; from += BLOCK) {
    const day = <i32>(from / sizeof<T>());
    if ((day / STRETCH) % <i32>sieve.every != 0) continue;
    const block = min<usize>(BLOCK, length - from);
    for (let k = 0; k < count; k++) {
      const j = getIndex(free, k);
      const factor = sieve.series(WORK + j / width) + from;
      if (j % width == 0) memory.copy(columns + k * COLUMN, factor, block);
      else multiply<T>(factor, sieve.sizes + from - (j % width) * sizeof<T>(), block, columns + k * COLUMN);
    }
    for (let a = 0; a < count; a += 2) {
      for (let b = 0; b <= a; b += 4)
        addProducts<T>(
          columns + a * COLUMN,
          COLUMN,
          columns + b * COLUMN,
          COLUMN,
          block,
          at(sieve.sums, a * row + b),
          8 * row,
        );
    }
    days += min(<i32>(block / sizeof<T>()), sieve.n - day);
  }
  return days;
}

/** Fills in the value and the gradient of a point of ../bounded-step.ts. */
export function measure(sieve: Sieve, point: usize): void {
  if (sieve.isSingle) measureIn<f32>(sieve, point);
  else measureIn<f64>(sieve, point);
}

/** Whether the gradient leaves parameter j free, and does not press it against a bound. */
export function isFree(descent: Descent, point: usize, j: i32): bool {
  const x = get(xOf(point), j);
  return get(gradientOf(point, descent.size), j) >= 0 ? x > get(descent.lower, j) : x < get(descent.upper, j);
}

/** The curvature at the point last measured, among its free parameters and 0 elsewhere. Overwrites the target. */
export function curve(sieve: Sieve, descent: Descent, point: usize, curvature: usize): void {
  const size = descent.size;
  const free = descent.target;
  let count = 0;
  for (let j = 0; j < size; j++) if (isFree(descent, point, j)) setIndex(free, count++, j);
  const row = count + 4;
  memory.fill(sieve.sums, 0, 8 * row * (count + 1));
  const days = sieve.isSingle ? addGram<f32>(sieve, free, count) : addGram<f64>(sieve, free, count);
  memory.fill(curvature, 0, 8 * size * size);
  for (let a = 0; a < count; a++) {
    const i = getIndex(free, a);
    for (let b = 0; b <= a; b++) {
      const j = getIndex(free, b);
      let entry = get(sieve.sums, a * row + b) / days;
      if (i == 2 * sieve.width) entry /= j == i ? sieve.scale * sieve.scale : -sieve.scale;
      set(curvature, i * size + j, entry);
      set(curvature, j * size + i, entry);
    }
  }
}

/** Fills in the value, the gradient and the curvature of a descent's present point. */
export function evaluateSieve(buffer: usize, descentBuffer: usize): void {
  const descent = changetype<Descent>(descentBuffer);
  const point = descent.pointAt(0);
  measure(changetype<Sieve>(buffer), point);
  curve(changetype<Sieve>(buffer), descent, point, curvatureOf(point, descent.size));
}

/** out: the first `count` series from FITTED on at the parameters x, as columns of f64 that are `stride` apart. */
export function sievePath(buffer: usize, x: usize, count: i32, out: usize, stride: i32): void {
  const sieve = changetype<Sieve>(buffer);
  if (sieve.isSingle) trace<f32>(sieve, x);
  else trace<f64>(sieve, x);
  for (let k = 0; k < count; k++, out = at(out, stride)) {
    const from = sieve.series(FITTED + k);
    if (sieve.isSingle) for (let t = 0, n = sieve.n; t < n; t++) set(out, t, load<f32>(from + 4 * t));
    else memory.copy(out, from, 8 * sieve.n);
  }
}
