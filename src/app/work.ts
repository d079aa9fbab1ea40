// The page's work, done in a Web Worker that runs the page's own script.

import { type BacktestOptions, garch, type Model, simulate } from '../index.js';
import { PriceFile, type ReadOptions, type Series } from '../io/reader/index.js';
import { checkLimit } from '../io/reader/limits.js';
import { analyse, type Report } from '../report/index.js';

export interface Request {
  /** Null for the simulated series. */
  file: File | null;
  reading: ReadOptions;
  models: Model[];
  options: BacktestOptions;
}

export type Update =
  | { columns: { index: number; name: string }[] }
  | { notes: string[] }
  | { share: number; task: string }
  | { report: Report }
  | { error: string; whileReading: boolean };

export const SIMULATED = 'Simulated series';

function simulated(): Series {
  const params = { omega: 0.02, alphaPlus: 0.02, alphaMinus: 0.15, beta: 0.895 };
  const { returns } = simulate(garch(), params, { n: 2500, innovations: { kind: 'skewT', nu: 7, skew: 0.9 } });
  const notes = ['2,500 percent returns from a GJR-GARCH model with skewed t innovations.'];
  return { returns, dates: null, baseDate: null, column: 'return', changes: 'log', notes };
}

async function serve({ file, reading, models, options }: Request, send: (update: Update) => void): Promise<void> {
  let series: Series | undefined;
  try {
    if (file) {
      checkLimit('size', file.size);
      const table = new PriceFile(await file.arrayBuffer(), reading);
      try {
        series = table.read();
      } finally {
        // Reading may move on to a later table, with other columns.
        send({ columns: table.columns() });
      }
    } else series = simulated();
    send({ notes: series.notes });
    let last = { time: 0, task: '' };
    const report = analyse(file?.name ?? SIMULATED, series, models, options, (share, task) => {
      if (task === last.task && Date.now() < last.time + 50) return;
      last = { time: Date.now(), task };
      send({ share, task });
    });
    send({ report });
  } catch (error) {
    send({ error: error instanceof Error ? error.message : String(error), whileReading: !series });
  }
}

export function serveRequests(): void {
  self.addEventListener(
    'message',
    ({ data }: MessageEvent<Request>) => void serve(data, (update) => self.postMessage(update)),
  );
}

let scriptUrl: string | undefined;

/** Starts a request. The function that it gives stops it. */
export function startWork(request: Request, onUpdate: (update: Update) => void): () => void {
  scriptUrl ??= URL.createObjectURL(
    new Blob([document.getElementById('code')?.textContent ?? ''], { type: 'text/javascript' }),
  );
  const worker = new Worker(scriptUrl);
  worker.onmessage = ({ data }: MessageEvent<Update>) => onUpdate(data);
  worker.onerror = ({ message }) =>
    onUpdate({ error: `The computation stopped: ${message ?? 'its worker did not start'}.`, whileReading: false });
  worker.postMessage(request);
  return () => {
    worker.onmessage = null;
    worker.terminate();
  };
}
