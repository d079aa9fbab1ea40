// A lone return so far beyond the others, as when a peg breaks, that it bends every later forecast; or a price that has stopped.

import { sideOf } from '../contract/engine.js';
import { formatNumber } from '../contract/format.js';
import type { ForecastLevel, ShockWatch } from '../contract/results.js';
import type { Warning } from '../errors.js';
import { moveWatch } from '../kernel/shock.js';
import { Distribution } from '../numeric/laws.js';

/** A forecast is distorted at this many times the normal shortfall of the other recent returns. */
const DISTORTED = 3;
/** After so many returns, a high forecast is no longer put down to the shock. */
const MEMORY = 500;
/** So many returns of 0 on end are no longer chance. */
const HALTED = 5;
/** So many returns before those settle the running means of assembly/shock.ts. */
const RUN_IN = 200;

/** Moves a watch on by `returns`, the first of which has the index `first`. */
export function watchShocks(returns: Float64Array, first: number, earlier?: ShockWatch): ShockWatch {
  const from = Math.max(0, returns.length - MEMORY - RUN_IN);
  const { index = 0, value = 0, ratio = 0 } = earlier?.shock ?? {};
  const before = [
    earlier?.count ?? 0,
    earlier?.usual ?? 0,
    earlier?.recent ?? 0,
    earlier?.flat ?? 0,
    index,
    value,
    ratio,
  ];
  const after = moveWatch(before, returns.subarray(from), first + from, MEMORY);
  const watch: ShockWatch = { count: after[0], usual: after[1], recent: after[2] };
  if (after[3] > 0) watch.flat = after[3];
  if (after[6] > 0) watch.shock = { index: after[4], value: after[5], ratio: after[6] };
  return watch;
}

/** For tomorrow's forecast after `n` returns. The calendar may give tomorrow a `scale` of its own. */
export function shockWarnings(
  watch: ShockWatch | undefined,
  n: number,
  levels: readonly ForecastLevel[],
  scale = 1,
): Warning[] {
  const { flat = 0 } = watch ?? {};
  if (flat >= HALTED) {
    const message = `The last ${flat} returns are 0, as when trading is halted. The model takes that for calm, so it understates the risk.`;
    return [{ code: 'STALE_PRICES', message }];
  }
  if (!watch?.shock || n - watch.shock.index > MEMORY) return [];
  const { index, value, ratio } = watch.shock;
  const normal = new Distribution({ kind: 'normal' });
  const deviation = Math.sqrt(Math.PI / 2) * watch.recent * Math.max(1, scale);
  const isDistorted = ({ tau, expectedShortfall }: ForecastLevel): boolean =>
    sideOf(tau) * expectedShortfall > DISTORTED * deviation * Math.abs(normal.tail(tau).shortfall);
  if (!levels.some(isDistorted)) return [];
  const message = `The return at index ${index}, ${formatNumber(value)}, was ${Math.round(ratio)} times the usual size, and the forecast is still far above what the other recent returns suggest. If it is an error, correct it. If it is real, its effect fades soonest under the model "recommended", within weeks.`;
  return [{ code: 'RECENT_SHOCK', message, index }];
}
