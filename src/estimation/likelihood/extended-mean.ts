// An ARMA mean with regressors, and with a term g in the day's own volatility. Each enters as its distance from
// its value before the sample, which joins the constant; so the start-up depends on no unit or level.

import { Matrix, Vector } from '../../kernel/memory.js';
import { inMeanFilter } from '../../kernel/in-mean.js';
import type { PassMean } from '../../kernel/likelihood.js';
import { linearBackcast, recurse } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { dot, filled, tabulate } from '../../numeric/linear.js';
import { ln, pow } from '../../numeric/math.js';
import { MeanModel, type MeanPath } from '../arma.js';
import type { Reported } from '../estimates.js';
import { type Arma, volatilityTerm } from '../process.js';
import type { Run, ScaleFamily } from './family.js';
import { type Regressors, withTerms } from './regressors.js';

/** Its parameters are the ARMA's, the regressors' and the coefficient of g. */
export class ExtendedMean extends MeanModel {
  override readonly size: number;
  /** Only with a term in the volatility. */
  readonly coupled?: <S>(
    x: readonly number[],
    own: readonly number[],
    y: Vector,
    family: ScaleFamily<S>,
    differentiate: boolean,
  ) => Run<S> | undefined;
  private readonly arma: MeanModel;
  private readonly regressors: Regressors | undefined;
  /** Of sigma in g, with 0 for the log variance. */
  private readonly exponent: number | undefined;
  private readonly bySample: boolean;
  private columns!: Matrix;
  private openings: number[] = [];
  /** The variance before the sample. The errors depend on it, so it comes from the returns. */
  private startUp = 1;
  /** A usual g, which is taken from it so that its coefficient and the constant are told apart. */
  private centre?: number;

  constructor(arma: MeanModel, regressors: Regressors | undefined, exponent: number | undefined, bySample: boolean) {
    super(arma);
    const added = (regressors?.size ?? 0) + Number(exponent !== undefined);
    this.size = arma.size + added;
    this.lower.push(...filled(added, -Infinity));
    this.upper.push(...filled(added, Infinity));
    this.arma = arma;
    this.regressors = regressors;
    this.exponent = exponent;
    this.bySample = bySample;
    if (exponent !== undefined) this.coupled = this.together;
  }

  prepare(from: number, to: number, y: Vector): void {
    const { regressors, exponent } = this;
    regressors?.prepare(from, to);
    this.columns = new Matrix(y.length, this.size - this.arma.size);
    this.openings = tabulate(regressors?.size ?? 0, (j) => {
      const column = (regressors as Regressors).design.column(j).slice(0, y.length);
      vector.affine(column, 1, -column.get(0), this.columns.column(j));
      return column.get(0);
    });
    if (exponent === undefined) return;
    const average = this.bySample ? vector.mean : linearBackcast(y);
    const usual = vector.meanProduct(y, y);
    this.startUp = average(vector.power(vector.affine(y, 1, -average(y)), 2)) || usual;
    this.centre ??= volatilityTerm(Math.sqrt(Math.min(usual, 20)), exponent);
    this.openings.push(volatilityTerm(Math.sqrt(this.startUp), exponent) - this.centre);
  }

  /** On the present window, if it has a term in the volatility. */
  get feedback(): PassMean['feedback'] {
    const { exponent, centre = 0, startUp } = this;
    return exponent === undefined ? undefined : { exponent, centre, startUp };
  }

  override resting(x: readonly number[]): Arma {
    return this.arma.resting(x);
  }

  override path(x: readonly number[], y: Vector, differentiate: boolean): MeanPath {
    const { arma, columns, openings } = this;
    const added = x.slice(arma.size, this.size);
    const own = [x[0] + dot(added, openings), ...x.slice(1, arma.size)];
    const derivatives = new Matrix(y.length, differentiate ? this.size : 0);
    const { errors } = arma.path(own, y, differentiate, vector.combine(columns, added), derivatives);
    const feedback = own.slice(1 + arma.ar).map((psi) => -psi);
    for (let j = 0; differentiate && j < added.length; j++) {
      const column = recurse(vector.affine(columns.column(j), -1, 0, derivatives.column(arma.size + j)), feedback);
      vector.addScaled(column, derivatives.column(0), openings[j], column);
    }
    return { errors, derivatives };
  }

  /** Both recursions. The errors have derivatives by the family's parameters too. */
  private together<S>(
    x: readonly number[],
    own: readonly number[],
    y: Vector,
    family: ScaleFamily<S>,
    differentiate: boolean,
  ): Run<S> | undefined {
    const { exponent, startUp, centre = 0 } = this;
    const feedback = exponent !== undefined && family.feedback?.(own, y.length, startUp);
    if (!feedback) return undefined;
    const last = this.columns.columns - 1;
    const terms = this.columns.column(last).fill(0);
    const [lambda, before] = [x[this.size - 1], this.openings[last] + centre];
    const premium = { exponent, lambda, before, ma: this.resting(x).ma };
    const whole = inMeanFilter(this.path(x, y, false).errors, feedback, premium);
    terms.copy(feedback.drifts);
    const mean = this.path(x, y, differentiate);
    const scale = family.run(own, { errors: mean.errors, derivatives: new Matrix(y.length, 0), startUp });
    if (!differentiate) return { mean, scale };
    const { columns, factor } = scale.logDerivatives();
    const pulls = vector.affine(terms, lambda * exponent, lambda * (exponent ? exponent * before : 2));
    const [derivatives, levels] = whole(mean.derivatives, columns, vector.product(pulls, factor, pulls));
    return { mean: { ...mean, derivatives }, scale: { ...scale, logDerivatives: () => ({ columns: levels, factor }) } };
  }

  override reported(x: readonly number[], scale: number): Reported {
    const { arma, regressors, exponent, centre = 0 } = this;
    let reported = arma.reported(x.slice(0, arma.size), scale);
    if (regressors) reported = regressors.reported(reported, x.slice(0, arma.size + regressors.size), scale);
    if (exponent === undefined) return reported;
    const shift = exponent ? centre * pow(scale, exponent) : centre + 2 * ln(scale);
    return withTerms(reported, ['inMean'], [x[this.size - 1]], [pow(scale, 1 - exponent)], [shift]);
  }

  override process(x: readonly number[], y: Vector, errors: Vector, scale: number): Arma {
    const { arma, regressors, exponent } = this;
    const { values } = this.reported(x, scale);
    return {
      ...arma.process(x, y, errors, scale),
      constant: values[0],
      ...(regressors && { drive: regressors.drive(values.slice(0, arma.size + regressors.size)) }),
      ...(exponent !== undefined && { premium: { exponent, weight: values[this.size - 1] } }),
    };
  }
}
