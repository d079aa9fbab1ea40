import { Matrix, Vector } from '../../kernel/memory.js';
import type { Switch } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { tabulate } from '../../numeric/linear.js';
import { defaultRanges, type Range, type Variable, variablePath } from '../../estimation/regimes/transition.js';
import { firstDayOf, sieveLagsOf, type SmoothTransitionModel } from './model.js';

/** A window as both stages see it: from the first day on which everything is defined, over `unit`. */
export interface Sample {
  /** The window's mean absolute return. */
  unit: number;
  /** What x is multiplied by to be in the caller's units. */
  xUnit: number;
  y: Vector;
  x: Vector;
  /** 1, then |y| at lags 1 to m. */
  sizes: Matrix;
  /** |y| at any lag up to the first day. */
  size(lag: number): Vector;
  locations: number[];
  scales: number[];
}

function spaced([from, to]: Range, count: number, unit: number): number[] {
  return tabulate(count, (i) => (count === 1 ? (from + to) / 2 : from + ((to - from) * i) / (count - 1)) / unit);
}

export function sampleOf(
  model: SmoothTransitionModel,
  variable: Variable,
  returns: Float64Array,
  exogenous: Float64Array | undefined,
): Sample {
  const n = returns.length;
  const first = firstDayOf(model, n);
  const y = Vector.from(returns);
  const absolute = vector.power(y, 1);
  const unit = vector.mean(absolute);
  for (const series of [y, absolute]) vector.affine(series, 1 / unit, 0, series);
  const size = (lag: number): Vector => absolute.slice(first - lag, n - lag);
  const sizes = new Matrix(n - first, sieveLagsOf(model, n) + 1);
  sizes.column(0).fill(1);
  for (let lag = 1; lag < sizes.columns; lag++) sizes.column(lag).copy(size(lag));

  const x = variablePath(variable, y, exogenous).slice(first);
  const xUnit = variable === 'exogenous' ? 1 : unit;
  const sample = { unit, xUnit, y: y.slice(first), x, sizes, size, locations: [0], scales: [1] };
  if (model.regimes === 1) return sample;
  const { locationRange, scaleRange, grid } = model;
  const ranges = defaultRanges(x);
  sample.locations = spaced(locationRange ?? ranges.location, grid[0], locationRange ? xUnit : 1);
  if (model.transition !== 'threshold')
    sample.scales = spaced(scaleRange ?? ranges.scale, grid[1], scaleRange ? xUnit : 1);
  return sample;
}

/** What a parameter is multiplied by to be in the caller's units. */
export function unitOf(name: string, { unit, xUnit }: Sample): number {
  return name === 'location' || name === 'scale' ? xUnit : /^(beta|alpha)0/.test(name) ? unit : 1;
}

export function inCallersUnits({ location, scale }: Switch, { xUnit }: Sample): Switch {
  return { location: location * xUnit, scale: scale * xUnit };
}
