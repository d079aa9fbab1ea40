import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { portfolioRisk } from '../../src/index.js';
import { readPositions, readPrices, toCsv } from '../../src/io/index.js';
import { csv, walk, weekdays } from '../support/files.ts';
import { quantail, scratchFolder, startQuantail, typicalReturns } from '../support/index.ts';
import { browserTest, ledgerWith, money, pricesOf, sharedBrowser } from './support.ts';

const open = sharedBrowser();
const MARKUP = '<img src=x onerror=alert(1)>';

browserTest("served by quantail app, it gives the library's figures for many files and typed positions", async () => {
  const [line] = await once(startQuantail(['app', '--port', '0']).stdout, 'data');
  const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0];
  const { page, load, hold, download, fault, figures } = await open({}, url);
  const files = Object.fromEntries(
    ['AAA', 'BBB', 'CCC'].map((name, k) => [`${name}.csv`, csv('Date,Close', weekdays(400), walk(400, k + 1))]),
  );
  await page.fill('#positions', 'AAA 100000\nZZZ 5000');
  await load(files);
  expect(await page.locator('#assets li').allInnerTexts()).toEqual(['AAA', 'BBB', 'CCC']);
  expect(await fault()).toEqual({
    marked: ['positions'],
    focused: 'positions',
    beside: expect.stringContaining('no prices for "ZZZ"'),
  });

  const typed = 'AAA 100000\nbbb 500 shares\nCCC -20k';
  await hold(typed);
  const risks = [1, 10].map((horizon) =>
    portfolioRisk(readPrices(files), readPositions(typed), { tau: [0.01, 0.025], horizon }),
  );
  expect(await figures()).toEqual(
    risks.flatMap(({ levels: [at] }) => [at.valueAtRisk, at.expectedShortfall].map(money)),
  );
  expect(await download('Risk (CSV)')).toEqual({ name: '3-files-risk.csv', text: toCsv(risks) });
  expect([(await fault()).marked, (await fetch(`${url}other`)).status]).toEqual([[], 404]);
});

browserTest(
  'on a phone, a wide file of hostile names fits, and its charts open whole and follow the theme',
  async () => {
    const { page, load, width } = await open({ viewport: { width: 360, height: 700 } });
    const text = pricesOf([MARKUP, '=cmd', 'W'.repeat(90)]);
    await load({ [`${MARKUP}.csv`]: text });
    expect(await page.innerText('[aria-label="Where the risk comes from"]')).toContain(MARKUP);
    expect([await page.locator('img').count(), await width()]).toEqual([0, 360]);

    const chart = page.locator('[aria-label="Backtest"]');
    const [days, shown] = [weekdays(400), () => chart.locator('.zoom p').innerText()];
    const whole = `${days[200]} to ${days[399]}`;
    await expect.poll(shown).toBe(whole);
    const prices = Object.values(readPrices(text).prices);
    const profits = days
      .slice(200)
      .map((_, i) => prices.reduce((sum, p) => sum + (100 / 3) * (p[200 + i] / p[199 + i] - 1), 0));
    const { bottom, top } = await chart.locator('.uplot').evaluate(({ dataset }) => ({ ...dataset }));
    expect([bottom <= Math.min(...profits), top >= Math.max(...profits)]).toEqual([true, true]);
    await chart.getByRole('button', { name: 'Zoom in' }).press('Enter');
    await expect.poll(shown).not.toBe(whole);
    await chart.getByRole('button', { name: 'Reset' }).press('Enter');
    await expect.poll(shown).toBe(whole);

    const picture = () => chart.locator('canvas').evaluate((canvas) => canvas.toDataURL());
    const light = await picture();
    await page.emulateMedia({ colorScheme: 'dark' });
    await expect.poll(picture).not.toBe(light);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(15, 19, 24)');
  },
);

browserTest("one's own VaR gets the traffic light first, and a failure differs in colour, icon and words", async () => {
  const { page, load } = await open();
  const looks = [];
  for (const breaches of [2, 12]) {
    await load({ 'desk.csv': ledgerWith(breaches) });
    expect(await page.locator('#results h2').first().innerText()).toBe('Basel traffic light');
    looks.push(
      await page.evaluate(() => [
        document.querySelector('.light').textContent,
        document.querySelector('.standing strong').textContent,
        document.querySelector('.standing path').getAttribute('d'),
        getComputedStyle(document.querySelector('.standing')).backgroundColor,
      ]),
    );
  }
  expect(looks.map(([light, words]) => `${light} ${words}`)).toEqual([
    expect.stringMatching(/^green2 breaches.*Passed/),
    expect.stringMatching(/^red12 breaches.*Failed/),
  ]);
  looks[0].forEach((look, k) => expect(look).not.toBe(looks[1][k]));
  expect(await page.innerText('#results')).not.toContain('--');
});

browserTest('an unclear file of returns points to its column, and is then analysed as a series', async () => {
  const { page, load, choose, fault } = await open();
  const returns = Array.from(typicalReturns(400));
  await load({
    'two.csv': csv(
      `${MARKUP},fund`,
      returns.map((value) => -value),
      returns,
    ),
  });
  const { beside, ...pointed } = await fault();
  expect(pointed).toEqual({ marked: ['column'], focused: 'column' });
  expect(beside).toMatch(/^(?!.*--).*“Column”/);
  await choose('#column', 'fund');
  expect(await page.innerText('#results')).toMatch(
    /two.csv: fund.*Model recommended, on all 400 returns.*units of the returns/,
  );
});

browserTest('--report writes each kind of report, with its audit and no form', async () => {
  const cwd = scratchFolder();
  const name = '</script><img src=x>';
  writeFileSync(`${cwd}/prices.csv`, pricesOf([name, 'BBB']));
  writeFileSync(`${cwd}/desk.csv`, ledgerWith(3, `Date,${name},VaR`));
  const cases = [
    [['risk', 'prices.csv', '--paths', '2000'], 'Where the risk comes from'],
    [['evaluate', 'desk.csv', '--pnl', name], 'Basel traffic light'],
    [['backtest', 'prices.csv', '--column', name, '-m', 'ewma'], "Tomorrow's risk"],
  ];
  for (const [args, heading] of cases) {
    expect(quantail([...args, '--report', 'report.html'], { cwd }).status).toBe(0);
    const { page } = await open({}, pathToFileURL(`${cwd}/report.html`).href);
    expect(await page.locator('h2:visible').allInnerTexts()).toEqual(
      expect.arrayContaining([heading, 'How this was made']),
    );
    expect(await page.innerText('#results')).toContain(name);
    expect([await page.locator('img, form:visible').count(), (await page.locator('canvas').count()) > 0]).toEqual([
      0,
      true,
    ]);
  }
});
