import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { openAsyncPage } from '../../scripts/async-page.js';
import { chromiumPath, launchChromium } from '../../scripts/chromium.js';
import { corpus } from '../../scripts/series.js';
import { describeCorpus, digits, duration, median, table, times } from '../report.js';
import { target } from '../targets.js';

/* global q, series */

/** In the page: the longest wait of a timer that is always due, during a backtest of each series in turn. */
async function longestBlock() {
  let [last, longest] = [performance.now(), 0];
  const tick = () => ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)]);
  const timer = setInterval(tick, 0);
  const tau = [0.01, 0.025, 0.05, 0.95, 0.975, 0.99];
  const onProgress = (done, total) => (document.title = `${done} of ${total}`);
  for (const returns of series) await q.backtest({ kind: 'hybrid' }, returns, { tau, onProgress });
  clearInterval(timer);
  return tick()[1];
}

/** In the page: a whole batch, the start of its workers included. */
async function timeBatch(threads) {
  const jobs = series.map((returns, id) => ({ id, model: { kind: 'garch', innovations: 't' }, returns }));
  const began = performance.now();
  const quantiles = [];
  for await (const { id, result } of q.backtestMany(jobs, { threads })) quantiles[id] = result.next.levels[0].quantile;
  return { elapsed: performance.now() - began, quantiles: quantiles.join() };
}

/** From the abort of a long backtest until the browser reports that its worker is gone. */
async function timeStop(page, delay) {
  const gone = Promise.race(page.workers().map((worker) => once(worker, 'close'))).then(() => Date.now());
  const aborted = await page.evaluate(async (delay) => {
    const controller = new AbortController();
    const returns = series.flat();
    await new Promise((onProgress) => {
      q.backtest({ kind: 'garch', innovations: 't' }, returns, { signal: controller.signal, onProgress }).catch(
        () => {},
      );
    });
    await new Promise((resolve) => setTimeout(resolve, delay));
    controller.abort();
    return Date.now();
  }, delay);
  return (await gone) - aborted;
}

async function inChromium(browser, data) {
  const page = await openAsyncPage(browser);
  const text = JSON.stringify(data.map(({ returns }) => [...returns]));
  await page.evaluate((text) => void (window.series = JSON.parse(text)), text);

  const block = await page.evaluate(longestBlock);
  const stops = [];
  for (let run = 0; run < 9; run++) {
    await page.evaluate(() => q.recommended());
    stops.push(await timeStop(page, 200 + 7 * run));
  }
  const runs = [];
  for (const threads of [1, 2, 1, 2, 1, 2]) runs.push({ threads, ...(await page.evaluate(timeBatch, threads)) });
  const [one, two] = [1, 2].map((count) =>
    Math.min(...runs.filter(({ threads }) => threads === count).map(({ elapsed }) => elapsed)),
  );
  const isSame = runs.every(({ quantiles }) => quantiles === runs[0].quantiles);
  const slowest = Math.max(...stops);

  target(`The longest block of the page: ${duration(block)}`, 'under 50 ms', block < 50);
  target(`The slowest stop: ${duration(slowest)}`, 'at most 100 ms', slowest <= 100);
  target(
    `Two workers: ${digits(one / two)}x one`,
    'at least 1.6x, with the same quantiles',
    one >= 1.6 * two && isSame,
  );
  const figures = table(
    [`In Chromium ${browser.version().split('.')[0]}`, 'Result'],
    [
      ['The longest block of the page, over a `hybrid` backtest of each', duration(block)],
      [
        'From an abort to the end of the worker: median and slowest of nine',
        [median(stops), slowest].map(duration).join(', '),
      ],
      ['`backtestMany` of `garch` with t innovations, on one worker', duration(one)],
      ['The same on two workers', `${duration(two)}, or ${times(one / two)} as fast`],
    ],
  );
  return `${describeCorpus(data)}.\n\n${figures}`;
}

export default async function withoutBlocking() {
  const { outputFiles } = buildSync({
    entryPoints: ['dist/async-browser.js'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const size = `\`quantail/async\` is ${digits(gzipSync(outputFiles[0].contents).length / 1000)} kB minified and gzipped, with its worker.`;
  const browser = chromiumPath && (await launchChromium());
  try {
    const timings = browser ? await inChromium(browser, corpus()) : 'Chromium is not installed, so nothing was timed.';
    return `## Without blocking\n\n${timings}\n\n${size}`;
  } finally {
    await browser?.close();
  }
}
