// The commands that run one model on one series.

import type { Command } from 'commander';
import { backtest, fit, type Fit, forecast, type Params, simulate } from '../index.js';
import { toJson } from '../io/json.js';
import { addInputFlags, loadSeries } from './input.js';
import { addModelFlags, type Flags, modelOf } from './model-flags.js';
import { note, print, printResult, withProgress } from './output.js';
import { collect, parseFields, parseValue, pick } from './values.js';

/** The exit code of a run whose optimiser stopped short. Its result is still printed. */
const NOT_CONVERGED = 3;

export function addEstimationFlags(command: Command): Command {
  return addInputFlags(command)
    .option('-t, --tau <levels>', 'quantile levels, separated by commas (default: 0.01,0.05)', collect)
    .option('--max-iterations <count>', 'the most steps of an optimiser (default: 300)', parseValue)
    .option('--json', 'print the result as JSON');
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
  return { tau: [0.01, 0.05], ...pick(flags, ['tau', 'maxIterations', ...more]) };
}

export function rollingOptionsOf(flags: Flags): Flags {
  return estimationOptionsOf(flags, 'start', 'window', 'refitEvery');
}

function checked(fitted: Fit): Fit {
  if (!fitted.converged) process.exitCode = NOT_CONVERGED;
  return fitted;
}

function seriesCommand(program: Command, name: string, description: string): Command {
  const command = program
    .command(name)
    .description(description)
    .argument('<file>', 'a file of prices or returns, or - for standard input');
  return addEstimationFlags(addModelFlags(command));
}

export function addSingleCommands(program: Command): void {
  seriesCommand(program, 'fit', 'estimate a model, with standard errors and tests')
    .option(
      '--inference <kind>',
      'sandwich, hessian, outerProduct, bootstrap, or false for no standard errors',
      parseValue,
    )
    .option('--seed <number>', 'for the bootstrap (default: 1)', parseValue)
    .action(async (file: string, flags: Flags) => {
      const model = modelOf(flags);
      const { returns, dates } = await loadSeries(file, flags);
      printResult(checked(fit(model, returns, estimationOptionsOf(flags, 'inference', 'seed'))), flags, { dates });
    });

  seriesCommand(program, 'forecast', "forecast tomorrow's VaR and expected shortfall").action(
    async (file: string, flags: Flags) => {
      const model = modelOf(flags);
      const { returns, dates } = await loadSeries(file, flags);
      const fitted = checked(fit(model, returns, { ...estimationOptionsOf(flags), inference: false }));
      for (const { code, message } of fitted.warnings) if (code !== 'ON_BOUND') note(`Warning ${code}: ${message}`);
      printResult(forecast(fitted), flags, { lastDate: dates?.at(-1) ?? null });
    },
  );

  addRollingFlags(
    seriesCommand(program, 'backtest', 'forecast each day from the days before it, and test the coverage'),
  ).action(async (file: string, flags: Flags) => {
    const model = modelOf(flags);
    const { returns, dates } = await loadSeries(file, flags);
    const result = await withProgress('days', (onProgress) =>
      backtest(model, returns, { ...rollingOptionsOf(flags), onProgress }),
    );
    printResult(result, flags, { dates });
  });

  addModelFlags(program.command('simulate').description('draw returns from a model, as CSV'))
    .option('--params <values>', 'such as omega=0.05,alphaPlus=0.03,alphaMinus=0.12,beta=0.9', parseFields)
    .option('-n, --n <count>', 'how many returns (default: 1000)', parseValue)
    .option('--seed <number>', '(default: 1)', parseValue)
    .option('--burn-in <days>', 'days to simulate first and leave out (default: 0)', parseValue)
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      '\nHere --innovations is the law to draw from: normal, "t(nu=5)", "skewT(nu=5,skew=0.9)" or "ged(nu=1.5)".',
    )
    .action(({ innovations, ...flags }: Flags) => {
      const path = simulate(
        modelOf(flags),
        (flags.params ?? {}) as Params,
        pick({ ...flags, innovations }, ['n', 'seed', 'burnIn', 'innovations']),
      );
      print(
        flags.json
          ? toJson(path)
          : ['return,sigma', ...Array.from(path.returns, (value, t) => `${value},${path.sigma[t]}`)].join('\n'),
      );
    });
}
