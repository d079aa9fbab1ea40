// The library as it was released, built from its commit, to measure against.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const RELEASE = { version: '0.1.0', commit: '47b55dc' };

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = join(root, 'build', RELEASE.commit);

/** Null in a checkout without that commit. */
export async function loadRelease() {
  const entry = join(folder, 'dist/index.js');
  if (!existsSync(entry)) {
    let archive;
    try {
      archive = execFileSync('git', ['archive', RELEASE.commit], { cwd: root, maxBuffer: 2 ** 28, stdio: 'pipe' });
    } catch {
      return null;
    }
    mkdirSync(folder, { recursive: true });
    execFileSync('tar', ['-x'], { cwd: folder, input: archive });
    if (!existsSync(join(folder, 'node_modules')))
      symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
    execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder, stdio: 'inherit' });
  }
  return import(pathToFileURL(entry));
}
