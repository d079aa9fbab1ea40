// quantail batch, and the worker that serves it across machines.

import type { Command } from 'commander';
import { version } from '../../package.json';
import { backtestOptions } from '../backtest/backtest.js';
import { failure, type Job, type Outcome } from '../batch/job.js';
import { type Backtest, type Model, QuantailError } from '../index.js';
import { withEvents } from '../io/events.js';
import { assetNameOf } from '../io/prices/gather.js';
import type { Series } from '../io/series/index.js';
import { inputsOf } from '../io/series/inputs.js';
import { renderTable } from '../report/text.js';
import { isRecord } from '../schema.js';
import { engineOf, exogenousFor, rangesFor } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import { Ledger } from './batch-ledger.js';
import { batchTables } from './batch-summary.js';
import {
  addEstimationFlags,
  addHorizonFlags,
  addRollingFlags,
  horizonOptionsOf,
  rollingOptionsOf,
} from './estimation-flags.js';
import { loadEvents, namesOf } from './events.js';
import { checkNotOverwritten, readOptionsOf } from './input.js';
import { interruptible } from './interruption.js';
import { addModelListFlag, type Flags, modelsOf } from './model-flags.js';
import { INCOMPLETE, note, print, withProgress } from './output.js';
import { type Holding, holdingsOf } from './portfolio.js';
import { withRegressors } from './regressors.js';
import type { ResultLine } from './result-line.js';
import { ResultsFile } from './results-file.js';
import { parseValue, pick } from './values.js';

type Label = Omit<ResultLine, 'result' | 'error'>;

const idOf = (series: string, model: Model): string => `${series} | ${describeModel(model)}`;

const optionsOf = (flags: Flags, series?: Series): Flags => ({
  ...rollingOptionsOf(flags, series),
  ...horizonOptionsOf(flags),
});

/** The jobs that the file lacks. A series that cannot be read is recorded at once. */
async function* pendingJobs(
  path: string,
  holdings: Holding[],
  models: Model[],
  flags: Flags,
  ledger: Ledger,
  onSkip: () => void,
): AsyncGenerator<Job<Label>> {
  const list = await loadEvents(flags);
  for (const { name, read } of holdings) {
    let options = optionsOf(flags);
    const readWithStart = async (): Promise<Series> => {
      const found = withEvents(await read(), list, [
        name,
        assetNameOf(name),
        ...(holdings.length === 1 ? namesOf(path, flags) : []),
      ]);
      options = optionsOf(flags, found);
      return found;
    };
    const series = await readWithStart().catch((error: unknown) => {
      if (error instanceof QuantailError) return error;
      if (error instanceof Error && 'syscall' in error) return new QuantailError('INVALID_FILE', error.message);
      throw error;
    });
    const { createHash } = await import('node:crypto');
    const hash = createHash('sha256').update(
      JSON.stringify([version, backtestOptions.read(options, 'options'), flags.brief]),
    );
    if (series instanceof Error) hash.update(series.message);
    else
      hash
        .update(series.returns)
        .update(series.exogenous ?? '')
        .update(JSON.stringify(series.dates))
        .update(series.events?.join() ?? '');

    for (const model of models) {
      const ranges = series instanceof Error ? undefined : rangesFor(model, series.ranges);
      const exogenous = series instanceof Error ? undefined : exogenousFor(model, inputsOf(series).exogenous);
      const own = hash
        .copy()
        .update(JSON.stringify(model))
        .update(ranges ?? '');
      if (isRecord(exogenous)) for (const values of Object.values(exogenous)) own.update(values as Float64Array);
      const label = {
        id: idOf(name, model),
        key: own.digest('hex').slice(0, 32),
        series: name,
        model,
      };
      const reused = ledger.reuse(label, series instanceof Error);
      if (reused || series instanceof Error) {
        if (!reused) ledger.record({ ...label, ...failure(series) }, true);
        onSkip();
        continue;
      }
      const { returns, dates, events, notes } = series;
      // Days without events have no slots, so their dates travel only to a model that asks for them.
      const calendar = (events || series.period === 'intraday' || engineOf(model).usesCalendar?.(model)) && {
        dates,
        events,
      };
      yield {
        id: { ...label, dates: flags.brief ? undefined : dates, notes },
        model,
        returns,
        options: { ...options, exogenous, ranges, ...calendar },
      };
    }
  }
}

/** The pool and the queue load only when they are used. */
async function outcomesOf(jobs: AsyncIterable<Job<Label>>, flags: Flags): Promise<AsyncIterable<Outcome<Label>>> {
  if (flags.redis === undefined)
    return (await import('../batch/index.js')).backtestMany(jobs, pick(flags, ['threads']));
  const onNoWorkers = (): void =>
    note('No worker is connected yet. The jobs wait for one: quantail worker --redis URL');
  const { backtestMany } = await import('../batch/queue.js');
  const options = { redis: flags.redis as string, ...pick(flags, ['queue']), onNoWorkers, onNote: note };
  return interruptible((signal) => backtestMany(jobs, { ...options, signal }));
}

function withoutSeries(result: Backtest): ResultLine['result'] {
  return {
    ...result,
    ...{ returns: undefined, ranges: undefined, exogenous: undefined, calendar: undefined, outcomes: undefined },
    levels: result.levels.map(({ tau, evaluation, slots }) => ({ tau, evaluation, slots })),
  };
}

async function runJobs(
  path: string,
  holdings: Holding[],
  models: Model[],
  flags: Flags,
  ledger: Ledger,
): Promise<void> {
  await withProgress('jobs', async (onProgress) => {
    const showProgress = (): void => onProgress(ledger.digests.size, holdings.length * models.length);
    showProgress();
    const jobs = pendingJobs(path, holdings, models, flags, ledger, showProgress);
    for await (const { id, result, error } of await outcomesOf(jobs, flags)) {
      ledger.record({ ...id, result: result && flags.brief ? withoutSeries(result) : result, error });
      showProgress();
    }
  });
}

async function runBatch(path: string, flags: Flags): Promise<void> {
  const models = [...new Map(modelsOf(flags).map((model) => [describeModel(model), model])).values()];
  backtestOptions.read(optionsOf(flags), 'options');
  checkNotOverwritten(path, flags);
  const holdings = await holdingsOf(path, readOptionsOf(withRegressors(flags, models)));
  const out = flags.out as string;
  const file = await ResultsFile.open(out);
  const ledger = new Ledger(file);
  let replaced: number;
  try {
    await runJobs(path, holdings, models, flags, ledger);
    replaced = file.compact();
  } finally {
    file.close();
  }

  const digests = holdings.map(({ name }) => models.flatMap((model) => ledger.digests.get(idOf(name, model)) ?? []));
  if (Number(flags.horizon) > 1)
    print(`Hits and scores are of spans of ${flags.horizon} returns that do not overlap.\n`);
  print(
    batchTables({ series: holdings.map(({ name }) => name), models: models.map(describeModel), digests })
      .map(renderTable)
      .join('\n\n'),
  );
  note(`${out}: ${ledger.describe(replaced)}`);
  if (digests.flat().some(({ error }) => error)) process.exitCode = INCOMPLETE;
}

async function runWorker(flags: Flags): Promise<void> {
  const { startWorker } = await import('../batch/queue.js');
  const worker = await startWorker({
    redis: flags.redis as string,
    ...pick(flags, ['queue', 'threads']),
    onNote: note,
  });
  note(`Waiting for jobs, as quantail ${version}. Ctrl-C finishes those in hand and stops.`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void worker.close());
}

export function addBatchCommands(program: Command): void {
  const batch = program
    .command('batch')
    .description('backtest many series with many models on all cores; run it again to resume')
    .argument('<path>', 'a folder of price files, or one file with a column or a ticker for each series');
  addHorizonFlags(addRollingFlags(addEstimationFlags(addModelListFlag(batch))))
    .option('-o, --out <file>', 'the file for the results, as JSON Lines', 'quantail-results.jsonl')
    .option('--brief', 'leave the daily series out of the results')
    .option('--threads <count>', 'how many threads to use (default: one for each core)', parseValue)
    .option('--redis <url>', 'send the jobs to workers through this Redis server')
    .option('--queue <name>', 'the name of the queue in Redis (default: quantail)')
    .action(runBatch);

  program
    .command('worker')
    .description('run the jobs of quantail batch --redis')
    .requiredOption('--redis <url>', 'the Redis server, such as redis://127.0.0.1:6379')
    .option('--queue <name>', 'the name of the queue in Redis (default: quantail)')
    .option('--threads <count>', 'how many threads to use (default: one for each core)', parseValue)
    .action(runWorker);
}
