// Makes a fresh clone ready to run: installs the locked dependencies if they are missing, then builds.

import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const missing = Object.keys({ ...dependencies, ...devDependencies }).some(
  (name) => !existsSync(`node_modules/${name}/package.json`),
);
if (missing) execSync('npm ci --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
await import('./build.js');
