// The returns that an asset lacks, from before it was listed or in a long hole, by its regression on the other assets.
// This follows Stambaugh, "Analyzing investments whose histories differ in length".

import { ln } from '../numeric/math.js';
import { QuantailError, show, some, type Warning } from '../errors.js';
import { Matrix, scope, type Vector } from '../kernel/memory.js';
import { apply, dot, filled, invert, submatrix } from '../numeric/linear.js';
import { type Asset, usualRiskOf } from './asset.js';
import { LONGEST_CLOSURE } from './calendar.js';
import * as vector from '../kernel/vector.js';

/** An asset needs so many returns of its own. */
export const LEAST_KNOWN = 20;
/** Besides the mean of all the others, at most so many single assets explain it. */
const MOST_REGRESSORS = 3;
/** Of the others, only so many of the riskiest are tried singly. */
const MOST_CANDIDATES = 50;
/** No filled return takes more of the value than this. */
const WORST = -0.95;

/** The days on which an asset has a return, and those on which it lacks one. */
function daysOf({ changes }: Asset): [known: number[], lacking: number[]] {
  const days: [number[], number[]] = [[], []];
  for (let t = 0; t < changes.length; t++) days[Number.isNaN(changes[t]) ? 1 : 0].push(t);
  return days;
}

/** The days come in long runs, each of which is copied at once. */
function matrixOf(columns: readonly Float64Array[], days: readonly number[]): Matrix {
  const matrix = new Matrix(days.length, columns.length);
  for (let from = 0, to = 1; to <= days.length; to++) {
    if (days[to] === days[to - 1] + 1) continue;
    for (let j = 0; j < columns.length; j++)
      matrix
        .column(j)
        .slice(from)
        .write(columns[j].subarray(days[from], days[to - 1] + 1));
    from = to;
  }
  return matrix;
}

/** Each step adds the regressor that explains the most, if that is more than one of so many would by chance. */
function regression(x: Matrix, y: Vector): number[] {
  const [gram, moments] = [vector.crossMoments(x, x), vector.dots(x, y).map((each) => each / y.length)];
  const squares = vector.meanProduct(y, y);
  const solved = (chosen: number[]): { chosen: number[]; slopes: number[]; left: number } => {
    const inverse = invert(submatrix(gram, chosen));
    const own = chosen.map((j) => moments[j]);
    const slopes = inverse ? apply(inverse, own) : filled(chosen.length);
    return { chosen, slopes, left: squares - dot(slopes, own) };
  };
  const hurdle = ln(y.length) + 2 * ln(x.columns);
  let best = solved([0]);
  while (best.chosen.length <= MOST_REGRESSORS) {
    const { chosen, left } = best;
    const next = moments
      .map((_, j) => (chosen.includes(j) ? best : solved([...chosen, j])))
      .reduce((a, b) => (b.left < a.left ? b : a));
    if (next === best || !(y.length * ln(left / Math.max(next.left, 1e-12 * left)) > hurdle)) break;
    best = next;
  }
  return moments.map((_, j) => best.slopes[best.chosen.indexOf(j)] ?? 0);
}

/** Its own residuals are replayed in order, so the filled days have its own risk as well. */
function fill(asset: Asset, regressors: readonly Float64Array[]): void {
  const [{ changes }, [known, lacking]] = [asset, daysOf(asset)];
  scope(() => {
    const [x, y] = [matrixOf(regressors, known), matrixOf([changes], known).column(0)];
    const slopes = regression(x, y);
    const left = vector.addScaled(y, vector.combine(x, slopes), -1);
    const residuals = vector.affine(left, 1, -vector.mean(left)).read();
    const fitted = vector.combine(matrixOf(regressors, lacking), slopes).read();
    lacking.forEach((t, k) => (changes[t] = Math.max(WORST, fitted[k] + residuals[k % residuals.length])));
  });
}

/** Replaces each NaN, beginning with the asset that has the fewest. Each may then explain the younger ones. */
export function fillGaps(assets: readonly Asset[], warnings: Warning[]): void {
  const gaps = new Map(assets.map((asset) => [asset, daysOf(asset)[1].length]));
  const lacks = (asset: Asset): number => gaps.get(asset) ?? 0;
  const young = assets.filter(lacks).sort((a, b) => lacks(a) - lacks(b));
  if (young.length === 0) return;
  const { length } = assets[0].changes;
  const tooYoung = young.find((asset) => length - lacks(asset) < LEAST_KNOWN);
  if (tooYoung)
    throw new QuantailError(
      'TOO_SHORT',
      `${show(tooYoung.name)} has only ${length - lacks(tooYoung)} returns on these days, and ${LEAST_KNOWN} are needed.`,
    );
  // An asset's weight in this mean does not depend on how much of it is held.
  const [sums, counts] = [new Float64Array(length), new Float64Array(length)];
  const count = ({ changes, usual }: Asset, sign: number): void => {
    for (let t = 0; usual > 0 && t < length; t++) {
      if (Number.isNaN(changes[t])) continue;
      sums[t] += (sign * changes[t]) / usual;
      counts[t] += sign;
    }
  };
  for (const asset of assets) count(asset, 1);
  const byRisk = assets.filter(({ usual }) => usual > 0).sort((a, b) => usualRiskOf(b) - usualRiskOf(a));
  const waiting = new Set(young);
  for (const asset of young) {
    // The younger ones are still in the mean, since they may be all that there is on some day.
    count(asset, -1);
    const others = byRisk.filter((other) => !waiting.has(other)).slice(0, MOST_CANDIDATES);
    fill(asset, [sums.map((total, t) => total / Math.max(1, counts[t])), ...others.map(({ changes }) => changes)]);
    waiting.delete(asset);
    count(asset, 1);
  }
  const notable = young.filter((asset) => lacks(asset) > LONGEST_CLOSURE).reverse();
  if (notable.length === 0) return;
  const message = `Some past returns are estimated from the other assets, with each asset's own residual risk: ${some(notable, 5, (asset) => `${lacks(asset)} of ${length} for ${show(asset.name)}`)}. The worst days and the backtest rest on them too.`;
  warnings.push({ code: 'FILLED_HISTORY', message });
}
