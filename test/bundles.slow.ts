// What programs cost once they are bundled, and that the bundles run.

import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { describe, expect, test } from 'vitest';
import webpack from 'webpack';
import * as main from '../src/index.js';
import * as io from '../src/io/index.js';
import { typicalReturns } from './support/index.ts';
import { installPackage, run } from './support/installed.ts';

const { folder, project } = installPackage();

/** Each bundles and minifies `entry` as `out/bundle.mjs` or `.cjs`, with no settings but those for the target. */
const BUNDLERS = {
  async esbuild(entry, out, forNode, more = {}) {
    const outfile = join(out, 'bundle.mjs');
    const platform = forNode ? 'node' : 'browser';
    await esbuild.build({
      entryPoints: [entry],
      bundle: true,
      minify: true,
      format: 'esm',
      platform,
      outfile,
      ...more,
    });
    return outfile;
  },
  async Vite(entry, out, forNode) {
    const rollupOptions = { input: entry, output: { entryFileNames: 'bundle.mjs' } };
    const build = { outDir: out, ssr: forNode, rollupOptions };
    await vite.build({ root: project, logLevel: 'silent', build, ssr: { noExternal: true } });
    return join(out, 'bundle.mjs');
  },
  async webpack(entry, out, forNode) {
    const output = { path: out, filename: 'bundle.cjs' };
    const target = forNode ? 'node' : 'web';
    const stats = await promisify(webpack)({ mode: 'production', context: project, entry, output, target });
    expect(stats.toJson({ all: false, errors: true }).errors).toEqual([]);
    return join(out, 'bundle.cjs');
  },
};

const INPUTS = {
  returns: [...typicalReturns(400)],
  csv: 'date,close\n2024-01-02,100\n2024-01-03,101\n2024-01-04,99',
  workbook: [...readFileSync('test/compat/0.2.0/stored/prices.xlsx')],
  saved: main.serialize(main.fit(main.egarch(), typicalReturns(400))),
};

/** Bundles `expression`, and runs it where no package is installed. The inputs are not part of the bundle. */
async function bundled(bundle, imports, expression, ...settings) {
  const out = mkdtempSync(join(folder, 'out-'));
  const entry = join(project, 'entry.js');
  writeFileSync(entry, `${imports}\nconsole.log(JSON.stringify(${expression}));`);
  const file = await bundle(entry, out, ...settings);
  writeFileSync(join(out, 'inputs.cjs'), `Object.assign(globalThis, ${JSON.stringify(INPUTS)});`);
  return { size: gzipSync(readFileSync(file)).length, printed: run(out, 'node', '-r', './inputs.cjs', file) };
}

function fromSource(expression) {
  const scope = { ...main, ...io, ...INPUTS, quantail: main };
  return JSON.stringify(new Function(...Object.keys(scope), `return ${expression}`)(...Object.values(scope)));
}

const slim = (names) => `import { ${names} } from 'quantail/slim';`;
const WORKBOOK = 'readReturns(new Uint8Array(workbook)).returns';

/** The limit in kB, the import, and what the program prints. docs/embedding.md has the sizes. */
const PROGRAMS = [
  [1, slim('QuantailError'), "new QuantailError('TOO_SHORT', '').code"],
  [35, slim('quantileRegression'), 'quantileRegression(returns.map((_, t) => [1, t]), returns, 0.05)'],
  [58, slim('fit, forecast, hybrid'), 'forecast(fit(hybrid(), returns))'],
  [85, slim('backtest, garch'), 'backtest(garch(), returns).next'],
  [105, slim('fit, forecast, recommended'), 'forecast(fit(recommended(), returns))'],
  [40, slim('toReturns'), 'toReturns([100, 101, 99]).returns'],
  [60, slim('readReturns'), 'readReturns(csv).returns'],
  [175, "import { deserialize, forecast } from 'quantail';", 'forecast(deserialize(saved))'],
  // No program needs every name: this one takes the readers' checks and the reports as well.
  [
    240,
    "import * as quantail from 'quantail';",
    '[Object.keys(quantail).sort(), quantail.forecast(quantail.deserialize(saved))]',
  ],
  [250, "import { readReturns } from 'quantail/io';", WORKBOOK],
];

describe.each(Object.entries(BUNDLERS))('%s', (_, bundle) => {
  test.for(PROGRAMS)('at most %i kB gzipped: %s', async ([limit, imports, expression], { annotate }) => {
    const { size, printed } = await bundled(bundle, imports, expression, false);
    await annotate(`${(size / 1000).toFixed(1)} kB`);
    expect(printed).toBe(fromSource(expression));
    expect(size).toBeLessThanOrEqual(1000 * limit);
  });

  test('quantail/io reads a workbook in a bundle for Node', async () => {
    const { printed } = await bundled(bundle, "import { readReturns } from 'quantail/io';", WORKBOOK, true);
    expect(printed).toBe(fromSource(WORKBOOK));
  });
});

test('a bundler that resolves packages just as Node does also gets the workbook libraries', async () => {
  const imports = "import { readReturns } from 'quantail/io';";
  const { printed } = await bundled(BUNDLERS.esbuild, imports, WORKBOOK, true, { conditions: [] });
  expect(printed).toBe(fromSource(WORKBOOK));
});
