// The front door: what a position or a book could lose, and whether that figure held in the past.

import type { Command } from 'commander';
import { QuantailError } from '../errors.js';
import { toCsv } from '../io/csv.js';
import { toJson } from '../io/json.js';
import { isBlended } from '../portfolio/blend.js';
import { historyOf } from '../portfolio/history.js';
import { readHoldings } from '../portfolio/holdings.js';
import { dcc, type PortfolioModel } from '../portfolio/models.js';
import { analyseBook, type RiskReport } from '../report/book.js';
import { pricedBook } from '../report/priced-book.js';
import { riskScreen } from '../report/risk-screen.js';
import { formatFor } from '../report/risk-tables.js';
import { typedBook } from '../report/typed-book.js';
import { assetsNeeded } from '../report/typed-what-if.js';
import { isRecord } from '../schema.js';
import { confidenceOption } from './confidence.js';
import { parseStart, rollingOptionsOf } from './estimation-flags.js';
import { addEventFlags, loadEvents } from './events.js';
import { writeAtomically } from './files.js';
import { addInputFlags, nameOf, readOptionsOf, repeatable } from './input.js';
import { type Flags, readModel } from './model-flags.js';
import { addOutputFlags, INCOMPLETE, note, OVER_LIMIT, print, printText, withProgress } from './output.js';
import { addReportFlag, writeReport } from './page.js';
import { addPositionFlags, positionOptionsOf, positionsOf } from './positions.js';
import { loadPrices } from './prices.js';
import { parseValue, pick } from './values.js';
import { addWhatIfFlags, currencyOptionsOf, limitReader, stressesOf, tradeIn } from './what-if.js';

/** Money comes from prices and their simple returns, so these of the reader's flags have no use here. */
const UNUSED_FLAGS = ['--returns', '--simple', '--differences', '--gaps', '--exogenous'];

function modelOf(given: unknown = 'recommended'): PortfolioModel {
  const { kind, margins, ...rest } = isRecord(given) ? given : ({ kind: given } as Flags);
  return kind === 'dcc' ? dcc({ ...rest, margins: readModel(margins ?? 'garch') }) : readModel(given);
}

/** The result of `portfolioRisk` for one period, and beside it what the screen adds. */
function jsonOf({
  risks: [risk, ahead],
  period,
  volatility,
  worstDays,
  worstStretches,
  drawdown,
  stresses,
  trade,
  backtest,
  backtestAhead,
  verdict,
  tables,
  warnings,
}: RiskReport): object {
  const scoresOf = (run: RiskReport['backtest']): object | null =>
    run && {
      ...pick({ ...run }, ['horizon', 'window', 'refitEvery']),
      firstDate: run.dates?.[run.start] ?? null,
      levels: run.levels.map(({ tau, evaluation, slots }) => ({ tau, evaluation, slots })),
    };
  return {
    ...risk,
    warnings,
    period: period ?? null,
    ahead: ahead ? { horizon: ahead.horizon, levels: ahead.levels, periods: ahead.periods } : null,
    annualisedVolatility: volatility.annualised,
    worstDays,
    worstStretches,
    drawdown,
    stresses,
    trade: trade && { changes: trade.changes, ...trade.risks[0], ahead: trade.risks[1]?.levels ?? null },
    verdict,
    backtest: scoresOf(backtest),
    backtestAhead: scoresOf(backtestAhead),
    audit: Object.fromEntries(tables.audit.rows),
  };
}

async function runRisk(paths: string[], flags: Flags): Promise<void> {
  const model = modelOf(flags.model);
  if (flags.positions === '-' && paths.includes('-'))
    throw new QuantailError('INVALID_OPTION', 'Standard input can hold the prices or the positions, not both.');
  const { book: given, amount } = await positionsOf(flags);
  const [stresses, limitOf, trade, money] = [
    stressesOf(flags),
    limitReader(flags),
    await tradeIn(flags, given),
    await currencyOptionsOf(flags),
  ];
  let files: string[] = [];
  const { book, table } = await pricedBook(given, readOptionsOf(flags), async (assets) => {
    const loaded = await loadPrices(
      paths,
      flags,
      assetsNeeded(assets, Object.keys(trade?.positions ?? {}), stresses, money),
    );
    files = loaded.files;
    return loaded.table;
  });
  const { capital, ...positions } = typedBook(table, book, amount, positionOptionsOf(flags));
  table.notes.push(...positions.notes);
  table.notes.forEach(note);
  const days =
    typeof flags.start === 'string'
      ? historyOf(readHoldings(table, positions, { ...money, capital }), { least: 1, isWhole: isBlended(model) })
      : undefined;
  const options = {
    ...pick(rollingOptionsOf(flags, days), ['start', 'refitEvery', 'seed']),
    ...pick({ ...flags, tau: flags.confidence, window: flags.window === 'expanding' ? undefined : flags.window }, [
      'tau',
      'horizon',
      'window',
      'paths',
    ]),
  };
  const events = (await loadEvents(flags))?.events;
  const report = await withProgress('percent', (onProgress) =>
    analyseBook(
      files.map(nameOf),
      table,
      positions,
      { ...options, ...money, model, capital, events, stresses, trade },
      (share) => onProgress(Math.round(100 * share), 100),
    ),
  );
  const limit = limitOf((report.trade ?? report).risks[0]);
  writeReport(flags, () => report);
  if (flags.csv !== undefined && report.tables.asked.length > 0)
    note('The CSV has the positions before any trade. Groups, stresses and trades are in the output of --json.');
  if (flags.csv === '-') printText(toCsv(report.risks));
  else {
    if (typeof flags.csv === 'string') writeAtomically(flags.csv, toCsv(report.risks));
    print(flags.json ? toJson({ ...jsonOf(report), limit }) : riskScreen(report, flags.all === true));
  }
  if (report.warnings.some(({ code }) => code === 'NOT_CONVERGED')) process.exitCode = INCOMPLETE;
  if (!limit) return;
  const format = formatFor(report.risks[0]);
  note(
    `The VaR of ${format(limit.valueAtRisk)} is ${limit.isExceeded ? 'above' : 'within'} the limit of ${format(limit.amount)}.`,
  );
  if (limit.isExceeded) process.exitCode = OVER_LIMIT;
}

export function addRiskCommand(program: Command): void {
  const command = program
    .command('risk')
    .description('show how much a position or a portfolio could lose, and whether that figure held in the past')
    .argument('<prices...>', 'files of prices, a folder of them, or - for standard input')
    .option(
      '--position <amount>',
      'a market value, such as 1m, -250k or AAPL=10000; may be repeated (default: results are in percent)',
      repeatable,
    )
    .option(
      '--positions <file>',
      'a file of tickers with values, quantities or weights; for weights, --position gives the capital',
    )
    .option('--all', 'list every position, and the worst days and stretches')
    .option('--returns-unit <unit>', 'the file holds returns, not prices: simple, percent, log or log-percent')
    .addOption(confidenceOption('the confidence of the VaR (default: 99,97.5)'))
    .option('--horizon <days>', 'how many days the longer forecast covers (default: 10)', parseValue)
    .option(
      '-m, --model <model>',
      'any model that forecast takes, or dcc, as in "dcc(margins=egarch)" (default: recommended)',
      parseValue,
    )
    .option('--window <length>', 'how many returns each fit uses (default: all)', parseValue)
    .option(
      '--start <index or date>',
      'where the backtest begins (default: at most 2,500 returns before the end)',
      parseStart,
    )
    .option('--refit-every <days>', 'how many days pass between refits in the backtest (default: 20)', parseValue)
    .option('--paths <count>', 'how many paths to simulate for the longer forecast (default: 50000)', parseValue)
    .option('--seed <number>', 'the seed of the random numbers (default: 1)', parseValue);
  addInputFlags(addPositionFlags(addReportFlag(addOutputFlags(addWhatIfFlags(addEventFlags(command)))))).action(
    runRisk,
  );
  for (const option of command.options)
    if (UNUSED_FLAGS.includes(option.long ?? '')) option.helpGroup('Of no use here (for returns, see --returns-unit):');
}
