// Order statistics by selection. The partitions are free of branches: on market data a comparison
// with the pivot is a coin toss.

import { add, at, both, get, get2, getIndex, set, total, within, zeros } from './lanes';

function middle(a: f64, b: f64, c: f64): f64 {
  return a < b ? (b < c ? b : a < c ? c : a) : a < c ? a : b < c ? c : b;
}

/** Moves the elements of x[from, to) below `pivot` (or equal, if `inclusive`) first; gives their end. */
function partition(x: usize, from: i32, to: i32, pivot: f64, inclusive: bool): i32 {
  let end = from;
  for (let i = from; i < to; i++) {
    const value = get(x, i);
    set(x, i, get(x, end));
    set(x, end, value);
    end += <i32>(inclusive ? value <= pivot : value < pivot);
  }
  return end;
}

/** The k-th smallest of x, from 0. Reorders x so that nothing larger stands before it, or smaller after. */
export function kthSmallest(x: usize, n: i32, k: i32): f64 {
  let from = 0;
  let to = n;
  while (to - from > 1) {
    const quarter = (to - from) >> 2;
    const pivot = middle(get(x, from + quarter), get(x, (from + to) >> 1), get(x, to - 1 - quarter));
    const below = inline.always(partition(x, from, to, pivot, false));
    if (k < below) {
      to = below;
    } else if (below > from) {
      from = below;
    } else {
      from = inline.always(partition(x, from, to, pivot, true));
      if (k < from || from == below) return pivot;
    }
  }
  return get(x, k);
}

/** Copies those side x[i] that are at most `limit` to `out`; gives their number. `rows` holds n. */
function gatherUpTo(x: usize, n: i32, side: f64, limit: f64, rows: usize, out: usize): i32 {
  const count = listOuterRows(x, n, -side, side * limit, rows);
  for (let i = 0; i < count; i++) set(out, i, side * get(x, getIndex(rows, i)));
  return count;
}

/**
 * Copies to `work`, which holds 2n, at least the `needed` smallest of side x, which are about a share `rate` of all.
 * Gives how many it copied. A sample suggests a limit that few elements pass, yet most likely enough.
 */
export function gatherOuter(x: usize, n: i32, side: f64, rate: f64, needed: i32, work: usize): i32 {
  if (n > 256) {
    const samples = 2 * <i32>sqrt(<f64>n);
    const gap = n / samples;
    for (let i = 0; i < samples; i++) set(work, i, side * get(x, i * gap));
    const expected = rate * samples;
    const limit = kthSmallest(work, samples, <i32>(expected + 2 * sqrt(expected) + 1));
    const count = gatherUpTo(x, n, side, limit, at(work, n), work);
    if (count >= needed) return count;
  }
  return gatherUpTo(x, n, side, Infinity, at(work, n), work);
}

/**
 * The tau-quantile of x by linear interpolation, and the mean of its tail: of the share
 * min(tau, 1 - tau) of x that lies furthest out. x is kept; `work` holds 2n.
 * out: quantile, tail mean.
 */
export function tailQuantile(x: usize, n: i32, tau: f64, work: usize, out: usize): void {
  const side: f64 = tau > 0.5 ? -1 : 1;
  const rate = tau > 0.5 ? 1 - tau : tau;
  const position = rate * (n - 1);
  const k = <i32>position;
  const count = gatherOuter(x, n, side, rate, k + 2, work);
  const lower = kthSmallest(work, count, k);
  let upper = k + 1 < count ? get(work, k + 1) : lower;
  for (let i = k + 2; i < count; i++) upper = min(upper, get(work, i));
  const quantile = lower + (position - k) * (upper - lower);

  const mass = rate * n;
  const whole = min(<i32>mass, k + 1);
  let tail = (mass - whole) * (whole > k ? upper : lower);
  for (let i = 0; i < whole; i++) tail += get(work, i);
  set(out, 0, side * quantile);
  set(out, 1, side * min(tail / mass, quantile));
}

/**
 * The least of `keys` at which the `weights` of the keys up to it reach `target`, or infinity if
 * they never do. Overwrites both buffers.
 */
export function weightedSelect(keys: usize, weights: usize, n: i32, target: f64): f64 {
  let found: f64 = Infinity;
  while (n > 0) {
    // The answer is usually among the smallest keys, so lean the pivot that way.
    const a = get(keys, n >> 2);
    const b = get(keys, (3 * n) >> 2);
    const pivot = a < b ? a : b;
    const pivots = both(pivot);
    let reached = zeros();
    for (let i = 0; i < n; i += 2) {
      reached = add(reached, within(v128.and(get2(weights, i), f64x2.le(get2(keys, i), pivots)), i, n, 0));
    }
    const enough = total(reached) >= target;
    if (enough) found = pivot;
    else target -= total(reached);

    const side: f64 = enough ? 1 : -1;
    const limit = side * pivot;
    let kept = 0;
    for (let i = 0; i < n; i++) {
      const key = get(keys, i);
      store<f64>(at(keys, kept), key);
      store<f64>(at(weights, kept), get(weights, i));
      kept += <i32>(side * key < limit);
    }
    n = kept;
  }
  return found;
}

/** The first place in the sorted x at which the element is not below `value`. */
function lowerBound(x: usize, n: i32, value: f64): i32 {
  let from = 0;
  while (n > 0) {
    const half = n >> 1;
    const beyond = -(<i32>(get(x, from + half) < value));
    from += (half + 1) & beyond;
    n = half - (~n & 1 & beyond);
  }
  return from;
}

/**
 * out[i] is the tau-quantile of x[i] to x[i + width - 1], for i below n - width.
 * `sorted` holds the first such window in order, and slides along with it.
 */
export function rollingQuantile(x: usize, n: i32, width: i32, tau: f64, sorted: usize, out: usize): void {
  const position = tau * (width - 1);
  const k = min(<i32>position, width - 2);
  for (let i = 0; i < n - width; i++) {
    set(out, i, get(sorted, k) + (position - k) * (get(sorted, k + 1) - get(sorted, k)));
    const entering = get(x, i + width);
    const gap = lowerBound(sorted, width, get(x, i));
    let place = lowerBound(sorted, width, entering);
    if (place > gap) memory.copy(at(sorted, gap), at(sorted, gap + 1), 8 * (--place - gap));
    else memory.copy(at(sorted, place + 1), at(sorted, place), 8 * (gap - place));
    set(sorted, place, entering);
  }
}

/** For four values from `x` on, all ones in each 32 bits where it is at or beyond the edge. */
function fourOuter(x: usize, edges: v128, above: bool): v128 {
  const early = above ? f64x2.le(edges, v128.load(x)) : f64x2.le(v128.load(x), edges);
  const late = above ? f64x2.le(edges, v128.load(x, 16)) : f64x2.le(v128.load(x, 16), edges);
  return v128.shuffle<i32>(early, late, 0, 2, 4, 6);
}

/** Likewise for sixteen, as bits. */
function sixteenOuter(x: usize, edges: v128, above: bool): u64 {
  const early = i16x8.narrow_i32x4_s(
    inline.always(fourOuter(x, edges, above)),
    inline.always(fourOuter(x + 32, edges, above)),
  );
  const late = i16x8.narrow_i32x4_s(
    inline.always(fourOuter(x + 64, edges, above)),
    inline.always(fourOuter(x + 96, edges, above)),
  );
  return <u64>i8x16.bitmask(i8x16.narrow_i16x8_s(early, late));
}

function listOuter(x: usize, n: i32, edge: f64, above: bool, rows: usize): i32 {
  const edges = both(edge);
  let end = rows;
  for (let i = 0; i < n; i += 64) {
    const from = at(x, i);
    let outer: u64 = 0;
    if (n - i >= 64) {
      outer =
        inline.always(sixteenOuter(from, edges, above)) | (inline.always(sixteenOuter(from + 128, edges, above)) << 16);
      outer |= inline.always(sixteenOuter(from + 256, edges, above)) << 32;
      outer |= inline.always(sixteenOuter(from + 384, edges, above)) << 48;
    } else {
      for (let k = 0; k < n - i; k += 4)
        outer |= (<u64>i32x4.bitmask(inline.always(fourOuter(at(from, k), edges, above)))) << k;
      outer &= ((<u64>1) << (n - i)) - 1;
    }
    for (; outer; outer &= outer - 1, end += 4) store<i32>(end, i + <i32>ctz(outer));
  }
  return <i32>((end - rows) >> 2);
}

/** Lists, as i32, the rows at or beyond `edge` on a side of 1 or -1; gives their number. */
export function listOuterRows(x: usize, n: i32, side: f64, edge: f64, rows: usize): i32 {
  if (side > 0) return inline.always(listOuter(x, n, edge, true, rows));
  return inline.always(listOuter(x, n, edge, false, rows));
}
