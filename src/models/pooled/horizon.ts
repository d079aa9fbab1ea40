// Beyond tomorrow: forecasts by the formula of growth.ts, and paths that follow them.

import { type HorizonRequest, type Prediction, sideOf, type SimulatedPaths } from '../../contract/engine.js';
import { pathsInBatches, scaledPaths } from '../../estimation/horizon.js';
import { powerPaths } from '../../kernel/power-paths.js';
import { sum, tabulate } from '../../numeric/linear.js';
import { ln } from '../../numeric/math.js';
import { mean } from '../../numeric/statistics.js';
import { growthsOf, RATES, sizeAt, TYPICAL_RATE } from './coefficients.js';
import { type Growth, tilted, weightsOn } from './growth.js';
import { SHIPPED } from './shipped.js';
import { nextScales, type PooledState, predictFrom, type Tomorrow } from './state.js';

/** What lies ahead for one tail. */
interface Outlook {
  growth: Growth;
  sizes: number[];
  /** What `sizes` are multiplied by to give tomorrow's quantiles. */
  scale: number;
  /** The size of tomorrow's quantile at 5%. */
  typical: number;
  /** Each coming day's size, over tomorrow's. */
  days: number[];
}

/** The lower tail's, then the upper's. Coefficients that were trained without horizons grow as the shipped ones do. */
function outlooksOf(state: PooledState, { lower, upper, slow, network }: Tomorrow, horizon: number): Outlook[] {
  return [lower, upper].map((own, side) => {
    const place = 2 * network + side;
    const growth = (state.growths ?? growthsOf(SHIPPED))[place];
    const sizes = tabulate(RATES.length, (k) => state.tables[place * RATES.length + k]);
    const pooled = own * sizes[RATES.indexOf(TYPICAL_RATE)];
    const days = tabulate(horizon, (day) => {
      const [today, usual] = weightsOn(growth, day);
      return day === 0 ? 1 : today + (usual * slow) / pooled;
    });
    return { growth, sizes, scale: own * state.factors[side], typical: pooled * state.factors[side], days };
  });
}

/** Takes tomorrow's quantile or shortfall to that of the sum over the outlook's days. */
function grower({ growth, typical, days }: Outlook, scales?: readonly number[]): (value: number) => number {
  const square = (value: number): number => value * value;
  const later = sum(days.map((size, day) => (day === 0 ? 0 : square(size * (scales?.[day] ?? 1)))));
  return (value) =>
    Math.sign(value) *
    Math.sqrt(square(value * (scales?.[0] ?? 1)) + later * square(typical * tilted(growth, Math.abs(value) / typical)));
}

/** Each coming day's standard deviation, over tomorrow's. The lower tail counts three times, as most risk is measured there. */
const spreadsOf = ([lower, upper]: Outlook[]): number[] =>
  lower.days.map((size, day) => Math.sqrt(size * Math.sqrt(size * upper.days[day])));

export function ahead(state: PooledState, { tau, horizon, scales }: HorizonRequest): Prediction {
  const tomorrow = nextScales(state);
  const { quantiles, shortfalls, sigma } = predictFrom(state, tomorrow, tau);
  const outlooks = outlooksOf(state, tomorrow, horizon);
  const [lower, upper] = outlooks.map((outlook) => grower(outlook, scales));
  const grown = (value: number, i: number): number => (sideOf(tau[i]) < 0 ? lower : upper)(value);
  const sigmas = spreadsOf(outlooks).map((spread, day) => sigma * spread * (scales?.[day] ?? 1));
  return {
    quantiles: quantiles.map(grown),
    shortfalls: shortfalls.map(grown),
    sigma: sigmas[0],
    variances: sigmas.map((each) => each * each),
  };
}

/** A draw is one of so many evenly spaced quantiles of tomorrow's return. */
const GRID = 10_000;
/** The share of a path's surplus variance that lasts another day. */
const PERSISTENCE = 0.96;
/** The skew is the logarithm of the lower quantile over the upper, at this rate and horizon. */
const [SKEW_RATE, SKEW_DAYS] = [0.01, 20];
/** A fall's weight in the next variance, for each unit of skew and at most. These give the paths about that skew. */
const [REACTION, MOST_REACTION] = [0.25, 0.15];

/** Shifted to a mean of 0: a median of 0 between unequal tails would be a drift, which adds up. */
function drawsOf(outlooks: Outlook[]): Float64Array {
  const draws = Float64Array.from({ length: GRID }, (_, k) => {
    const { sizes, scale } = outlooks[k % 2];
    return (k % 2 ? scale : -scale) * sizeAt(sizes, ((k >> 1) + 0.5) / GRID);
  });
  const centre = mean(draws);
  return draws.map((draw) => draw - centre);
}

/**
 * A day's return is a draw of mean 0, times that day's spread, times the root of a variance of the path's own. That has
 * a mean of 1 and rises after falls, as in an asymmetric GARCH, which skews the sums as the forecast is skewed.
 */
export function pathsFrom(state: PooledState, request: HorizonRequest): SimulatedPaths {
  const tomorrow = nextScales(state);
  const [fall, rise] = outlooksOf(state, tomorrow, SKEW_DAYS).map((outlook) =>
    grower(outlook)(outlook.scale * sizeAt(outlook.sizes, SKEW_RATE)),
  );
  const reaction = Math.max(0, Math.min(MOST_REACTION, REACTION * ln(fall / rise)));
  const outlooks = outlooksOf(state, tomorrow, request.horizon);
  const draws = drawsOf(outlooks);
  const process = {
    mu: 0,
    omega: 1 - PERSISTENCE,
    alphaPlus: 0,
    alphaMinus: reaction / mean(draws.map((draw) => (draw < 0 ? draw * draw : 0))),
    beta: PERSISTENCE - reaction,
    delta: 2,
    level: 1,
  };
  const { totals } = scaledPaths(spreadsOf(outlooks), request, (plain) =>
    pathsInBatches(plain, draws, (values, sums, squares) => powerPaths(process, values, sums, squares)),
  );
  return { totals };
}
