import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, expect } from 'vitest';
import { chromiumPath, launchChromium } from '../../scripts/chromium.js';
import { backtest, combine, garch } from '../../src/index.js';
import { readReturns, toCsv, toJson } from '../../src/io/index.js';
import { months, walk, workbook } from '../support/files.ts';
import { quantail, scratchFolder, sp500File, startQuantail, testIf, typicalReturns } from '../support/index.ts';

const browserTest = testIf(chromiumPath, 'Chromium');
const PAGE = pathToFileURL('dist/quantail.html').href;
const prices = readFileSync(sp500File, 'utf8').split('\n').slice(0, 901).join('\n');

let browser;
afterAll(() => browser?.close());

/** Opens a page, and keeps any other request that it makes and any error that it throws. */
async function open(url, options = {}) {
  const page = await (await (browser ??= await launchChromium()).newContext(options)).newPage();
  const faults = [];
  page
    .context()
    .on(
      'request',
      (request) => request.url() === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
    );
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.goto(url);
  const load = (name, text) => page.setInputFiles('#file', { name, mimeType: 'text/csv', buffer: Buffer.from(text) });
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
  };
  return { page, faults, load, download };
}

browserTest("served by quantail app, it backtests a file to Node's numbers, with no request", async () => {
  const [line] = await once(startQuantail(['app', '--port', '0']).stdout, 'data');
  const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0];
  const { page, faults, load, download } = await open(url);
  await load('index.csv', prices);
  await page.selectOption('#model', {
    index: (await (await page.waitForSelector('#model')).innerText())
      .split('\n')
      .findIndex((name) => name.startsWith('garch')),
  });

  const { returns, dates } = readReturns(prices);
  const expected = (model) => backtest(model, returns, { tau: [0.01, 0.05], refitEvery: 5 });
  const { models } = JSON.parse((await download('Everything (JSON)')).text);
  for (const model of [garch(), combine()]) {
    const { levels, next } = models.find(({ name }) => name === model.kind).backtest;
    const own = JSON.parse(toJson(expected(model)));
    expect([levels.map(({ quantiles }) => quantiles), next]).toEqual([
      own.levels.map(({ quantiles }) => quantiles),
      own.next,
    ]);
  }
  expect(await download('Daily forecasts')).toEqual({
    name: 'index-forecasts.csv',
    text: toCsv(expected(garch()), { dates, name: 'adjclose' }),
  });
  expect(await page.locator('.card dd').first().innerText()).toBe(
    `${(-expected(garch()).next.levels[0].quantile).toFixed(2)}%`,
  );
  expect([faults, (await fetch(`${url}other`)).status]).toEqual([[], 404]);
});

browserTest('from disk and by keyboard, a long run shows progress, is cancelled, and another follows', async () => {
  const { page, faults } = await open(PAGE, { viewport: { width: 360, height: 700 } });
  await page.getByLabel('Smooth transition').press('Space');
  await page.getByRole('button', { name: 'Try a simulated series' }).press('Enter');
  await page.getByText('Backtesting smoothTransition').waitFor({ timeout: 60000 });
  expect(await page.locator('#progress').evaluate((bar) => bar.value)).toBeGreaterThan(0.5);
  await page.getByRole('button', { name: 'Cancel' }).press('Enter');
  await expect.poll(() => page.workers().length, { timeout: 10000 }).toBe(0);
  expect([await page.innerText('#status'), await page.innerText('#results')]).toEqual(['Cancelled.', '']);

  await page.getByLabel('Smooth transition').press('Space');
  await page.getByRole('button', { name: 'Run' }).press('Enter');
  const picture = () => page.locator('#returns canvas').evaluate((canvas) => canvas.toDataURL());
  await page.getByRole('heading', { name: 'News-impact curve' }).waitFor({ timeout: 60000 });
  const before = await picture();
  await page.getByRole('button', { name: 'Zoom in' }).press('Enter');
  await expect.poll(picture).not.toBe(before);
  expect([faults, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([[], 360]);
});

browserTest('names like HTML or a formula stay text, and an unclear file asks for its column', async () => {
  const { page, faults, load, download } = await open(PAGE);
  const [markup, formula] = ['<img src=x onerror=alert(1)>', '=cmd|calc!A'];
  await load(
    `${markup}.csv`,
    [`${markup},${formula}`, ...Array.from(typicalReturns(300), (value) => `${-value},${value}`)].join('\n'),
  );
  expect(await (await page.waitForSelector('#error:not([hidden])')).innerText()).toContain(markup);
  await page.selectOption('#column', { label: formula });
  await page.waitForSelector('#returns canvas');
  expect(await page.innerText('#results')).toContain(`${markup}.csv: ${formula}`);
  expect((await download('Ranking')).text.split('\n')[1]).toMatch(/^"'=cmd/);
  expect([faults, await page.locator('img').count()]).toEqual([[], 0]);
});

browserTest('a stacked workbook of months is read by its fields, and the page speaks of months', async () => {
  const { page, faults, load } = await open(PAGE);
  const rows = ['AAA', 'BBB'].flatMap((ticker, k) =>
    walk(400, k + 1).map((price, t) => [{ date: months(400)[t] }, ticker, price]),
  );
  await load('book.xlsx', workbook({ Prices: [['Date', 'Ticker', 'Close'], ...rows] }));
  expect(await (await page.waitForSelector('#error:not([hidden])')).innerText()).toMatch(/"Ticker".*where option/);
  await page.fill('#where', 'Ticker=BBB');
  await page.press('#where', 'Tab');
  await page.waitForSelector('#returns canvas');
  expect(await page.innerText('#results')).toMatch(/^(?![^]*(tomorrow|\bdays?\b))[^]*Next month's risk/i);
  expect(faults).toEqual([]);
});

browserTest("--report writes the same views, with each method's own picture", async () => {
  const cwd = scratchFolder();
  const name = '</script><img src=x>';
  const input = prices.replace('adjclose', name);
  const common = ['-', '--column', name, '--report', 'report.html'];
  const cases = [
    [
      ['compare', ...common, '-m', 'zeroDrift,ewma', '--refit-every', '50'],
      ['Which model to trust', 'Hill plot'],
    ],
    [
      ['backtest', ...common, '-m', 'zeroDrift'],
      ['Backtest at 1%', 'Portmanteau p-values'],
    ],
    [
      ['fit', ...common, '-m', 'smoothTransition', '--inference', 'sandwich'],
      ['Regime weights', 'Score surface at 1%'],
    ],
    [['fit', ...common, '-m', 'locationScale'], ['Coefficients across levels']],
  ];
  for (const [args, headings] of cases) {
    expect(quantail(args, { cwd, input }).status).toBe(0);
    const { page, faults } = await open(pathToFileURL(`${cwd}/report.html`).href);
    expect(await page.locator('h2:visible, h3').allInnerTexts()).toEqual(
      expect.arrayContaining(["Tomorrow's risk", 'News-impact curve', ...headings]),
    );
    expect(await page.innerText('#results')).toContain(name);
    expect([faults, await page.locator('img').count()]).toEqual([[], 0]);
  }
});
