#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../../package.json';
import { QuantailError } from '../errors.js';
import { addBatchCommands } from './batch.js';
import { addCompareCommand } from './compare.js';
import { note } from './output.js';
import { addAppCommand } from './page.js';
import { addSingleCommands } from './single.js';

const EXAMPLES = `
Examples:
  quantail app
  quantail compare prices.csv --report report.html
  quantail forecast prices.csv --model combine --horizon 10
  quantail fit prices.csv --model garch --tau 0.01 --json
  quantail backtest prices.csv --window 1000 --tau 0.01,0.05
  quantail batch prices/ --models combine,garch --out results.jsonl
  quantail simulate --params omega=0.05,alphaPlus=0.03,alphaMinus=0.12,beta=0.9 | quantail fit -

Exit codes: 0 done, 1 refused, 3 done but a fit did not converge or a job failed.`;

const program = new Command('quantail')
  .description('Estimate, forecast and backtest Value-at-Risk and volatility.')
  .version(version)
  .showHelpAfterError('Add --help for the options.')
  .addHelpText('after', EXAMPLES);
addSingleCommands(program);
addCompareCommand(program);
addBatchCommands(program);
addAppCommand(program);

// A reader that has seen enough, such as head, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

program.parseAsync().catch((error: unknown) => {
  const isSystemError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof QuantailError) && !isSystemError) throw error;
  note(`quantail: ${error.message}`);
  process.exitCode = 1;
});
