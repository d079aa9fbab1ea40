// The operating system's refusals, in words.

import { getSystemErrorMap } from 'node:util';
import { QuantailError } from '../errors.js';

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

/** Such as "no space left on device (ENOSPC)". */
export function reasonOf({ errno = 0, message }: NodeJS.ErrnoException): string {
  const known = getSystemErrorMap().get(errno);
  return known ? `${known[1]} (${known[0]})` : message;
}

export function cannotWrite(name: string, error: NodeJS.ErrnoException): QuantailError {
  return new QuantailError('INVALID_FILE', `Cannot write to ${name}: ${reasonOf(error)}.`);
}
