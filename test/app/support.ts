// One browser for a file of tests, and the files that they give the page.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished } from 'vitest';
import { chromiumPath, launchChromium } from '../../scripts/chromium.js';
import { csv, walk, weekdays } from '../support/files.ts';
import { testIf } from '../support/index.ts';

export const browserTest = testIf(chromiumPath, 'Chromium');

export const pricesOf = (names, n = 400) =>
  csv(['Date', ...names].join(), weekdays(n), ...names.map((_, k) => walk(n, k + 1)));

/** A year against a VaR of about 1,000, with breaches 20 days apart. */
export const ledgerWith = (breaches, header = 'Date,PnL,VaR 99') =>
  csv(
    header,
    weekdays(250),
    Array.from({ length: 250 }, (_, t) => (t % 20 === 7 && t < 20 * breaches ? -1500 - t : ((t * 373) % 900) - 450)),
    Array.from({ length: 250 }, (_, t) => 1000 + (t % 7)),
  );

export const money = (amount) => Math.round(amount).toLocaleString('en-US');

/** Gives the function that opens a page. Its test fails if the page makes any request or throws. */
export function sharedBrowser() {
  let browser;
  afterAll(() => browser?.close());
  return async (options = {}, url = pathToFileURL('dist/quantail.html').href) => {
    const context = await (browser ??= await launchChromium()).newContext(options);
    const page = await context.newPage();
    const faults = [];
    context.on('request', (sent) => sent.url() === url || /^(blob|data):/.test(sent.url()) || faults.push(sent.url()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    const settled = () => page.waitForSelector('#activity:not(.busy)', { state: 'attached', timeout: 90_000 });
    const load = async (files, input = '#file') => {
      const chosen = Object.entries(files).map(([name, text]) => ({ name, mimeType: '', buffer: Buffer.from(text) }));
      await page.setInputFiles(input, chosen);
      // A JSON file is read first, in case it is a workspace.
      if (/\.json$/.test(chosen[0].name)) await page.waitForSelector('#activity.busy, #error', { state: 'attached' });
      await settled();
    };
    const choose = async (id, label) => {
      await page.selectOption(id, { label });
      await settled();
    };
    const type = async (id, text) => {
      await page.locator(id).evaluate((field) => field.closest('details')?.setAttribute('open', ''));
      await page.fill(id, text);
      await page.press(id, 'Tab');
      await settled();
    };
    const hold = async (positions) => {
      await page.fill('#positions', positions);
      await page.press('#positions', 'Control+Enter');
      await settled();
    };
    const download = async (name) => {
      const [file] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('button', { name }).last().click(),
      ]);
      return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
    };
    const fault = () =>
      page.evaluate(() => ({
        marked: Array.from(document.querySelectorAll('[aria-invalid=true]'), ({ id }) => id),
        focused: document.activeElement.id,
        beside: document.activeElement.closest('.field')?.querySelector('#error')?.innerText,
      }));
    const figures = () => page.locator('#results .figures dd').allInnerTexts();
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    return { page, settled, load, choose, type, hold, download, fault, figures, width };
  };
}
