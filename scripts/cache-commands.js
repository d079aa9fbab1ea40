// Runs the usual commands on made-up prices, and keeps the bytecode of the functions that they needed.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadCommands } from '../build/load.js';

/** Few enough that no thread starts, and V8's flags stay as they are. */
const DAYS = 900;

function pricesFrom(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const rows = ['date,open,high,low,close'];
  for (let day = 0, close = 100, size = 0.01; rows.length <= DAYS; day++) {
    const date = new Date(Date.UTC(2020, 0, 1 + day));
    if (date.getUTCDay() % 6 === 0) continue;
    const [open, change] = [close, 2 * size * (uniform() + uniform() + uniform() - 1.5)];
    close *= 1 + change;
    size = 0.0005 + 0.87 * size + 0.1 * Math.abs(change);
    const prices = [open, Math.max(open, close) * (1 + size / 2), Math.min(open, close) * (1 - size / 2), close];
    rows.push([date.toISOString().slice(0, 10), ...prices.map((price) => price.toFixed(4))].join());
  }
  return `${rows.join('\n')}\n`;
}

const folder = mkdtempSync(join(tmpdir(), 'quantail-build-'));
try {
  const [first, second] = ['a.csv', 'b.csv'].map((name) => join(folder, name));
  writeFileSync(first, pricesFrom(1));
  writeFileSync(second, pricesFrom(2));
  const { main, saveCache } = loadCommands();
  for (const command of ['risk', 'fit', 'forecast', 'backtest']) await main([command, first]);
  await main(['risk', folder]);
  await main(['compare', first, '--start', String(DAYS - 200)]);
  saveCache();
} finally {
  rmSync(folder, { recursive: true });
}
