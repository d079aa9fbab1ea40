// Cuts the compiled kernel into modules that share one memory, so that a bundle holds only those that it calls.

import binaryen from 'assemblyscript/binaryen';

/** What the base module exports to JavaScript. It also holds the constants, and the functions that the parts have in common. */
const BASE = ['memory', 'arenaStart'];

function exportsOf(module) {
  return Array.from(
    { length: module.getNumExports() },
    (_, i) => binaryen.getExportInfo(module.getExportByIndex(i)).name,
  );
}

/** The module with only these exports, and the functions that they call. No instruction changes. */
function keeping(bytes, names, change) {
  const module = binaryen.readBinary(bytes);
  for (const name of exportsOf(module)) if (!names.includes(name)) module.removeExport(name);
  change?.(module);
  module.runPasses(['remove-unused-module-elements']);
  return module;
}

/** The functions that three or more parts call. Only those with a loop count, as a call between modules costs a little more. */
function commonFunctions(bytes, lists) {
  const uses = new Map();
  for (const names of lists) {
    const module = keeping(bytes, names);
    for (let i = 0; i < module.getNumFunctions(); i++) {
      const { name, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(i));
      if (body && binaryen.emitText(body).includes('(loop')) uses.set(name, (uses.get(name) ?? 0) + 1);
    }
  }
  return [...uses.keys()].filter((name) => uses.get(name) >= 3);
}

/**
 * `{ base, parts }`, with a part for each list of exports in the source of the kernel's entry. A part is
 * `{ names, bytes }`, exports each routine by its place among the names, and imports from `base`. Finer parts would slow the first fit, as each
 * takes a third of a millisecond to compile.
 */
export function split(bytes, entry) {
  const whole = binaryen.readBinary(bytes);
  const text = whole.emitText();
  if (/^ \(global \S+ \(mut |^ \((table|start) /m.test(text))
    throw new Error('Routines share only memory, so the kernel can have no mutable global, table or start function.');
  const importing = binaryen
    .parseText(text.replace(/^ \(data .*\n/gm, '').replace(/^ (\(memory .*)$/m, ' (import "base" "memory" $1)'))
    .emitBinary();
  const lists = Array.from(entry.matchAll(/^export \{([^}]+)\} from/gm), ([, list]) => list.match(/\w+/g));
  const unlisted = exportsOf(whole).filter((name) => ![BASE, ...lists].flat().includes(name));
  if (unlisted.length > 0) throw new Error(`Export ${unlisted.join(', ')} by name, from a file of its own.`);
  const common = commonFunctions(bytes, lists);
  const exportCommon = (module) => common.forEach((name) => module.addFunctionExport(name, name));
  const importCommon = (module) =>
    common.forEach((name) => {
      const { params, results } = binaryen.getFunctionInfo(module.getFunction(name));
      module.removeFunction(name);
      module.addFunctionImport(name, 'base', name, params, results);
    });
  const partOf = (names) =>
    keeping(importing, names, (module) => {
      importCommon(module);
      names.forEach((name, place) => {
        const { value } = binaryen.getExportInfo(module.getExport(name));
        module.removeExport(name);
        module.addFunctionExport(value, String(place));
      });
    });
  return {
    base: keeping(bytes, BASE, exportCommon).emitBinary(),
    parts: lists.map((names) => ({ names, bytes: partOf(names).emitBinary() })),
  };
}
