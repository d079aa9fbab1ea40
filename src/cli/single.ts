// The commands that run one model on one series.

import type { Command } from 'commander';
import { backtest, fit, forecast, type Params, QuantailError, simulate } from '../index.js';
import { toJson } from '../io/json.js';
import type { SavedFit } from '../io/saved-fit.js';
import { reportOfBacktests, reportOfFit } from '../report/index.js';
import {
  addEstimationFlags,
  addRollingFlags,
  estimationOptionsOf,
  levelsGiven,
  rollingOptionsOf,
} from './estimation-flags.js';
import { FILE_HELP, loadInput, nameOf } from './input.js';
import { addModelFlags, type Flags, modelFlagsGiven, modelOf } from './model-flags.js';
import { addOutputFlags, INCOMPLETE, print, printResult, withProgress } from './output.js';
import { addReportFlag, writeReport } from './page.js';
import { loadAndUpdate, save, withSource } from './saved.js';
import { parseFields, parseValue, pick } from './values.js';

function seriesCommand(program: Command, name: string, description: string, file = '<file>'): Command {
  return addOutputFlags(
    addEstimationFlags(addModelFlags(program.command(name).description(description).argument(file, FILE_HELP))),
  );
}

async function runFit(file: string, flags: Flags): Promise<void> {
  const model = modelOf(flags);
  const input = await loadInput(file, flags);
  const { series } = input;
  const fitted = fit(model, series.returns, {
    intervals: flags.inference !== false,
    ...estimationOptionsOf(flags, 'inference', 'intervals', 'replications'),
    exogenous: series.exogenous,
    ranges: series.ranges,
  });
  save(withSource(fitted, input), flags);
  writeReport(flags, () => reportOfFit(nameOf(file), series, fitted));
  printResult(fitted, flags, { ...series, file: nameOf(file) });
  if (!fitted.converged) process.exitCode = INCOMPLETE;
}

async function fitToForecast(file: string | undefined, flags: Flags): Promise<SavedFit> {
  if (typeof flags.load === 'string') {
    if (!modelFlagsGiven(flags) && levelsGiven(flags).length === 0) return loadAndUpdate(flags.load, file, flags);
    throw new QuantailError(
      'INVALID_OPTION',
      'A saved fit has its own model and levels, so --load cannot go with --model, its options, --tau or --confidence.',
    );
  }
  if (file === undefined)
    throw new QuantailError('INVALID_OPTION', 'Give a file of prices or returns, or a saved fit with --load.');
  const model = modelOf(flags);
  const input = await loadInput(file, flags);
  const { returns, exogenous, ranges } = input.series;
  return withSource(fit(model, returns, { ...estimationOptionsOf(flags), exogenous, ranges, inference: false }), input);
}

async function runForecast(file: string | undefined, flags: Flags): Promise<void> {
  const saved = await fitToForecast(file, flags);
  const { fit: fitted, source, history } = saved;
  const result = forecast(fitted, pick(flags, ['horizon', 'paths', 'seed']));
  save(saved, flags);
  const lastDate = source?.lastDate;
  const files = [file, flags.load].flatMap((path) => (typeof path === 'string' ? nameOf(path) : []));
  printResult(result, flags, {
    fit: fitted,
    file: files.join(' with the saved fit '),
    column: source?.column,
    changes: source?.changes,
    period: history?.period,
    dates: lastDate ? (history?.dates.at(-1) === lastDate ? history.dates : [lastDate]) : null,
  });
  if (!fitted.converged) process.exitCode = INCOMPLETE;
}

async function runBacktest(file: string, flags: Flags): Promise<void> {
  const model = modelOf(flags);
  const { series } = await loadInput(file, flags);
  const { returns, exogenous, ranges } = series;
  const result = await withProgress('days', (onProgress) =>
    backtest(model, returns, {
      monteCarlo: flags.json ? false : 999,
      ...rollingOptionsOf(flags, series),
      exogenous,
      ranges,
      onProgress,
    }),
  );
  writeReport(flags, () => reportOfBacktests(nameOf(file), series, [result]));
  printResult(result, flags, { ...series, file: nameOf(file) });
}

function runSimulate({ innovations, ...flags }: Flags): void {
  const options = pick({ ...flags, innovations }, ['n', 'seed', 'burnIn', 'innovations']);
  const path = simulate(modelOf(flags), (flags.params ?? {}) as Params, options);
  print(
    flags.json
      ? toJson(path)
      : ['return,sigma', ...Array.from(path.returns, (value, t) => `${value},${path.sigma[t]}`)].join('\n'),
  );
}

export function addSingleCommands(program: Command): void {
  addReportFlag(seriesCommand(program, 'fit', 'estimate a model, with standard errors and tests'))
    .option(
      '--inference <kind>',
      'sandwich, hessian, outerProduct, bootstrap, or false for no standard errors',
      parseValue,
    )
    .option('--intervals <confidence>', 'of the intervals, or false for none (default: 0.95)', parseValue)
    .option('--replications <count>', 'of the bootstrap (default: 50)', parseValue)
    .option('--save <file>', 'save the fit, to forecast from later')
    .action(runFit);

  seriesCommand(program, 'forecast', 'forecast VaR and expected shortfall', '[file]')
    .option('--horizon <days>', 'forecast the return summed over this many days (default: 1)', parseValue)
    .option('--paths <count>', 'simulated paths for a horizon above 1 (default: 50000)', parseValue)
    .option('--load <file>', 'start from a saved fit, moved on by any later rows of the file')
    .option('--save <file>', 'save the fit as it then stands')
    .action(runForecast);

  addReportFlag(
    addRollingFlags(
      seriesCommand(program, 'backtest', 'forecast each day from the days before it, and test the coverage'),
    ),
  )
    .option(
      '--monte-carlo [count]',
      'simulations for exact p-values (default: 999 in the report, none with --json)',
      parseValue,
    )
    .action(runBacktest);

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
    .action(runSimulate);
}
