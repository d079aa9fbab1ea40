// The library as it was released, built from its commit, to measure against.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const COMMITS = { '0.1.0': '47b55dc', '0.2.0': 'b8ce2a2' };

const root = fileURLToPath(new URL('..', import.meta.url));

/** The folder of its bundles. Null in a checkout without its commit. */
export function builtRelease(version) {
  const folder = join(root, 'build', COMMITS[version]);
  const dist = join(folder, 'dist');
  if (existsSync(join(dist, 'index.js'))) return dist;
  let archive;
  try {
    archive = execFileSync('git', ['archive', COMMITS[version]], { cwd: root, maxBuffer: 2 ** 28, stdio: 'pipe' });
  } catch {
    return null;
  }
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  if (!existsSync(join(folder, 'node_modules'))) symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder, stdio: 'inherit' });
  return dist;
}

export async function loadRelease(version) {
  const dist = builtRelease(version);
  return dist && import(pathToFileURL(join(dist, 'index.js')));
}
