// Finds the best of several local minima over a run of similar problems, at little more than the cost
// of following one. A rival minimum mostly appears long before it becomes the best, so every known
// one is followed from its last position, and cold starts look for new ones now and then.

export interface Found {
  value: number;
  converged: boolean;
  /** Whether getting here from the last position took more than a small correction. */
  jumped?: boolean;
}

export interface Landscape<M extends Found> {
  /** Cold starts, the likeliest first. */
  starts(): number[][];
  descend(start: readonly number[]): M;
  /** Descends from where a minimum of the last problem lay. */
  follow(previous: M): M;
  /** Whether the data leave room for a better minimum. `alone` says that no other start was tried lately. */
  doubtful(minimum: M, alone: boolean): boolean;
}

const AUDIT_EVERY = 40;
const MOST_FOLLOWED = 3;
/** Values further apart than this belong to different minima. */
const DISTINCT = 1e-9;

/** The distinct minima, best first. Of two that are level the earlier stays, so rounding decides nothing. */
function rank<M extends Found>(found: readonly M[]): M[] {
  const merit = ({ value, converged }: M): number =>
    Number.isFinite(value) ? value + (converged ? 0 : 100 * DISTINCT) : Number.MAX_VALUE;
  const distinct: M[] = [];
  for (const minimum of found)
    if (distinct.every((kept) => Math.abs(merit(kept) - merit(minimum)) > DISTINCT)) distinct.push(minimum);
  return distinct.length > 1 ? distinct.sort((a, b) => merit(a) - merit(b)) : distinct;
}

export class Search<M extends Found> {
  private readonly landscape: Landscape<M>;
  private known: M[] = [];
  private untilAudit = 0;

  constructor(landscape: Landscape<M>) {
    this.landscape = landscape;
  }

  run(): M {
    const { landscape } = this;
    const alone = this.known.length === 0;
    const starts = alone ? landscape.starts() : undefined;
    let found = rank(starts ? [landscape.descend(starts[0])] : this.known.map((minimum) => landscape.follow(minimum)));
    const [best] = found;
    const audit = !alone && (this.untilAudit-- <= 0 || best.jumped === true);
    if (audit || !best.converged || landscape.doubtful(best, alone)) {
      found = rank([...found, ...(starts?.slice(1) ?? landscape.starts()).map((start) => landscape.descend(start))]);
      this.untilAudit = AUDIT_EVERY;
    }
    this.known = found.filter((minimum) => minimum.converged).slice(0, MOST_FOLLOWED);
    return found[0];
  }
}
