import { expect } from 'vitest';
import { portfolioRisk, stress } from '../../src/index.js';
import { readPositions, readPrices } from '../../src/io/index.js';
import { csv, walk, weekdays } from '../support/files.ts';
import { browserTest, money, pricesOf, sharedBrowser } from './support.ts';

const open = sharedBrowser();
const text = pricesOf(['AAPL', 'MSFT', 'NOVO']);
const table = readPrices(text);
const varOf = (book, options = {}) =>
  money(portfolioRisk(table, book, { tau: 0.01, ...options }).levels[0].valueAtRisk);

browserTest('a portfolio from a file is edited in its table, and shown before and after', async () => {
  const { page, load, settled, type, figures, fault } = await open();
  await load({ 'prices.csv': text });
  await load({ 'mine.csv': 'Ticker,Value\nAAPL,100000\nMSFT,50000' }, '#book-input');
  const before = varOf({ AAPL: 100_000, MSFT: 50_000 });
  const apply = async () => {
    await page.getByRole('button', { name: 'Show the change' }).click();
    await settled();
  };
  await page.getByLabel('Value of AAPL').fill('20k');
  await page.getByLabel('Asset to add').fill('novo');
  await page.getByLabel('Amount to add').fill('-30,000');
  await apply();
  const after = varOf({ AAPL: 20_000, MSFT: 50_000, NOVO: -30_000 });
  expect((await figures())[0]).toBe(after);
  expect(await page.innerText('#change')).toMatch(new RegExp(`before\\s+after[^]*${before}\\s+${after}`));

  await page.getByLabel('Value of MSFT').fill('lots');
  await apply();
  expect([(await fault()).beside, (await figures())[0]]).toEqual([expect.stringContaining('"lots"'), after]);
  await type('#horizon', '5');
  expect([(await fault()).marked, (await figures())[0]]).toEqual([[], after]);
  await page.getByLabel('Asset to add').fill('msft');
  await apply();
  expect((await fault()).beside).toContain('You already hold');
  await page.getByLabel('Asset to add').fill('');
  await page.getByLabel('Value of MSFT').fill('0');
  await page.getByLabel('Value of AAPL').fill('90k');
  await apply();
  expect((await figures())[0]).toBe(varOf({ AAPL: 90_000, NOVO: -30_000 }));

  await page.getByRole('button', { name: 'Undo my changes' }).click();
  await settled();
  expect([(await figures())[0], await page.locator('#change').count()]).toEqual([before, 0]);
});

browserTest('a mistyped ticker gets the nearest name, and the last result stays', async () => {
  const { page, load, hold, figures, fault } = await open();
  await load({ 'prices.csv': text });
  await hold('AAPL 1000\nMSFT 500');
  const shown = await figures();
  await hold('AAPL 1000\nMSTF 500');
  expect(await fault()).toMatchObject({ focused: 'positions', beside: expect.stringContaining('Did you mean "MSFT"') });
  expect([await figures(), await page.isVisible('#stale')]).toEqual([shown, true]);
});

browserTest('a refused file shows its offending line, and the setting that settles it', async () => {
  const { page, load, choose, fault, figures } = await open();
  const lines = text.split('\n');
  const again = `${lines[100].split(',')[0]},101,102,103`;
  await load({ 'prices.csv': lines.toSpliced(101, 0, again).join('\n') });
  expect((await fault()).marked).toEqual(['duplicates']);
  expect(await page.locator('.excerpt mark').allTextContents()).toContain(`102${again}`);
  await choose('#duplicates', 'Keep the first');
  expect(await figures()).toHaveLength(4);
});

browserTest('any confidence, groups and stresses give the figures of the library', async () => {
  const { page, load, type, figures, fault } = await open();
  const held = 'Ticker,Value,Sector\nAAPL,100000,Tech\nMSFT,50000,Tech\nNOVO,70000,Health';
  await load({ 'prices.csv': text });
  await load({ 'mine.csv': held }, '#book-input');
  await type('#level', '0.99');
  expect((await fault()).marked).toEqual(['level']);
  await type('#level', '98.3');
  await type('#by', 'Sector');
  const [from, to] = [weekdays(400)[50], weekdays(400)[90]];
  await type('#stress', `${from}..${to}`);
  await type('#shock', 'AAPL=-20%');
  const book = readPositions(held, { by: 'Sector' });
  expect((await figures())[0]).toBe(varOf(book, { tau: 0.017 }));
  const shown = await page.innerText('#results');
  expect(shown).toMatch(/Tech\s+150,000/);
  for (const options of [{ from, to }, { shocks: { AAPL: -0.2 } }])
    expect(shown).toContain(money(Math.abs(stress(table, book, options).profit)));
  expect(await page.locator('#results h2').allInnerTexts()).toEqual(
    expect.arrayContaining(['Distribution of profit', 'Drawdown']),
  );
  expect(await page.locator('[aria-label="Tests"] table:visible').count()).toBe(0);
  await page.getByText('Show the tests and their p-values').click();
  expect(await page.locator('[aria-label="Tests"] table:visible').count()).toBeGreaterThan(0);
});

browserTest('a portfolio in two currencies is asked for its currency, and then for the rates', async () => {
  const { page, load, type, settled, figures, fault } = await open();
  const held = 'Ticker,Value,Currency\nAAPL,100000,USD\nNOVO,70000,EUR';
  const rates = csv(
    'Date,EURUSD',
    weekdays(400),
    walk(400, 9).map((price) => price / 90),
  );
  await load({ 'prices.csv': text });
  await load({ 'mine.csv': held }, '#book-input');
  expect((await fault()).marked).toEqual(['currency']);
  await type('#currency', 'USD');
  expect((await fault()).marked).toEqual(['choose-rates']);
  await load({ 'rates.csv': rates }, '#rates-input');
  expect((await figures())[0]).toBe(
    varOf(readPositions(held, { currency: 'USD' }), { currency: 'USD', rates: readPrices(rates) }),
  );
  expect(await page.innerText('#results')).not.toContain('--');

  const edit = async (name, amount) => {
    await page.getByLabel(`Value of ${name}`).fill(amount);
    await page.getByLabel(`Value of ${name}`).press('Enter');
    await settled();
  };
  await edit('NOVO', '90000 EUR');
  await edit('AAPL', '60000');
  const edited = held.replace('70000', '90000').replace('100000', '60000');
  for (const currency of ['USD', 'EUR']) {
    await type('#currency', currency);
    expect((await figures())[0]).toBe(
      varOf(readPositions(edited, { currency }), { currency, rates: readPrices(rates) }),
    );
  }
});
