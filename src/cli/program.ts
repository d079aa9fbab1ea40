// The commands, and what they do with an error.

import { Command, CommanderError } from 'commander';
// These make every model known, and workbooks readable.
import '../index.js';
import '../io/index.js';
import { version } from '../../package.json';
import { QuantailError } from '../errors.js';
import { addBatchCommands } from './batch.js';
import { addCompareCommand } from './compare.js';
import { addEvaluateCommand } from './evaluate.js';
import { note } from './output.js';
import { addAppCommand } from './page.js';
import { addPathCommands } from './paths.js';
import { addRiskCommand } from './risk.js';
import { addSingleCommands } from './single.js';
import { isSystemError } from './system-errors.js';

const EXAMPLES = `
Examples:
  quantail risk prices.csv --position 1m
  quantail risk prices/ --positions book.csv --report report.html
  quantail app
  quantail compare prices.csv --report report.html
  quantail forecast prices.csv --model recommended --horizon 10
  quantail fit prices.csv --model garch --tau 0.01 --json
  quantail backtest prices.csv --window 1000 --tau 0.01,0.05
  quantail batch prices/ --models combine,garch --out results.jsonl
  quantail simulate --params omega=0.05,alphaPlus=0.03,alphaMinus=0.12,beta=0.9 | quantail fit -

Exit codes: 0 done, 1 refused, 3 done but a fit did not converge or a job failed.`;

/** Commander's complaint, which repeats what was typed, as one line that is safe to show. */
function noteUsageError(text: string): void {
  const complaint = text.trimEnd().replace(/\n\((Did you mean .*)\)$/, '. $1');
  note(`${complaint}${/[.?]$/.test(complaint) ? '' : '.'} Add --help for the options.`);
}

const program = new Command('quantail')
  .description('Estimate, forecast and backtest Value-at-Risk and volatility.')
  .version(version)
  .configureOutput({ outputError: noteUsageError })
  // An exit straight after the help would hide a failure to write it.
  .exitOverride()
  .addHelpText('after', EXAMPLES);
addRiskCommand(program);
addSingleCommands(program);
addPathCommands(program);
addCompareCommand(program);
addEvaluateCommand(program);
addBatchCommands(program);
addAppCommand(program);

export const run = (): Promise<unknown> =>
  program.parseAsync().catch((error: unknown) => {
    if (error instanceof CommanderError) return void (process.exitCode = error.exitCode);
    if (!(error instanceof QuantailError) && !isSystemError(error)) throw error;
    note(`quantail: ${error.message}`);
    process.exitCode = 1;
  });
