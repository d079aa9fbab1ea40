// Finds the best of several local minima over a run of similar problems, at little more than the cost
// of following one. A rival minimum mostly appears long before it becomes the best. So the cold starts
// take turns to look for new ones, and a known rival is followed whenever it could have caught up.

import type { Move } from '../kernel/descent.js';

export interface Found {
  /** A mean over the observations, on the scale of twice a negative log-likelihood or less. */
  value: number;
  converged: boolean;
  /** If it was followed: how far the value fell from its last position. */
  fall: number;
}

export interface Landscape<M extends Found> {
  /** Cold starts, the likeliest first. */
  starts(): number[][];
  /** It may give one of the `known` minima, if that is where it is bound. */
  descend(start: readonly number[], known: readonly M[]): M;
  /** Descends from where a minimum of an earlier problem lay. If that was the last problem, `move` says how the window has changed. */
  follow(previous: M, move?: Move): M;
  /** Whether the data leave room for a better minimum. `alone` says that no other start was tried lately. */
  doubtful(minimum: M, alone: boolean): boolean;
  /** Fewer starts that stand for all the others, if a survey of the landscape leaves no doubt of them. */
  scout?(minimum: M): number[][] | undefined;
  /** Starts beside the best minimum of a cold search, where the landscape is rough on a small scale. */
  beside?(minimum: M): number[][];
  /** Whether minima come and go from day to day, which calls for every start. */
  rugged?(minimum: M): boolean;
}

interface Rival<M> {
  minimum: M;
  /** How much more news the data can bring before it is followed again. */
  slack: number;
}

// News is n times the root of the fall: about 3 on an ordinary day, whatever n.
/** So much news at once calls for every start. */
const JUMP = 100;
/** The squared news that counts as a day gone by. */
const DAY_OF_NEWS = 30;
/** The news that it takes a rival to gain 1 on the summed value. */
const NEWS_TO_CATCH_UP = 5;

// The days in which every start has its turn: from the first, while a rival is new or within a jump's reach, to the second long
// after; and the third where the data leave no doubt. These are for a problem of FULL_LENGTH: rivals come and go faster on fewer
// observations, and more slowly on more.
const [WARY, WATCHFUL, CALM] = [12, 60, 150];
const EASING = 0.15;
/** A start that finds a new best minimum shows that they come and go. The turns are then faster still, for so many days. */
const UPSET_DAYS = 40;
const FULL_LENGTH = 1000;
/** Doubt changes slowly, so it is judged only every so many days. */
const DOUBT_DAYS = 5;

const MOST_RIVALS = 3;
/** Values further apart than this belong to different minima. */
const DISTINCT = 1e-9;

function merit({ value, converged }: Found): number {
  return Number.isFinite(value) ? value + (converged ? 0 : 100 * DISTINCT) : Number.MAX_VALUE;
}

/** Adds a minimum to distinct ones, best first. Of two that are level the earlier stays, so rounding decides nothing. Gives whether it was new. */
function include<M extends Found>(found: M[], minimum: M): boolean {
  if (found.some((kept) => Math.abs(merit(kept) - merit(minimum)) <= DISTINCT)) return false;
  found.push(minimum);
  found.sort((a, b) => merit(a) - merit(b));
  return true;
}

export class Search<M extends Found> {
  private readonly landscape: Landscape<M>;
  private best: M | undefined;
  /** That of the last problem. */
  private length = 0;
  private rivals: Rival<M>[] = [];
  private doubtful = false;
  private sinceJudged = 0;
  private sinceRival = 0;
  /** The starts that are due, as a share of all, and the next one's turn. */
  private due = 0;
  private turn = 0;
  private startCount = 1;

  constructor(landscape: Landscape<M>) {
    this.landscape = landscape;
  }

  /** The problem has `n` observations, and ends `days` after the last one. */
  run(days: number, n: number): M {
    const found = this.best ? this.follow(this.best, days, n) : this.begin();
    const [best, ...others] = found.filter(({ converged }) => converged);
    this.best = best;
    this.length = n;
    for (const minimum of others)
      this.rivals.push({ minimum, slack: NEWS_TO_CATCH_UP * n * (minimum.value - best.value) });
    if (this.rivals.length > MOST_RIVALS) this.rivals.sort((a, b) => a.slack - b.slack).length = MOST_RIVALS;
    this.sinceRival += days;
    if (this.rivals.some(({ slack }) => slack < JUMP)) this.sinceRival = Math.min(0, this.sinceRival);
    return found[0];
  }

  private begin(): M[] {
    const { landscape } = this;
    const [usual, ...others] = landscape.starts();
    const found = [landscape.descend(usual, [])];
    this.doubtful = !found[0].converged || landscape.doubtful(found[0], true);
    if (this.doubtful)
      for (const start of (found[0].converged && landscape.scout?.(found[0])) || others) this.tryStart(start, found);
    for (const start of (found[0].converged && landscape.beside?.(found[0])) || []) this.tryStart(start, found);
    this.startCount = others.length + 1;
    this.rivals = [];
    return found;
  }

  private follow(previous: M, days: number, n: number): M[] {
    const { landscape } = this;
    const found = [landscape.follow(previous, { added: days, dropped: this.length + days - n })];
    const news = n * Math.sqrt(Math.max(0, found[0].fall));
    if (found[0].converged && news < JUMP && !landscape.rugged?.(found[0]))
      this.schedule(found[0], Math.max(days, news ** 2 / DAY_OF_NEWS), n);
    else this.due = 1;

    // A start can tell a known rival from a new one only if that has been followed to where it lies today.
    const count = Math.floor(this.due * this.startCount);
    const { rivals } = this;
    this.rivals = [];
    for (const rival of rivals) {
      rival.slack -= news + days;
      if (rival.slack > 0 && count === 0) this.rivals.push(rival);
      else include(found, landscape.follow(rival.minimum));
    }
    const starts = count > 0 ? landscape.starts() : [];
    for (let k = 0; k < count; k++) this.tryStart(starts[this.turn++ % starts.length], found);
    this.due -= count / this.startCount;
    return found;
  }

  private schedule(best: M, days: number, n: number): void {
    if ((this.sinceJudged += days) >= DOUBT_DAYS) {
      this.sinceJudged = 0;
      this.doubtful = this.rivals.length > 0 || this.landscape.doubtful(best, false);
    }
    const round = this.doubtful ? Math.min(WATCHFUL, WARY + EASING * this.sinceRival) : CALM;
    const share = n / FULL_LENGTH;
    const pace = share * Math.sqrt(Math.min(1, share));
    this.due = Math.min(1, this.due + days / (round * pace));
  }

  private tryStart(start: readonly number[], found: M[]): void {
    const known = found.filter(({ converged }) => converged);
    const minimum = this.landscape.descend(start, known);
    if (include(found, minimum))
      this.sinceRival = Math.min(this.sinceRival, this.best && found[0] === minimum ? -UPSET_DAYS : 0);
  }
}
