// Replacing a file's content, and keeping all else about it: its links, its mode and its owner.

import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { isatty } from 'node:tty';
import { printableLines } from '../report/text.js';
import { cannotWrite, isSystemError } from './system-errors.js';

const BLOCK = 2 ** 20;
const TEXT_BLOCK = 2 ** 15;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** The bytes of an open file from `start` up to `end`. */
export function* blocksOf(descriptor: number, start: number, end: number): Generator<Buffer> {
  for (let position = start; position < end;) {
    const block = Buffer.allocUnsafe(Math.min(BLOCK, end - position));
    const length = fs.readSync(descriptor, block, 0, block.length, position);
    if (length === 0) return;
    position += length;
    yield block.subarray(0, length);
  }
}

export function withFile<T>(path: string, flags: string, work: (descriptor: number) => T, mode?: number): T {
  const descriptor = fs.openSync(path, flags, mode);
  try {
    return work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Where symbolic links lead, even if nothing is there yet. */
function targetOf(path: string): string {
  if (fs.statSync(path, { throwIfNoEntry: false })) return fs.realpathSync.native(path);
  if (!fs.lstatSync(path, { throwIfNoEntry: false })) return path;
  const next = fs.readlinkSync(path);
  return targetOf(isAbsolute(next) ? next : dirname(path) + sep + next);
}

/** The drafts that a kill left beside a file. */
export function draftsOf(path: string): string[] {
  const target = targetOf(path);
  const name = basename(target);
  return fs
    .readdirSync(dirname(target))
    .filter((other) => other.startsWith(name) && /^\.\d+\.tmp$/.test(other.slice(name.length)))
    .map((other) => join(dirname(target), other));
}

/** Whether the system allowed it. */
function allowed(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (isSystemError(error) && /^E(PERM|ACCES|BUSY|INVAL|NOTSUP|NOSYS)$/.test(error.code ?? '')) return false;
    throw error;
  }
}

/** What lies beyond the old end goes first, so that a full disk leaves the old content. */
function copyInPlace(source: number, target: number): void {
  const [size, oldSize] = [fs.fstatSync(source).size, fs.fstatSync(target).size];
  const copy = (position: number, end: number): void => {
    while (position < end) {
      const [block] = blocksOf(source, position, end);
      position += fs.writeSync(target, block, 0, block.length, position);
    }
  };
  try {
    copy(oldSize, size);
  } catch (error) {
    fs.ftruncateSync(target, oldSize);
    throw error;
  }
  copy(0, Math.min(size, oldSize));
  fs.ftruncateSync(target, size);
  fs.fsyncSync(target);
}

function replaceByDraft(target: string, existing: fs.Stats | undefined, write: (descriptor: number) => void): void {
  const draft = `${target}.${crypto.getRandomValues(new Uint32Array(1))[0]}.tmp`;
  const fill = (descriptor: number): boolean => {
    write(descriptor);
    fs.fsyncSync(descriptor);
    if (!existing) return true;
    const takeOver = (): void => {
      fs.fchownSync(descriptor, existing.uid, existing.gid);
      fs.fchmodSync(descriptor, existing.mode & 0o7777);
    };
    return existing.nlink === 1 && allowed(takeOver);
  };
  try {
    const canStandIn = withFile(draft, 'wx', fill, existing && 0o600);
    if (!existing) return fs.renameSync(draft, target);
    // A file that is mounted on its own refuses the rename.
    if (canStandIn && allowed(() => fs.renameSync(draft, target))) return;
    withFile(draft, 'r', (source) => withFile(target, 'r+', (descriptor) => copyInPlace(source, descriptor)));
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/**
 * Has `write` fill a draft beside the file, and renames it, so that a reader finds the old content or the new, never
 * a part. Where a rename would break a hard link or change the owner, the finished draft is copied in instead.
 */
export function replaceFile(path: string, write: (descriptor: number) => void): void {
  // Writing a file is among a command's last steps, so a request to stop is met by finishing.
  const finishFirst = (): void => undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, and a directory should fail as one.
    if (existing && !existing.isFile()) return withFile(path, 'w', write);
    for (const signal of STOP_SIGNALS) process.on(signal, finishFirst);
    replaceByDraft(targetOf(path), existing, write);
  } catch (error) {
    throw isSystemError(error) ? cannotWrite(path, error) : error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, finishFirst);
  }
}

/** Joins small pieces of text into ones that are worth a write. */
export function* gathered(pieces: Iterable<string>): Generator<string> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < TEXT_BLOCK) continue;
    yield text;
    text = '';
  }
  if (text) yield text;
}

/**
 * Writes a text, whole or from its pieces. A file gets it as it is, but a path that leads to a terminal, such as
 * /dev/tty, gets no control characters.
 */
export function writeAtomically(path: string, content: string | Iterable<string>): void {
  replaceFile(path, (descriptor) => {
    const isTerminal = isatty(descriptor);
    for (const text of typeof content === 'string' ? [content] : gathered(content))
      fs.writeFileSync(descriptor, isTerminal ? printableLines(text) : text);
  });
}
