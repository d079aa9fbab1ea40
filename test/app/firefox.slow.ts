import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch } from 'puppeteer-core';
import { expect, onTestFinished } from 'vitest';
import { portfolioRisk } from '../../src/index.js';
import { readPrices } from '../../src/io/index.js';
import { scratchFolder, testIf } from '../support/index.ts';
import { money, pricesOf } from './support.ts';

// Playwright drives only its own build of Firefox, whereas Puppeteer drives the system's.
const executablePath = ['firefox-esr', 'firefox']
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

testIf(executablePath, 'Firefox')("in Firefox, the page gives Node's figures, and remembers an edit", async () => {
  const browser = await launch({ browser: 'firefox', executablePath, timeout: 90_000 });
  onTestFinished(() => browser.close());
  const [page, faults] = [await browser.newPage(), []];
  page.on('pageerror', ({ message }) => faults.push(message));
  const [path, text] = [`${scratchFolder()}/prices.csv`, pricesOf(['AAA', 'BBB'])];
  writeFileSync(path, text);
  const expectRiskOf = (positions) =>
    expect
      .poll(() => page.evaluate(() => document.querySelector('#results .figures dd')?.textContent), { timeout: 60_000 })
      .toBe(money(portfolioRisk(readPrices(text), positions, { tau: 0.01 }).levels[0].valueAtRisk));

  await page.goto(pathToFileURL('dist/quantail.html').href);
  await page.click('#remember');
  await page.type('#positions', 'AAA 100000');
  await (await page.$('#file')).uploadFile(path);
  await expectRiskOf({ AAA: 100_000 });
  await page.type('[aria-label="Asset to add"]', 'BBB');
  await page.type('[aria-label="Amount to add"]', '-40k');
  await page.keyboard.press('Enter');
  await expectRiskOf({ AAA: 100_000, BBB: -40_000 });
  await page.reload();
  await expectRiskOf({ AAA: 100_000, BBB: -40_000 });
  expect([await page.$$eval('canvas', (all) => all.length > 0), faults]).toEqual([true, []]);
});
