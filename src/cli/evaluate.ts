// quantail evaluate: someone's own VaR, judged against their profit and loss.

import { Command } from 'commander';
import { QuantailError } from '../errors.js';
import { toJson } from '../io/json.js';
import { readProfitAndLoss } from '../io/ledger/index.js';
import { type OwnForecastsReport, reportOfOwnForecasts } from '../report/own-forecasts.js';
import { printable, renderTable, wrap } from '../report/text.js';
import { readBytes } from './bytes.js';
import { confidenceOption } from './confidence.js';
import { writeAtomically } from './files.js';
import { addInputFlags, checkNotOverwritten, nameOf, readOptionsOf } from './input.js';
import type { Flags } from './model-flags.js';
import { addOutputFlags, note, print, printText } from './output.js';
import { addReportFlag, writeReport } from './page.js';
import { pick } from './values.js';

const FOR_PRICES = ['column', 'gaps', 'prices', 'returns', 'simple', 'differences', 'exogenous'];

function confidenceOf({ confidence }: Flags): number | undefined {
  if (!Array.isArray(confidence)) return undefined;
  if (confidence.length === 1) return Number((1 - confidence[0]).toFixed(12));
  throw new QuantailError('INVALID_OPTION', '--confidence takes one level here: that of the column of VaR.');
}

function csvOf({ dates, profitAndLoss, valueAtRisk, expectedShortfall, breaches }: OwnForecastsReport): string {
  const columns = { profitAndLoss, valueAtRisk, ...(expectedShortfall && { expectedShortfall }) };
  const hits = new Set(breaches);
  const rows = Array.from(profitAndLoss, (_, t) => [
    dates?.[t] ?? t,
    ...Object.values(columns).map((column) => column[t]),
    Number(hits.has(t)),
  ]);
  return `${[[dates ? 'date' : 'index', ...Object.keys(columns), 'hit'], ...rows].join('\n')}\n`;
}

function screenOf({ verdict, doubts, tables, audit }: OwnForecastsReport): string {
  const paragraphs = [verdict, ...doubts.map((doubt) => `Warning: ${doubt}`)];
  return [...paragraphs.map((text) => wrap(printable(text)).join('\n')), ...[...tables, audit].map(renderTable)].join(
    '\n\n',
  );
}

async function run(file: string, flags: Flags): Promise<void> {
  checkNotOverwritten(file, flags);
  const options = {
    ...readOptionsOf(flags),
    ...pick(flags, ['pnl', 'var', 'shortfall', 'nextDay']),
    confidence: confidenceOf(flags),
  };
  const report = reportOfOwnForecasts(nameOf(file), readProfitAndLoss(await readBytes(file), options));
  const isScreen = !flags.json && flags.csv !== '-';
  for (const text of [...report.notes, ...(isScreen ? [] : report.doubts)]) wrap(text, undefined, '  ').forEach(note);
  writeReport(flags, () => report);
  if (flags.csv === '-') return void printText(csvOf(report));
  if (typeof flags.csv === 'string') writeAtomically(flags.csv, csvOf(report));
  print(
    isScreen
      ? screenOf(report)
      : toJson({ ...report, tables: undefined, audit: Object.fromEntries(report.audit.rows) }),
  );
}

export function addEvaluateCommand(program: Command): void {
  const command = program
    .command('evaluate')
    .description('judge your own VaR against your profit and loss, with the Basel traffic light')
    .argument('<file>', 'a table of daily profit and loss and VaR, or - for standard input')
    .option(
      '--pnl <column>',
      'the column of profit and loss, by name or by number from 1 (default: found by its heading)',
    )
    .option('--var <column>', 'the column of VaR, which may be positive or negative (default: found by its heading)')
    .option('--shortfall <column>', 'also judge this column of expected shortfall, at the same confidence')
    .addOption(confidenceOption('the confidence of the VaR, such as 97.5 (default: what its heading says, or else 99)'))
    .option('--next-day', "each row's VaR was computed at its close, for the next row");
  addReportFlag(addOutputFlags(command)).action(run);
  for (const option of addInputFlags(new Command()).options) {
    if (option.name() === 'missing') option.description = 'further codes that mark a missing figure';
    if (!FOR_PRICES.includes(option.name())) command.addOption(option);
  }
}
