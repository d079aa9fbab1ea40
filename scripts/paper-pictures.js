// Takes the pictures of the four papers' pages from the HTML reports of their commands, on the S&P 500 of 2000-2020.
// It needs Chromium and pngquant, and the pictures look best with the font Inter.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from './chromium.js';
import { sp500File } from './series.js';

const MARGIN = 10;

/** Each page's flags, and the titles of the neighbouring figures that it shows. */
const PAGES = {
  hybrid: ['--model hybrid --delta 1 --tau 0.05', ['News-impact curve', 'Hill plot']],
  'zero-drift': ['--model zeroDrift --start-up estimate', ['News-impact curve', 'Hill plot']],
  'location-scale': ['--model locationScale --tau 0.05', ['Coefficients across levels']],
  'smooth-transition': [
    '--model smoothTransition --recursion nonSeparable --tau 0.05',
    ['Transition function', 'Regime weights'],
  ],
};

function clipAround(boxes) {
  const [x, y] = ['x', 'y'].map((side) => Math.min(...boxes.map((box) => box[side])) - MARGIN);
  return {
    x,
    y,
    width: Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN - x,
    height: Math.max(...boxes.map((box) => box.y + box.height)) + MARGIN - y,
  };
}

const folder = mkdtempSync(join(tmpdir(), 'quantail-'));
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1000, height: 800 }, colorScheme: 'light' });
  for (const [name, [flags, titles]] of Object.entries(PAGES)) {
    const report = join(folder, `${name}.html`);
    execFileSync(process.execPath, ['dist/cli.js', 'fit', sp500File, ...flags.split(' '), '--report', report]);
    await page.goto(pathToFileURL(report).href);
    // A chart takes its container's width a frame after it appears.
    await page.locator('.uplot').last().waitFor();
    await page.waitForTimeout(500);
    const boxes = await Promise.all(
      titles.map((title) =>
        page.locator('figure', { has: page.getByRole('heading', { name: title, exact: true }) }).boundingBox(),
      ),
    );
    const path = `docs/models/${name}.png`;
    await page.screenshot({ path, clip: clipAround(boxes), fullPage: true });
    execFileSync('pngquant', ['--force', '--nofs', '--strip', '--ext', '.png', '64', path]);
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
