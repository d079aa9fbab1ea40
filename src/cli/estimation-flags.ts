import type { Command } from 'commander';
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
      '--start <index>',
      'the first return to forecast, from 0 (default: the window, or half, up to 1000)',
      parseValue,
    )
    .option('--window <length>', 'a number of days, or expanding (default: expanding)', parseValue)
    .option('--refit-every <days>', 'days between refits (default: 1)', parseValue);
}

export function estimationOptionsOf(flags: Flags, ...more: string[]): Flags {
  return { tau: [0.01, 0.05], ...pick(flags, ['tau', 'maxIterations', 'seed', ...more]) };
}

export function rollingOptionsOf(flags: Flags): Flags {
  return estimationOptionsOf(flags, 'start', 'window', 'refitEvery', 'monteCarlo');
}
