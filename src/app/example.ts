// An invented book, for trying the page with no file.

import { DAY } from '../contract/period.js';
import { exp } from '../numeric/math.js';
import { Random } from '../numeric/random.js';

export const EXAMPLE_NAME = 'Simulated prices.csv';

/** Each has a loading on the market, and a daily volatility of its own in percent. */
const ASSETS: [name: string, loading: number, own: number, position: string][] = [
  ['UNICORN', 1.4, 1.3, '300k'],
  ['DODO-AIR', 1.2, 1.5, '150k'],
  ['GNOME-BANK', 1.1, 0.8, '250k'],
  ['MOON-MINES', 0.7, 1.6, '1500 shares'],
  ['TEAPOT', 0.5, 0.7, '200k'],
  ['OZ-INDEX', 1, 0.2, '-180k'],
];

export const EXAMPLE_POSITIONS = ASSETS.map(([name, , , position]) => `${name} ${position}`).join('\n');

/** Weekday prices that share a GJR-GARCH market factor with occasional large shocks. */
export function exampleFile(): File {
  const random = new Random(1);
  const lines = [['Date', ...ASSETS.map(([name]) => name)].join()];
  let [prices, variance] = [ASSETS.map(() => 100), 1];
  for (let time = Date.UTC(2015, 0, 1); time < Date.UTC(2025, 0, 1); time += DAY) {
    const date = new Date(time);
    if (date.getUTCDay() % 6 === 0) continue;
    const shock = random.normal() * (Math.abs(random.normal()) > 2 ? 2 : 0.92);
    const market = Math.sqrt(variance) * shock;
    const mood = Math.sqrt((1 + variance) / 2);
    prices = ASSETS.map(
      ([, loading, own], k) => prices[k] * exp((0.02 + loading * market + mood * own * random.normal()) / 100),
    );
    variance = 0.02 + (market < 0 ? 0.14 : 0.03) * market * market + 0.895 * variance;
    lines.push([date.toISOString().slice(0, 10), ...prices.map((price) => price.toFixed(2))].join());
  }
  return new File([lines.join('\n')], EXAMPLE_NAME);
}
