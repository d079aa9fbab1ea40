// One large portfolio in a fresh process, so that the time is a first call's and the memory its own. Prints JSON.

import { dcc, garch, portfolioRisk, simulate } from 'quantail';
import { fastest } from './measure.js';
import { median } from './report.js';

const [route, assets, calls] = process.argv.slice(2);
const draw = (seed) =>
  simulate(
    garch(),
    { omega: 0.03, alphaPlus: 0.03, alphaMinus: 0.11, beta: 0.9 },
    { n: 2500, seed, innovations: { kind: 't', nu: 6 } },
  ).returns;

const market = draw(0);
const [prices, positions] = [{}, {}];
for (let i = 1; i <= Number(assets); i++) {
  let price = 50;
  prices[`A${i}`] = Float64Array.from([
    price,
    ...draw(i).map((own, t) => (price *= Math.exp((own + market[t]) / 100))),
  ]);
  positions[`A${i}`] = i % 4 === 0 ? -1000 : 1000 + i;
}

const options = { tau: [0.01, 0.025], horizon: 10, model: route === 'dcc' ? dcc() : undefined };
const run = () => fastest(() => portfolioRisk(prices, positions, options), 1);
const [first, peak] = [run(), 1024 * process.resourceUsage().maxRSS];
const later = Array.from({ length: Number(calls) }, run);
console.log(JSON.stringify({ first, peak, warm: median(later.slice(later.length >> 1)) }));
