// Exports of brokers in the page: what is read, and which field settles a doubt.

import { expect } from 'vitest';
import { ewma, portfolioRisk } from '../../src/index.js';
import { positionFieldOf } from '../../src/app/fields.js';
import { readPositions, readPrices } from '../../src/io/index.js';
import { adviceIn } from '../support/advice.ts';
import { DOUBTFUL, PRICES, READABLE } from '../support/exports.ts';
import { browserTest, sharedBrowser } from './support.ts';

const open = sharedBrowser();
const varOf = (positions) => {
  const { levels, unit } = portfolioRisk(readPrices(PRICES), positions, { model: ewma(), tau: 0.01 });
  return expect.closeTo(levels[0].valueAtRisk, unit === 'money' && levels[0].valueAtRisk >= 1000 ? 0 : 1);
};

async function pageWithPrices() {
  const tab = await open();
  await tab.page.click('#options summary');
  await tab.page.fill('#horizon', '1');
  await tab.page.selectOption('#model', 'ewma');
  await tab.load({ 'prices.csv': PRICES });
  const shownVar = async () => Number((await tab.figures())[0]?.replace(/[,%]/g, ''));
  return { ...tab, shownVar };
}

browserTest('every export that is dropped beside the prices gives its positions', async () => {
  const { page, load, settled, shownVar } = await pageWithPrices();
  for (const [name, [content, positions]] of Object.entries(READABLE)) {
    if (name === 'positions beside prices') continue;
    await load({ [`${name}.csv`]: content });
    await settled();
    expect(await shownVar(), `${name}: ${await page.locator('#error').allInnerTexts()}`).toEqual(varOf(positions));
    expect(await page.innerText('#results')).not.toContain('--positions');
  }
});

browserTest('every doubt marks the field that settles it', async () => {
  const { page, settled, fault, shownVar } = await pageWithPrices();
  for (const [name, [content, , [positions]]] of Object.entries(DOUBTFUL)) {
    if (positions instanceof RegExp) continue;
    let advice, isOfCurrencies;
    try {
      readPositions(content);
    } catch ({ message }) {
      [advice] = adviceIn(message);
      isOfCurrencies = message.includes('To convert them');
    }
    await page.setInputFiles('#book-input', { name, mimeType: '', buffer: Buffer.from(content) });
    await settled();
    const id = positionFieldOf(advice.name);
    // Converting comes first, but it needs rates, so here the others are left out.
    expect(await fault(), name).toMatchObject({
      marked: [isOfCurrencies ? 'currency' : id],
      beside: expect.not.stringContaining('--'),
    });
    const field = page.locator(`#${id}`);
    await field.evaluate((own) => own.closest('details').setAttribute('open', ''));
    if (await field.evaluate(({ tagName }) => tagName === 'SELECT')) await field.selectOption(advice.values[0]);
    else await field.fill(advice.values[0]).then(() => field.blur());
    await settled();
    expect(await shownVar(), name).toEqual(varOf(positions));
  }
});

browserTest('one workbook gives both the prices and the positions', async () => {
  const { load, download } = await open();
  await load({ 'all.xlsx': READABLE['positions beside prices'][0] });
  expect(JSON.parse((await download('Everything (JSON)')).text).risks[0].values).toEqual({ AAA: 6000, BBB: 4000 });
});
