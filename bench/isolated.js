// Measurements of memory, each of which needs a fresh process. Prints JSON.

import { createHash } from 'node:crypto';
import { backtest, fit, garch, hybrid, simulate } from 'quantail';
import { backtestMany } from 'quantail/batch';

const draw = (n, seed) =>
  simulate(
    garch(),
    { omega: 0.03, alphaPlus: 0.04, alphaMinus: 0.16, beta: 0.87 },
    { n, seed, innovations: { kind: 't', nu: 8 } },
  ).returns;

async function scaling(kind) {
  const { time } = await import('./measure.js');
  let arena;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      const instance = new Instance(...args);
      arena = instance.exports.memory ?? arena;
      return instance;
    },
  });
  const measure = (n) => {
    const paths = [1, 2, 3].map((seed) => draw(n, seed));
    const work = () => paths.forEach((returns) => fit({ kind }, returns));
    const began = performance.now();
    work();
    const once = performance.now() - began;
    return [(once > 2000 ? once : time(work, 0.4)) / paths.length, arena.buffer.byteLength];
  };
  const [[short, shortMemory], [long, longMemory]] = [measure(2500), measure(25000)];
  const days = short > 5 ? 40 : 400;
  const recent = draw(1000 + days, 1);
  return {
    short,
    long,
    shortMemory,
    longMemory,
    refit: time(() => backtest({ kind }, recent, { window: 1000 }), 0.2) / days,
  };
}

async function portfolio(threads) {
  function* jobs() {
    for (let id = 0; id < 500; id++)
      yield { id, model: hybrid(), returns: draw(2500, id), options: { start: 1000, tau: [0.01, 0.05] } };
  }
  const digests = [];
  const began = performance.now();
  for await (const { id, result } of backtestMany(jobs(), { threads: Number(threads) })) {
    digests[id] = result.levels
      .reduce((hash, { quantiles }) => hash.update(quantiles), createHash('sha1'))
      .digest('hex');
  }
  const elapsed = performance.now() - began;
  return {
    elapsed,
    peak: 1024 * process.resourceUsage().maxRSS,
    digest: createHash('sha1').update(digests.join()).digest('hex'),
  };
}

const [name, argument] = process.argv.slice(2);
console.log(JSON.stringify(await { scaling, portfolio }[name](argument)));
