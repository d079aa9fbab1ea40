// Compiles and instantiates the WebAssembly module, on first use.

import inlined, { ALPHABET } from '../../build/wasm.js';
import type { KernelExports } from '../../build/exports.js';
import { QuantailError } from '../errors.js';

let compiled: WebAssembly.Module | undefined;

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
  compiled = module;
}

/** The form is described in scripts/build-kernel.js. */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const values = new Uint8Array(128);
  for (let i = 0; i < ALPHABET.length; i++) values[ALPHABET.charCodeAt(i)] = i < 64 ? i : 64 * (i - 63);
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const value = values[text.charCodeAt(i)];
    bytes[length] += value;
    if (value < 64) length++;
  }
  return bytes.subarray(256, length).map((place) => bytes[place]);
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

export function instantiate(): KernelExports {
  try {
    compiled ??= new WebAssembly.Module(decode(inlined));
    return new WebAssembly.Instance(compiled).exports as unknown as KernelExports;
  } catch (error) {
    if (/out of memory|allocat/i.test(String(error))) throw memoryRefused('to start the WebAssembly kernel', error);
    throw new QuantailError(
      'KERNEL_UNAVAILABLE',
      `This host did not compile the WebAssembly SIMD kernel (${String(error)}). If it forbids compiling bytes, ` +
        "call init(module) first with the compiled 'quantail/quantail.wasm', or allow 'wasm-unsafe-eval' in its content policy.",
    );
  }
}
