// In the worker: answers a request with the report that its files allow.

// These make every model known, and workbooks readable.
import '../index.js';
import '../io/index.js';
import { pacer, serve } from '../batch/threads/serve.js';
import { circumstancesOf, QuantailError, show } from '../errors.js';
import { withEvents } from '../io/events.js';
import { readPrices, readReturns } from '../io/files.js';
import { looksLikeProfitAndLoss, readProfitAndLoss } from '../io/ledger/index.js';
import { option, optionsNamedIn } from '../io/options.js';
import { assetNameOf } from '../io/prices/gather.js';
import type { Series } from '../io/series/index.js';
import { univariateOf } from '../portfolio/models.js';
import type { PriceTable } from '../portfolio/types.js';
import { analyse, type Report } from '../report/index.js';
import { reportOfOwnForecasts } from '../report/own-forecasts.js';
import { blaming, Fault, type Loaded, outcomeOf, readingField } from './faults.js';
import { analyseHoldings } from './holdings-work.js';
import { columnsOf, eventsOf, holdsPositions, holdsPrices, levelsOf, loadAll, seriesIn } from './inputs.js';
import type { Answer, AnyReport, Request, Update } from './work.js';

/** Reaches the page, about the request in hand. */
let send: (update: Update) => void;

const isDue = pacer();
let lastTask = '';

function onProgress(share: number, task: string): void {
  if (isDue() || task !== lastTask) send({ share, task });
  lastTask = task;
}

function judgeLedger([name, content]: Loaded, { reading, ledger, files }: Request): AnyReport {
  send({ mode: 'ledger' });
  const forPrices = ['column', 'values', 'changes', 'gaps'];
  const common = Object.fromEntries(Object.entries(reading).filter(([key]) => !forPrices.includes(key)));
  return blaming(
    readingField,
    () => {
      const record = readProfitAndLoss(content, { ...common, ...ledger });
      if (files.length > 1) record.notes.push(`Only ${show(name)} was read, since such a record is judged alone.`);
      return reportOfOwnForecasts(name, record);
    },
    { files: [[name, content]], encoding: reading.encoding },
  );
}

async function analyseSeries(name: string, bare: Series, request: Request): Promise<Report> {
  const { comparison, risk } = request;
  const list = await eventsOf(request);
  const series = blaming(
    () => 'events',
    () => withEvents(bare, list, [comparison?.asset ?? assetNameOf(name)]),
  );
  series.notes.push(...(list?.notes ?? []));
  const { models, options } = comparison ?? {
    models: [univariateOf(risk.model)],
    options: { tau: levelsOf(request)[0], refitEvery: 5 },
  };
  return blaming(
    () => (comparison ? 'run-comparison' : 'choose'),
    () => analyse(name, series, models, options, onProgress),
  );
}

/** For a file that cannot give money. */
async function analyseFile([name, content]: Loaded, request: Request): Promise<Report> {
  send({ mode: 'series' });
  const { reading, positions } = request;
  const plain = outcomeOf(() => readReturns(content, reading));
  const needsDifferences =
    plain instanceof QuantailError && !reading.changes && optionsNamedIn(plain.message).includes('changes');
  const series = blaming(
    readingField,
    () => {
      if (needsDifferences) return readReturns(content, { ...reading, changes: 'differences' });
      if (plain instanceof QuantailError) throw plain;
      return plain;
    },
    { files: [[name, content]], encoding: reading.encoding },
  );
  const report = await analyseSeries(name, series, request);
  if (needsDifferences)
    report.problems.push(
      `${plain.message.replace(/ If .*/, '')} The differences of the prices were used instead. For figures in money, start after the last such price with ${option('from')}.`,
    );
  if (positions !== '' && !request.comparison)
    report.problems.push('The positions were not used: figures in money need prices above 0, read as they stand.');
  return report;
}

/** One bad column must not keep a wide file's other assets from being held. */
function givesNoMoney(error: QuantailError, { positions }: Request): boolean {
  const { reason, asset } = circumstancesOf(error);
  if (reason === 'HOLDS_RETURNS') return asset === undefined || positions === '';
  return reason === 'NEGATIVE_PRICE' && asset === undefined;
}

async function answer(request: Request): Promise<Answer> {
  const { files, reading, returnsUnit, comparison } = request;
  const loaded = await loadAll(files);
  const isTaken = (name: string): boolean => typeof request.positions !== 'string' && request.positions.name === name;
  const bookFile = request.listsAssets
    ? loaded.findIndex(([name, content]) => !isTaken(name) && holdsPositions(content))
    : -1;
  if (bookFile >= 0) return { bookFile, holdsPrices: holdsPrices(loaded[bookFile][1]) };

  const newest = loaded[loaded.length - 1];
  const isLedger = request.isLedger || (!reading.values && looksLikeProfitAndLoss(newest[1], reading));
  const isAlone = loaded.length === 1 || isLedger;
  const columns = columnsOf(newest[1], reading);
  send({ columns: columns.map(({ index, name }) => ({ name, value: isAlone ? `#${index + 1}` : `=${name}` })) });
  if (isLedger) return { report: judgeLedger(newest, request) };

  const contents = Object.fromEntries(loaded);
  const pricesOf = (assets?: string[]): PriceTable => readPrices(contents, { ...reading, returnsUnit, assets });
  if (comparison) {
    const { asset } = comparison;
    if (asset === undefined) return { report: await analyseFile(newest, request) };
    const series = blaming(readingField, () => seriesIn(pricesOf([asset])));
    return { report: await analyseSeries(isAlone ? newest[0] : `${loaded.length} files`, series, request) };
  }
  if (isAlone && !returnsUnit && (reading.changes || reading.gaps === 'drop' || reading.values === 'returns'))
    return { report: await analyseFile(newest, request) };

  const all = request.listsAssets ? outcomeOf(() => pricesOf()) : undefined;
  const whole = all instanceof QuantailError ? undefined : all;
  if (whole) send({ assets: Object.keys(whole.prices) });
  if (isAlone && all instanceof QuantailError && givesNoMoney(all, request))
    return { report: await analyseFile(newest, request) };

  send({ mode: 'book' });
  const tableOf = (assets?: string[]): PriceTable => (!assets && whole) || pricesOf(assets);
  return { report: await analyseHoldings(loaded, tableOf, request, onProgress) };
}

export function serveRequests(): void {
  const respond = (request: Request, tell: typeof send): Promise<Answer> => {
    send = tell;
    return answer(request).catch((error: unknown) => ({
      error: error instanceof Error ? error.message : String(error),
      field: error instanceof Fault ? error.field : 'choose',
      excerpt: error instanceof Fault ? error.excerpt : undefined,
    }));
  };
  serve(respond, { retires: true });
}
