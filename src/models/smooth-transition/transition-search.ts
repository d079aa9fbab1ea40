// The first stage's search over transitions: a few locations at the middle scale, then a walk along the
// scales each way with the location free. Each fit starts from the one before it.
//
// Between audits a rolling fit walks only the stretches around the dips that may be the lowest. It joins
// a walk a few scales early, since those fits wash out where it started from.

import type { CompositeMinimum, CompositeObjective } from '../../kernel/sieve.js';
import { tabulate } from '../../numeric/linear.js';
import { isInReach, isNearby } from '../../numeric/quantile-staleness.js';
import type { Sample } from './sample.js';

/** The sieve's order grows with the series, so on a long one the curvature would be most of the search's work. */
const SEARCH_DAYS = 8000;
const LOCATIONS = 5;
const AUDIT_DAYS = 25;
/** How many scales before a dip a walk is joined. */
const RUN_UP = 3;
/** How much of a gap one day may close: between locations, and between scales. */
const LOCATION_DRIFT = 0.4;
const SCALE_DRIFT = 0.1;
/** A gap that the descents' tolerance could explain. */
const NOISE = 0.002;

/** A fit as it was last seen. The composite loss has no unit, so its gap is that of the plain sum over days. */
interface Sighting {
  x: number[];
  gap: number;
  day: number;
}

interface Fit extends CompositeMinimum {
  scale: number;
}

/** The fits of one window. */
class Trials {
  best: Fit;
  readonly objective: CompositeObjective;
  readonly sample: Sample;
  private readonly minimise: (start: readonly number[]) => CompositeMinimum;

  constructor(objective: CompositeObjective, minimise: Trials['minimise'], sample: Sample, start: number[]) {
    this.objective = objective;
    this.minimise = minimise;
    this.sample = sample;
    this.best = { x: start, value: Infinity, converged: false, scale: sample.scales[sample.scales.length >> 1] };
  }

  fit(start: readonly number[], scale: number): Fit {
    this.objective.scale = scale;
    const fit = { ...this.minimise(start), scale };
    if (fit.value < this.best.value - 1e-12) this.best = fit;
    return fit;
  }

  gap(fit: Fit, below = this.best): number {
    return this.sample.y.length * (fit.value - below.value);
  }
}

export class TransitionSearch {
  private locations: Sighting[] = [];
  /** From the middle scale up, and from the one below it down. */
  private walks: Sighting[][] = [[], []];
  /** Which of the locations the walks set out from, or -1 if they are to be made in full. */
  private origin = -1;
  private size = 0;
  private day = -Infinity;
  private auditDay = 0;
  /** Whether the fits need be precise only beside their standard errors, as in a bootstrap. */
  readonly isRough: boolean;

  constructor(isRough = false) {
    this.isRough = isRough;
  }

  /** Opens the window that ends on `day`, whose sieve has `size` coefficients a regime. False if it is audited. */
  moveTo(day: number, size: number): boolean {
    const follows = isNearby(this.day, day) && day - this.auditDay < AUDIT_DAYS && size === this.size;
    if (!follows) [this.locations, this.walks, this.origin, this.auditDay] = [[], [[], []], -1, day];
    [this.day, this.size] = [day, size];
    return follows;
  }

  /** Leaves the best scale in `objective`, and gives the other parameters. */
  run(
    objective: CompositeObjective,
    minimise: (start: readonly number[]) => CompositeMinimum,
    sample: Sample,
    pilot: number[],
    smooth: boolean,
  ): number[] {
    const { locations } = sample;
    const trials = new Trials(objective, minimise, sample, [...pilot, ...pilot, 0]);
    objective.curvatureDays = SEARCH_DAYS;
    if (smooth) {
      const tried =
        locations.length > LOCATIONS
          ? tabulate(LOCATIONS, (i) => locations[Math.round(((i + 0.5) / LOCATIONS) * (locations.length - 1))])
          : locations;
      const dips = [0, 1].map((way) => this.dipsInReach(way));
      // A dip near the middle has no run-up, so there the locations too start from one another.
      const chained = this.origin < 0 || dips.some(([first]) => first <= RUN_UP);
      const origin = this.place(trials, tried, chained);
      objective.confineLocation(locations[0], locations[locations.length - 1]);
      this.walk(trials, origin >= 0 && origin === this.origin && dips.flat().length > 0 ? dips : undefined, chained);
      this.origin = origin;
    } else {
      this.place(trials, locations, true);
      const location = trials.best.x[2 * pilot.length];
      objective.confineLocation(location, location);
    }
    objective.scale = trials.best.scale;
    objective.curvatureDays = Infinity;
    return trials.best.x;
  }

  /** Fits at fixed locations, each from the one before if `chained` and else from its own last fit. Gives the best. */
  private place(trials: Trials, locations: readonly number[], chained: boolean): number {
    const wanted = locations.map((_, i) => {
      const seen = this.locations.at(i);
      return !seen || isInReach(seen.gap, LOCATION_DRIFT, this.day - seen.day);
    });
    const { scale, x } = trials.best;
    const fits: Fit[] = [];
    for (let i = 0; i <= wanted.lastIndexOf(true); i++) {
      if (!chained && !wanted[i]) continue;
      trials.objective.confineLocation(locations[i], locations[i]);
      fits[i] = trials.fit(chained ? (fits[i - 1]?.x ?? x) : this.locations[i].x, scale);
    }
    this.record(this.locations, fits, trials);
    return fits.indexOf(trials.best);
  }

  /** Walks in full, or past the `dips` of each way for as long as the loss falls. */
  private walk(trials: Trials, dips: number[][] | undefined, chained: boolean): void {
    const { scales } = trials.sample;
    const centre = trials.best.x;
    const middle = scales.length >> 1;
    const walked: Fit[][] = [[], []];
    [scales.slice(middle), scales.slice(0, middle).reverse()].forEach((walk, way) => {
      if (dips?.[way].length === 0 && !chained) return;
      const fits = walked[way];
      const from = Math.max(0, (dips?.[way][0] ?? 0) - RUN_UP);
      const lastDip = dips ? (dips[way].at(-1) ?? 0) : Infinity;
      for (let i = from; i < walk.length; i++) {
        fits[i] = trials.fit(i > from ? fits[i - 1].x : i > 0 ? this.walks[way][i].x : centre, walk[i]);
        const before = i > 0 ? fits.at(i - 1) : walked[1 - way].at(0);
        if (i >= lastDip && before && trials.gap(fits[i], before) > NOISE) break;
      }
    });
    walked.forEach((fits, way) => this.record(this.walks[way], fits, trials));
  }

  /** The places on a walk that were dips, and may since have become the lowest. */
  private dipsInReach(way: number): number[] {
    const line = this.walks[way];
    return line.flatMap(({ gap, day }, i) => {
      const before = i > 0 ? line[i - 1] : this.walks[1 - way][0];
      const dip = !(before?.gap < gap) && !(line[i + 1]?.gap < gap);
      return dip && isInReach(gap, SCALE_DRIFT, this.day - day) ? i : [];
    });
  }

  /** `fits` has holes where nothing was fitted. */
  private record(line: Sighting[], fits: readonly Fit[], trials: Trials): void {
    fits.forEach((fit, i) => (line[i] = { x: fit.x, gap: trials.gap(fit), day: this.day }));
  }
}
