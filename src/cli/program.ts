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
import { addHelp, type HelpPage } from './help.js';
import { note } from './output.js';
import { addAppCommand } from './page.js';
import { addPathCommands } from './paths.js';
import { addRiskCommand } from './risk.js';
import { addSingleCommands } from './single.js';
import { isSystemError } from './system-errors.js';

const OUTPUTS = ['--json', '--csv', '--report'];

const HELP: Record<string, HelpPage> = {
  quantail: {
    usual: ['--version'],
    examples: [
      'quantail risk prices.csv --position 1m',
      'quantail forecast prices.csv --model recommended --horizon 10',
      'quantail app',
    ],
    notes: [
      'Each command has its own --help and --help-all, as in: quantail risk --help',
      '',
      'Exit codes:',
      '  0  done',
      '  1  the input or a flag was refused, or a file could not be read or written',
      '  3  a result was printed, but a fit did not converge or a job failed',
      '  4  the VaR is above --limit',
    ],
  },
  risk: {
    usual: [
      ...['--position', '--positions', '--confidence', '--horizon', '--model', '--currency', '--rates'],
      ...['--stress', '--trade', '--limit', ...OUTPUTS],
    ],
    examples: [
      'quantail risk prices.csv --position 1m',
      'quantail risk prices/ --positions positions.csv --report report.html',
    ],
  },
  fit: {
    usual: [
      '--model',
      '--innovations',
      '--mean',
      '--confidence',
      '--tau',
      '--column',
      '--wald',
      '--coefficients',
      '--save',
      ...OUTPUTS,
    ],
    examples: [
      'quantail fit prices.csv --model garch --innovations t --save fit.json',
      'quantail fit prices.csv --model "hybrid(delta=1)" --tau 0.05 --json',
    ],
  },
  forecast: {
    usual: ['--model', '--confidence', '--tau', '--horizon', '--column', '--load', '--save', '--json', '--csv'],
    examples: ['quantail forecast prices.csv --model recommended --horizon 10'],
  },
  backtest: {
    usual: ['--model', '--confidence', '--start', '--window', '--refit-every', '--horizon', '--column', ...OUTPUTS],
    examples: ['quantail backtest prices.csv --model garch --window 500 --refit-every 20'],
  },
  scenarios: {
    usual: ['--model', '--horizon', '--paths', '--seed', '--column', '--load', '--json', '--csv'],
    examples: ['quantail scenarios prices.csv --model garch --paths 1000 --csv paths.csv'],
  },
  simulate: {
    usual: ['--model', '--params', '--n', '--seed', '--burn-in', '--json'],
    examples: ['quantail simulate --params omega=0.05,alphaPlus=0.03,alphaMinus=0.12,beta=0.9'],
    notes: [
      'Here --innovations is the distribution to draw from: normal, "t(nu=5)",',
      '"skewT(nu=5,skew=0.9)" or "ged(nu=1.5)".',
    ],
  },
  compare: {
    usual: ['--models', '--confidence', '--start', '--window', '--refit-every', '--horizon', '--column', ...OUTPUTS],
    examples: ['quantail compare prices.csv --models garch,hybrid,ewma --refit-every 20'],
  },
  evaluate: {
    usual: ['--pnl', '--var', '--shortfall', '--confidence', '--next-day', ...OUTPUTS],
    examples: ['quantail evaluate desk.csv --pnl Profit --var VaR --confidence 99'],
  },
  batch: {
    usual: ['--models', '--confidence', '--window', '--refit-every', '--out', '--brief', '--threads', '--redis'],
    examples: ['quantail batch prices/ --models garch,ewma --refit-every 20 -o results.jsonl'],
  },
  worker: {
    usual: ['--redis', '--queue', '--threads'],
    examples: ['quantail worker --redis redis://127.0.0.1:6379'],
  },
  app: { usual: ['--port'], examples: ['quantail app'] },
};

/** Commander's complaint, which repeats what was typed, as one line that is safe to show. */
function noteUsageError(text: string): void {
  const complaint = text.trimEnd().replace(/\n\((Did you mean .*)\)$/, '. $1');
  note(`${complaint}${/[.?]$/.test(complaint) ? '' : '.'} Add --help for the options.`);
}

export const program = new Command('quantail')
  .description('Estimate, forecast and backtest Value-at-Risk and volatility.')
  .version(version, '-V, --version', 'print the version')
  .helpCommand('help [command]', 'show the short help of a command')
  .configureOutput({ outputError: noteUsageError })
  // An exit straight after the help would hide a failure to write it.
  .exitOverride();
addRiskCommand(program);
addSingleCommands(program);
addPathCommands(program);
addCompareCommand(program);
addEvaluateCommand(program);
addBatchCommands(program);
addAppCommand(program);
addHelp(program, HELP, process.argv.slice(2));

export const run = (args: readonly string[]): Promise<unknown> =>
  program.parseAsync(args, { from: 'user' }).catch((error: unknown) => {
    if (error instanceof CommanderError) return void (process.exitCode = error.exitCode);
    if (!(error instanceof QuantailError) && !isSystemError(error)) throw error;
    note(`quantail: ${error.message}`);
    process.exitCode = 1;
  });
