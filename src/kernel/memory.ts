// The kernel's memory: an arena that scopes reset, and handles to buffers in it.

import { QuantailError } from '../errors.js';
import { type Base, instantiate, memoryRefused } from './module.js';

export * as kernel from '../../build/routines.js';

const PAGE = 65536;
const MEMORY_LIMIT = 2 ** 31 - PAGE;
/** Bytes kept beyond the last buffer, for loops that read ahead. */
const SLACK = 64;
/** WebAssembly memory cannot shrink, so an instance that grew past this is dropped when idle. */
const RETAINED_MEMORY = 2 ** 27;

let base: Base;
let heap = new Float64Array(0);
let top = 0;
let depth = 0;
let stale = true;

function renew(): void {
  try {
    base = instantiate();
  } catch (error) {
    // Where there is no room for a second instance, the grown one serves on.
    if (heap.length === 0) throw error;
  }
  heap = new Float64Array(base.memory.buffer);
  top = (base.arenaStart() + 63) & ~63;
  stale = false;
}

/** Runs `work`, then frees every buffer made during it, whether it returns or throws. */
export function scope<T>(work: () => T): T {
  if (stale) renew();
  const mark = top;
  depth++;
  try {
    return work();
  } finally {
    top = mark;
    if (--depth === 0 && heap.byteLength > RETAINED_MEMORY) stale = true;
  }
}

/** The arena's size in bytes. */
export function memorySize(): number {
  return heap.byteLength;
}

/** A length rounded up to whole pairs, with room for a loop to read one element past the end. */
function padded(length: number): number {
  return length + 2 - (length % 2);
}

/** Grows the arena to at least `needed` bytes, and by a quarter if the host allows it. */
function grow(needed: number): void {
  let refusal: unknown;
  for (const size of [Math.min(MEMORY_LIMIT, Math.max(needed, 1.25 * heap.byteLength)), needed]) {
    try {
      base.memory.grow(Math.ceil((size - heap.byteLength) / PAGE));
      heap = new Float64Array(base.memory.buffer);
      return;
    } catch (error) {
      refusal = error;
    }
  }
  throw memoryRefused(`for the ${Math.ceil(needed / 2 ** 20)} MB that this problem needs`, refusal);
}

function allocate(length: number): number {
  const pointer = top;
  const end = top + 8 * padded(length);
  if (end + SLACK > MEMORY_LIMIT) {
    throw new QuantailError(
      'LIMIT_EXCEEDED',
      'This problem needs more than the limit of 2 GB of working memory. Use fewer observations, lags or levels.',
    );
  }
  if (end + SLACK > heap.byteLength) grow(end + SLACK);
  top = end;
  return pointer;
}

/** A run of f64 in the arena, valid until its scope ends. Its contents start undefined. */
export class Vector {
  readonly pointer: number;
  readonly length: number;

  constructor(length: number, pointer = allocate(length)) {
    this.pointer = pointer;
    this.length = length;
  }

  static from(values: ArrayLike<number>): Vector {
    return new Vector(values.length).write(values);
  }

  get(index: number): number {
    return heap[(this.pointer >>> 3) + index];
  }

  set(index: number, value: number): void {
    heap[(this.pointer >>> 3) + index] = value;
  }

  /** A view of part of this vector. */
  slice(from: number, to = this.length): Vector {
    return new Vector(to - from, this.pointer + 8 * from);
  }

  fill(value: number): this {
    heap.fill(value, this.pointer >>> 3, (this.pointer >>> 3) + this.length);
    return this;
  }

  write(values: ArrayLike<number>): this {
    const start = this.pointer >>> 3;
    if (values.length > 32) heap.set(values, start);
    else for (let i = 0; i < values.length; i++) heap[start + i] = values[i];
    return this;
  }

  copy(source: Vector): this {
    heap.copyWithin(this.pointer >>> 3, source.pointer >>> 3, (source.pointer >>> 3) + source.length);
    return this;
  }

  /** A copy that outlives the scope. */
  read(): Float64Array {
    return heap.slice(this.pointer >>> 3, (this.pointer >>> 3) + this.length);
  }

  /** The same bytes as words of 32 bits. The view is valid only until the next allocation. */
  words(): Int32Array {
    return new Int32Array(heap.buffer, this.pointer, 2 * this.length);
  }

  toArray(): number[] {
    const values: number[] = [];
    for (let i = 0; i < this.length; i++) values.push(this.get(i));
    return values;
  }
}

/** Columns of equal length in the arena. */
export class Matrix {
  readonly pointer: number;
  readonly rows: number;
  readonly columns: number;
  readonly stride: number;

  constructor(rows: number, columns: number, stride = padded(rows), pointer = allocate(stride * columns)) {
    this.pointer = pointer;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }

  column(index: number): Vector {
    return new Vector(this.rows, this.pointer + 8 * index * this.stride);
  }

  /** Copies rows in. Gives the first that is not `columns` finite numbers, or -1. */
  writeRows(rows: ArrayLike<ArrayLike<unknown> | undefined>): number {
    const { columns, stride } = this;
    const cells = heap.subarray(this.pointer >>> 3);
    for (let i = 0; i < this.rows; i++) {
      const row = rows[i];
      if (row?.length !== columns) return i;
      for (let j = 0, cell = i; j < columns; j++, cell += stride) {
        const value = row[j];
        if (typeof value !== 'number' || value - value !== 0) return i;
        cells[cell] = value;
      }
    }
    return -1;
  }

  /** A view of some rows. */
  slice(from: number, to = this.rows): Matrix {
    return new Matrix(to - from, this.columns, this.stride, this.pointer + 8 * from);
  }

  /** A view of some columns. */
  sliceColumns(from: number, to = this.columns): Matrix {
    return new Matrix(this.rows, to - from, this.stride, this.pointer + 8 * from * this.stride);
  }
}
