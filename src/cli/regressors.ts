// The other series that a model names: in a file they are columns, and for the future they are typed.

import type { Command } from 'commander';
import { QuantailError } from '../errors.js';
import { isRecord } from '../schema.js';
import { engineOf, type Model } from '../verbs/catalogue.js';
import type { Flags } from './model-flags.js';
import { parseValue } from './values.js';

/** The flags, with the columns that these models name. A lone one may instead be given by --exogenous. */
export function withRegressors(flags: Flags, models: readonly Model[]): Flags {
  const names = [...new Set(models.flatMap((model) => engineOf(model).regressors?.(model) ?? []))];
  const isGiven =
    flags.exogenous !== undefined &&
    names.length === 1 &&
    !models.some((model) => engineOf(model).needsExogenous?.(model));
  return { ...flags, regressorColumns: names.length > 0 && !isGiven ? names : undefined };
}

export function addFutureFlag(command: Command): Command {
  return command.option(
    '--future <values>',
    'the values of the regressors on the coming days: one for all days, as in vix=20, or one for each, as in "vix=[20,24,22]"',
    parseValue,
  );
}

/** As the option `exogenous`, for so many days. */
export function futureOf({ future }: Flags, days: unknown): Flags {
  if (future === undefined) return {};
  if (typeof days !== 'number' || !(days >= 1 && days <= 1e7))
    throw new QuantailError('INVALID_OPTION', '--future needs a number of days, such as --horizon 10.');
  const series = (given: unknown): unknown => (typeof given === 'number' ? new Float64Array(days).fill(given) : given);
  const named = isRecord(future) && Object.entries(future).map(([name, given]) => [name, series(given)]);
  return { exogenous: named ? Object.fromEntries(named) : series(future) };
}
