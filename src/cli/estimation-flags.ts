import type { Command } from 'commander';
import { formatLevel } from '../contract/format.js';
import { QuantailError } from '../errors.js';
import type { Series } from '../io/series/index.js';
import { isoPrefix } from '../io/tables/timeline.js';
import { confidenceOption } from './confidence.js';
import { addEventFlags } from './events.js';
import { addInputFlags } from './input.js';
import type { Flags } from './model-flags.js';
import { note } from './output.js';
import { collect, parseValue, pick } from './values.js';

/** Whoever types 0.99 most often means the 99% VaR, which is the other tail. */
function noteUpperTail(command: Command): void {
  const { tau = [] } = command.opts<{ tau?: unknown[] }>();
  const upper = tau.filter((level): level is number => typeof level === 'number' && level > 0.5 && level < 1);
  // Both tails together are asked for on purpose.
  if (upper.length === 0 || upper.length < tau.length) return;
  const percents = upper.map((level) => formatLevel(level).slice(0, -1)).join();
  note(
    `--tau ${upper.join()} is the upper tail: the loss of a short position. For a long one's VaR, use --confidence ${percents}.`,
  );
}

export function addEstimationFlags(command: Command, confidence = confidenceOption()): Command {
  return addEventFlags(addInputFlags(command))
    .hook('preAction', noteUpperTail)
    .addOption(confidence)
    .option(
      '-t, --tau <levels>',
      'quantile levels, as another way to give the confidence: 0.01 is the 99% VaR (default: 0.01,0.05)',
      collect,
    )
    .option('--max-iterations <count>', 'the most steps that an optimiser may take (default: 300)', parseValue)
    .option('--seed <number>', 'the seed of the random numbers (default: 1)', parseValue);
}

export function addRollingFlags(command: Command): Command {
  return command
    .option(
      '--start <index or date>',
      'the first return to forecast, as an index from 0 or a date such as 2020-01-02 (default: after the first window; without a window, after half of the returns or 1000, whichever is fewer)',
      parseStart,
    )
    .option(
      '--window <length>',
      'how many returns each fit uses, or expanding for all so far (default: expanding)',
      parseValue,
    )
    .option('--refit-every <days>', 'how many days pass between refits (default: 1)', parseValue);
}

export function addHorizonFlags(command: Command): Command {
  return command
    .option('--horizon <days>', 'backtest the return summed over this many days (default: 1)', parseValue)
    .option('--no-overlap', 'with --horizon, forecast only the periods that are tested, which do not overlap')
    .option(
      '--paths <count>',
      'with --horizon, how many paths to simulate for each forecast (default: 2000, or more for an extreme level)',
      parseValue,
    );
}

export const horizonOptionsOf = (flags: Flags): Flags =>
  pick({ ...flags, overlap: flags.overlap === false ? false : undefined }, ['horizon', 'overlap', 'paths']);

/** Those of `--confidence`, then those of `--tau`. */
export const levelsGiven = ({ confidence = [], tau = [] }: Flags): unknown[] => [confidence, tau].flat();

export function estimationOptionsOf(flags: Flags, ...more: string[]): Flags {
  const tau = levelsGiven(flags);
  return { tau: tau.length > 0 || flags.tau ? tau : [0.01, 0.05], ...pick(flags, ['maxIterations', 'seed', ...more]) };
}

/** The index of the first return on or after a date. */
function indexOf(date: string, { dates }: Pick<Series, 'dates'>): number {
  if (!dates) throw new QuantailError('INVALID_FILE', 'The file has no dates, so --start must be an index.');
  const index = dates.findIndex((each) => each >= date.slice(0, each.length));
  if (index > 0) return index;
  throw new QuantailError(
    'INVALID_OPTION',
    `--start ${date} is not inside the returns, which run from ${dates[0]} to ${dates.at(-1)}.`,
  );
}

/** A date stays text. */
export const parseStart = (text: string): unknown => (/^\d{4}-/.test(text) ? text : parseValue(text));

/** Without a series, a `--start` that is a date is checked and left out. */
export function rollingOptionsOf(flags: Flags, series?: Pick<Series, 'dates'>): Flags {
  const date = typeof flags.start === 'string' ? isoPrefix(flags.start, '--start, unless it is an index,') : undefined;
  const start = date === undefined ? flags.start : series && indexOf(date, series);
  return estimationOptionsOf({ ...flags, start }, 'start', 'window', 'refitEvery', 'monteCarlo');
}
