import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';

const SPECIAL = '@stdlib/math-base-special-';
const FOR_TESTS = ['betainc', 'erfcinv', 'gammainc'];
const BUNDLE = '\0special-functions';
const INLINED = resolve('build/wasm.ts');
// Node prints the whole line that an uncaught error comes from.
export const LINE_LIMIT = 110;
let prebundled;

/** Stand-ins for parts of @stdlib that these functions import, but that no result here passes through. */
const STAND_INS = {
  // For engines from before 2015.
  'array-float64': 'Float64Array',
  'array-uint8': 'Uint8Array',
  'array-uint16': 'Uint16Array',
  'array-uint32': 'Uint32Array',
  'utils-define-property': 'Object.defineProperty',
  // For the wording of errors.
  'string-format': "(...parts) => parts.join(' ')",
  // For the gamma functions of negative numbers.
  'math-base-special-sin': 'Math.sin',
  'math-base-special-sinpi': '(x) => Math.sin(Math.PI * x)',
  'math-base-special-tan': 'Math.tan',
};

const PASSES_ON = /^'usestrict';var(\w+)=require\('\.\/main\.js'\);module\.exports=\1;$/;

export const standIns = {
  name: 'stand-ins',
  setup(bundler) {
    bundler.onResolve({ filter: /^@stdlib\// }, ({ path }) => {
      const name = path.slice('@stdlib/'.length);
      if (name in STAND_INS) return { path: name, namespace: 'stand-in' };
      // Most packages have an index that only passes on their main file, and each file costs a wrapper.
      const folder = resolve('node_modules', path, 'lib');
      const code = readFileSync(`${folder}/index.js`, 'utf8').replace(/\/\*.*?\*\/|\/\/[^\n]*|\s/gs, '');
      return PASSES_ON.test(code) ? { path: `${folder}/main.js` } : null;
    });
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: `module.exports = ${STAND_INS[path]};`,
    }));
  },
};

/** The special functions come as some 500 CommonJS files. They are joined once, not for every output. */
export function specialFunctions(packages) {
  const names = packages
    .filter((name) => name.startsWith(SPECIAL))
    .map((name) => name.slice(SPECIAL.length))
    .filter((name) => !FOR_TESTS.includes(name));
  const contents = names.map((name) => `export { default as ${name} } from '${SPECIAL}${name}';`).join('\n');
  return {
    name: 'special-functions',
    resolveId: (id) => (id === BUNDLE ? id : id.startsWith(SPECIAL) ? `\0${id}` : null),
    async load(id) {
      if (id.startsWith(`\0${SPECIAL}`))
        return `export { ${id.slice(SPECIAL.length + 1)} as default } from '${BUNDLE}';`;
      if (id !== BUNDLE) return null;
      const options = {
        bundle: true,
        format: 'esm',
        minifyIdentifiers: true,
        minifySyntax: true,
        lineLimit: LINE_LIMIT,
        legalComments: 'none',
        write: false,
        metafile: true,
      };
      prebundled ??= await build({ ...options, stdin: { contents, resolveDir: '.' }, plugins: [standIns] });
      // A module is strict as a whole.
      return prebundled.outputFiles[0].text.replace(/^ *"use strict";\n/gm, '');
    },
  };
}

/** Continues the kernel's strings over many short lines. */
export function wrapInlined() {
  const fullLine = new RegExp(`[A-Za-z0-9+/.,-]{${LINE_LIMIT}}`, 'g');
  return {
    name: 'wrap-inlined',
    transform: (code, id) => (id === INLINED ? code.replace(fullLine, '$&\\\n') : null),
  };
}

/** Leaves a source file out, and imports it by a name that the manifest's `imports` resolve. */
export function importedAs(name, file) {
  const wanted = resolve(file.replace(/ts$/, 'js'));
  return {
    name: 'imported-as',
    resolveId: (id, importer) =>
      importer && resolve(dirname(importer), id) === wanted ? { id: name, external: true } : null,
  };
}

/** Whether every bundler can see for itself that evaluating this does nothing. */
function isInert(node) {
  if (node.type === 'ArrayExpression') return node.elements.every((element) => !element || isInert(element));
  if (node.type === 'ObjectExpression')
    return node.properties.every(({ type, computed, value }) => type === 'Property' && !computed && isInert(value));
  if (node.type === 'UnaryExpression') return node.argument.type === 'Literal';
  return /^(Literal|Identifier|(Arrow)?FunctionExpression)$/.test(node.type);
}

/**
 * Tells the user's bundler that it may drop any top-level variable that nothing reads, even if a call made its value,
 * and any derived class, which webpack would keep. A file for each module would do much the same, but Node would take
 * longer to load them.
 */
export function pureDeclarations() {
  return {
    name: 'pure-declarations',
    renderChunk(code) {
      const nodes = this.parse(code).body.flatMap((statement) =>
        statement.superClass
          ? statement
          : (statement.declarations ?? []).flatMap(({ init }) => (init && !isInert(init) ? init : [])),
      );
      let [marked, at] = ['', 0];
      for (const { type, id, start, end } of nodes) {
        const value = code.slice(start, end);
        const body = type === 'SequenceExpression' || value.startsWith('{') ? `(${value})` : value;
        const pure = `/* @__PURE__ */ (() => ${body})()`;
        marked += code.slice(at, start).replace(/\/\* ?[@#]__PURE__ ?\*\/ ?$/, '');
        marked += type === 'ClassDeclaration' ? `const ${id.name} = ${pure};` : pure;
        at = end;
      }
      return marked + code.slice(at);
    },
  };
}

/**
 * Rollup's `manualChunks`, from a record of entries by chunk name: a module belongs to the first that imports it,
 * however indirectly. The two generated modules, which nobody reads, are kept apart, and so is the version.
 */
export function chunkOf(chunks) {
  const names = new Map([
    [INLINED, 'wasm'],
    [BUNDLE, 'special-functions'],
    [resolve('package.json'), 'version'],
  ]);
  let walked = false;
  return (id, { getModuleInfo }) => {
    const claim = (importer, name) => {
      for (const imported of getModuleInfo(importer)?.importedIds ?? []) {
        if (names.has(imported)) continue;
        names.set(imported, name);
        claim(imported, name);
      }
    };
    if (!walked) for (const [name, entry] of Object.entries(chunks)) claim(resolve(entry), name);
    walked = true;
    return names.get(id);
  };
}

/** Writes the licences of the packages that were bundled. */
export function notices(fileName) {
  return {
    name: 'notices',
    generateBundle() {
      const folders = [...this.getModuleIds(), ...Object.keys(prebundled.metafile.inputs)].map(
        (id) => /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0],
      );
      const byLicence = new Map();
      for (const folder of [...new Set(folders)].filter(Boolean).sort()) {
        const files = readdirSync(folder).filter((name) => /^(licen[cs]e|notice)/i.test(name));
        const licence = files.map((name) => readFileSync(`${folder}/${name}`, 'utf8').trim()).join('\n\n');
        const { name } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
        byLicence.set(licence, [...(byLicence.get(licence) ?? []), name]);
      }
      const source = [...byLicence]
        .map(([licence, names]) => `${names.join('\n')}\n\n${licence}\n`)
        .join(`\n${'-'.repeat(80)}\n\n`);
      this.emitFile({ type: 'asset', fileName, source });
    },
  };
}

/** Turns the bundle into one HTML file, whose content policy allows that script and nothing else. */
export function page(fileName, template, styleSheets) {
  return {
    name: 'page',
    generateBundle(_, bundle) {
      const [key, chunk] = Object.entries(bundle).find(([, output]) => output.type === 'chunk');
      delete bundle[key];
      const code = chunk.code.replace(/<(?=\/script|!--)/gi, '\\x3c');
      const source = readFileSync(template, 'utf8')
        .replace('SCRIPT_HASH', `sha256-${createHash('sha256').update(code).digest('base64')}`)
        .replace(
          '<!-- style -->',
          () => `<style>${styleSheets.map((file) => readFileSync(file, 'utf8')).join('\n')}</style>`,
        )
        .replace('<!-- script -->', () => `<script id="code">${code}</script>`);
      this.emitFile({ type: 'asset', fileName, source });
    },
  };
}
