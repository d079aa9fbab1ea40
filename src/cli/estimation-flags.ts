import type { Command } from 'commander';
import { QuantailError } from '../errors.js';
import type { Series } from '../io/reader/index.js';
import { isoPrefix } from '../io/reader/timeline.js';
import { addInputFlags } from './input.js';
import type { Flags } from './model-flags.js';
import { collect, parseValue, pick } from './values.js';

export function addEstimationFlags(command: Command): Command {
  return addInputFlags(command)
    .option('-t, --tau <levels>', 'quantile levels, separated by commas (default: 0.01,0.05)', collect)
    .option('--max-iterations <count>', 'the most steps of an optimiser (default: 300)', parseValue)
    .option('--seed <number>', 'for simulations and bootstraps (default: 1)', parseValue);
}

export function addRollingFlags(command: Command): Command {
  return command
    .option(
      '--start <index or date>',
      'the first return to forecast, from 0 or such as 2020-01-02 (default: the window, or half, up to 1000)',
      (text) => (/^\d{4}-/.test(text) ? text : parseValue(text)),
    )
    .option('--window <length>', 'a number of days, or expanding (default: expanding)', parseValue)
    .option('--refit-every <days>', 'days between refits (default: 1)', parseValue);
}

export function estimationOptionsOf(flags: Flags, ...more: string[]): Flags {
  return { tau: [0.01, 0.05], ...pick(flags, ['tau', 'maxIterations', 'seed', ...more]) };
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

/** Without a series, a `--start` that is a date is checked and left out. */
export function rollingOptionsOf(flags: Flags, series?: Pick<Series, 'dates'>): Flags {
  const date = typeof flags.start === 'string' ? isoPrefix(flags.start, '--start, unless it is an index,') : undefined;
  const start = date === undefined ? flags.start : series && indexOf(date, series);
  return estimationOptionsOf({ ...flags, start }, 'start', 'window', 'refitEvery', 'monteCarlo');
}
