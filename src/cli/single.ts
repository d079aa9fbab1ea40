// The commands that run one model on one series.

import type { Command } from 'commander';
import { backtest, type Fit, fit, forecast, QuantailError } from '../index.js';
import { inputsOf } from '../io/series/inputs.js';
import type { SavedFit } from '../io/stored/saved-fit.js';
import type { Context } from '../report/context.js';
import { type Finding, testsOf } from '../report/fit-tests.js';
import { reportOfBacktests, reportOfFit } from '../report/index.js';
import { heading, testTable } from '../report/tables.js';
import { renderTable } from '../report/text.js';
import { coefficientFormat } from './coefficients.js';
import {
  addEstimationFlags,
  addHorizonFlags,
  addRollingFlags,
  estimationOptionsOf,
  horizonOptionsOf,
  levelsGiven,
  rollingOptionsOf,
} from './estimation-flags.js';
import { writeAtomically } from './files.js';
import { FILE_HELP, loadInput, nameOf } from './input.js';
import { addModelFlags, type Flags, modelFlagsGiven, modelOf } from './model-flags.js';
import { addOutputFlags, INCOMPLETE, note, print, printResult, withProgress } from './output.js';
import { addReportFlag, writeReport } from './page.js';
import { addFutureFlag, futureOf, withRegressors } from './regressors.js';
import { loadAndUpdate, save, withSource } from './saved.js';
import { addTestFlags, checkTestFlags, requestedTests } from './test-flags.js';
import { parseValue, pick } from './values.js';

export function seriesCommand(program: Command, name: string, description: string, file = '<file>'): Command {
  return addOutputFlags(
    addEstimationFlags(addModelFlags(program.command(name).description(description).argument(file, FILE_HELP))),
  );
}

/** Ends a printed report whose model nobody chose. */
function printDefaultModel(flags: Flags): void {
  if (flags.model !== undefined || flags.load !== undefined || flags.json || flags.csv === '-') return;
  const text =
    'No model was named, so this report uses hybrid, which is not the recommended model. For that one, add --model recommended.';
  print(`\n${renderTable(heading('Default model', [text]))}`);
}

function printFit(fitted: Fit, requested: Finding[], flags: Flags, context: Context): void {
  const isJson = flags.json && flags.csv !== '-';
  if (isJson && (flags.tests || requested.length > 0)) {
    const tests = [...requested, ...(flags.tests ? testsOf(fitted) : [])];
    const whole = { ...fitted, tests: tests.map(({ name, result }) => ({ name, ...result })) };
    return printResult(whole, flags, context);
  }
  printResult(fitted, flags, context);
  if (requested.length === 0) return;
  const text = renderTable({
    ...testTable(requested.map(({ name, result }) => [name, result])),
    title: 'Requested tests',
  });
  // CSV has no place for them.
  if (flags.csv === '-') for (const line of text.split('\n')) note(line);
  else print(`\n${text}`);
}

async function runFit(file: string, flags: Flags): Promise<void> {
  const model = modelOf(flags);
  checkTestFlags(flags, model);
  const tablePath = flags.coefficients as string | undefined;
  const tableOf = tablePath === undefined ? undefined : coefficientFormat(tablePath);
  const input = await loadInput(file, withRegressors(flags, [model]));
  const { series } = input;
  const fitted = fit(model, series.returns, {
    intervals: flags.inference !== false,
    ...estimationOptionsOf(flags, 'inference', 'intervals', 'replications'),
    ...inputsOf(series),
  });
  const requested = requestedTests(fitted, flags);
  if (tablePath && tableOf) writeAtomically(tablePath, tableOf(fitted));
  save(withSource(fitted, input), flags);
  writeReport(flags, () => reportOfFit(nameOf(file), series, fitted, requested));
  printFit(fitted, requested, flags, { ...series, file: nameOf(file) });
  printDefaultModel(flags);
  if (!fitted.converged) process.exitCode = INCOMPLETE;
}

export async function fitToForecast(file: string | undefined, flags: Flags): Promise<SavedFit> {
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
  const input = await loadInput(file, withRegressors(flags, [model]));
  const options = { ...estimationOptionsOf(flags), ...inputsOf(input.series), inference: false };
  return withSource(fit(model, input.series.returns, options), input);
}

async function runForecast(file: string | undefined, flags: Flags): Promise<void> {
  const saved = await fitToForecast(file, flags);
  const { fit: fitted, source, history } = saved;
  const result = forecast(fitted, {
    ...pick(flags, ['horizon', 'paths', 'seed']),
    ...futureOf(flags, flags.horizon),
    dates: (flags.next as string | undefined)?.split(',').map((date) => date.trim()),
  });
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
  printDefaultModel(flags);
  if (!fitted.converged) process.exitCode = INCOMPLETE;
}

async function runBacktest(file: string, flags: Flags): Promise<void> {
  const model = modelOf(flags);
  const { series } = await loadInput(file, withRegressors(flags, [model]));
  const result = await withProgress('days', (onProgress) =>
    backtest(model, series.returns, {
      monteCarlo: flags.json ? false : 999,
      ...rollingOptionsOf(flags, series),
      ...horizonOptionsOf(flags),
      ...inputsOf(series),
      onProgress,
    }),
  );
  writeReport(flags, () => reportOfBacktests(nameOf(file), series, [result]));
  printResult(result, flags, { ...series, file: nameOf(file) });
  printDefaultModel(flags);
}

export function addSingleCommands(program: Command): void {
  addTestFlags(addReportFlag(seriesCommand(program, 'fit', 'estimate a model, with standard errors and tests')))
    .option(
      '--inference <kind>',
      'sandwich, hessian, outerProduct, bootstrap, or false for no standard errors',
      parseValue,
    )
    .option(
      '--intervals <confidence>',
      'the confidence of the intervals, or false for none (default: 0.95)',
      parseValue,
    )
    .option('--replications <count>', 'how many samples the bootstrap draws (default: 50)', parseValue)
    .option('--coefficients <file>', 'also write the table of coefficients, as CSV (.csv) or LaTeX (.tex)')
    .option('--save <file>', 'save the fit, to forecast from later')
    .action(runFit);

  addFutureFlag(seriesCommand(program, 'forecast', 'forecast VaR and expected shortfall', '[file]'))
    .option('--horizon <days>', 'forecast the return summed over this many days (default: 1)', parseValue)
    .option('--paths <count>', 'simulated paths for a horizon above 1 (default: 50000)', parseValue)
    .option(
      '--next <dates>',
      'the date or time of each coming period, separated by commas (default: as in the last weeks)',
    )
    .option('--load <file>', 'start from a saved fit, and update it with any later rows of the file')
    .option('--save <file>', 'save the fit as it then stands')
    .action(runForecast);

  addReportFlag(
    addHorizonFlags(
      addRollingFlags(
        seriesCommand(program, 'backtest', 'forecast each day from the days before it, and test the coverage'),
      ),
    ),
  )
    .option(
      '--monte-carlo [count]',
      'simulations for exact p-values (default: 999 in the report, none with --json)',
      parseValue,
    )
    .action(runBacktest);
}
