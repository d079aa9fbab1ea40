// Takes the manual's pictures of the built page, from its simulated example.
// It needs Chromium and pngquant, and the pictures look best with the font Inter.

import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { launchChromium } from './chromium.js';

const MARGIN = 12;

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, colorScheme: 'light' });
  await page.goto(pathToFileURL('dist/quantail.html').href);
  await page.getByRole('button', { name: 'Try an example' }).click();
  // A chart takes its container's width a frame after it appears.
  await page.locator('.uplot').last().waitFor();
  await page.waitForTimeout(500);
  await page.mouse.move(0, 0);
  const boxOf = (title) => page.getByRole('region', { name: title, exact: true }).boundingBox();
  const [parts, backtest, volatility] = await Promise.all(
    ['Where the risk comes from', 'Backtest', 'Volatility'].map(boxOf),
  );
  const clips = {
    'docs/page.png': { x: 0, y: 0, width: 1200, height: parts.y + parts.height + MARGIN },
    'docs/page-backtest.png': {
      x: backtest.x - MARGIN,
      y: backtest.y - MARGIN,
      width: backtest.width + 2 * MARGIN,
      height: volatility.y + volatility.height - backtest.y + 2 * MARGIN,
    },
  };
  for (const [path, clip] of Object.entries(clips)) await page.screenshot({ path, clip, fullPage: true });
  execFileSync('pngquant', ['--force', '--nofs', '--strip', '--ext', '.png', ...Object.keys(clips)]);
} finally {
  await browser.close();
}
