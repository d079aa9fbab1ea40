import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { backtest, combine, dcc, garch, portfolioRisk } from '../../src/index.js';
import { readPrices, readReturns, toCsv, toJson } from '../../src/io/index.js';
import { csv, months, walk, weekdays, workbook } from '../support/files.ts';
import { normals, quantail, scratchFolder, sp500File } from '../support/index.ts';
import { browserTest, ledgerWith, money, pricesOf, sharedBrowser } from './support.ts';

const open = sharedBrowser();
const prices = readFileSync(sp500File, 'utf8').split('\n').slice(0, 901).join('\n');

browserTest("a comparison, run on demand, backtests to Node's numbers", async () => {
  const { page, load, settled, choose, download } = await open();
  await load({ 'index.csv': prices });
  await page.click('#run-comparison');
  await settled();
  await choose('#shown-model', 'garch');
  const { returns, dates } = readReturns(prices);
  const expected = (model) => backtest(model, returns, { tau: [0.01, 0.05], refitEvery: 5 });
  const { models } = JSON.parse((await download('Everything (JSON)')).text);
  for (const model of [garch(), combine()]) {
    const own = JSON.parse(toJson(expected(model)));
    expect(models.find(({ name }) => name === model.kind).backtest.next).toEqual(own.next);
  }
  expect((await download('Daily forecasts')).text).toBe(toCsv(expected(garch()), { dates, name: 'index' }));
});

browserTest(
  'by keyboard, the example answers, and a long comparison is cancelled and followed by another',
  async () => {
    const { page, settled, width } = await open({ viewport: { width: 360, height: 700 } });
    await page.getByRole('button', { name: 'Try an example' }).press('Enter');
    await settled();
    expect([await page.innerText('.tag'), await page.locator('.bar .hedge').count()]).toEqual(['Simulated data', 1]);
    await page.getByText('Models, levels and refits').press('Enter');
    await page.getByLabel('Smooth transition').press('Space');
    await page.press('#run-comparison', 'Enter');
    await page.getByText('Backtesting smoothTransition').waitFor({ timeout: 60000 });
    expect(await page.locator('#progress').evaluate((bar) => bar.value)).toBeGreaterThan(0.5);
    await page.getByRole('button', { name: 'Cancel' }).press('Enter');
    await expect.poll(() => page.workers().length, { timeout: 10000 }).toBe(0);
    expect([await page.textContent('#status'), await page.innerText('#comparison')]).toEqual(['Cancelled.', '']);

    await page.getByLabel('Smooth transition').press('Space');
    await page.getByLabel('99% upper tail').press('Space');
    await page.press('#run-comparison', 'Enter');
    await settled();
    expect(await page.innerText('#comparison')).toMatch(/short position \(upper tail\)[^]*Which model to trust/);
    expect(await width()).toBe(360);
  },
);

browserTest(
  'a dropped folder with a file of weights takes a capital and options, and a file can be removed',
  async () => {
    const folder = `${scratchFolder()}/prices`;
    mkdirSync(folder);
    const files = Object.fromEntries(
      ['AAA', 'BBB', 'CCC'].map((name, k) => [`${name}.csv`, csv('Date,Close', weekdays(400), walk(400, k + 1))]),
    );
    for (const [name, text] of Object.entries({
      ...files,
      'mine.csv': 'Ticker,Weight\nAAA,60%\nBBB,40%',
      'notes.md': '',
    }))
      writeFileSync(`${folder}/${name}`, text);
    const { page, settled, choose, type, figures, fault } = await open();
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 600, y: 30, data });
    await page.waitForSelector('#results section');
    expect(await page.innerText('#files')).toMatch(/AAA[^]*BBB[^]*CCC[^]*Passed over notes.md/);
    expect(await page.innerText('#book-file')).toContain('mine.csv');

    await page.fill('#capital', '2m');
    expect(await page.isVisible('#stale')).toBe(true);
    await page.getByText('Options', { exact: true }).click();
    await type('#level', '95');
    await choose('#model', 'DCC (changing correlations)');
    const { levels } = portfolioRisk(readPrices(files), { AAA: 1.2e6, BBB: 0.8e6 }, { tau: 0.05, model: dcc() });
    expect((await figures())[0]).toBe(money(levels[0].valueAtRisk));

    await page.getByRole('button', { name: 'Remove BBB.csv' }).click();
    await settled();
    expect(await fault()).toMatchObject({ focused: 'remove-book', beside: expect.stringContaining('"BBB"') });
  },
);

browserTest('a book whose backtest failed says so beside its figures', async () => {
  const { page, load, choose } = await open();
  let price = 100;
  // Volatility that keeps growing, which the past always understates.
  const path = Array.from(normals(1200), (shock, t) => (price *= Math.exp(0.001 * Math.exp(t / 300) * shock)));
  await load({ 'wild.csv': csv('Date,Close', weekdays(1200), path) });
  await page.getByText('Options', { exact: true }).click();
  await choose('#model', 'Historical simulation');
  expect(await page.innerText('#results section .standing.failed')).toMatch(/Failed its backtest[^]*understate/);
});

browserTest('a mistyped horizon, capital or book points to its own field', async () => {
  const { page, load, hold, fault } = await open();
  await load({ 'wide.csv': pricesOf(['AAA', 'BBB']) });
  await hold('AAA 5\naaa 6');
  expect(await fault()).toMatchObject({ focused: 'bookDuplicates', beside: expect.stringContaining('twice') });
  await page.fill('#capital', 'lots');
  await hold('AAA 50%\nBBB 50%');
  expect(await fault()).toMatchObject({ focused: 'capital', beside: expect.stringContaining('lots') });
  await page.fill('#capital', '');
  await page.locator('#horizon').evaluate((field) => (field.value = '0'));
  await hold('1m');
  expect(await fault()).toMatchObject({ focused: 'horizon', beside: expect.stringContaining('Longer horizon') });
});

browserTest('a record with unusual headings is judged by the chosen columns and confidence', async () => {
  const { page, load, choose, fault } = await open();
  await load({ 'desk.csv': ledgerWith(12, 'Date,made,limit') });
  await page.locator('#reading').evaluate((details) => (details.open = true));
  await choose('#values', 'P&L and VaR');
  expect((await fault()).marked).toEqual(['pnl']);
  await choose('#pnl', 'made');
  await choose('#var', 'limit');
  expect(await page.textContent('.light strong')).toBe('red');
  await choose('#confidence', '95%');
  expect(await page.textContent('.light strong')).toBe('green');
});

browserTest('prices that go negative are analysed by their differences, unless one looks like a code', async () => {
  const { page, load, fault } = await open();
  const withPrice = (odd) => csv('Date,Close', weekdays(600), walk(600).with(300, odd));
  await load({ 'oil.csv': withPrice(-5) });
  expect((await fault()).focused).toBe('missing');
  await load({ 'oil.csv': withPrice(-5.37) });
  expect(await page.innerText('#results')).toMatch(/in the units of the price[^]*differences of the prices were used/);
});

browserTest(
  'a price that comes down to 0 points to the mark of missing values, and the position then gets its money',
  async () => {
    const { page, load, settled, fault } = await open();
    await page.fill('#positions', '1m');
    await load({
      'thin.csv': csv(
        'Date,Close',
        weekdays(400),
        Array.from({ length: 400 }, (_, t) => 10 * Math.abs(t - 200) + (t % 2)),
      ),
    });
    expect((await fault()).focused).toBe('missing');
    await page.fill('#missing', '0');
    await page.press('#missing', 'Tab');
    await settled();
    expect(await page.innerText('#results h2')).toContain('long 1,000,000');
  },
);

browserTest('500 assets are folded', async () => {
  const { page, load } = await open();
  await load({
    'wide.csv': pricesOf(
      Array.from({ length: 500 }, (_, k) => `S${k}`),
      300,
    ),
  });
  const parts = page.locator('[aria-label="Where the risk comes from"]');
  const counts = async () => [
    await page.locator('#assets li:visible').count(),
    await parts.locator('tbody tr:visible').count(),
  ];
  expect(await counts()).toEqual([20, 15]);
  await page.emulateMedia({ media: 'print' });
  expect((await counts())[1]).toBe(500);
  await page.emulateMedia({ media: 'screen' });
  await parts.getByRole('button', { name: 'Show all 500' }).click();
  expect(await counts()).toEqual([20, 500]);
});

browserTest('a stacked workbook of months is a book, and the page speaks of months', async () => {
  const { page, load } = await open();
  const rows = ['AAA', 'BBB'].flatMap((ticker, k) =>
    walk(400, k + 1).map((price, t) => [{ date: months(400)[t] }, ticker, price]),
  );
  await load({ 'book.xlsx': workbook({ Prices: [['Date', 'Ticker', 'Close'], ...rows] }) });
  expect(await page.innerText('#results')).toMatch(
    /^(?![^]*(tomorrow|\bdays?\b))[^]*2 positions[^]*Loss over 1 month/i,
  );
});

browserTest("--report shows each method's own picture", async () => {
  const cwd = scratchFolder();
  const cases = [
    [
      ['compare', '-m', 'zeroDrift,ewma', '--refit-every', '50'],
      ['Which model to trust', 'Hill plot'],
    ],
    [['backtest', '-m', 'zeroDrift'], ['Portmanteau p-values']],
    [
      ['fit', '-m', 'smoothTransition', '--inference', 'sandwich'],
      ['Regime weights', 'Score surface at 1%'],
    ],
    [['fit', '-m', 'locationScale'], ['Coefficients across levels']],
  ];
  for (const [args, headings] of cases) {
    expect(quantail([...args, '-', '--report', 'report.html'], { cwd, input: prices }).status).toBe(0);
    const { page } = await open({}, pathToFileURL(`${cwd}/report.html`).href);
    expect(await page.locator('h2:visible, h3').allInnerTexts()).toEqual(
      expect.arrayContaining(["Tomorrow's risk", 'News-impact curve', ...headings]),
    );
  }
});
