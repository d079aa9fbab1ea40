// Makes a fresh clone ready to run: installs the locked dependencies if they are missing, then builds.

import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const missing = Object.keys({ ...dependencies, ...devDependencies }).some(
  (name) => !existsSync(`node_modules/${name}/package.json`),
);
// The flags of the npm command that runs this are inherited, as from `npm pack --dry-run` or `npm install --global`.
const INSTALL = 'npm ci --include=dev --ignore-scripts --no-dry-run --no-global';
if (missing) execSync(INSTALL, { stdio: ['ignore', 2, 2] });
await import('./build.js');
