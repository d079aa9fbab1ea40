// What happens when standard output or standard error cannot be written.

import { fstatSync, writeFileSync } from 'node:fs';
import { cannotWrite } from './system-errors.js';

/** Node's own stream to a file takes a short write, as on a disk that fills, for a whole one. */
function writeWhole(chunk: Buffer, _: BufferEncoding, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    return done(error as Error);
  }
  done();
}

export function guardStreams(): void {
  // Notes and progress are not worth a run.
  process.stderr.on('error', () => undefined);

  if (fstatSync(process.stdout.fd).isFile()) process.stdout._write = writeWhole;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as head, is no error.
    if (error.code === 'EPIPE') process.exit();
    process.stderr.write(`quantail: ${cannotWrite('standard output', error).message}\n`);
    process.exit(1);
  });
}
