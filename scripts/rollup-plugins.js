import { readdirSync, readFileSync } from 'node:fs';

/**
 * The special functions probe for generators with eval, which a content policy reports as a
 * violation. They need none, so the probe is replaced by its answer.
 */
export function withoutEval() {
  return {
    name: 'without-eval',
    load: (id) =>
      /@stdlib[\\/]assert-has-generator-support[\\/]lib[\\/]index\.js$/.test(id) && !id.startsWith('\0')
        ? 'module.exports = function () { return false; };'
        : null,
  };
}

/** Writes the licences of the packages that were bundled. */
export function notices(fileName) {
  return {
    name: 'notices',
    generateBundle() {
      const folders = [...this.getModuleIds()].map(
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
