// Compiles and instantiates the WebAssembly module, on first use.

import inlined from '../../build/wasm.js';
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

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

export function instantiate(): KernelExports {
  try {
    compiled ??= new WebAssembly.Module(decode(inlined));
    return new WebAssembly.Instance(compiled).exports as unknown as KernelExports;
  } catch (error) {
    throw new QuantailError(
      'KERNEL_UNAVAILABLE',
      `This host did not compile the WebAssembly SIMD kernel (${String(error)}). If it forbids compiling bytes, ` +
        "call init(module) first with the compiled 'quantail/quantail.wasm', or allow 'wasm-unsafe-eval' in its content policy.",
    );
  }
}
