// A likelihood with a recursion of one lag, and the buffers of a pass over it:
//
//   sum_t L_t / 2 - log density(e_t exp(-L_t / 2)),   v_{t+1} = f(v_t, e_t),   e_t = y_t + slopes_t b
//
// The level v gives the log variance L. The parameters are the mean's b, then the recursion's with those of its
// regressors last, and then the distribution's shapes. A term in the volatility is the last of the mean's.

import { at } from '../lanes';
import { jetLength } from './jets';

export enum Family {
  /** v is sigma^delta. Its parameters are omega, one alpha or two, beta, and perhaps delta. */
  Power,
  /** v is L. Its parameters are omega, alpha, gamma and beta. */
  Logarithmic,
  /** v is the variance. The caller writes it, and gives its derivatives by all the parameters as the design. */
  Given,
}

export enum Start {
  Backcast,
  Sample,
  Rest,
  /** From a variance that the caller gives. */
  Fixed,
}

/** The series of a pass. Each has room for the day after the window. */
export enum Series {
  Levels,
  /** The derivative of the whole sum by each level. */
  Adjoint,
  Errors,
  /** 1 / sigma^2. */
  Precisions,
  /** The derivative of L by v. */
  Rates,
  Ones,
  /** The derivatives of f by alphaPlus and alphaMinus, or by alpha and gamma. */
  FirstNews,
  SecondNews,
  /** The derivative of |e|^delta by e unless delta is 2, or for a logarithmic level 1 / sigma. */
  NewsSlopes,
  /** The derivatives of f by e and by v. */
  Pulls,
  Carries,
  /** With an estimated delta: log |e|, the derivative of f by delta, and the move in v that is like delta's own effect on L. */
  LogSizes,
  ByDelta,
  DeltaShifts,
  /** With a term g in the mean: the derivative of g by v. */
  Feedback,
  StartWeights,
  /** Three series, for the first derivatives of the days' terms or for the kinks. */
  Terms,
  /** One series for each parameter of the mean. */
  MeanSources = Terms + 3,
}

/** Curvatures are summed over blocks of so many days, which stay in the first-level cache. */
export const BLOCK: i32 = 256;
export const BLOCK_STRIDE: i32 = BLOCK + 4;
/** A block has a column for each parameter, after these for the days' terms and for work. */
export const BLOCK_COLUMNS: i32 = 13;

@unmanaged
export class Pass {
  n: i32 = 0;
  family: Family = Family.Power;
  start: Start = Start.Backcast;
  /** How many parameters there are: in the mean, alphas, regressors, shapes, all but the shapes, and all. */
  means: i32 = 0;
  alphas: i32 = 0;
  regressors: i32 = 0;
  shapes: i32 = 0;
  dynamic: i32 = 0;
  size: i32 = 0;
  /** Whether the mean is an AR(1), whose first error leans on the long-run mean. */
  isAutoregressive: bool = false;
  estimatesDelta: bool = false;
  /** Whether an earlier pass left log |e|. */
  hasLogs: bool = false;
  /** Whether the kinks of |e| are handled apart. Errors within `radius` of 0 are then near one. */
  hasKinks: bool = false;
  radius: f64 = 0;
  /** It is 0 for a logarithmic level. */
  delta: f64 = 0;
  /** The term g in the mean is sigma^exponent, or with an exponent of 0 it is L; less the centre. Without one it is -1. */
  exponent: f64 = 0;
  centre: f64 = 0;
  startUp: f64 = 0;
  /** How many of the first days have a weight in the start. */
  startDays: i32 = 0;

  returns: usize = 0;
  /** The derivatives of the errors by b, and the regressors, whose first row acts on the first day. */
  slopes: usize = 0;
  slopeStride: i32 = 0;
  design: usize = 0;
  designStride: i32 = 0;
  /** The parameters of the last pass. */
  x: usize = 0;
  stride: i32 = 0;
  /** Where beta is among them. */
  betaAt: i32 = 0;
  jets: usize = 0;
  columns: usize = 0;
  firstSeries: usize = 0;

  get hasFeedback(): bool {
    return this.exponent >= 0;
  }

  get isSquare(): bool {
    return this.delta == 2 && !this.estimatesDelta;
  }

  /** Takes n days that begin `shift` later. With no more than a constant in the mean and no regressors, nothing else says which days they are. */
  moveTo(shift: i32, n: i32): void {
    this.returns = at(this.returns, shift);
    this.n = n;
    this.hasLogs = false;
  }

  /** For each parameter, where the derivatives of f by it are. */
  get sources(): usize {
    return changetype<usize>(this) + HEAD;
  }

  /** Each derivative of v at the start of a block. */
  get carried(): usize {
    return at(this.sources, this.size);
  }

  /** The first is that of the first level, and the others are for work. */
  jet(place: i32): usize {
    return at(this.jets, place * jetLength(this.size));
  }

  column(place: i32): usize {
    return at(this.columns, place * BLOCK_STRIDE);
  }

  series(which: i32): usize {
    return at(this.firstSeries, which * this.stride);
  }
}

const HEAD: usize = 256;

function strideOf(n: i32): i32 {
  return (n + 5) & ~1;
}

/** How many numbers a pass needs. */
export function passLength(n: i32, means: i32, size: i32): f64 {
  const small = <i32>HEAD / 8 + 8 + 2 * size + 4 * jetLength(size) + (BLOCK_COLUMNS + size) * BLOCK_STRIDE;
  return small + <f64>(Series.MeanSources + means) * strideOf(n);
}

/** A delta of 0 is estimated, for a power. */
export function openPass(
  buffer: usize,
  returns: usize,
  n: i32,
  slopes: usize,
  slopeStride: i32,
  means: i32,
  isAutoregressive: bool,
  exponent: f64,
  centre: f64,
  family: Family,
  alphas: i32,
  delta: f64,
  start: Start,
  startUp: f64,
  shapes: i32,
  size: i32,
): void {
  const pass = changetype<Pass>(buffer);
  pass.returns = returns;
  pass.n = n;
  pass.stride = strideOf(n);
  pass.slopes = slopes;
  pass.slopeStride = slopeStride;
  pass.means = means;
  pass.isAutoregressive = isAutoregressive;
  pass.exponent = exponent;
  pass.centre = centre;
  pass.family = family;
  pass.alphas = alphas;
  pass.delta = delta;
  pass.estimatesDelta = family == Family.Power && delta == 0;
  pass.hasLogs = false;
  pass.start = start;
  pass.startUp = startUp;
  pass.shapes = shapes;
  pass.size = size;
  pass.dynamic = size - shapes;
  pass.regressors = 0;
  pass.betaAt = means + 1 + alphas;
  pass.jets = at(pass.sources, 2 * size);
  pass.columns = (pass.jet(4) + 63) & ~63;
  pass.firstSeries = pass.column(BLOCK_COLUMNS + size);
  const ones = pass.series(Series.Ones);
  for (let t = 0; t <= n; t += 2) v128.store(at(ones, t), f64x2.splat(1));
}

/** The design has a row for the day after the window. */
export function setDesign(buffer: usize, design: usize, stride: i32, columns: i32): void {
  const pass = changetype<Pass>(buffer);
  pass.design = design;
  pass.designStride = stride;
  pass.regressors = columns;
}

/** Where one of the series is. */
export function seriesOf(buffer: usize, which: Series): usize {
  return changetype<Pass>(buffer).series(which);
}
