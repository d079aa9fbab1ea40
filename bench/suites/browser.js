import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import * as quantail from 'quantail';
import { chromiumPath, launchChromium } from '../../scripts/chromium.js';
import { sp500 } from '../../scripts/series.js';
import { digits, duration } from '../report.js';
import { target } from '../targets.js';

/** Runs unchanged in Node and in the page. */
function fastestBacktest({ backtest, hybrid }, returns) {
  let [elapsed, result] = [Infinity];
  for (let run = 0; run < 25; run++) {
    const began = performance.now();
    result = backtest(hybrid(), returns, { start: 756, tau: [0.01, 0.025, 0.05, 0.95, 0.975, 0.99] });
    elapsed = Math.min(elapsed, performance.now() - began);
  }
  return { elapsed, quantiles: result.levels.map(({ quantiles }) => quantiles.join()).join() };
}

async function inChromium(returns) {
  if (!chromiumPath) return 'Chromium is not installed, so the browser was not timed.';
  const node = fastestBacktest(quantail, returns);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({
      content: readFileSync(new URL('../../dist/quantail.global.js', import.meta.url), 'utf8'),
    });
    const { elapsed, quantiles } = await page.evaluate(`(${fastestBacktest})(quantail, ${JSON.stringify(returns)})`);
    const ratio = elapsed / node.elapsed;
    const identical = quantiles === node.quantiles;
    target(
      `Chromium: ${digits(ratio, 2)}x Node's time`,
      'at most 1.3x, with identical quantiles',
      ratio <= 1.3 && identical,
    );
    return `The six-level daily-refit backtest, as the fastest of 25 runs, takes ${duration(elapsed)} in Chromium ${browser.version().split('.')[0]}.
${Math.abs(Math.log(ratio)) < Math.log(1.3) ? 'Node takes about as long' : `Node takes ${duration(node.elapsed)}`}, and gives ${identical ? 'identical' : 'DIFFERENT'} quantiles.`;
  } finally {
    await browser.close();
  }
}

export default async function browser() {
  const { outputFiles } = buildSync({
    entryPoints: ['dist/index.js'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents).length;
  return `## In the browser

${await inChromium([...sp500()])} The whole main entry, with the module, is ${digits(size / 1000)} kB minified and gzipped.`;
}
