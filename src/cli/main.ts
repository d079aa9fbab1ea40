#!/usr/bin/env node
// Loads no more than the arguments call for.

import { statSync } from 'node:fs';
import { version } from '../../package.json';
import { guardStreams } from './streams.js';

/** On less data than so many bytes, a thread takes longer to start than it saves. */
const LARGE_FILE = 100_000;

function isLarge(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isDirectory() || stats.size > LARGE_FILE;
  } catch {
    return false;
  }
}

async function main([command, ...others]: string[]): Promise<void> {
  if (['--version', '-V'].includes(command)) return void process.stdout.write(`${version}\n`);
  // The threads load the library while this one does, and while it reads the files.
  if (['risk', 'compare'].includes(command) && others.some(isLarge))
    await (await import('./threads.js')).startThreads(command === 'compare' ? 2 : 1);
  await (await import('./program.js')).run();
}

guardStreams();
void main(process.argv.slice(2));
