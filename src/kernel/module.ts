// Compiles and instantiates the WebAssembly kernel, on first use. It is inlined as a base module, which owns the memory
// and some common functions, and a module for each file of routines. A module that `init` is given has them all.

import type { KernelExports } from '../../build/exports.js';
import { ALPHABET, BASE, ORDER } from '../../build/wasm.js';
import { QuantailError } from '../errors.js';

export type Base = Pick<KernelExports, 'memory' | 'arenaStart'>;
type Routines = Omit<KernelExports, keyof Base>;

const compiled = new Map<string, WebAssembly.Module>();
let supplied: WebAssembly.Module | undefined;
/** What runs on the present memory. `unlinks` put back the stand-ins of the routines that have been called. */
let current: { base: Base; isWhole: boolean; parts: Map<string, object>; unlinks: (() => void)[] } | undefined;

/**
 * Supplies the compiled `quantail.wasm`, for hosts that forbid compiling bytes at run time.
 * Nowhere else does it need to be called.
 */
export function init(module: object): void {
  if (!(module instanceof WebAssembly.Module)) {
    throw new QuantailError('INVALID_OPTION', 'init takes a WebAssembly.Module, compiled from quantail/quantail.wasm.');
  }
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === 'solveQuantile')) {
    throw new QuantailError('INVALID_OPTION', 'init was given some other module; pass quantail/quantail.wasm.');
  }
  supplied = module;
}

const DIGITS = Uint8Array.from({ length: 128 }, (_, code) => {
  const i = ALPHABET.indexOf(String.fromCharCode(code));
  return i < 64 ? i : 64 * (i - 63);
});

/** The form is described in scripts/build-kernel.js. */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const first = DIGITS[text.charCodeAt(i)];
    bytes[length++] = ORDER[first < 64 ? first : first + DIGITS[text.charCodeAt(++i)]];
  }
  return bytes.subarray(0, length);
}

function compile(code: string): WebAssembly.Module {
  const module = compiled.get(code) ?? new WebAssembly.Module(decode(code));
  compiled.set(code, module);
  return module;
}

/** The host's refusal of memory or address space. `purpose` completes "refused the memory ...". */
export function memoryRefused(purpose: string, cause: unknown): QuantailError {
  return new QuantailError(
    'KERNEL_UNAVAILABLE',
    `This host refused the memory ${purpose} (${cause instanceof Error ? cause.message : String(cause)}). ` +
      'Memory or address space is short. Node reserves 10 GB of address space for each thread that runs WebAssembly: ' +
      'under a limit such as ulimit -v, raise it, or set NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15 or later).',
  );
}

/** What the kernel calls when it minimises an objective of the host's; see assembly/host-newton.ts. */
export const host: { evaluate?: (point: number, order: number) => void } = {};

function exportsOf(source: WebAssembly.Module | string, imports?: WebAssembly.Imports): KernelExports {
  try {
    const module = typeof source === 'string' ? compile(source) : source;
    const evaluate = (point: number, order: number): void => host.evaluate?.(point, order);
    return new WebAssembly.Instance(module, { ...imports, host: { evaluate } }).exports as unknown as KernelExports;
  } catch (error) {
    if (/out of memory|allocat/i.test(String(error))) throw memoryRefused('to start the WebAssembly kernel', error);
    throw new QuantailError(
      'KERNEL_UNAVAILABLE',
      `This host did not compile the WebAssembly SIMD kernel (${String(error)}). If it forbids compiling bytes, ` +
        "call init(module) first with the compiled 'quantail/quantail.wasm', or allow 'wasm-unsafe-eval' in its content policy.",
    );
  }
}

/** Starts on a new memory, which every routine then uses. */
export function instantiate(): Base {
  const base = exportsOf(supplied ?? BASE);
  for (const unlink of current?.unlinks ?? []) unlink();
  current = { base, isWhole: supplied !== undefined, parts: new Map(), unlinks: [] };
  return base;
}

/** Stands in for the export at `place` in a module until its first call, and then has `assign` put the routine itself there. */
export function routine<Name extends keyof Routines>(
  name: Name,
  code: string,
  place: number,
  assign: (to: Routines[Name]) => void,
): Routines[Name] {
  const standIn = ((...values: number[]) => {
    if (!current) throw new Error('The kernel was called outside any scope.');
    const { base, isWhole, parts, unlinks } = current;
    const part = isWhole ? base : (parts.get(code) ?? exportsOf(code, { base }));
    parts.set(code, part);
    const own: Routines[Name] = Reflect.get(part, isWhole ? name : place);
    assign(own);
    unlinks.push(() => assign(standIn));
    return Reflect.apply(own, undefined, values);
  }) as Routines[Name];
  return standIn;
}
