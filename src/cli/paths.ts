// The commands that print simulated returns: from given parameters, or from where a fit stands.

import type { Command } from 'commander';
import { type Params, simulate } from '../index.js';
import { jsonPieces } from '../io/json.js';
import { dated } from '../report/context.js';
import { drawPaths } from '../verbs/scenarios.js';
import { writeAtomically } from './files.js';
import { addModelFlags, type Flags, modelOf } from './model-flags.js';
import { INCOMPLETE, note, print, printPieces } from './output.js';
import { addFutureFlag, futureOf } from './regressors.js';
import { fitToForecast, seriesCommand } from './single.js';
import { parseFields, parseValue, pick } from './values.js';

function* lazily<T>(count: number, itemAt: (i: number) => T): Generator<T> {
  for (let i = 0; i < count; i++) yield itemAt(i);
}

/** Rows of numbers, which need no quotes. */
function csvLines(header: string[], count: number, rowAt: (i: number) => number[]): Iterable<string> {
  return lazily(count + 1, (line) => `${(line === 0 ? header : rowAt(line - 1)).join()}\n`);
}

async function printJson(result: object): Promise<void> {
  await printPieces(jsonPieces(result));
  print('');
}

async function runSimulate({ innovations, ...flags }: Flags): Promise<void> {
  const options = pick({ ...flags, innovations }, ['n', 'seed', 'burnIn', 'innovations']);
  const future = futureOf(flags, Number(flags.n ?? 1000) + Number(flags.burnIn ?? 0));
  const path = simulate(modelOf(flags), (flags.params ?? {}) as Params, { ...options, ...future });
  if (flags.json) return printJson(path);
  const columns = [path.returns, path.sigma, ...(path.exogenous ? [path.exogenous] : [])];
  const header = ['return', 'sigma', 'exogenous'].slice(0, columns.length);
  await printPieces(csvLines(header, path.returns.length, (t) => columns.map((column) => column[t])));
}

async function runScenarios(file: string | undefined, flags: Flags): Promise<void> {
  const { fit, source, history } = await fitToForecast(file, flags);
  const options = { ...pick(flags, ['horizon', 'paths', 'seed']), ...futureOf(flags, flags.horizon ?? 10) };
  const { pathAt, totals, warnings } = drawPaths(fit, options);
  for (const { code, message } of dated(warnings, fit.n, { dates: history?.dates }))
    note(`Warning ${code}: ${message}`);
  if (!fit.converged) process.exitCode = INCOMPLETE;
  const days = Array.from(pathAt(0), (_, day) => `day${day + 1}`);
  const csv = csvLines(['path', 'total', ...days], totals.length, (path) => [path + 1, totals[path], ...pathAt(path)]);
  const isSaved = typeof flags.csv === 'string' && flags.csv !== '-';
  if (isSaved) writeAtomically(flags.csv as string, csv);
  if (flags.json && flags.csv !== '-') {
    const origin = { model: fit.model, lastDate: source?.lastDate ?? null, changes: source?.changes };
    await printJson({ returns: lazily(totals.length, pathAt), totals, warnings, ...origin });
  } else if (isSaved) print(`Wrote ${totals.length} paths of ${days.length} returns.`);
  else await printPieces(csv);
}

export function addPathCommands(program: Command): void {
  addFutureFlag(seriesCommand(program, 'scenarios', 'simulate paths of the coming returns, as CSV', '[file]'))
    .option('--horizon <days>', 'how many days each path has (default: 10)', parseValue)
    .option('--paths <count>', 'how many paths to simulate (default: 10000)', parseValue)
    .option('--load <file>', 'start from a saved fit, and update it with any later rows of the file')
    .action(runScenarios);

  addFutureFlag(
    addModelFlags(program.command('simulate').description('simulate returns from given parameters, as CSV')),
  )
    .option(
      '--params <values>',
      'the parameters, such as omega=0.05,alphaPlus=0.03,alphaMinus=0.12,beta=0.9',
      parseFields,
    )
    .option('-n, --n <count>', 'how many returns to simulate (default: 1000)', parseValue)
    .option('--seed <number>', 'the seed of the random numbers (default: 1)', parseValue)
    .option('--burn-in <days>', 'how many days to simulate first and leave out (default: 0)', parseValue)
    .option('--json', 'print the result as JSON')
    .action(runSimulate);
}
