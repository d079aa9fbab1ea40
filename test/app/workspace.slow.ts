import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { portfolioRisk } from '../../src/index.js';
import { readPrices } from '../../src/io/index.js';
import { scratchFolder } from '../support/index.ts';
import { browserTest, money, pricesOf, sharedBrowser } from './support.ts';

const open = sharedBrowser();
const MARKUP = '</script><img src=x onerror=alert(1)>';
const stored = readFileSync('test/fixtures/workspace-v1.json', 'utf8');

browserTest('a workspace and a report are saved, and open with the same figures and with text as text', async () => {
  const first = await open();
  await first.load({ [`${MARKUP}.csv`]: pricesOf([MARKUP, 'Müller', 'CCC']) });
  await first.load({ 'mine.csv': `Ticker,Value\n${MARKUP},100000\nMüller,50000` }, '#book-input');
  await first.type('#level', '95');
  await first.type('#shock', 'CCC=-10%');
  await first.page.getByLabel('Value of Müller').fill('5k');
  await first.page.getByLabel('Value of Müller').press('Enter');
  await first.settled();
  const saved = await first.download('Save workspace');

  const second = await open();
  await second.load({ [saved.name]: saved.text });
  expect(await second.page.innerText('#results')).toBe(await first.page.innerText('#results'));
  expect((await second.download('Save workspace')).text).toBe(saved.text);

  const path = `${scratchFolder()}/report.html`;
  writeFileSync(path, (await second.download('Report (HTML)')).text);
  const report = await open({}, pathToFileURL(path).href);
  expect(await report.figures()).toEqual(await first.figures());
  for (const { page } of [second, report]) {
    expect(await page.innerText('#results')).toContain(MARKUP);
    expect(await page.locator('img').count()).toBe(0);
  }
  expect(await report.page.locator('input:visible').count()).toBe(0);
});

browserTest('a stored workspace opens, and a damaged or newer one is refused by name and changes nothing', async () => {
  const { page, load, figures, fault, download } = await open();
  await load({ 'kept.json': stored }, '#workspace-input');
  const prices = readPrices(atob(JSON.parse(stored).workspace.files[0].content));
  const { levels } = portfolioRisk(prices, { AAA: 100_000, BBB: 5000 }, { tau: 0.05 });
  expect((await figures())[0]).toBe(money(levels[0].valueAtRisk));
  const before = [await page.innerText('#results'), (await download('Save workspace')).text];
  const cases = [
    [stored.slice(0, -300), /"bad.json" is damaged.*cut short/],
    [stored.replace('"95"', '"96"'), /"bad.json" is damaged.*changed since/],
    [stored.replace('"version":1', '"version":2'), /"bad.json" is a workspace of version 2, from a newer/],
    [stored.replace('"rates":[]', '"rates":7'), /"bad.json" is damaged.*rates/],
    ['{"a":1}', /"bad.json" is not a workspace/],
  ];
  for (const [text, message] of cases) {
    await load({ 'bad.json': text }, '#workspace-input');
    await expect.poll(async () => (await fault()).beside).toMatch(message);
    expect([await page.innerText('#results'), (await download('Save workspace')).text]).toEqual(before);
  }
});

browserTest('the device remembers a workspace only while the user asks it to', async () => {
  const { page, load, hold, figures } = await open();
  const kept = () =>
    page.evaluate(async () => {
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const store = await done(indexedDB.open('keyval-store'));
      return (await done(store.transaction('keyval').objectStore('keyval').getAll())).join();
    });
  await load({ 'prices.csv': pricesOf(['AAA', 'BBB']) });
  expect(await kept()).toBe('');
  await page.check('#remember');
  await hold('AAA 7000\nBBB 300');
  const shown = await figures();
  await expect.poll(kept).toContain('AAA 7000');
  await page.reload();
  await expect.poll(figures, { timeout: 30_000 }).toEqual(shown);
  await page.uncheck('#remember');
  await expect.poll(kept).toBe('');
});
